import ts from '#typescript';
import { descendsFrom } from '../../compare/members';
import { alternatives, isUndecided } from '../../compare/types';
import { ANY_MEMBER } from '../../interpreter/ledger';
import type { Model } from '../../link/model';
import type { Checker } from '../../program/checker';
import { dependenciesOf, filesLoadedFrom } from '../../program/imports/module-graph';
import { calledPath, callOf, contains, isAccess, outermost, unwrap, walk, writtenName } from '../../syntax/expressions';
import { enclosingFunction, isFunctionNode, returnedExpressions } from '../../syntax/functions';
import { perNode } from '../../syntax/memo';
import { isData, isHolder } from '../../trace/values';
import { evidenceOn, filesUnderTest, usersOf } from '../evidence';

/** A stub, as far as reaching it goes. */
export interface Reachable {
  readonly name: string;
  /** The entry or statement that supplies it. */
  readonly node: ts.Node;
  /** The classes, interfaces or modules that the double stands in for. */
  readonly originals: readonly (ts.Symbol | undefined)[];
}

/** Code that takes a member whose name it does not spell out. Without a `key`, it takes them all. */
interface ComputedRead {
  readonly object: ts.Node;
  readonly key?: ts.Expression;
  readonly does: 'calls' | 'reads' | 'copies';
}

const callsOf = (owner: string, names: string): string[] => names.split(' ').map((name) => `${owner}.${name}`);
const LISTING_CALLS = [
  ...callsOf('Object', 'keys values entries getOwnPropertyNames getOwnPropertyDescriptors'),
  'Reflect.ownKeys',
];
const KEYED_CALLS = [
  ...callsOf('Reflect', 'get has getOwnPropertyDescriptor'),
  ...callsOf('Object', 'hasOwn getOwnPropertyDescriptor'),
];

function readAt(node: ts.Node): ComputedRead | undefined {
  const does = (): ComputedRead['does'] => (callOf(node) ? 'calls' : 'reads');
  if (ts.isElementAccessExpression(node))
    return { object: node.expression, key: node.argumentExpression, does: does() };
  if (ts.isForInStatement(node)) return { object: node.expression, does: 'reads' };
  if (ts.isSpreadAssignment(node)) return { object: node.expression, does: 'copies' };
  if (ts.isBindingElement(node) && node.propertyName && ts.isComputedPropertyName(node.propertyName))
    return { object: node.parent, key: node.propertyName.expression, does: 'reads' };
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword)
    return { object: node.right, key: node.left, does: 'reads' };
  if (!ts.isCallExpression(node)) return undefined;
  const [object, key] = node.arguments;
  const path = calledPath(node) ?? '';
  if (object && LISTING_CALLS.includes(path)) return { object, does: 'reads' };
  return object && key && KEYED_CALLS.includes(path) ? { object, key, does: does() } : undefined;
}

const isSum = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;

/** What a string that is put together surely starts or ends with. */
function edgeOf(whole: ts.Expression, side: 'left' | 'right'): string {
  let part = unwrap(whole);
  while (isSum(part)) part = unwrap(part[side]);
  if (ts.isStringLiteralLike(part)) return part.text;
  if (!ts.isTemplateExpression(part)) return '';
  return side === 'left' ? part.head.text : (part.templateSpans.at(-1)?.literal.text ?? '');
}

function mayCome(name: string, from: ts.Expression): boolean {
  return name.startsWith(edgeOf(from, 'left')) && name.endsWith(edgeOf(from, 'right'));
}

const computedIn = perNode((file: ts.SourceFile): { reads: ComputedRead[]; strings: ts.Expression[] } => {
  const found = { reads: [] as ComputedRead[], strings: [] as ts.Expression[] };
  walk(file, (node) => {
    const read = readAt(node);
    if (read && !(read.key && ts.isLiteralExpression(unwrap(read.key))))
      found.reads.push({ ...read, object: ts.isExpression(read.object) ? unwrap(read.object) : read.object });
    const isWhole = (isSum(node) || ts.isTemplateExpression(node)) && !isSum(node.parent);
    if (isWhole && edgeOf(node, 'left') + edgeOf(node, 'right') !== '') found.strings.push(node);
  });
  return found;
});

