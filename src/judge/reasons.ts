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
  'may-take-effect': 'Other code may get the double, or the runner may put it in place after all.',
  'deferred-callback': 'The real function is not known to run its callback before it is done either.',
  'undone-for-some': 'An inner suite takes the double away for its own tests, which are meant to go without.',
  'served-first-test': 'The result serves the first test, and a later one may count on its being gone.',
  'withheld-callback': 'The double is told to answer without its callback, which would make the denied call.',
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
  // These matter in more than one repository.
  underscore: 'A name that starts with `_`, or has no letter, is marked as the test’s own.',
  'plain-record': 'Data is put on, or read from, a type that is only data. Such objects often carry more.',
  'loose-input': 'Input that is cast to no one type is often given more than the code needs.',
  'absence-allowed': 'The swallowed failure ends as an absent collaborator or setting would.',
  'wide-choice': 'The value equals none of the few that the code singles out, just as most real ones do not.',
  // These follow from the language.
  'own-member': 'The compiler accepts the class as it is, and a class may have more than its interface.',
  'on-purpose': 'Any call may have any number of arguments, and the test spells out this one or expects it to fail.',
  'mocked-callee': 'The test calls its own mock of the function, which takes any arguments.',
  'conditional-signature': 'A conditional type picked the signature by a type that may be wider than the value.',
  'idle-parameter': 'An optional parameter that a shared stub never reads has no effect.',
  'undefined-key': 'A key that is `undefined` reads the same as an absent one.',
};

export type Reason = keyof typeof PRINCIPLE | keyof typeof EXCEPTIONS;

export const REASONS: Readonly<Record<Reason, string>> = { ...PRINCIPLE, ...EXCEPTIONS };

const LIFTED_BY: Partial<Record<Reason, keyof Lifts>> = {
  unread: 'unread',
  'wide-choice': 'unread',
  'possible-use': 'used',
  'absence-allowed': 'used',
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
