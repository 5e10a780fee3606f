import ts from '#typescript';
import { type FunctionNode, isFunctionNode, returnedExpressions } from '../../syntax/functions';
import { occurrences } from '../../syntax/file-index';
import { contains, callOf, unwrap } from '../../syntax/expressions';
import { lower } from '../../interpreter/ir/expressions';
import type { Call } from '../../interpreter/state/values';
import { isIgnored } from '../../interpreter/ir/context';
import { agreed, isTruthy, onlyObject } from '../../interpreter/state/lattice';
import type { Telling } from '../mocking/mock-state';

function callsParameter(code: FunctionNode): boolean {
  const names = code.parameters.flatMap(({ name }) => (ts.isIdentifier(name) ? name.text : []));
  return names.some((name) =>
    occurrences(code.getSourceFile(), name).some((word) => contains(code, word) && callOf(word)),
  );
}

function isNothing(expression: ts.Expression): boolean {
  const step = lower(unwrap(expression));
  return step.is === 'constant' && (step.type === 'null' || step.type === 'undefined');
}

/** Whether a call would go another way with what a mock was told than with no result. */
export function makesADifference({ gives, value }: Telling, { node }: Call): boolean {
  if (gives === 'rejects') return true;
  if (gives !== 'implements') return !isIgnored(node) && agreed(value, isTruthy) === true;
  const code = onlyObject(value)?.code;
  if (!code || !isFunctionNode(code)) return false;
  return callsParameter(code) || (!isIgnored(node) && !returnedExpressions(code).every(isNothing));
}
