import ts from '#typescript';
import type { Model } from '../../link/model';
import type { Project } from '../../program/project';
import { exportsAnything, projectIndex } from '../../program/project-index';
import { isSuiteName } from '../../program/test-paths';
import { calledName, callTaking, contains, isJavaScript, walk } from '../../syntax/expressions';
import { indexOf, occurrences } from '../../syntax/file-index';
import { isSuppressed } from '../../syntax/suppressions';
import type { Member } from '../../trace/values';
import { describePlace, modelsReaching } from '../elsewhere';
import { upheld } from '../verdict';
import { computedReachOf } from './computed-names';
import { isInert } from './inert-values';
import { strayMembers, type StrayMember } from './stray-members';

/** A member that a double supplies and its originals lack. */
export interface StrayStub {
  readonly member: Member;
  /** The classes, interfaces or modules that the double stands in for. */
  readonly originals: readonly (ts.Symbol | undefined)[];
}

/** A snapshot names every member of what it is given, in a file or a string that is not read here. */
const SNAPSHOT_CALLS = ['toMatchSnapshot', 'toMatchInlineSnapshot', 'toMatchFileSnapshot', 'matchSnapshot', 'snapshot'];
/** Module loaders read these. */
const INTEROP_NAMES = ['default', '__esModule'];

/**
 * Why each stub must stay in the linted file. The others can all be removed without changing what any test does.
 * `isNamed` says where a stub's name is still in use; by default, any word that spells it counts.
 */
export function reasonsToKeep(
  model: Model,
  strays: readonly StrayStub[],
  isNamed?: (name: string) => ts.Node | undefined,
): Map<Member, string> {
  const reasons = new Map<Member, string>();
  const left = (): StrayStub[] => strays.filter(({ member }) => !reasons.has(member));
  const sift = (ask: (stub: StrayStub) => string | false | undefined): void => {
    for (const stub of left()) {
      const reason = ask(stub);
      if (reason) reasons.set(stub.member, reason);
    }
  };
  const at = (place: ts.Node | undefined, words: string): string | undefined =>
    place && `${describePlace(model, place)} ${words}`;

  sift(() => at(snapshotIn(model.file), 'takes a snapshot, which may show it'));
  sift(({ member }) => whyEntryIsFixed(model, member));
  const keys = new Set(left().map(({ member }) => member.nameNode));
  const namedAt = isNamed ?? ((name) => namedInTests(model, name, keys) ?? namedOutsideTests(model.project, name));
  sift(({ member }) => at(namedAt(member.name), 'names it'));
  sift(({ member: { name, node }, originals }) =>
    at(computedReachOf(model, { name, node, originals }), 'may reach it by a computed name'),
  );
  const going = (): ts.Node[] => left().map(({ member }) => member.node);
  const unused = going();
  sift(({ member }) => whatItHolds(model, member.node, unused));
  const loose = going();
  sift(({ member }) => emptiesSpyObject(model, member.node, loose) && 'a spy object needs at least one name');
  return reasons;
}

export function snapshotIn(file: ts.SourceFile): ts.Node | undefined {
  return SNAPSHOT_CALLS.flatMap((name) => occurrences(file, name)).find(
    ({ text, parent: { parent } }) => parent && ts.isCallExpression(parent) && calledName(parent) === text,
  );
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

/** Why a member is not an entry of an object, a list or a class that can go by itself. */
function whyEntryIsFixed(model: Model, { node, name }: Member): string | undefined {
  const { parent } = node;
  const isEntry =
    ts.isObjectLiteralExpression(parent) || ts.isArrayLiteralExpression(parent) || ts.isClassElement(node);
  if (!model.owns(node)) return 'it is written in another file';
  if (!isEntry) return 'it is no entry of an object, a list or a class';
  if (ts.isShorthandPropertyAssignment(node)) return 'it is a variable that the test holds';
  if (INTEROP_NAMES.includes(name)) return 'module loaders read it';
  if (ts.isArrayLiteralExpression(parent) && !callTaking(parent)) return 'its list of names may serve for more';
  if (!isJavaScript(model.file) && isSuppressed(node)) return 'a directive is aimed at it';
  return isInert(model, node) ? undefined : 'its value may have a side effect';
}

/** Jasmine throws when it is given no names. */
function emptiesSpyObject({ tracer }: Model, { parent }: ts.Node, going: readonly ts.Node[]): boolean {
  const list = ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent) ? parent : undefined;
  if (!list || ts.forEachChild(list, (entry) => !going.includes(entry))) return false;
  const isMadeOf = (call: ts.CallExpression): boolean =>
    call.arguments.flatMap((each) => tracer.valuesOf(each)).some((value) => 'node' in value && value.node === list);
  return tracer.made('spy-object').some(({ node, holds }) => holds === 'names' && isMadeOf(node));
}

/** Another suite's own stub of the same name is no use of this one. */
function namedInTests({ file, project }: Model, name: string, keys: ReadonlySet<ts.Node>): ts.Node | undefined {
  const isPrivate = isSuiteName(file.fileName) && !exportsAnything(file);
  return (
    pathNaming(file, name) ??
    occurrences(file, name).find((word) => !keys.has(word)) ??
    projectIndex(project)
      .mentionsOf(name, 'test')
      .find((word) => word.getSourceFile() !== file && (!isPrivate || !isKey(word)))
  );
}

/** A string such as `oven.heat`. */
export function pathNaming(file: ts.SourceFile, name: string): ts.Node | undefined {
  return [...indexOf(file).names].find(([text]) => text !== name && text.split('.').includes(name))?.[1][0];
}

function isKey(word: ts.Node): boolean {
  const { parent } = word;
  if (ts.isArrayLiteralExpression(parent)) return isSuiteName(word.getSourceFile().fileName);
  return (ts.isPropertyAssignment(parent) || ts.isClassElement(parent)) && parent.name === word;
}

/** Libraries count too: they call a hook such as `ngOnDestroy` on whatever has one. */
function namedOutsideTests(project: Project, name: string): ts.Node | undefined {
  const index = projectIndex(project);
  const isDeclared = ({ parent }: ts.Node): boolean =>
    ts.isTypeElement(parent) && ts.isInterfaceDeclaration(parent.parent);
  return index.mentionsOf(name)[0] ?? index.mentionsOf(name, 'third-party').find(isDeclared);
}

/**
 * Whether some code leads to a mock that the test has a handle on, or is the last use of a variable or import. An
 * unused import is dropped by the compiler, with whatever loading it did.
 */
export function whatItHolds(
  { file, tracer, project }: Model,
  code: ts.Node,
  going: readonly ts.Node[],
): string | undefined {
  let reason: string | undefined;
  walk(code, (node) => {
    if (!ts.isIdentifier(node)) return;
    if ((node.parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(node.parent)) return;
    const declaration = tracer.symbolOf(node)?.declarations?.find((each) => each.getSourceFile() === file);
    if (!declaration || contains(code, declaration)) return;
    const isElsewhere = (word: ts.Node): boolean =>
      word !== ts.getNameOfDeclaration(declaration) && !going.some((each) => contains(each, word));
    const mayGoUnused = tracer.apiOf(node) !== undefined && !project.program.getCompilerOptions().noUnusedLocals;
    if (tracer.valuesOf(node).some(({ kind }) => kind === 'mock')) reason ??= `it leads to the mock \`${node.text}\``;
    else if (!mayGoUnused && !occurrences(file, node.text).some(isElsewhere))
      reason ??= `it is the last use of \`${node.text}\``;
  });
  return reason;
}
