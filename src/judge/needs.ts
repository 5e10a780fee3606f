import type { Model } from '../link/model';
import { isCheckingChanges, isNewCode } from '../program/changed-code';
import { possibleNeeds, sureNeeds } from '../uses';
import type { Need } from '../uses/ledger';

/** Whether the file hands over anything that could lack a member. Other files are not replayed. */
function hasPartialDouble(model: Model): boolean {
  if (model.moduleMocks.some(({ unmocks }) => !unmocks)) return true;
  for (const [value, roles] of model.links.roles) {
    const isPartial = value.kind !== 'array' && roles.some(({ forced, context }) => forced && context !== 'expected');
    if (isPartial && value.kind !== 'mock' && value.kind !== 'promise') return true;
  }
  return false;
}

/** The needs to report, the sure ones first. A run that checks a diff adds the possible ones that are new in it. */
export function needsOf(model: Model, possibleToo: boolean): Need[] {
  if (!model.shared(hasPartialDouble)) return [];
  const possible = possibleToo || isCheckingChanges() ? model.shared(possibleNeeds) : [];
  return [...model.shared(sureNeeds), ...possible.filter(({ at }) => possibleToo || isNewCode(at))];
}
