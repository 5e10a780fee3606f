import type { Model } from '../link/model';
import { arityMismatches } from './calls/arities';
import { arrowConstructors, cannedConstructors } from './calls/arrow-constructors';
import { bypassedResults } from './calls/bypassed-results';
import { detachedDoubles } from './calls/detached';
import { unreachedStubs, untakenResults } from './calls/unreached-stubs';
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
import { unmatchableDenials } from './calls/unmatchable-denials';
import { wrongParameters } from './calls/stub-parameters';
import { wrongCallbackArguments } from './calls/callback-arguments';
import { bypassedDoubles } from './effects/bypassed-doubles';
import { echoes, unrunCallbacks } from './effects/unfailing-assertions';
import { leftoverResults } from './effects/leftover-results';
import { emptySpreads } from './modules/empty-spreads';
import { sharedMistakes } from './values/shared-mistakes';
import { misplacedBodies } from './values/response-bodies';
import { fallThroughs } from './values/never-returns';

/** Every verdict on a file, by the rule that reports it. Without `optionalToo`, those that only `strict` can report are not looked for. */
export function allVerdicts(model: Model, optionalToo = true): { rule: string; verdict: Verdict<unknown> }[] {
  const optional = (check: (model: Model) => Iterable<Verdict<unknown>>): Verdict<unknown>[] =>
    optionalToo ? [...check(model)] : [];
  const byRule: Record<string, Verdict<unknown>[]> = {
    'no-argument-mismatch': [
      ...strayMembers(model, 'argument'),
      ...mismatches(model, 'expected'),
      ...unmatchableDenials(model),
      ...wrongParameters(model),
      ...wrongCallbackArguments(model),
    ],
    'no-arity-mismatch': arityMismatches(model),
    'no-arrow-constructor': [...arrowConstructors(model), ...cannedConstructors(model)],
    'no-bypassed-double': bypassedDoubles(model),
    'no-detached-double': [...detachedDoubles(model), ...echoes(model), ...unrunCallbacks(model)],
    'no-leftover-result': leftoverResults(model),
    'no-missing-export': [...needsOfStandIn(model), ...missingExports(model, optionalToo), ...emptySpreads(model)],
    'no-missing-member': [...missingMembers(model, optionalToo), ...optional(incompleteClasses)],
    'no-nonexistent-export': nonexistentExports(model),
    'no-nonexistent-member': [...strayMembers(model, 'double', 'record'), ...staleProps(model), ...strayUses(model)],
    'no-nonexistent-module': missingModules(model),
    'no-return-mismatch': [
      ...strayMembers(model, 'data'),
      ...mismatches(model, 'given'),
      ...untoldMocks(model, optionalToo),
      ...sharedMistakes(model),
      ...misplacedBodies(model),
      ...optional(fallThroughs),
      ...optional(earlyThrows),
      ...optional(emptyResolutions),
    ],
    'no-unloaded-mock': optional(unloadedMocks),
    'no-unreached-stub': [...optional(unreachedStubs), ...optional(bypassedResults), ...optional(untakenResults)],
  };
  return Object.entries(byRule).flatMap(([rule, verdicts]) => verdicts.map((verdict) => ({ rule, verdict })));
}
