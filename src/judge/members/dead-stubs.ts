import ts from '#typescript';
import type { Model } from '../../link/model';
import type { Project } from '../../program/project';
import { exportsAnything, projectIndex } from '../../program/project-index';
import { isSuiteName } from '../../program/test-paths';
import { calledName, calledPath, contains, isJavaScript, unwrap, walk } from '../../syntax/expressions';
import { indexOf, occurrences } from '../../syntax/file-index';
import { isSuppressed } from '../../syntax/suppressions';
import type { Member } from '../../trace/values';
import { modelsReaching } from '../elsewhere';
import { upheld } from '../verdict';
import { isInert } from './inert-values';
import { strayMembers, type StrayMember } from './stray-members';
import { perNode } from '../../syntax/memo';

/** A member that a double supplies and its originals lack. */
export interface StrayStub {
  readonly member: Member;
  /** The classes, interfaces or modules that the double stands in for. */
  readonly originals: readonly (ts.Symbol | undefined)[];
}

/** A snapshot names every member of what it is given, in a file or a string that is not read here. */
const SNAPSHOT_CALLS = ['toMatchSnapshot', 'toMatchInlineSnapshot', 'toMatchFileSnapshot', 'matchSnapshot', 'snapshot'];
const LISTING_CALLS = ['keys', 'values', 'entries', 'getOwnPropertyNames'].map((name) => `Object.${name}`);
/** Module loaders read these. */
const INTEROP_NAMES = ['default', '__esModule'];

/** The stubs that can all be removed from the linted file without changing what any test does. */
export function deadStubs(model: Model, strays: readonly StrayStub[]): Set<Member> {
  const { file, project } = model;
  const takesSnapshots = SNAPSHOT_CALLS.some((name) =>
    occurrences(file, name).some(
      ({ parent: { parent } }) => parent && ts.isCallExpression(parent) && calledName(parent) === name,
    ),
  );
  const entries = takesSnapshots ? [] : strays.filter(({ member }) => isLooseEntry(model, member));
  const keys = new Set(entries.map(({ member }) => member.nameNode));
  const unused = entries
    .filter(({ member: { name } }) => !isNamedInTests(model, name, keys) && !isNamedOutsideTests(project, name))
    .filter(({ originals }) => !originals.some((original) => original && isReadByAnyName(project, original)))
    .map(({ member }) => member);
  return new Set(unused.filter((member) => !holdsOnToAnything(model, member, unused)));
}

/**
 * A helper's stubs that are stray only where some test hands them over, each with that test's model. Only the helper can
 * be fixed. Those tests are asked only about a statement with a key that production code never names.
 */
export function strayStubsOfHelper(model: Model): { user: Model; stray: StrayMember }[] {
  const { file, project } = model;
  if (isSuiteName(file.fileName)) return [];
  const found = new Map<ts.Node, { user: Model; stray: StrayMember }>();
  for (const statement of file.statements) {
    let mayBeDead = false;
    walk(statement, (node) => {
      mayBeDead ||= ts.isIdentifier(node) && isKey(node) && projectIndex(project).mentionsOf(node.text).length === 0;
    });
    for (const user of mayBeDead ? modelsReaching(model, statement) : []) {
      for (const stray of upheld(strayMembers(user, 'double'))) {
        if (contains(statement, stray.member.node)) found.set(stray.member.node, { user, stray });
      }
    }
  }
  return [...found.values()];
}

/** An entry of an object, a list or a class that can go by itself, with no comment that directs a tool at it. */
function isLooseEntry(model: Model, { node, name }: Member): boolean {
  const { file } = model;
  const isEntry =
    ts.isObjectLiteralExpression(node.parent) || ts.isArrayLiteralExpression(node.parent) || ts.isClassElement(node);
  if (!model.owns(node) || !isEntry || ts.isShorthandPropertyAssignment(node) || INTEROP_NAMES.includes(name))
    return false;
  const isDirectedAt =
    (!isJavaScript(file) && isSuppressed(node)) || file.text.slice(node.pos, node.getStart()).includes('-next-line');
  // A list of names that is kept in a variable may serve for more than the double.
  const isShared = ts.isArrayLiteralExpression(node.parent) && !ts.isCallExpression(node.parent.parent);
  return !isDirectedAt && !isShared && isInert(model, node);
}

