import ts from '#typescript';
import { isMethod, memberOf, visibilityOf } from '../../compare/members';
import type { MemberUse } from '../../recognise/facts';
import type { Model } from '../../link/model';
import { isHolder, realTypes } from '../../trace/values';
import { accessOn, assignmentTo, callTaking, contains, unwrap } from '../../syntax/expressions';
import { hasModifier, isAsync, returnedExpressions } from '../../syntax/functions';
import { isThirdParty } from '../members/existence';
import { indexOf } from '../../syntax/file-index';
import { alternatives, declarationsOf, isClassInstance } from '../../compare/types';

export interface PrivateUse {
  use: MemberUse;
  visibility: 'private' | 'protected';
  owner: ts.Type;
  member: ts.Symbol;
  /** A public getter, or a method without parameters, that returns just this field. */
  getter?: { name: string; isMethod: boolean };
}

export function privateUse(model: Model, use: MemberUse): PrivateUse | undefined {
  const { checker, tracer } = model;
  const { name, owners, node } = use;
  const holders = owners.filter(isHolder);
  // A double's members are the test's own.
  if (holders.some((holder) => holder.kind === 'object' || holder.kind === 'spy-object')) return undefined;
  const subjects = holders.flatMap((holder) => model.rolesOf(holder)).filter(({ via }) => via === 'self');
  if (
    subjects.length === 0 &&
    holders.some((holder) => tracer.members.of(holder).members.some((member) => member.name === name))
  )
    return undefined;

  const found = [...subjects.map(({ type }) => type), ...realTypes(owners)].flatMap((owner) => {
    const member = memberOf(checker, owner, name);
    return member ? [{ owner, member, visibility: visibilityOf(member) }] : [];
  });
  const [first] = found;
  if (!first || first.visibility === 'public' || found.some(({ visibility }) => visibility === 'public'))
    return undefined;
  const home = first.member.valueDeclaration && ts.findAncestor(first.member.valueDeclaration, ts.isClassLike);
  if (home && contains(home, node)) return undefined;
  if (isOnlyWayToSpy(model, use, first.member)) return undefined;
  const subclass = ts.findAncestor(node, ts.isClassLike);
  if (
    first.visibility === 'protected' &&
    subclass?.heritageClauses &&
    memberOf(checker, checker.getTypeAtLocation(subclass), name)
  )
    return undefined;
  return { ...first, use, visibility: first.visibility, getter: getterOf(first.owner, name) };
}

/** A class that makes a library's object itself, such as its logger, has no place where a spy could be passed in. */
function isOnlyWayToSpy(
  { project, tracer }: Model,
  { node }: MemberUse,
  { valueDeclaration: field }: ts.Symbol,
): boolean {
  const call = callTaking(node);
  if (!call || !ts.isCallExpression(call) || tracer.meaningOf(call)?.does !== 'stub-member') return false;
  const made = field && ts.isPropertyDeclaration(field) ? field.initializer : undefined;
  const type = made && ts.isNewExpression(made) ? project.checker.getTypeAtLocation(made) : undefined;
  // A map or a set is the class's own state.
  const isLanguage = (each: ts.Node): boolean => project.program.isSourceFileDefaultLibrary(each.getSourceFile());
  return type !== undefined && isThirdParty(project, type) && !declarationsOf(type).some(isLanguage);
}

/** Whether the test reads a field to see what it holds, and not on its way to a stub or an assignment. */
export function peeksAtState(model: Model, { use: { how, node }, member, getter }: PrivateUse): boolean {
  const { facts, tracer, project } = model;
  const isField = member.flags & ts.SymbolFlags.Property && !isMethod(member);
  if (!isField || (how !== 'read' && how !== 'check')) return false;
  // The author cannot give a library's class a public way in.
  if (member.declarations?.some((each) => project.sideOf(each.getSourceFile()) === 'third-party')) return false;
  let chain = node;
  for (let next = accessOn(chain); next; next = accessOn(next)) {
    if (facts.mockExpressions.has(chain) || assignmentTo(next)) return false;
    chain = next;
  }
  const call = callTaking(chain);
  const does = call && ts.isCallExpression(call) ? tracer.meaningOf(call)?.does : undefined;
  if (
    facts.mockExpressions.has(chain) ||
    does === 'stub-member' ||
    does === 'make-function' ||
    does === 'replace-member'
  )
    return false;
  return does !== undefined || getter !== undefined || !isKnownToTest(model, member);
}

/** Whether a field holds nothing that the object has worked out: a constant, a collaborator, or what the test put there. */
function isKnownToTest({ checker, file }: Model, member: ts.Symbol): boolean {
  const { valueDeclaration: field } = member;
  if (!field) return false;
  const isConstant =
    hasModifier(field, ts.SyntaxKind.StaticKeyword) && hasModifier(field, ts.SyntaxKind.ReadonlyKeyword);
  const isCollaborator = (): boolean =>
    ts.isParameter(field) && alternatives(checker.getTypeOfSymbol(member)).every(isClassInstance);
  return isConstant || indexOf(file).memberWrites.has(member.name) || isCollaborator();
}

function getterOf(owner: ts.Type, field: string): PrivateUse['getter'] {
  for (const member of owner.getProperties()) {
    const node = member.getDeclarations()?.find((each) => ts.isGetAccessor(each) || ts.isMethodDeclaration(each));
    if (!node || node.parameters.length > 0 || node.body?.statements.length !== 1 || visibilityOf(member) !== 'public')
      continue;
    const [returned] = returnedExpressions(node).map(unwrap);
    const isField =
      returned && ts.isPropertyAccessExpression(returned) && returned.expression.kind === ts.SyntaxKind.ThisKeyword;
    if (isField && returned.name.text === field && !isAsync(node) && !member.name.startsWith('__')) {
      return { name: member.name, isMethod: ts.isMethodDeclaration(node) };
    }
  }
  return undefined;
}
