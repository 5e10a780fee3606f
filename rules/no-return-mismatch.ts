import ts from '#typescript';
import { earlyThrows } from '../src/judge/values/early-throws';
import { emptyResolutions } from '../src/judge/values/empty-resolutions';
import { mismatches, type Mismatch } from '../src/judge/values/mismatches';
import { untoldMocks } from '../src/judge/values/untold-mocks';
import { describePlace } from '../src/judge/elsewhere';
import { upheld } from '../src/judge/verdict';
import { strayMembers } from '../src/judge/members/stray-members';
import { nameOfType } from '../src/compare/types';
import { describeShape } from '../src/compare/values';
import { labelOf } from '../src/recognise/handovers';
import { createRule, type Suggestion } from '../src/report/create-rule';
import { distinct } from '../src/report/distinct';
import { replace } from '../src/report/edits';
import { describeNeed, describeWitness, unreadOption } from '../src/report/evidence';
import { nameOfRole } from '../src/report/names';
import { editMessages, strayFindings } from '../src/report/stray-findings';
import { callTaking, lineOf } from '../src/syntax/expressions';
import { fallThroughs } from '../src/judge/values/never-returns';
import { misplacedBodies } from '../src/judge/values/response-bodies';
import { sharedMistakes } from '../src/judge/values/shared-mistakes';

/** Each way to stub a plain result, with its twin for a promise. */
const TWINS: readonly (readonly [plain: string, promised: string])[] = [
  ['mockReturnValue', 'mockResolvedValue'],
  ['mockReturnValueOnce', 'mockResolvedValueOnce'],
  ['returns', 'resolves'],
  ['returnValue', 'resolveTo'],
  ['thenReturn', 'thenResolve'],
];

function useTwin({ node, how, origin }: Mismatch): Suggestion<'useTwin'>[] {
  const callee = how === 'plainForPromise' ? callTaking(node)?.expression : node.parent;
  if (
    origin ||
    !callee ||
    !ts.isPropertyAccessExpression(callee) ||
    (how !== 'plainForPromise' && callee.name !== node)
  )
    return [];
  const twins = TWINS.find((names) => names[how === 'plainForPromise' ? 0 : 1] === callee.name.text);
  const name = twins?.find((each) => each !== callee.name.text);
  return name ? [{ messageId: 'useTwin', data: { name }, edits: [replace(callee.name, name)] }] : [];
}

