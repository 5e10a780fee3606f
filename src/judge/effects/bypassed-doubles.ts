import { Model } from '../../link/model';
import { type Bypass, verdictsOn } from './bypass';
import { undoneDoubles } from './undone-doubles';
import { bypassedSpies } from './bypassed-spies';
import { bypassedModules } from './bypassed-modules';
import type { Verdict } from '../verdict';

export function bypassedDoubles(model: Model): Verdict<Bypass>[] {
  return verdictsOn([...undoneDoubles(model), ...bypassedSpies(model), ...bypassedModules(model)]);
}
