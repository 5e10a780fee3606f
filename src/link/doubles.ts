import type ts from 'typescript';
import { hasBehaviour, isCollaboratorType } from '../compare/members';
import { isClassInstance } from '../compare/types';
import { primitiveKindOf } from '../compare/values';
import type { Checker } from '../program/checker';
import { targetsOf, type Role } from '../recognise/roles';
import type { Tracer } from '../trace/tracer';
import { isCallable, type Holder } from '../trace/values';

export function hasFunctions(tracer: Tracer, holder: Holder): boolean {
  return tracer.members.of(holder).members.some((member) => member.values().some(isCallable));
}

/** A service may have no methods, and offer signals or streams alone. */
function offersState(checker: Checker, type: ts.Type): boolean {
  const members = isClassInstance(type) ? type.getProperties().map((member) => checker.getTypeOfSymbol(member)) : [];
  return members.some((member) => member.getCallSignatures().length > 0 || member.getProperty('subscribe'));
}

/** Whether an object in a role is a double rather than plain data. */
export function isDouble(tracer: Tracer, holder: Holder, role: Role): boolean {
  if (holder.kind !== 'object' || hasFunctions(tracer, holder)) return true;
  const { checker, project } = tracer;
  const behaves = (type: ts.Type): boolean =>
    project.memo('behaviour', type, () => hasBehaviour(type)) ||
    (role.via === 'provider' && role.depth === 0 && offersState(checker, type));
  const targets = targetsOf(checker, role);
  return (
    targets.length > 0 && targets.every((type) => !primitiveKindOf(type) && !type.getNumberIndexType() && behaves(type))
  );
}

/** Whether a double stands for a collaborator. Props and options may hold callbacks, but their data is input. */
export function isCollaborator(tracer: Tracer, holder: Holder, role: Role): boolean {
  if (holder.kind !== 'object') return true;
  const { checker, project } = tracer;
  return (
    !role.open &&
    isDouble(tracer, holder, role) &&
    targetsOf(checker, role).some((type) => project.memo('collaborator', type, () => isCollaboratorType(checker, type)))
  );
}
