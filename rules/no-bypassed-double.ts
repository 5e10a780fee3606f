import ts from '#typescript';
import type { Bypass } from '../src/judge/effects/bypass';
import { Model } from '../src/link/model';
import type { Undoer } from '../src/interpreter/lapses';
import { labelOf } from '../src/recognise/handovers';
import { describePlace } from '../src/judge/elsewhere';
import { createRule } from '../src/report/create-rule';
import { upheld } from '../src/judge/verdict';
import { bypassedDoubles } from '../src/judge/effects/bypassed-doubles';
import { unwrap } from '../src/syntax/expressions';
import { replace, quote } from '../src/report/edits';

const CONSEQUENCES: Record<Bypass['how'], string> = {
  denial: 'this assertion cannot fail',
  assertion: 'the double never sees the call',
  result: 'the real one runs in its place',
};

function describeUndoer(model: Model, by: Undoer): string {
  return typeof by === 'string'
    ? `The runner's \`${by}\` option`
    : `\`${labelOf(ts.isCallExpression(by) ? by.expression : by)}\` at ${describePlace(model, by)}`;
}

export default createRule({
  name: 'no-bypassed-double',
  description: 'Disallow relying on a double that the code under test never gets',
  type: 'problem',
  hasSuggestions: true,
  messages: {
    'other-module':
      '{{importer}} imports `{{name}}` from `{{from}}`, past the mock of `{{mocked}}`, so {{consequence}}. Mock `{{path}}`.',
    'other-import':
      '{{place}} calls `{{name}}` as imported from `{{from}}`, where this spy is not, so {{consequence}}. Spy on that module.',
    'own-module':
      '{{place}} calls `{{name}}` inside its own module, where no double can replace it, so {{consequence}}. Double what `{{name}}` uses, or move it to another module.',
    captured:
      '{{place}} calls a copy of `{{name}}` that was taken before the spy was set, so {{consequence}}. Set the spy first, or mock the module.',
    late: '{{importer}} has taken the real `{{name}}` before `{{mocked}}` is mocked, so {{consequence}}. Import the code under test after the mock, with its modules reset.',
    removed:
      '{{undoer}} has taken the double of `{{name}}` away before {{when}}, so {{consequence}}. Set it in `beforeEach`.',
    wiped:
      '{{undoer}} has wiped this result before {{place}} calls `{{name}}`, so the test goes on without it. Give it in `beforeEach`.',
    move: 'Mock `{{path}}`.',
  },
  *check(model) {
    for (const { at, how, name, cause, call } of upheld(bypassedDoubles(model))) {
      const place = call && describePlace(model, call);
      const data = { name, place, consequence: CONSEQUENCES[how] };
      if (cause.is === 'removed' || cause.is === 'wiped') {
        const when = place ? `${place} calls it` : 'this test';
        yield { at, messageId: cause.is, data: { ...data, when, undoer: describeUndoer(model, cause.by) } };
      } else if ('mock' in cause) {
        const { mock, binding } = cause;
        const path = cause.is === 'other-module' ? cause.path : '';
        const written = unwrap(mock.specifier);
        const canMove = cause.is === 'other-module' && cause.canMove && ts.isStringLiteral(written);
        yield {
          at,
          messageId: cause.is,
          data: {
            ...data,
            path,
            mocked: mock.path,
            importer: describePlace(model, binding.local),
            from: binding.request.specifier.text,
          },
          suggest: [
            {
              messageId: 'move',
              data: { path },
              edits: canMove ? [replace(written, quote(path, written.getText()[0]))] : undefined,
            },
          ],
        };
      } else yield { at, messageId: cause.is, data: { ...data, from: 'from' in cause ? cause.from : undefined } };
    }
  },
});