export default createRule({
  name: 'no-return-mismatch',
  description: 'Disallow stubbed results and data members that the original can never give',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    unknownField: '`{{original}}` has no field {{name}}{{evidence}}.{{advice}}',
    mismatch: '`{{label}}` has the type `{{type}}`, so it can never be {{value}}{{evidence}}.{{origin}}',
    plainForPromise:
      '`{{label}}` is a promise, but this double gives {{value}} at once{{evidence}}. Resolve the value.{{origin}}',
    resultForVoid: '`{{label}}` gives nothing, but this double gives {{value}}. Remove the result.{{origin}}',
    enumLiteral: '`{{label}}` has the type `{{type}}`. Use its member instead of {{value}}.{{origin}}',
    nullish: '`{{label}}` has the type `{{type}}`, which is never {{value}}.{{origin}}',
    earlyThrow: '`{{label}}` is `async` and can only reject, but this double throws at once. Make it reject.{{origin}}',
    untold: '`{{name}}` is given no result, so it gives `undefined`, which {{need}}. Stub its result.',
    empty:
      '`{{label}}` has the type `{{type}}`, but this stub resolves to nothing, which {{place}} uses. Give it a value.',
    unawaited:
      '`{{label}}` is a promise, but this double gives {{value}} at once. That hides a bug: {{place}} uses the result without awaiting it. Await it there, and resolve the value.{{origin}}',
    cutOff:
      '`{{name}}` is given no result, so it gives `undefined`, which {{need}}. The test then never gets to the call that line {{line}} is about. Stub its result.',
    shared:
      '`{{label}}` is never {{what}}, but {{place}} relies on that and this stub supplies it, so the test hides a bug. Give the real shape, and mend the code.',
    body: '{{place}} reads this body as `{{type}}` and finds nothing where it looks, so the test runs without its data. Give the body that shape.',
    fallThrough:
      '`{{label}}` never returns, but this mock does, so the test runs on past {{place}} as production never can. Make it throw.',
    useTwin: 'Use `{{name}}`.',
    ...editMessages,
  },
  options: {
    schema: {
      ...unreadOption,
      plainForPromise: { type: 'boolean', description: 'Report a plain value where the original gives a promise.' },
      resultForVoid: { type: 'boolean', description: 'Report a result for a function that returns `void`.' },
      enumLiteral: { type: 'boolean', description: "Report an enum member's own string in place of the member." },
      nullish: {
        type: 'boolean',
        description:
          'Report `null` or `undefined` where the type does not allow it, and an unstubbed result whose lack a `catch` hides.',
      },
      throwForRejection: { type: 'boolean', description: 'Report a stub that throws at once for an `async` function.' },
    },
    defaults: {
      unread: false,
      plainForPromise: false,
      resultForVoid: false,
      enumLiteral: false,
      nullish: false,
      throwForRejection: false,
    },
  },
  *check(model, options) {
    yield* strayFindings(model, upheld(strayMembers(model, 'data'), options), 'unknownField');

    for (const { at, origin, role } of upheld(options.throwForRejection ? earlyThrows(model) : [], options))
      yield { at, messageId: 'earlyThrow', data: { label: nameOfRole(model, role), origin } };

    for (const found of upheld(untoldMocks(model, options.nullish), options)) {
      const need = describeNeed(describePlace(model, found.at), { ...found, sure: true });
      yield {
        at: found.place,
        messageId: found.cutOff && !found.failsTest ? 'cutOff' : 'untold',
        data: {
          line: found.cutOff && lineOf(found.cutOff),
          name: labelOf(ts.isCallExpression(found.at) ? found.at.expression : found.place),
          need,
        },
      };
    }

    for (const { at, role, use } of upheld(options.nullish ? emptyResolutions(model) : [], options)) {
      const type = nameOfType(model.checker, role.type);
      yield {
        at,
        messageId: 'empty',
        data: { label: nameOfRole(model, role), type, place: describePlace(model, use.at) },
      };
    }

    for (const { at, role, call } of upheld(options.nullish ? fallThroughs(model) : [], options))
      yield {
        at,
        messageId: 'fallThrough',
        data: { label: nameOfRole(model, role), place: describePlace(model, call) },
      };
    for (const { at, type, use } of upheld(misplacedBodies(model)))
      yield {
        at,
        messageId: 'body',
        data: { type: nameOfType(model.checker, type), place: describePlace(model, use.at) },
      };
    const shared = upheld(sharedMistakes(model));
    for (const { at, role, use } of shared) {
      const what = use.kind === 'reads' ? `a value with \`${use.detail}\`` : 'a list';
      yield {
        at,
        messageId: 'shared',
        data: { label: nameOfRole(model, role), what, place: describePlace(model, use.at) },
      };
    }
    // A helper's fixture may be wrong all over, but its link is one place.
    const wrong = upheld(mismatches(model, 'given'), options).filter(
      ({ at }) => !shared.some((each) => each.at === at),
    );
    for (const found of distinct(wrong, ({ at, how, witness }) => [at, `${how} ${!witness}`])) {
      const { at, origin, role, shape, how, witness } = found;
      yield {
        at,
        messageId: found.isUnawaited ? 'unawaited' : how === 'cannot-fit' ? 'mismatch' : how,
        data: {
          place: witness && describePlace(model, witness.at),
          label: nameOfRole(model, role),
          type: nameOfType(model.checker, role.type),
          value: describeShape(shape),
          evidence: describeWitness(model, witness),
          origin,
        },
        suggest: useTwin(found),
      };
    }
  },
});
