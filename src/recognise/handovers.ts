import ts from '#typescript';
import { parameterType } from '../compare/arity';
import { alternatives, declarationsOf, isAnonymousShape, isClassInstance, isUndecided } from '../compare/types';
import { hasCast, isAccess, nameNodeOf, outermost, unwrap, walk } from '../syntax/expressions';
import { isAsync, isFunctionNode, realParameters, returnedExpressions, type FunctionNode } from '../syntax/functions';
import { isSuppressed } from '../syntax/suppressions';
import { isForced } from '../trace/forced';
import { invocationOf, type Invocation } from '../trace/invocations';
import { claimedTypes, isTestType, originalsOfType, originalsOfTypeNode } from '../trace/originals';
import type { Project } from '../program/project';
import type { Role, Via } from './roles';
import type { Survey } from './survey';
import { isHolder, realTypes, type Value } from '../trace/values';
import { standsFor } from '../trace/wrapper-types';
import { symbolOf } from '../trace/symbols';

const MADE_BY_TESTS = new Set<Value['kind']>([
  'object',
  'spy-object',
  'instance',
  'class',
  'mock',
  'array',
  'promise',
  'stream',
  'signal',
  'ref',
  'list',
  'prototype',
]);

/** Whether an expression may hold a double. A callback is the compiler's business, unless it makes one. */
function mayHoldDouble(survey: Survey, expression: ts.Expression): boolean {
  const { tracer } = survey;
  const makesOne = (node: FunctionNode): boolean =>
    returnedExpressions(node).some((each) => hasCast(each) || givesDouble(survey, unwrap(each)));
  if (isFunctionNode(expression)) return makesOne(expression);
  if (ts.isLiteralExpression(expression)) return false;
  return tracer
    .valuesOf(expression)
    .some(
      (value) =>
        MADE_BY_TESTS.has(value.kind) || (value.kind === 'function' && (hasCast(expression) || makesOne(value.node))),
    );
}

/** Whether a callback's result is a double, by name or in place, or is data with a mock somewhere in it. */
function givesDouble(survey: Survey, result: ts.Expression): boolean {
  const { tracer } = survey;
  if (ts.isIdentifier(result))
    return tracer.valuesOf(result).some((value) => isHolder(value) && survey.links.hasFunctions(value));
  if (!ts.isObjectLiteralExpression(result)) return false;
  let holdsMock = false;
  walk(result, (node) => {
    const value = ts.isPropertyAssignment(node)
      ? node.initializer
      : ts.isShorthandPropertyAssignment(node)
        ? node.name
        : undefined;
    holdsMock ||= value !== undefined && tracer.valuesOf(value).some(({ kind }) => kind === 'mock');
    return !holdsMock;
  });
  return holdsMock || holdsBehaviour(survey, result);
}

/** Data written in place, with no cast and nothing in it that test code made elsewhere. The compiler has checked it. */
function isPlainInput(survey: Survey, node: ts.Node): boolean {
  if (ts.isObjectLiteralExpression(node)) return node.properties.every((each) => isPlainInput(survey, each));
  if (ts.isArrayLiteralExpression(node)) return node.elements.every((each) => isPlainInput(survey, each));
  if (ts.isPropertyAssignment(node)) return isPlainInput(survey, node.initializer);
  const value = ts.isShorthandPropertyAssignment(node) ? node.name : node;
  return (
    ts.isExpression(value) && survey.tracer.valuesOf(value).every(({ kind }) => kind === 'primitive' || kind === 'real')
  );
}

export function labelOf(expression: ts.Node): string {
  const inner = ts.isExpression(expression) ? unwrap(expression) : expression;
  const holder = ts.isCallExpression(inner) && inner.arguments.length === 0 ? outermost(inner).parent : undefined;
  // `vi.fn()` says nothing of itself, but what holds it has a name.
  if (holder && (ts.isVariableDeclaration(holder) || ts.isPropertyAssignment(holder))) return labelOf(holder.name);
  if (ts.isCallExpression(inner))
    return labelOf(inner.arguments.slice(0, 2).find(ts.isStringLiteralLike) ?? inner.arguments[0] ?? inner.expression);
  const name = isAccess(inner) ? nameNodeOf(inner) : inner;
  return ts.isIdentifier(name) || ts.isStringLiteralLike(name) ? name.text : 'function';
}

