import { isCanned } from '../src/judge/design/canned';
import { handRolledDoubles, isUncheckedFake } from '../src/judge/design/hand-rolled';
import { hasSharedTest } from '../src/judge/design/shared-tests';
import { nameOfType } from '../src/compare/types';
import { createRule } from '../src/report/create-rule';
import { tieFor } from '../src/report/ties';
import { declaredName } from '../src/syntax/functions';

export default createRule({
  name: 'require-interface-test',
  description: 'Require a hand-rolled double to be tied to its role, by a type or by a shared interface test',
  type: 'suggestion',
  hasSuggestions: true,
  messages: {
    untied:
      '{{double}} plays `{{role}}`, but nothing ties it to that role. Add `{{keyword}}`, or run one suite against both it and a real `{{role}}`.{{origin}}',
    untested:
      '{{double}} plays `{{role}}`, but shares no test with it. Run one suite against both it and a real `{{role}}`.{{origin}}',
    tie: 'Add `{{clause}}`.',
  },
  options: {
    schema: {
      accept: {
        type: 'string',
        enum: ['type-or-test', 'test'],
        description: 'What counts as a tie: a type or a shared test, or only a shared test.',
      },
      only: {
        type: 'string',
        enum: ['any', 'fakes'],
        description:
          '`fakes` reports only a class that has all the methods of a role which the compiler never holds it to.',
      },
      canned: { type: 'boolean', description: 'Also report a literal whose methods only give canned answers.' },
    },
    defaults: { accept: 'type-or-test' as 'type-or-test' | 'test', canned: false, only: 'any' as 'any' | 'fakes' },
  },
  *check(model, { accept, canned, only }) {
    for (const found of handRolledDoubles(model)) {
      const { at, origin, double, original, isTied } = found;
      if (only === 'fakes' && !isUncheckedFake(model, found)) continue;
      if (!canned && isCanned(model, double)) continue;
      // A literal that the compiler checked in full has nothing to drift.
      if (
        (isTied && (accept !== 'test' || (found.isChecked && double.kind === 'object'))) ||
        hasSharedTest(model, found)
      )
        continue;
      const name = double.kind === 'instance' ? declaredName(double.node)?.text : undefined;
      const tie = accept === 'test' ? undefined : tieFor(model, found);
      yield {
        at,
        messageId: accept === 'test' ? 'untested' : 'untied',
        data: {
          double: name ? `\`${name}\`` : 'This hand-rolled double',
          role: nameOfType(model.checker, original),
          keyword: double.kind === 'instance' ? 'implements' : 'satisfies',
          origin,
        },
        suggest: tie ? [{ messageId: 'tie', data: { clause: tie.clause }, edits: tie.edits }] : [],
      };
    }
  },
});
