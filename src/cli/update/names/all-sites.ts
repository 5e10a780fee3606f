import type { Bench } from '../bench';
import { findExpectedKeys } from './expected-keys';
import { modelsNaming } from './models';
import { SiteFinder } from './site-finder';
import { Sites } from './sites';
import { judgeUntypedKeys } from './untyped-keys';

/** The sites of a name in all the tests and helpers. */
export function sitesOf(bench: Bench, name: string): Sites {
  return bench.project.memo('sites', name, () => {
    const sites = new Sites();
    for (const model of modelsNaming(bench, name, (word) => sites.isKept(word))) {
      const finder = new SiteFinder(bench, model, name, sites);
      finder.run();
      findExpectedKeys(finder);
      judgeUntypedKeys(finder);
    }
    return sites;
  });
}