export function hand(survey: Survey, expression: ts.Expression, wanted: ts.Type, via: Via, label: string): void {
  const { tracer, links, checker } = survey;
  // `T extends Library` asks for a library; with any other bound, it invites more members.
  const bound = wanted.isTypeParameter() ? checker.getBaseConstraintOfType(wanted) : undefined;
  const type = bound && isClassInstance(bound) ? bound : wanted;
  const parts = alternatives(type);
  const weak = parts.length > 0 && parts.every((part) => isTestType(tracer, part));
  // The types of a helper library describe that library, not an original.
  const forced = via === 'cast' || isForced(tracer, expression) || isSuppressed(expression);
  if (weak && !(forced && parts.flatMap(declarationsOf).every((node) => survey.owns(node)))) return;
  const role: Role = {
    type,
    context: 'handed',
    via,
    site: expression,
    label,
    forced,
    open: via === 'argument' && parts.some(isAnonymousShape),
    weak,
    depth: 0,
  };
  links.link(expression, role);
}

export function linkToWrittenType(survey: Survey, expression: ts.Expression, written: ts.TypeNode, via: Via): void {
  if (written.kind === ts.SyntaxKind.AnyKeyword || written.kind === ts.SyntaxKind.UnknownKeyword) return;
  if (!mayHoldDouble(survey, expression) && !ts.isFunctionLike(unwrap(expression))) return;
  const types = via === 'cast' ? originalsOfTypeNode(survey.tracer, written) : claimedTypes(survey.tracer, written);
  for (const type of types) hand(survey, expression, type, via, labelOf(expression));
}

export function linkReturns(survey: Survey, node: FunctionNode): void {
  const { type } = node;
  const written = isAsync(node) && type && ts.isTypeReferenceNode(type) ? type.typeArguments?.[0] : type;
  if (written)
    for (const returned of returnedExpressions(node)) linkToWrittenType(survey, returned, written, 'declaration');
}

/** `library = { … }`, where `library` was declared with a type. */
export function linkAssignment(survey: Survey, { left, right }: ts.BinaryExpression): void {
  const declaration = ts.isIdentifier(left) ? symbolOf(survey.checker, left)?.valueDeclaration : undefined;
  if (declaration && ts.isVariableDeclaration(declaration) && declaration.type) {
    linkToWrittenType(survey, right, declaration.type, 'declaration');
  }
}

function isProductionType(project: Project, type: ts.Type): boolean {
  return declarationsOf(type).some((node) => project.sideOf(node.getSourceFile()) === 'production');
}

/** A class in test code stands in for the project's class or interface that it extends or implements. */
export function linkHeritage({ tracer, links, project }: Survey, { parent: node, types }: ts.HeritageClause): void {
  // A decorated class has members for its framework, which no code names.
  if (!ts.isClassLike(node) || ts.getDecorators(node)) return;
  for (const site of types) {
    for (const type of tracer
      .typed(site)
      .types()
      .filter((each) => isProductionType(project, each))) {
      const role: Role = {
        type,
        context: 'handed',
        via: 'heritage',
        site,
        label: labelOf(site.expression),
        forced: false,
        depth: 0,
      };
      links.cast(tracer.intern({ kind: 'instance', node }), role);
    }
  }
}

export function linkJsx(survey: Survey, attribute: ts.JsxAttribute | ts.JsxSpreadAttribute): void {
  const { checker, tracer, links } = survey;
  const given = ts.isJsxAttribute(attribute) ? attribute.initializer : attribute;
  const value = given && (ts.isJsxExpression(given) || ts.isJsxSpreadAttribute(given)) ? given.expression : undefined;
  if (!value || !mayHoldDouble(survey, value)) return;
  const type =
    checker.getContextualType(ts.isJsxAttribute(attribute) ? value : attribute.parent) ?? checker.getAnyType();
  if (ts.isJsxAttribute(attribute)) return hand(survey, value, type, 'argument', attribute.name.getText());
  // A bag of props is spread into several components, and each takes what it knows.
  const forced = isForced(tracer, value);
  links.link(value, {
    type,
    context: 'handed',
    via: 'argument',
    site: value,
    label: 'props',
    forced,
    open: true,
    depth: 0,
  });
}

export function linkArguments(survey: Survey, call: ts.CallExpression | ts.NewExpression): void {
  const { tracer, facts } = survey;
  if (survey.owns(call) && (isForced(tracer, call.expression) || isSuppressed(call, survey.file)))
    facts.forcedCalls.push(call);
  const invocation = invocationOf(tracer, call);
  if (invocation.borrowed) linkSelf(survey, invocation.borrowed);
  const doubles = invocation.given.filter(
    (argument) => mayHoldDouble(survey, argument) && (isSuppressed(argument) || !isPlainInput(survey, argument)),
  );
  if (doubles.length > 0) linkEach(survey, call, invocation, doubles);
}

