import ts from '#typescript';
import { isMethod, visibilityOf } from '../../compare/members';
import { isAnonymousShape } from '../../compare/types';
import { primitiveKindOf } from '../../compare/values';
import type { Model } from '../../link/model';
import { isTestType } from '../../trace/originals';
import { targetsOf, type Role } from '../../recognise/roles';
import type { Holder } from '../../trace/values';
import { isWrapper } from '../../syntax/expressions';
import { declaredName } from '../../syntax/functions';
import { placeOf, modelsReaching, type Place } from '../elsewhere';
import { isThirdParty } from '../members/existence';

/** A class or a literal with hand-written methods that plays a role of the project's. */
export interface HandRolled extends Place {
  double: Extract<Holder, { kind: 'object' | 'instance' }>;
  original: ts.Type;
  /** The compiler ties it to the role, by `implements`, `extends`, `satisfies` or an annotation. */
  isTied: boolean;
  /** The compiler checks it wherever it is handed over. */
  isChecked: boolean;
}

function isPlaying({ context, via }: Role): boolean {
  return (context === 'handed' || context === 'member') && via !== 'self' && via !== 'heritage' && via !== 'module';
}

/** The roles that a shared test could be written for: named, with behaviour, and not the platform's or a library's. */
function originalsIn({ checker, tracer, project }: Model, role: Role): ts.Type[] {
  return targetsOf(checker, role).filter(
    (type) =>
      !primitiveKindOf(type) &&
      !isAnonymousShape(type) &&
      !isTestType(tracer, type) &&
      !isThirdParty(project, type) &&
      type.getProperties().some(isMethod),
  );
}

function hasSatisfies(literal: ts.Node): boolean {
  for (let outer = literal.parent; isWrapper(outer); outer = outer.parent)
    if (ts.isSatisfiesExpression(outer)) return true;
  return false;
}

export function* handRolledDoubles(model: Model): Generator<HandRolled> {
  const { tracer, links } = model;
  for (const double of links.roles.keys()) {
    if (double.kind !== 'object' && double.kind !== 'instance') continue;
    const roles = model.rolesOf(double).filter(isPlaying);
    // An open role is that of a bag, such as a component's props, which has no real object to share a test with.
    const [original] = roles.flatMap((role) => (role.open ? [] : originalsIn(model, role)));
    if (!original) continue;
    const isHandWritten = tracer.members
      .of(double)
      .members.some(
        (member) =>
          !ts.isShorthandPropertyAssignment(member.node) && member.values().some(({ kind }) => kind === 'function'),
      );
    if (double.kind === 'object' && !isHandWritten) continue;

    const name = double.kind === 'instance' ? (double.node.name ?? declaredName(double.node)) : undefined;
    const place = placeOf(model, name ?? double.node, roles);
    if (!place) continue;
    const isDeclared = ({ via, forced }: Role): boolean => via === 'declaration' && !forced;
    const isTied =
      double.kind === 'object'
        ? hasSatisfies(double.node) || roles.some(({ forced }) => !forced)
        : double.node.heritageClauses?.some((clause) => clause.types.some((base) => isTie(model, base, original))) ===
            true ||
          roles.some(isDeclared) ||
          [...modelsReaching(model, double.node, (original.aliasSymbol ?? original.getSymbol())?.name)].some((other) =>
            other.links.roles.get(other.tracer.intern(double))?.some(isDeclared),
          );
    yield { ...place, double, original, isTied, isChecked: roles.every(({ forced }) => !forced) };
  }
}

/** A class that imitates the whole role is meant to last, and one clause would have the compiler keep it true. */
export function isUncheckedFake({ tracer }: Model, { double, original, isChecked }: HandRolled): boolean {
  const names = new Set(tracer.members.of(double).members.map(({ name }) => name));
  const isOwed = (each: ts.Symbol): boolean =>
    isMethod(each) && visibilityOf(each) === 'public' && !(each.flags & ts.SymbolFlags.Optional);
  return (
    double.kind === 'instance' &&
    !isChecked &&
    original.getProperties().every((each) => !isOwed(each) || names.has(each.name))
  );
}

/** `extends EventEmitter` ties a class to nothing of the role's own. */
function isTie({ checker, project }: Model, base: ts.ExpressionWithTypeArguments, original: ts.Type): boolean {
  if (
    base.typeArguments?.some((argument) => checker.getTypeFromTypeNode(argument).getSymbol() === original.getSymbol())
  )
    return true;
  const type = checker.getTypeAtLocation(base);
  return (
    (type.flags & ts.TypeFlags.Any) !== 0 ||
    (base.parent as ts.HeritageClause).token === ts.SyntaxKind.ImplementsKeyword ||
    !isThirdParty(project, type)
  );
}
