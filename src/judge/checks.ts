import type { Model } from '../link/model';
import { arityMismatches } from './calls/arities';
import { arrowConstructors, cannedConstructors } from './calls/arrow-constructors';
import { bypassedResults } from './calls/bypassed-results';
import { detachedDoubles } from './calls/detached';
import { unreachedStubs } from './calls/unreached-stubs';
import { incompleteClasses } from './members/incomplete-classes';
import { missingMembers } from './members/missing-members';
import { staleProps } from './members/stale-props';
import { strayMembers } from './members/stray-members';
import { strayUses } from './members/stray-uses';
import { missingExports } from './modules/missing-exports';
import { missingModules } from './modules/missing-module';
import { nonexistentExports } from './modules/nonexistent-exports';
import { needsOfStandIn } from './modules/stand-ins';
import { unloadedMocks } from './modules/unloaded-mocks';
import { earlyThrows } from './values/early-throws';
import { emptyResolutions } from './values/empty-resolutions';
import { mismatches } from './values/mismatches';
import { untoldMocks } from './values/untold-mocks';
import type { Verdict } from './verdict';

/** Every verdict on a file, by the rule that reports it. Without `optionalToo`, those that only `strict` can report are not looked for. */
export function allVerdicts(model: Model, optionalToo = true): { rule: string; verdict: Verdict<unknown> }[] {
  const optional = (check: (model: Model) => Iterable<Verdict<unknown>>): Verdict<unknown>[] =>
    optionalToo ? [...check(model)] : [];
  const byRule: Record<string, Verdict<unknown>[]> = {
    'no-argument-mismatch': [...strayMembers(model, 'argument'), ...mismatches(model, 'expected')],
    'no-arity-mismatch': arityMismatches(model),
    'no-arrow-constructor': [...arrowConstructors(model), ...cannedConstructors(model)],
    'no-detached-double': detachedDoubles(model),
    'no-missing-export': [...needsOfStandIn(model), ...missingExports(model, optionalToo)],
    'no-missing-member': [...missingMembers(model, optionalToo), ...optional(incompleteClasses)],
    'no-nonexistent-export': nonexistentExports(model),
    'no-nonexistent-member': [...strayMembers(model, 'double', 'record'), ...staleProps(model), ...strayUses(model)],
    'no-nonexistent-module': missingModules(model),
    'no-return-mismatch': [
      ...strayMembers(model, 'data'),
      ...mismatches(model, 'given'),
      ...untoldMocks(model, optionalToo),
      ...optional(earlyThrows),
      ...optional(emptyResolutions),
    ],
    'no-unloaded-mock': optional(unloadedMocks),
    'no-unreached-stub': [...optional(unreachedStubs), ...optional(bypassedResults)],
  };
  return Object.entries(byRule).flatMap(([rule, verdicts]) => verdicts.map((verdict) => ({ rule, verdict })));
}
