import ts from '#typescript';
import type { Primitive } from './values';

export function primitiveOf(node: ts.Node): Primitive | undefined {
  const kind = 'primitive';
  if (ts.isStringLiteralLike(node)) return { kind, node, type: 'string', value: node.text };
  if (ts.isTemplateExpression(node)) return { kind, node, type: 'string' };
  if (ts.isNumericLiteral(node)) return { kind, node, type: 'number', value: Number(node.text) };
  if (ts.isBigIntLiteral(node)) return { kind, node, type: 'bigint' };
  if (ts.isVoidExpression(node)) return { kind, node, type: 'undefined' };
  if (node.kind === ts.SyntaxKind.NullKeyword) return { kind, node, type: 'null' };
  if (node.kind === ts.SyntaxKind.TrueKeyword) return { kind, node, type: 'boolean', value: true };
  if (node.kind === ts.SyntaxKind.FalseKeyword) return { kind, node, type: 'boolean', value: false };
  const isNegative = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
  if (isNegative && ts.isNumericLiteral(node.operand)) return { kind, node, type: 'number', value: -node.operand.text };
  return undefined;
}
