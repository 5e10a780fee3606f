import type { Linter } from 'eslint';
import ts from '#typescript';
import { subjectOf, type FindingData } from '../../report/observer';
import { walk } from '../../syntax/expressions';
import { once } from '../../syntax/memo';
import { linesOf, parseOutline, unformatted } from './outline';
import type { Standing } from './widening';

/** Where a finding is, in terms that survive moved lines and formatting. */
export interface Anchor {
  /** The titles of the suites and the test around it, outermost first. */
  readonly titles: readonly string[];
  /** The first and last line of the innermost of those, or of the file. */
  readonly scope: readonly [number, number];
  /** The reported code, its line, and that line with its neighbours. */
  readonly code: string;
  readonly line: string;
  readonly passage: string;
}

/** A message, and what identifies it. */
export interface Finding {
  readonly fileName: string;
  readonly message: Linter.LintMessage;
  readonly standing: Standing;
  /** Empty for a parsing error, or a rule from an older copy of the plugin. */
  readonly data: FindingData;
  readonly subject: readonly string[];
  readonly anchor: () => Anchor;
}

const PLACE = /([^\s`]+\.(?:[cm]?[jt]sx?|vue|svelte)):(\d+)/g;

/** The places that a message cites, with paths as it gives them. */
export function placesIn(message: string): { file: string; line: number }[] {
  return [...message.matchAll(PLACE)].map(([, file = '', line]) => ({ file, line: Number(line) }));
}

/** The mistake that a message states. What follows that is evidence, advice, or where a helper writes it. */
export function gistOf(message: string): string {
  return (/^(?:`[^`]*`|[^`])*?(?=\.(?: |$)|; |$)/.exec(message)?.[0] ?? message).replace(PLACE, '');
}

export function subjectFor({ message }: Linter.LintMessage, data: FindingData | undefined): string[] {
  return data ? subjectOf(data) : [gistOf(message)];
}

/** A call such as `it('…', () => {})`, in any framework. */
export interface Block {
  readonly titles: readonly string[];
  readonly node: ts.Node;
}

function titleOf(node: ts.Node): string | undefined {
  const [first, ...rest] = ts.isCallExpression(node) ? node.arguments : [];
  const isBlock =
    first &&
    rest.some(ts.isFunctionLike) &&
    !/mock/i.test((node as ts.CallExpression).expression.getLastToken()?.getText() ?? '');
  return isBlock && (ts.isStringLiteralLike(first) || ts.isTemplateExpression(first))
    ? first.getText().slice(1, -1)
    : undefined;
}

export function blocksIn(file: ts.SourceFile): Block[] {
  const blocks: Block[] = [{ titles: [], node: file }];
  walk(file, (node) => {
    const title = titleOf(node);
    const outer = title === undefined ? undefined : blocks.findLast((each) => each.node.end >= node.end);
    if (outer && title !== undefined) blocks.push({ titles: [...outer.titles, title], node });
  });
  return blocks;
}

/** Gives the anchors of the messages on one text, which is parsed only if one is asked for. */
export function anchorsIn(fileName: string, text: string): (message: Linter.LintMessage) => Anchor {
  const read = once(() => {
    const file = parseOutline(fileName, text);
    return { file, lines: linesOf(file), blocks: blocksIn(file) };
  });
  return ({ line, column, endLine = line, endColumn = column }) => {
    const { file, lines, blocks } = read();
    const offsetOf = (row: number, character: number): number => (file.getLineStarts()[row - 1] ?? 0) + character - 1;
    const rowOf = (offset: number): number => file.getLineAndCharacterOfPosition(offset).line + 1;
    const start = offsetOf(line, column);
    const { titles = [], node = file } =
      blocks.findLast((each) => each.node.pos <= start && start < each.node.end) ?? {};
    return {
      titles,
      scope: [rowOf(node.getStart()), rowOf(node.end)],
      code: unformatted(file.text.slice(start, offsetOf(endLine, endColumn))),
      line: lines[line - 1] ?? '',
      passage: lines.slice(Math.max(line - 2, 0), line + 1).join('\n'),
    };
  };
}
