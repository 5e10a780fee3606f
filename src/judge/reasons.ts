/** The options of the rules that lift a reason. `used` is `when: 'used'`. */
export type Lifts = Partial<
  Record<
    | 'unread'
    | 'used'
    | 'incomplete'
    | 'nullish'
    | 'plainForPromise'
    | 'resultForVoid'
    | 'enumLiteral'
    | 'throwForRejection',
    boolean
  >
>;

/** A report needs a closed original, a contradiction, and a witness or a complete analysis. These say which is lacking. */
export const PRINCIPLE = {
  // The original is not closed.
  'unknown-original': 'The double is linked to no original that lists its members.',
  'computed-members': 'The class gives itself members whose names it computes or copies.',
  'inferred-shape': 'The type is only what the compiler inferred from one value in JavaScript.',
  'inherited-option': 'A mixin of the original supplies it.',
  'hand-written-typings': 'The type is a hand-written declaration, and the real code may have more.',
  'library-typings': "A library's typings list only a part of what its values have and take.",
  'subtype-has-it': 'A class or object that can play the original has it.',
  'production-has-it': 'Production code makes or reaches for that very thing, despite the type.',
  'test-type': 'The type is declared by test code, so it names no original.',
  // The double does not contradict it.
  fits: 'Nothing on this line contradicts the original.',
  'other-role': 'The double has another role, in which this may be right.',
  bookkeeping: 'The test or the double has its own use for it.',
  'unchecked-call': 'Code calls the function past the compiler or hands it on, so that other arguments may arrive.',
  'used-as-it-is': 'The code under test is seen to take or pass that very thing.',
  'leaves-the-test': 'The mock gets to code that could call it.',
  // Nothing proves that it matters.
  copes: 'The code under test checks it, looks for it, passes it on, or lets it out of sight.',
  incomplete: 'Not all that the tests run was followed, so nothing can be called unused.',
  'may-be-used': 'Code that was not followed reaches for the name on an object that could be the double.',
  unread: 'Nothing shows that the code under test depends on it.',
  'possible-use': 'The code may need it, but no test surely gets there.',
  'unused-part': 'Nothing needs the part that the class lacks.',
  nullish: 'The value is `null` or `undefined`, and nothing shows that this fails the test.',
  'plain-for-promise': 'A plain value serves for a promise that is only awaited.',
  'result-for-void': 'Nothing takes the result of a function that gives none.',
  'enum-literal': "The string is the enum member's own value.",
  'throw-for-rejection': 'A throw serves for a rejection where the call is awaited.',
  // One mistake gets one report.
  'reported-elsewhere': 'The same mistake is reported in another place.',
};

/** Where the principle would report, and the report would not be wanted. */
export const EXCEPTIONS = {
  underscore: 'A name that starts with `_`, or has no letter, marks a member as the double’s own.',
  'own-method': 'A class that the compiler accepts as it is may have methods of its own.',
  'expected-failure': 'The test expects a failure, so it is wrong on purpose.',
  'undefined-key': 'Matchers take a key that is `undefined` for an absent one.',
  'error-fields': 'Errors pick up fields on their way.',
  'broken-data': 'Plain data that lacks a part, where the code catches the failure, tests the error path.',
  'absence-allowed': 'The swallowed failure ends as an absent collaborator or setting would.',
  'side-step': 'The swallowed failure lies in a step that the test is not about.',
  'wide-choice': 'The value goes the way of most real ones.',
  'mock-as-token': 'A bare mock that is only compared or tested is a token.',
  'converted-field': 'The field is filled from the real one, so it is in another format on purpose.',
  'loose-input': 'Input that is cast to no one type is often given more.',
  'stubbed-value': 'A stub of the file gives that very value.',
  'omission-checked': 'The function checks each argument that the call leaves out.',
  'restated-signature': 'The test spells out the signature by which it calls the function.',
  'conditional-signature': 'The signature is one branch of a conditional type.',
  'mocked-callee': 'The test calls its own mock of the function.',
  'unchecked-outline': 'The interface outlines a class that nothing checks against it.',
  'idle-parameter': "A helper's stub never reads its optional parameter.",
  'plain-record': 'A class with only public data is often a plain object at run time.',
  'token-object': 'An object that agrees with its type in nothing, and is expected back, is a token.',
  'pattern-has-it': 'The component takes the prop out of its props, though its type lacks it.',
  'filled-by-spread': 'Production code makes the class from an untyped spread.',
};

export type Reason = keyof typeof PRINCIPLE | keyof typeof EXCEPTIONS;

export const REASONS: Readonly<Record<Reason, string>> = { ...PRINCIPLE, ...EXCEPTIONS };

const LIFTED_BY: Partial<Record<Reason, keyof Lifts>> = {
  unread: 'unread',
  'wide-choice': 'unread',
  'token-object': 'unread',
  'mock-as-token': 'unread',
  'possible-use': 'used',
  'absence-allowed': 'used',
  'side-step': 'used',
  'unused-part': 'incomplete',
  nullish: 'nullish',
  'plain-for-promise': 'plainForPromise',
  'result-for-void': 'resultForVoid',
  'enum-literal': 'enumLiteral',
  'throw-for-rejection': 'throwForRejection',
};

/** The option with which a reason no longer silences. */
export function liftingOption(reason: Reason): keyof Lifts | undefined {
  return LIFTED_BY[reason];
}
