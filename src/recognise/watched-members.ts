import ts from '#typescript';
import { callOf, isAccess, nameNodeOf, unwrap } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';
import { useMember } from './member-uses';
import type { Survey } from './survey';

/** Whether the file gives `receiver` to the runtime helper's `spy`, which makes a mock function of each method. */
function isWatched({ tracer }: Survey, receiver: ts.Expression): boolean {
  const values = tracer.valuesOf(receiver);
  return occurrences(receiver.getSourceFile(), 'spy').some((word) => {
    const call = callOf(word);
    const meaning = call && ts.isCallExpression(call) ? tracer.meaningOf(call) : undefined;
    const object = meaning?.does === 'make-function' && meaning.orWatches ? call?.arguments?.[0] : undefined;
    return object && tracer.valuesOf(object).some((value) => value.kind === 'real' && values.includes(value));
  });
}

/** `vi.mocked(library.count).mockReturnValue(1)` after `spy(library)` replaces a real method, as `stub` does. */
export function stubWatchedMember(survey: Survey, call: ts.CallExpression, target: ts.Expression): void {
  const { tracer } = survey;
  const outer = unwrap(target);
  const isWrapped = ts.isCallExpression(outer) && tracer.meaningOf(outer)?.does === 'pass-through';
  const access = isWrapped && outer.arguments[0] ? unwrap(outer.arguments[0]) : outer;
  if (!isAccess(access) || !isWatched(survey, access.expression)) return;
  const naming = { receiver: access.expression, nameNode: nameNodeOf(access) };
  const stubs = { ...naming, replaces: true };
  const stub = tracer.intern({ kind: 'mock', node: call, framework: 'runtime', behaviours: [], stubs });
  useMember(survey, { how: 'stub', node: call, ...naming, name: tracer.nameOf(access), supplied: [stub] });
}