/** Another suite's own stub of the same name is no use of this one. */
function isNamedInTests({ file, project }: Model, name: string, keys: ReadonlySet<ts.Node>): boolean {
  const isPrivate = isSuiteName(file.fileName) && !exportsAnything(file);
  const isInPath = [...indexOf(file).names.keys()].some((text) => text !== name && text.split('.').includes(name));
  return (
    isInPath ||
    occurrences(file, name).some((word) => !keys.has(word)) ||
    projectIndex(project)
      .mentionsOf(name, 'test')
      .some((word) => word.getSourceFile() !== file && (!isPrivate || !isKey(word)))
  );
}

function isKey(word: ts.Node): boolean {
  const { parent } = word;
  if (ts.isArrayLiteralExpression(parent)) return isSuiteName(word.getSourceFile().fileName);
  return (ts.isPropertyAssignment(parent) || ts.isClassElement(parent)) && parent.name === word;
}

/** Libraries count too: they call a hook such as `ngOnDestroy` on whatever has one. */
function isNamedOutsideTests(project: Project, name: string): boolean {
  const index = projectIndex(project);
  const isDeclared = ({ parent }: ts.Node): boolean =>
    ts.isTypeElement(parent) && ts.isInterfaceDeclaration(parent.parent);
  return index.mentionsOf(name).length > 0 || index.mentionsOf(name, 'third-party').some(isDeclared);
}

/** Whether production code lists the original's members, or reads one whose name it computes. */
function isReadByAnyName(project: Project, original: ts.Symbol): boolean {
  const isModule = original.declarations?.some(ts.isSourceFile) ?? false;
  return project.memo('read by any name', original, () =>
    project
      .files('production')
      .flatMap(objectsReadByAnyName)
      .filter((object) => !isModule || ts.isIdentifier(object))
      .some((object) => project.checker.getTypeAtLocation(object).getNonNullableType().getSymbol() === original),
  );
}

const objectsReadByAnyName = perNode((file: ts.SourceFile): ts.Expression[] => {
  const objects: ts.Expression[] = [];
  walk(file, (node) => {
    const isComputed = ts.isElementAccessExpression(node) && !ts.isLiteralExpression(node.argumentExpression);
    if (isComputed || ts.isForInStatement(node) || ts.isSpreadAssignment(node)) objects.push(unwrap(node.expression));
    if (ts.isCallExpression(node) && LISTING_CALLS.includes(calledPath(node) ?? ''))
      objects.push(...node.arguments.map(unwrap));
  });
  return objects;
});

/**
 * Whether the stub's value leads to a mock that the test has a handle on, or is the last use of a variable or import.
 * An unused import is dropped by the compiler, with whatever loading it did.
 */
function holdsOnToAnything({ file, tracer, project }: Model, member: Member, removed: readonly Member[]): boolean {
  let holds = false;
  walk(member.node, (node) => {
    if (!ts.isIdentifier(node) || node === member.nameNode) return;
    if (ts.isPropertyAccessExpression(node.parent) && node.parent.name === node) return;
    const declaration = tracer.symbolOf(node)?.declarations?.find((each) => each.getSourceFile() === file);
    if (!declaration || contains(member.node, declaration)) return;
    const isElsewhere = (word: ts.Node): boolean =>
      word.parent !== declaration && !removed.some((each) => contains(each.node, word));
    const mayGoUnused = tracer.apiOf(node) !== undefined && !project.program.getCompilerOptions().noUnusedLocals;
    holds ||=
      tracer.valuesOf(node).some(({ kind }) => kind === 'mock') ||
      (!mayGoUnused && !occurrences(file, node.text).some(isElsewhere));
  });
  return holds;
}
