import type ts from 'typescript';
import type { Model } from '../link/model';
import type { ModuleMock } from '../recognise/facts';
import { signaturesOfRole, targetsOf, type Role } from '../recognise/roles';
import { isHolder, type Mock, type Value } from '../trace/values';
import { possibleNeeds, usesAround } from '../uses';
import type { Ledger, Need } from '../interpreter/ledger';
import { manualMockFor } from '../uses/loading/module-doubles';
import { identifyModule } from '../program/module-identity';
import { settled } from '../compare/types';
import { primitiveKindOf } from '../compare/values';
import type { Checker } from '../program/checker';
import { isDoneWithout } from './fallbacks';
import type { Grounds } from './verdict';

/** An automatic mock has every export, and so has a factory that spreads the real module. */
function mayLackExports({ project, file }: Model, { unmocks, exports, path, runner, call }: ModuleMock): boolean {
  if (unmocks) return false;
  if (exports) return exports.complete || runner === 'library' || exports.members.length === 0;
  return (
    call.arguments.length > 1 ||
    manualMockFor(project, { module: identifyModule(project, path, file), runner }) !== undefined
  );
}

/** A bare mock gives `undefined`, which is too little for code that wants an object. */
function mayLackResult(checker: Checker, { behaviours, stubs }: Mock, role: Role): boolean {
  if (behaviours.length > 0 || stubs?.replaces === false) return false;
  const isObject = (type: ts.Type): boolean => !primitiveKindOf(type) && type.getProperties().length > 0;
  return signaturesOfRole(checker, role).some((each) => settled(checker, each.getReturnType()).some(isObject));
}

function mayLackPart({ checker, tracer }: Model, value: Value, role: Role): boolean {
  if (!role.forced || role.context === 'expected' || role.context === 'module') return false;
  if (value.kind === 'mock') return mayLackResult(checker, value, role);
  if (!isHolder(value) && value.kind !== 'function') return false;
  const supplied = isHolder(value) ? tracer.members.of(value).members : [];
  const lacksOne = (type: ts.Type): boolean => {
    const members = type.getProperties();
    return members.length > supplied.length || members.some(({ name }) => !supplied.some((each) => each.name === name));
  };
  const targets = targetsOf(checker, role);
  return targets.length === 0 ? isHolder(value) : targets.some((type) => lacksOne(type) || type.getStringIndexType());
}

/** Where the file makes or hands over something that could lack a member or a result. Only the tests around these are replayed. */
function partialDoubles(model: Model): ts.Node[] {
  if (model.moduleMocks.some((mock) => mayLackExports(model, mock))) return [model.file];
  const places: ts.Node[] = [];
  for (const [value, roles] of model.links.roles)
    if ('node' in value && roles.some((role) => mayLackPart(model, value, role))) places.push(value.node);
  return places;
}

/** What the tests around the file's partial doubles surely do with them. */
export function sureLedger(model: Model): Ledger | undefined {
  const around = model.shared(partialDoubles);
  return around.length > 0 ? usesAround(model, ...around) : undefined;
}

/** The sure needs first. */
export function needsOf(model: Model, possibleToo: boolean): Need[] {
  const ledger = model.shared(sureLedger);
  const possible = possibleToo ? model.shared(possibleNeeds) : [];
  return [...(ledger?.needs.filter(({ sure }) => sure) ?? []), ...possible];
}

export function groundsOnNeed(need: Need): Grounds {
  return {
    'possible-use': () => !need.sure,
    'absence-allowed': () => need.sure && isDoneWithout(need),
  };
}
