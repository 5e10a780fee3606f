import ts from 'typescript';
import { primitiveKindOf, type Shape } from '../../compare/values';
import type { Model } from '../../link/model';
import { alternatives } from '../../compare/types';
import { targetsOf, type Role } from '../../recognise/roles';
import type { Value } from '../../trace/values';
import {
  callOf,
  callTaking,
  hasCast,
  isCast,
  isJavaScript,
  outermost,
  unwrap,
  type Access,
} from '../../syntax/expressions';
import { append, indexOf } from '../../syntax/file-index';
import {
  isFillerText,
  isForcedInByTest,
  isInvalidOnPurpose,
  isPassedThrough,
  isSharedWithInput,
  isUntypedInput,
} from '../deliberate';
import { isThirdParty } from '../members/existence';
import { importedWords } from '../imported-code';

function placeOfText({ checker }: Model, node: ts.Node, role: Role): Parameters<typeof isFillerText>[1] {
  const kinds = targetsOf(checker, role).map(primitiveKindOf);
  if (isJavaScript(node.getSourceFile())) return 'untyped';
  return kinds.includes('string') ? 'choice' : kinds.includes(undefined) ? 'object' : 'primitive';
}

/** `createSpyObj('x', { save: createSpy() })` only means to name the method, unless the inner spy is given behaviour. */
function isPlaceholderSpy({ tracer }: Model, node: ts.Node, values: readonly Value[]): boolean {
  const call = ts.isPropertyAssignment(node.parent) ? callTaking(node.parent.parent) : undefined;
  return (
    call !== undefined &&
    values.every((value) => value.kind === 'mock' && value.node === node && value.behaviours.length === 0) &&
    tracer.valuesOf(call).some(({ kind }) => kind === 'spy-object')
  );
}

/** Whether the value is only a property's first, which the test replaces. */
function isOverwritten({ tracer, file }: Model, { parent }: ts.Node): boolean {
  const name = ts.isPropertyAssignment(parent) ? tracer.members.nameOf(parent.name) : undefined;
  const writes = name === undefined ? undefined : indexOf(file).memberWrites.get(name);
  // A helper that is used as a callback writes to objects that cannot be followed.
  const mayBeOwner = (owner: Value): boolean =>
    owner.kind === 'real'
      ? !owner.claimed && owner.types().length === 0
      : 'node' in owner && owner.node === parent.parent;
  return writes?.some(({ left }) => tracer.valuesOf((unwrap(left) as Access).expression).some(mayBeOwner)) ?? false;
}

/** Whether production code itself disbelieves a result's type, and takes it as `unknown` or `any`. */
function isDistrusted({ project, checker }: Model, { label, type }: Role): boolean {
  const name = /^(?:await )?([\w$]+)\(\)$/.exec(label)?.[1];
  return project.productionWords(name ?? '()').some((word) => {
    const call = callOf(ts.isPropertyAccessExpression(word.parent) ? word.parent : word);
    const result = call && ts.isAwaitExpression(call.parent) ? call.parent : call;
    const taker = result && ts.findAncestor(result.parent, (node) => !ts.isParenthesizedExpression(node));
    const taken = taker && (ts.isVariableDeclaration(taker) || isCast(taker)) ? taker.type?.kind : undefined;
    const isWidened = taken === ts.SyntaxKind.UnknownKeyword || taken === ts.SyntaxKind.AnyKeyword;
    return (
      result !== undefined &&
      isWidened &&
      checker.getAwaitedType(checker.getTypeAtLocation(result)) === checker.getAwaitedType(type)
    );
  });
}

/** Whether production code gets round the type to test for this very string. */
function isExpectedByProduction({ project }: Model, text: string): boolean {
  return project.productionWords(text).some((word) => {
    const { parent } = outermost(word);
    return (
      ts.isStringLiteralLike(word) && ts.isBinaryExpression(parent) && (hasCast(parent.left) || hasCast(parent.right))
    );
  });
}

