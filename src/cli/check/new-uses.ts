import ts from 'typescript';
import { componentTextOf } from '../../program/components/component-text';
import { isComponentFile } from '../../program/file-paths';
import { isAccess, nameNodeOf, unwrap, walk, writtenName } from '../../syntax/expressions';
import { append } from '../../syntax/file-index';
import type { Diff } from './diff';

/** Where a file writes each name or access, by its spelling. */
type Uses = ReadonlyMap<string, readonly ts.Node[]>;

interface Versions {
  readonly before: Uses;
  readonly after: Uses;
  readonly placesBefore: ReadonlySet<string>;
}

/**
 * Says whether a use is new in a diff: whether its function, or the file if that function is new, now has more such
 * uses than it had. So code that is only formatted, renamed or extracted is not new, as it would be line by line.
 */
export function newUseTest(diff: Diff): (node: ts.Node) => boolean {
  const known = new Map<string, Versions>();
  return (node) => {
    const { fileName } = node.getSourceFile();
    if (!diff.files.has(fileName)) return false;
    let versions = known.get(fileName);
    if (!versions) known.set(fileName, (versions = versionsOf(fileName, diff)));
    return isNew(versions, node.getStart(), node.end);
  };
}

/** The rules' own tree may come from another copy of TypeScript, so both versions are parsed here. */
function parse(fileName: string, source: string): ts.SourceFile {
  const { text = source, kind } = (isComponentFile(fileName) && componentTextOf(fileName, source)) || {};
  return ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true, kind);
}

function versionsOf(fileName: string, diff: Diff): Versions {
  const text = ts.sys.readFile(fileName) ?? '';
  const old = parse(fileName, diff.textBefore(fileName, text));
  const placesBefore = new Set(['']);
  walk(old, (node) => void (nameOfPlace(node) && placesBefore.add(placeOf(node))));
  return { before: usesIn(old), after: usesIn(parse(fileName, text)), placesBefore };
}

function usesIn(file: ts.SourceFile): Uses {
  const uses = new Map<string, ts.Node[]>();
  walk(file, (node) => {
    if (isAccess(node) || (ts.isIdentifier(node) && !isNameOfAccess(node))) append(uses, spellingOf(node), node);
  });
  return uses;
}

function isNameOfAccess(node: ts.Node): boolean {
  return ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
}

/** The path that an expression reads, without layout, casts or arguments. */
function spellingOf(expression: ts.Expression): string {
  const steps: string[] = [];
  let node = unwrap(expression);
  for (; isAccess(node) || ts.isCallExpression(node); node = unwrap(node.expression)) {
    steps.push(isAccess(node) ? (node.questionDotToken ? '?' : '') + (writtenName(node) ?? '[]') : '()');
  }
  return [...steps, ts.isIdentifier(node) ? node.text : node.kind].join(' ');
}

function nameOfPlace(node: ts.Node): string | undefined {
  if (ts.isConstructorDeclaration(node)) return 'constructor';
  return ts.isFunctionLike(node) || ts.isClassLike(node) ? ts.getNameOfDeclaration(node)?.getText() : undefined;
}

/** The names of the functions and classes around a node. */
function placeOf(node: ts.Node): string {
  const names: string[] = [];
  for (let outer: ts.Node | undefined = node; outer; outer = outer.parent) names.push(nameOfPlace(outer) ?? '');
  return names.filter(Boolean).join(' ');
}

/** The use that a range stands for: the one that it names, or else the longest that it starts with, such as a callee. */
function useAt({ after }: Versions, start: number, end: number): [string, ts.Node] | undefined {
  const all = [...after].flatMap(([spelling, nodes]) => nodes.map((node): [string, ts.Node] => [spelling, node]));
  const named = all.find(
    ([, node]) => isAccess(node) && nameNodeOf(node).end === end && nameNodeOf(node).getStart() === start,
  );
  const inside = all.filter(([, node]) => node.getStart() >= start && node.end <= end);
  return named ?? inside.sort(([, a], [, b]) => a.pos - b.pos || b.end - a.end)[0];
}

function isNew(versions: Versions, start: number, end: number): boolean {
  const [spelling, use] = useAt(versions, start, end) ?? [];
  if (spelling === undefined || !use) return false;
  const place = placeOf(use);
  const isComparable = (node: ts.Node): boolean => !versions.placesBefore.has(place) || placeOf(node) === place;
  const countIn = (uses: Uses): number => uses.get(spelling)?.filter(isComparable).length ?? 0;
  return countIn(versions.after) > countIn(versions.before);
}
