import ts from '#typescript';
import {
  assignmentTo,
  calledPath,
  callOf,
  isAccess,
  nameNodeOf,
  outermost,
  unwrap,
  type Access,
} from '../syntax/expressions';
import { indexOf } from '../syntax/file-index';
import { returnedExpressions } from '../syntax/functions';
import { isSuppressed } from '../syntax/suppressions';
import type { MemberUse } from './facts';
import { isForced } from '../trace/forced';
import { typeOfModule } from '../trace/imports';
import { namesInTurn } from '../trace/name-lists';
import type { Role } from './roles';
import type { Survey } from './survey';
import { isData, real, realTypes, type Member, type Value } from '../trace/values';
import { tracePattern } from '../trace/variables';

type Naming = Omit<MemberUse, 'name' | 'owners'> & {
  receiver: ts.Expression;
  name?: string;
  owners?: readonly Value[];
};

export function useMember(survey: Survey, naming: Naming): MemberUse | undefined {
  const name = naming.name ?? survey.tracer.stringOf(naming.nameNode as ts.Expression);
  if (name === undefined) return undefined;
  const nameNode = ts.isExpression(naming.nameNode) ? unwrap(naming.nameNode) : naming.nameNode;
  // A module that is stubbed is an original, whatever folder it lies in.
  const owners = (naming.owners ?? survey.tracer.valuesOf(naming.receiver)).map((owner) =>
    owner.kind === 'helper-module' && naming.how === 'stub'
      ? real(() => [typeOfModule(survey.checker, owner.symbol)])
      : owner,
  );
  const use = { ...naming, name, nameNode, owners };
  if (survey.owns(naming.node)) survey.facts.memberUses.push(use);
  return use;
}

/** Each key of a literal that is matched against an object, or that takes it apart, names one of its members. */
export function useKeys(
  survey: Survey,
  how: MemberUse['how'],
  receiver: ts.Expression,
  literal: ts.ObjectLiteralExpression,
): void {
  for (const node of literal.properties) {
    const name = node.name && survey.tracer.members.nameOf(node.name);
    if (node.name && name !== undefined) useMember(survey, { how, node, receiver, nameNode: node.name, name });
  }
}

/** Puts a value in a member's place, and links it to that member of the original. */
export function supplyMember(
  survey: Survey,
  naming: Naming,
  source: ts.Node,
  adjust?: (role: Role) => Role,
  supplied: readonly Value[] = survey.tracer.valuesOf(source),
): MemberUse | undefined {
  const use = useMember(survey, { ...naming, supplied });
  if (!use || supplied.every((value) => value.kind === 'real')) return use;
  survey.links.addMember(
    use.owners,
    { name: use.name, nameNode: use.nameNode, node: use.node, source, values: () => supplied },
    adjust,
  );
  return use;
}

/** Notes that an expression is stubbed or asserted on as if it were a mock. */
export function treatAsMock(survey: Survey, expression: ts.Expression): void {
  const inner = unwrap(expression);
  survey.facts.mockExpressions.add(inner);
  const wrapped =
    ts.isCallExpression(inner) && survey.tracer.meaningOf(inner)?.does === 'pass-through'
      ? inner.arguments[0]
      : undefined;
  if (wrapped) treatAsMock(survey, wrapped);
}

/** Plain data put on a real object is that object's state, not a double's. */
function asState(supplied: readonly Value[]): (role: Role) => Role {
  const isDouble = !isData(supplied);
  return (role) => (isDouble || role.via !== 'stub' ? role : { ...role, context: 'handed' });
}

/** `library.checkout = …`; false for an assignment to anything else. */
export function recogniseAssignment(survey: Survey, { left, right }: ts.BinaryExpression): boolean {
  const { tracer } = survey;
  const target = unwrap(left);
  if (ts.isObjectLiteralExpression(target) && isForced(tracer, right)) useKeys(survey, 'read', right, target);
  if (!isAccess(target)) return false;
  const supplied = tracer.valuesOf(right);
  if (
    supplied.some((value) => value.kind !== 'real' && value.kind !== 'primitive') ||
    isUnchecked(survey, target) ||
    isForced(tracer, right)
  ) {
    const naming = {
      how: 'write',
      node: target,
      receiver: target.expression,
      nameNode: nameNodeOf(target),
      name: tracer.nameOf(target),
    } as const;
    if (naming.name !== undefined) supplyMember(survey, naming, right, asState(supplied));
    // One expression makes a mock for each name, so it stands for no one member.
    else if (supplied.some(({ kind }) => kind === 'mock'))
      for (const nameNode of namesInTurn(tracer, naming.nameNode).filter((node) => survey.owns(node)))
        useMember(survey, { ...naming, nameNode, name: nameNode.text, supplied });
  }
  return true;
}

/** Whether the compiler lets this access name a private or missing member. */
function isUnchecked({ tracer }: Survey, access: Access): boolean {
  return (
    ts.isElementAccessExpression(access) || isForced(tracer, access.expression) || isSuppressed(nameNodeOf(access))
  );
}