function mayName(checker: Checker, key: ts.Expression | undefined, name: string): boolean {
  if (!key) return true;
  const isNoName = ts.TypeFlags.NumberLike | ts.TypeFlags.ESSymbolLike;
  // A key that is cast to the original's names can be any string.
  return (
    mayCome(name, key) && alternatives(checker.getTypeAtLocation(unwrap(key))).some(({ flags }) => !(flags & isNoName))
  );
}

function isOriginal(checker: Checker, object: ts.Node, { originals }: Reachable): boolean {
  const declared = checker.getTypeAtLocation(object);
  const isRelated = (type: ts.Type, original: ts.Symbol): boolean =>
    type.getSymbol() === original ||
    (type.isIntersection() && type.types.some((part) => isRelated(part, original))) ||
    descendsFrom(checker, type, original) ||
    descendsFrom(checker, checker.getDeclaredTypeOfSymbol(original), type.getSymbol());
  return alternatives(checker.getBaseConstraintOfType(declared) ?? declared).some((type) =>
    originals.some((original) => original && isRelated(type, original)),
  );
}

/** Whether the type leaves open what the object is. */
function isLoose(checker: Checker, object: ts.Node): boolean {
  // A table that the code makes for itself is no double, whatever its type.
  const made = ts.isIdentifier(object) ? checker.getSymbolAtLocation(object)?.valueDeclaration : undefined;
  const table = made && ts.isVariableDeclaration(made) && made.parent.flags & ts.NodeFlags.Const && made.initializer;
  const literal = table && unwrap(table);
  if (
    literal &&
    ts.isObjectLiteralExpression(literal) &&
    literal.properties.length > 0 &&
    !literal.properties.some(ts.isSpreadAssignment)
  )
    return false;
  return alternatives(checker.getTypeAtLocation(object).getNonNullableType()).some((type) => {
    const held = type.getStringIndexType()?.getNonNullableType();
    if (held) return isUndecided(held) || held.getCallSignatures().length > 0 || held.getSymbol()?.name === 'Function';
    return isUndecided(type) || type.getProperties().length === 0;
  });
}

/** Whether code that takes a member may come to call it: the function calls one of its own variables, or returns the member. */
function mayCall({ checker }: Model, { object }: ComputedRead): boolean {
  const scope = enclosingFunction(object) ?? object.getSourceFile();
  const read = outermost(outermost(object).parent);
  let calls = isFunctionNode(scope) && returnedExpressions(scope).some((each) => each === read);
  walk(scope, (node) => {
    const callee = ts.isCallExpression(node) ? unwrap(node.expression) : undefined;
    const isBorrowed = callee && isAccess(callee) && ['call', 'apply', 'bind'].includes(writtenName(callee) ?? '');
    const root = isBorrowed ? unwrap(callee.expression) : callee;
    const declaration = root && ts.isIdentifier(root) ? checker.getSymbolAtLocation(root)?.valueDeclaration : undefined;
    calls ||=
      (declaration !== undefined && declaration !== scope && contains(scope, declaration)) ||
      (isBorrowed === true && root === unwrap(read as ts.Expression));
  });
  return calls;
}

