import ts from '#typescript';
import { effectOfMethod } from '../../libraries';
import type { Model } from '../../link/model';
import { signaturesOfRole, type Role } from '../../recognise/roles';
import { mockMethodCall } from '../../trace/mock-methods';
import { calledName } from '../../syntax/expressions';
import { indexOf } from '../../syntax/file-index';
import { isAsync, isFunctionNode } from '../../syntax/functions';
import { placeOf, type Place } from '../elsewhere';
import { verdict, type Verdict } from '../verdict';

/** A stub that throws at once, for a function that can only reject. */
export interface EarlyThrow extends Place {
  role: Role;
}

/** Only `async` rules out a throw. A function that merely returns a promise may throw before it does. */
function onlyRejects({ checker }: Model, roles: readonly Role[]): boolean {
  const isAsyncFunction = ({ declaration }: ts.Signature): boolean =>
    declaration !== undefined && isFunctionNode(declaration) && isAsync(declaration);
  const each = roles.map((role) => signaturesOfRole(checker, role));
  return each.length > 0 && each.every((signatures) => signatures.length > 0 && signatures.every(isAsyncFunction));
}

export function* earlyThrows(model: Model): Generator<Verdict<EarlyThrow>> {
  const judged = (place: Place, role: Role): Verdict<EarlyThrow> =>
    verdict(place.at, 'The original can only reject.', { 'throw-for-rejection': () => true }, () => ({
      ...place,
      role,
    }));
  const { tracer, links, file } = model;
  for (const value of links.roles.keys()) {
    const body = value.kind === 'function' && !isAsync(value.node) ? value.node.body : undefined;
    const thrown = body && ts.isBlock(body) ? body.statements.find(ts.isThrowStatement) : undefined;
    const roles = thrown ? model.rolesOf(value) : [];
    const place = thrown && onlyRejects(model, roles) ? placeOf(model, thrown, roles) : undefined;
    if (place && roles[0]) yield judged(place, roles[0]);
  }
  for (const call of [...indexOf(file).sites.values()].flat().filter(ts.isCallExpression)) {
    const found = effectOfMethod(calledName(call) ?? '').gives === 'throws' ? mockMethodCall(tracer, call) : undefined;
    const roles = found ? model.originalsOf(tracer.valuesOf(found.target), found.target) : [];
    if (found && roles[0] && onlyRejects(model, roles)) yield judged({ at: found.nameNode, origin: '' }, roles[0]);
  }
}
