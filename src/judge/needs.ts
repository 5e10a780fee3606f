import type ts from 'typescript';
import type { Model } from '../link/model';
import { isCheckingChanges, isNewCode } from '../program/changed-code';
import type { ModuleMock } from '../recognise/facts';
import { targetsOf, type Role } from '../recognise/roles';
import { isHolder, type Value } from '../trace/values';
import { possibleNeeds, sureNeeds } from '../uses';
import type { Need } from '../uses/ledger';
import { manualMockFor } from '../uses/loading/module-doubles';
import { identifyModule } from '../program/module-identity';

/** An automatic mock has every export, and so has a factory that spreads the real module. */
function mayLackExports({ project, file }: Model, { unmocks, exports, path, runner, call }: ModuleMock): boolean {
  if (unmocks) return false;
  if (exports) return exports.complete || runner === 'library' || exports.members.length === 0;
  return (
    call.arguments.length > 1 ||
    manualMockFor(project, { module: identifyModule(project, path, file), runner }) !== undefined
  );
}

function mayLackMembers({ checker, tracer }: Model, value: Value, role: Role): boolean {
  if (!role.forced || role.context === 'expected' || role.context === 'module') return false;
  if (!isHolder(value) && value.kind !== 'function') return false;
  const supplied = isHolder(value) ? tracer.members.of(value).members : [];
  const lacksOne = (type: ts.Type): boolean => {
    const members = type.getProperties();
    return members.length > supplied.length || members.some(({ name }) => !supplied.some((each) => each.name === name));
  };
  const targets = targetsOf(checker, role);
  return targets.length === 0 ? isHolder(value) : targets.some((type) => lacksOne(type) || type.getStringIndexType());
}

/** Where the file makes or hands over something that could lack a member. Only the tests around these are replayed. */
function partialDoubles(model: Model): ts.Node[] {
  if (model.moduleMocks.some((mock) => mayLackExports(model, mock))) return [model.file];
  const places: ts.Node[] = [];
  for (const [value, roles] of model.links.roles)
    if ('node' in value && roles.some((role) => mayLackMembers(model, value, role))) places.push(value.node);
  return places;
}

function sureNeedsOf(model: Model): Need[] {
  return sureNeeds(model, model.shared(partialDoubles));
}

/** The needs to report, the sure ones first. A run that checks a diff adds the possible ones that are new in it. */
export function needsOf(model: Model, possibleToo: boolean): Need[] {
  if (model.shared(partialDoubles).length === 0) return [];
  const possible = possibleToo || isCheckingChanges() ? model.shared(possibleNeeds) : [];
  return [...model.shared(sureNeedsOf), ...possible.filter(({ at }) => possibleToo || isNewCode(at))];
}
