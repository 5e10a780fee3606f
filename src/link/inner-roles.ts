import { isTypeReference } from 'ts-api-utils';
import ts from '#typescript';
import { compareMember, replaceableTypeOf, typeOfMember } from '../compare/members';
import { alternatives, awaitedTypeOf, isClassInstance, isMapped, isThenable, settled } from '../compare/types';
import type { Checker } from '../program/checker';
import { isUnknownRole, signaturesOfRole, targetsOf, type Context, type Role } from '../recognise/roles';
import type { Wrapped } from '../trace/values';
import { isOneOf } from '../syntax/kinds';

const isConstructor: (node: ts.Node) => boolean = isOneOf(
  ts.SyntaxKind.Constructor,
  ts.SyntaxKind.ConstructSignature,
  ts.SyntaxKind.ConstructorType,
);

function makesOptional(type: ts.Type): boolean {
  const declaration = isMapped(type) ? type.getSymbol()?.getDeclarations()?.find(ts.isMappedTypeNode) : undefined;
  return declaration?.questionToken !== undefined && declaration.questionToken.kind !== ts.SyntaxKind.MinusToken;
}

/** The roles of a member, given the role of the object that has it. */
export function memberRoles(checker: Checker, role: Role, name: string, context: Context): Role[] {
  const targets = targetsOf(checker, role);
  // `Partial<T>` lets a member be undefined where `T` does not.
  const loosened = alternatives(role.type).filter((type) => makesOptional(type) && !targets.includes(type));
  const types = [...targets, ...loosened].flatMap((type) => {
    const member = checker.getPropertyOfType(type, name);
    const known = member ? replaceableTypeOf(checker, member) : typeOfMember(checker, type, name);
    return known ?? (role.open || compareMember(checker, type, name) === 'unknown' ? checker.getAnyType() : []);
  });
  if (targets.length === 0) types.push(checker.getAnyType());
  const { via, site, forced, weak, expectation, position, depth } = role;
  // The double of an enum can only hold the members' own strings.
  const adapts = targets.some((type) => (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Enum);
  const label = name;
  return types.map((type) => ({
    type,
    context,
    via,
    site,
    label,
    forced,
    weak,
    adapts,
    expectation,
    position,
    depth: depth + 1,
  }));
}

/** The roles of what a function gives, one for each signature of its original. */
export function resultRoles(checker: Checker, role: Role): Role[] {
  const { via, site, label, forced, weak, depth } = role;
  const giving = (type: ts.Type, context: Context): Role => ({
    type,
    context,
    via,
    site,
    label: role.accessor ? label : `${label}()`,
    forced,
    weak,
    depth: depth + 1,
  });
  if (role.accessor) return role.accessor === 'get' ? [giving(role.type, 'result')] : [];
  if (isUnknownRole(role)) return [giving(checker.getAnyType(), role.context === 'handed' ? 'handed' : 'result')];
  return signaturesOfRole(checker, role).map((signature) => {
    const type = signature.getReturnType();
    const { declaration } = signature;
    const constructs = declaration ? isConstructor(declaration) : isClassInstance(type);
    return giving(type, constructs ? 'export' : 'result');
  });
}

/** The types of what a promise, a list, a stream, a signal or a ref in a role delivers. */
export function deliveredTypes(checker: Checker, role: Role, kind: Wrapped['kind']): ts.Type[] {
  if (isUnknownRole(role)) return [checker.getAnyType()];
  return alternatives(role.type).flatMap((part) => {
    switch (kind) {
      case 'promise':
        return isThenable(checker, part) ? (awaitedTypeOf(checker, part) ?? []) : [];
      case 'list':
        return settled(checker, part).flatMap((each) => (checker.isArrayType(each) && each.getNumberIndexType()) || []);
      case 'stream':
        return isTypeReference(part) && part.getProperty('subscribe') ? (checker.getTypeArguments(part)[0] ?? []) : [];
      case 'signal':
        return part.getCallSignatures().map((signature) => signature.getReturnType());
      case 'ref':
        return typeOfMember(checker, part, 'value') ?? [];
    }
  });
}
