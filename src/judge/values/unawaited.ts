import ts from '#typescript';
import { unionConstituents } from 'ts-api-utils';
import { isAccess, unwrap } from '../../syntax/expressions';
import type { Use } from '../../interpreter/ledger';
import type { Shape } from '../../compare/values';
import type { Role } from '../../recognise/roles';
import { awaitedTypeOf, isNullish } from '../../compare/types';
import type { Checker } from '../../program/checker';
const { SyntaxKind: Kind } = ts;
const LOGICAL = new Set([Kind.AmpersandAmpersandToken, Kind.BarBarToken]);

/** The expressions that may hold the value of a use. */
function operandsOf(at: ts.Node): ts.Expression[] {
  if (ts.isBinaryExpression(at)) return LOGICAL.has(at.operatorToken.kind) ? [at.left] : [at.left, at.right];
  if (ts.isPrefixUnaryExpression(at)) return [at.operand];
  if (ts.isConditionalExpression(at)) return [at.condition];
  return isAccess(at) || ts.isIfStatement(at) || ts.isForOfStatement(at) ? [at.expression] : [];
}

/** `a && b` is tested for `b` too. */
function lastOf(written: ts.Expression): ts.Expression {
  const node = unwrap(written);
  return ts.isBinaryExpression(node) && LOGICAL.has(node.operatorToken.kind) ? lastOf(node.right) : node;
}

/** Whether the code takes a promise for its value, and goes another way with the double's plain one. */
export function isUnawaited(
  checker: Checker,
  { kind, at, detail, fails, mayFail }: Use,
  shape: Shape,
  { type, context }: Role,
): boolean {
  // Code may well ask whether there is a promise. It means the value only where that can be absent, and the promise cannot.
  const awaited = unionConstituents(awaitedTypeOf(checker, type) ?? type);
  const mayResolveToNothing = context === 'result' && awaited.some(isNullish) && !awaited.every(isNullish);
  const isFalsy =
    shape.is === 'null' || shape.is === 'undefined'
      ? mayResolveToNothing
      : 'value' in shape && shape.value !== undefined && !shape.value;
  const differs =
    kind === 'tests'
      ? isFalsy
      : kind === 'reads'
        ? !fails && !(String(detail) in Promise.prototype)
        : kind === 'compares'
          ? 'value' in shape && shape.value === detail
          : kind === 'computes' || kind === 'iterates';
  const isPromise = (operand: ts.Expression): boolean =>
    unionConstituents(checker.getTypeAtLocation(lastOf(operand))).every((type) => type.getSymbol()?.name === 'Promise');
  return differs && (!mayFail || kind === 'tests') && operandsOf(at).some(isPromise);
}
