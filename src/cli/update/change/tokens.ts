import ts from '#typescript';
import { walk } from '../../../syntax/expressions';

/** One node of a tree, in source order. Layout, comments, quotes and punctuation leave no trace. */
export interface Token {
  /** A name, a literal's text, or the node's kind after a NUL. */
  readonly text: string;
  readonly node: ts.Node;
}

export function isWord(node: ts.Node): node is ts.Identifier | ts.PrivateIdentifier | ts.StringLiteralLike {
  return ts.isMemberName(node) || ts.isStringLiteralLike(node);
}

export function tokensOf(root: ts.Node): Token[] {
  const tokens: Token[] = [];
  walk(root, (node) => {
    // `{ warm: heat }` and `{ warm as heat }` take the same as `{ warm }`.
    const { propertyName, name } = (node.parent ?? {}) as Partial<ts.BindingElement>;
    if (ts.isParenthesizedExpression(node) || (propertyName && name === node && ts.isIdentifier(node))) return;
    const operator = ts.isPrefixUnaryExpression(node) ? node.operator : '';
    const hasText = isWord(node) || ts.isLiteralExpression(node) || ts.isTemplateLiteralToken(node);
    tokens.push({ text: hasText ? node.text : `\0${node.kind} ${operator}`, node });
  });
  return tokens;
}

/** The share of adjacent pairs that two sequences have in common, from 0 to 1. */
export function similarity(one: readonly string[], other: readonly string[]): number {
  const pairsOf = (texts: readonly string[]): string[] => texts.map((text, index) => `${texts[index - 1]}\n${text}`);
  const unmatched = new Map<string, number>();
  for (const pair of pairsOf(one)) unmatched.set(pair, (unmatched.get(pair) ?? 0) + 1);
  let shared = 0;
  for (const pair of pairsOf(other)) {
    const count = unmatched.get(pair) ?? 0;
    unmatched.set(pair, count - 1);
    if (count > 0) shared += 1;
  }
  return (2 * shared) / (one.length + other.length || 1);
}

/** The pairs whose two sides each have no other partner. */
export function onlyPartners<One, Other>(
  ones: Iterable<One>,
  others: Iterable<Other>,
  fit: (one: One, other: Other) => boolean,
): [One, Other][] {
  const candidates = [...others];
  const pairs = [...ones].flatMap((one) =>
    candidates.filter((other) => fit(one, other)).map((other): [One, Other] => [one, other]),
  );
  return pairs.filter((pair) => pairs.every((each) => each === pair || (each[0] !== pair[0] && each[1] !== pair[1])));
}