/** Reads, calls and destructuring that the compiler does not check, and members that are treated as mocks. */
export function recogniseAccesses(survey: Survey): void {
  const { tracer, facts, file } = survey;
  const { accesses, bindings } = indexOf(file);
  for (const node of accesses) {
    const isMock = facts.mockExpressions.has(node);
    if (assignmentTo(node) || (!isMock && !isUnchecked(survey, node))) continue;
    if (ts.isElementAccessExpression(node) && ts.isNumericLiteral(node.argumentExpression)) continue;
    const name = tracer.nameOf(node);
    const outer = outermost(node).parent;
    const isWrite =
      ts.isDeleteExpression(outer) ||
      ts.isPostfixUnaryExpression(outer) ||
      (ts.isPrefixUnaryExpression(outer) &&
        (outer.operator === ts.SyntaxKind.PlusPlusToken || outer.operator === ts.SyntaxKind.MinusMinusToken));
    const how = isMock ? 'configure' : callOf(node) ? 'call' : isWrite ? 'write' : 'read';
    if (name !== undefined)
      useMember(survey, { how, node, receiver: node.expression, nameNode: nameNodeOf(node), name });
  }
  for (const node of bindings) {
    if (!ts.isObjectBindingPattern(node.parent) || node.dotDotDotToken) continue;
    const variable = ts.findAncestor(
      node.parent,
      (outer) => !ts.isBindingElement(outer) && !ts.isObjectBindingPattern(outer),
    );
    if (!variable || !(ts.isVariableDeclaration(variable) || ts.isParameter(variable))) continue;
    const isAny = variable.type?.kind === ts.SyntaxKind.AnyKeyword;
    if (!isAny && !(variable.initializer && isForced(tracer, variable.initializer)) && !isSuppressed(node, file))
      continue;
    const nameNode = node.propertyName ?? node.name;
    const name = tracer.members.nameOf(nameNode);
    if (name !== undefined)
      facts.memberUses.push({ how: 'read', name, nameNode, node, owners: tracePattern(tracer, node.parent) });
  }
}

/** `Object.assign`, `Object.defineProperty`, `Reflect.get` and their kin; false for any other call. */
export function recogniseReflection(survey: Survey, node: ts.CallExpression): boolean {
  const { tracer } = survey;
  const [receiver, nameNode, third] = node.arguments;
  if (!receiver || !nameNode) return false;
  const listed = (expression: ts.Expression): readonly Member[] =>
    tracer.valuesOf(expression).flatMap((value) => (value.kind === 'object' ? tracer.members.of(value).members : []));
  switch (calledPath(node)) {
    case 'Reflect.get':
    case 'Object.getOwnPropertyDescriptor':
    case 'Reflect.getOwnPropertyDescriptor':
      useMember(survey, { how: 'read', node, receiver, nameNode });
      return true;
    case 'Reflect.has':
    case 'Object.hasOwn':
      useMember(survey, { how: 'check', node, receiver, nameNode });
      return true;
    case 'Reflect.deleteProperty':
      useMember(survey, { how: 'write', node, receiver, nameNode });
      return true;
    case 'Reflect.set':
      if (third) supplyMember(survey, { how: 'write', node, receiver, nameNode }, third);
      return true;
    case 'Object.defineProperty':
    case 'Reflect.defineProperty':
      if (third) define(survey, { how: 'write', node, receiver, nameNode }, tracer.valuesOf(third));
      return true;
    case 'Object.defineProperties':
      for (const { name, nameNode: key, values } of listed(nameNode))
        define(survey, { how: 'write', node, receiver, nameNode: key, name }, values());
      return true;
    case 'Object.assign':
      for (const type of realTypes(tracer.valuesOf(receiver))) {
        // What is merged into a real object is, wherever the result goes, also that object's.
        const role = {
          type,
          context: 'handed',
          via: 'argument',
          site: node,
          label: 'target',
          forced: false,
          open: true,
          depth: 0,
        } as const;
        for (const source of node.arguments.slice(1)) survey.links.link(source, role);
      }
      for (const member of node.arguments.slice(1).flatMap(listed)) {
        // Merged into a literal, the members are that double's own, and are compared with it.
        if (ts.isObjectLiteralExpression(unwrap(receiver)) || !survey.owns(member.node)) continue;
        supplyMember(
          survey,
          { how: 'write', node: member.node, receiver, nameNode: member.nameNode, name: member.name },
          member.source,
          asState(member.values()),
          member.values(),
        );
      }
      return true;
    default:
      return false;
  }
}

function define(survey: Survey, naming: Naming, descriptors: readonly Value[]): void {
  const { tracer } = survey;
  const parts = descriptors.flatMap((value) => (value.kind === 'object' ? tracer.members.of(value).members : []));
  const value = parts.find(({ name }) => name === 'value');
  const getter = parts.find(({ name }) => name === 'get');
  const written = getter?.values().find((each) => each.kind === 'function');
  const source = value?.source ?? (written && returnedExpressions(written.node)[0]);
  if (source) supplyMember(survey, naming, source);
  else if (getter)
    supplyMember(survey, { ...naming, isGetter: true }, getter.source, (role) => ({ ...role, accessor: 'get' }));
  else useMember(survey, naming);
}