function inProduction(model: Model, stub: Reachable): ts.Node | undefined {
  const { project, checker } = model;
  const { name, node } = stub;
  const readsOf = (file: ts.SourceFile): ComputedRead[] => computedIn(file).reads;
  const typed = stub.originals.flatMap((original) =>
    project.memo('computed reads', original, () => {
      const isModule = original?.declarations?.some(ts.isSourceFile) ?? false;
      return project
        .files('production')
        .flatMap(readsOf)
        .filter(({ object }) => !isModule || ts.isIdentifier(object))
        .filter(({ object }) => isOriginal(checker, object, { ...stub, originals: [original] }));
    }),
  );
  const onOriginal = typed.find(({ key }) => mayName(checker, key, name));
  if (onOriginal) return onOriginal.object;

  const origin = ts.isArrayLiteralExpression(node.parent) ? node.parent.parent : node.parent;
  const { uses, complete } = evidenceOn(model, [origin]);
  const isListing = (at: ts.Node): boolean => {
    const read = readAt(ts.isForInStatement(at.parent) ? at.parent : at);
    const isSpelt = read?.key !== undefined && ts.isLiteralExpression(unwrap(read.key));
    return read !== undefined && read.does !== 'copies' && !isSpelt && mayName(checker, read.key, name);
  };
  const seen = uses.find(
    ({ detail, at }) => detail === name || detail === ANY_MEMBER || (detail === undefined && isListing(at)),
  );
  if (seen) return seen.at;
  // A module's namespace, or an object that a statement adds to, is not followed as the entry's own object.
  const isFollowed = complete && uses.length > 0 && !uses.some(({ kind }) => kind === 'escapes');
  if (isFollowed) return undefined;

  const users = [...usersOf(model, origin)];
  const near = new Set(users.flatMap((user) => filesUnderTest(user, origin)));
  const loaded = filesLoadedFrom(
    project,
    users.map(({ file }) => file),
    () => true,
  );
  const isMethod = !ts.isPropertyAssignment(node) || !isData(model.tracer.valuesOf(node.initializer));
  const mayTake = (read: ComputedRead): boolean => {
    const { object, key, does } = read;
    const isAimed = does === 'calls' || (key !== undefined && !mayCome('', key));
    // Most code that goes through any object is for data, and a method matters only to code that calls it.
    const isNear = does === 'reads' && near.has(object.getSourceFile()) && (!isMethod || mayCall(model, read));
    return (isAimed || isNear) && mayName(checker, key, name) && isLoose(checker, object);
  };
  return (
    [...near].flatMap((file) => computedIn(file).strings).find((string) => mayCome(name, string)) ??
    [...new Set([...near, ...loaded])]
      .filter((file) => project.sideOf(file) === 'production')
      .flatMap(readsOf)
      .find(mayTake)?.object
  );
}

function inTest(user: Model, stub: Reachable): ts.Node | undefined {
  const { project, checker, tracer, file } = user;
  const { name } = stub;
  const helpers = dependenciesOf(project, file).flatMap(({ module: { source } }) =>
    source && project.sideOf(source) === 'test' ? source : [],
  );
  const mayHold = (object: ts.Node): boolean => {
    const values = ts.isExpression(object) ? tracer.valuesOf(object) : [];
    const holders = values.filter(isHolder);
    if (holders.some((holder) => tracer.members.valuesOf(holder, name).length > 0)) return true;
    if (values.length > 0 && values.every(({ kind }) => kind !== 'real')) return false;
    return isOriginal(checker, object, stub) || (holders.length === 0 && isLoose(checker, object));
  };
  const mayTake = ({ object, key, does }: ComputedRead): boolean =>
    does !== 'copies' && (!key || tracer.stringOf(key) === undefined) && mayName(checker, key, name) && mayHold(object);
  return (
    computedIn(file).strings.find((string) => mayCome(name, string)) ??
    [file, ...helpers].flatMap((each) => computedIn(each).reads).find(mayTake)?.object
  );
}

/** Where production code or a test may take a stub by a name that it computes, or by listing the double's members. */
export function computedReachOf(model: Model, stub: Reachable): ts.Node | undefined {
  for (const user of usersOf(model, stub.node)) {
    const place = inTest(user, stub);
    if (place) return place;
  }
  return inProduction(model, stub);
}