/** An object that borrows a method of one of the project's classes stands in for an instance. */
function linkSelf(survey: Survey, { self, prototype }: NonNullable<Invocation['borrowed']>): void {
  for (const type of realTypes(survey.tracer.valuesOf(prototype)))
    if (isProductionType(survey.project, type)) hand(survey, self, type, 'argument', 'this');
}

function linkEach(
  survey: Survey,
  call: ts.CallExpression | ts.NewExpression,
  { callee, given }: Invocation,
  doubles: readonly ts.Expression[],
): void {
  const { tracer, checker, project } = survey;
  const spreadAt = given.findIndex(ts.isSpreadElement);
  const callees = tracer.valuesOf(callee);
  // A test's subclass without a constructor hands its arguments to the real one.
  const inherits = callees.some(
    (value) =>
      value.kind === 'class' && value.node.heritageClauses && !value.node.members.some(ts.isConstructorDeclaration),
  );
  if (!inherits && callees.some(({ kind }) => kind !== 'real')) return linkToHelper(survey, call, callees, doubles);

  const signatures = signaturesFor(survey, call, inherits ? tracer.typed(call.expression).types() : realTypes(callees));
  // The language's own functions, such as `Object.keys`, make nothing of a double.
  const isBuiltIn = signatures.some(
    ({ declaration }) => declaration && project.program.isSourceFileDefaultLibrary(declaration.getSourceFile()),
  );
  for (const argument of doubles) {
    const index = given.indexOf(argument);
    const types =
      spreadAt !== -1 && index >= spreadAt
        ? []
        : signatures.flatMap((each) => parameterType(checker, each, index) ?? []);
    const label = signatures[0]?.getParameters()[index]?.name ?? labelOf(argument);
    for (const type of types.length > 0 ? types : [checker.getAnyType()]) {
      if (!isBuiltIn || (!isUndecided(type) && type.getProperties().length > 0 && holdsBehaviour(survey, argument)))
        hand(survey, argument, type, 'argument', label);
    }
  }
}

function holdsBehaviour({ tracer, links }: Survey, argument: ts.Expression): boolean {
  return tracer
    .valuesOf(argument)
    .some((value) => value.kind !== 'real' && (value.kind !== 'object' || links.hasFunctions(value)));
}

function signaturesFor(
  { checker }: Survey,
  call: ts.CallExpression | ts.NewExpression,
  callees: readonly ts.Type[],
): readonly ts.Signature[] {
  const resolved = call.typeArguments && callees.length > 0 ? checker.getResolvedSignature(call) : undefined;
  if (resolved?.declaration) return [resolved];
  return callees.flatMap((type) =>
    ts.isNewExpression(call) || call.expression.kind === ts.SyntaxKind.SuperKeyword
      ? type.getConstructSignatures()
      : type.getCallSignatures(),
  );
}

/** A helper's argument is followed into the helper. Its parameter's type, or a type argument, may name the original too. */
function linkToHelper(
  survey: Survey,
  call: ts.CallExpression | ts.NewExpression,
  callees: readonly Value[],
  doubles: readonly ts.Expression[],
): void {
  for (const callee of callees) {
    const helper =
      callee.kind === 'class'
        ? callee.node.members.find(ts.isConstructorDeclaration)
        : callee.kind === 'function'
          ? callee.node
          : undefined;
    for (const argument of helper ? doubles : []) {
      const written = helper && realParameters(helper)[call.arguments?.indexOf(argument) ?? -1]?.type;
      if (!written) continue;
      const generic = helper.typeParameters?.findIndex(({ name }) => standsFor(survey.checker, written, name.text));
      const stated = call.typeArguments?.[generic ?? -1];
      const parameter = helper.typeParameters?.[generic ?? -1]?.name.text;
      // With no type argument, `build({ … })` is of the type that is wanted where it stands.
      const isInferred = !stated && parameter && helper.type && standsFor(survey.checker, helper.type, parameter);
      const wanted = isInferred ? survey.checker.getContextualType(call) : undefined;
      const originals = wanted
        ? originalsOfType(survey.checker, wanted)
        : originalsOfTypeNode(survey.tracer, stated ?? written);
      // `Record<string, unknown>` names no original, and where the argument goes from there is in sight.
      const isAnyObject = (type: ts.Type): boolean => isUndecided(type.getStringIndexType() ?? type);
      for (const original of originals.filter((type) => !alternatives(type).some(isAnyObject)))
        hand(survey, argument, original, 'argument', labelOf(argument));
    }
  }
}