/** Whether the code under test asks, with `typeof`, if this field has the value's kind after all. */
function isTestedFor(model: Model, { label, type }: Role, shape: Shape): boolean {
  return importedWords(model, label).some(({ parent: field }) => {
    const comparison = ts.isTypeOfExpression(field.parent) ? field.parent.parent : undefined;
    const kind = comparison && ts.isBinaryExpression(comparison) ? comparison.right : undefined;
    if (!kind || !ts.isStringLiteralLike(kind) || kind.text !== shape.is) return false;
    return alternatives(model.checker.getTypeAtLocation(field)).some((each) => alternatives(type).includes(each));
  });
}

/** In a mocked enum, a member's name serves as its value: the code under test sees the same mock. */
function standsForEnumMember(model: Model, text: string, role: Role): boolean {
  const lettersOf = (name: string): string => name.replace(/[-_ ]/g, '').toLowerCase();
  const isText = (value: Value): boolean => value.kind === 'primitive' && value.value === text;
  return targetsOf(model.checker, role).some((type) => {
    const name = type.flags & ts.TypeFlags.EnumLike ? type.getSymbol()?.name : undefined;
    if (name === undefined || lettersOf(name) !== lettersOf(text)) return false;
    return model.suppliesNamed(name).some(({ member }) => member.values().some(isText));
  });
}

/** Whether a double gives the same wrong value, so that the expectation does match. The double gets the report. */
function isGivenByDouble(model: Model, node: ts.Node, { type }: Role): boolean {
  return (
    model
      .shared(givenByType)
      .get(type)
      ?.some((given) => given.getText() === node.getText()) ?? false
  );
}

function givenByType({ links }: Model): Map<ts.Type, ts.Node[]> {
  const byType = new Map<ts.Type, ts.Node[]>();
  for (const { node, roles } of links.slots.values())
    for (const { type, context } of roles) if (context === 'member' || context === 'result') append(byType, type, node);
  return byType;
}

/** Whether a value that cannot fit is nonetheless no sign of drift. */
export function isExcused(model: Model, node: ts.Node, values: readonly Value[], shape: Shape, role: Role): boolean {
  const { checker, project } = model;
  if (shape.is === 'promise') return false;
  if (
    isPlaceholderSpy(model, node, values) ||
    isOverwritten(model, node) ||
    isDistrusted(model, role) ||
    isTestedFor(model, role, shape)
  )
    return true;
  if (isInvalidOnPurpose(model, ts.isExpression(node) ? unwrap(node) : node)) return true;
  if (
    'value' in shape &&
    typeof shape.value === 'string' &&
    (isFillerText(shape.value, placeOfText(model, node, role)) ||
      isExpectedByProduction(model, shape.value) ||
      standsForEnumMember(model, shape.value, role))
  )
    return true;
  if (role.context === 'expected')
    return (
      isForcedInByTest(model, node) ||
      isSharedWithInput(model, node) ||
      isUntypedInput(model, node) ||
      isGivenByDouble(model, node, role)
    );
  const targets = targetsOf(checker, role);
  const isEmptyList = ts.isArrayLiteralExpression(node) && node.elements.length === 0;
  // A library's typings list the status codes that it documents, not those that a server sends.
  if (shape.is === 'number' && role.label === 'status' && targets.every((type) => type.isNumberLiteral())) return true;
  if (
    !('value' in shape || isEmptyList) ||
    targets.length === 0 ||
    targets.some((type) => primitiveKindOf(type) ?? type.getNumberIndexType())
  )
    return false;
  // A token in an object's place: for a library's result that nothing reads, or for one that is only passed along.
  const isUnread =
    role.label.endsWith('()') &&
    targets.every((type) => isThirdParty(project, type) && !/^(Date|Observable)$/.test(type.getSymbol()?.name ?? ''));
  return (
    isUnread ||
    (shape.is === 'string' &&
      (isJavaScript(node.getSourceFile()) || values.every((value) => isPassedThrough(model, value))))
  );
}
