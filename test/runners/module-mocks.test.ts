import { constructorScenarios } from './constructor-scenarios';
import { CLOCK_JS, CLOCK_TS, hoistingScenarios, linkingScenarios, setupFiles } from './missing-export-scenarios';
import { manifest, pathScenarios } from './path-scenarios';
import { confirmOn } from './run-scenarios';

for (const runner of ['vitest', 'jest'] as const) {
  confirmOn(runner, [...hoistingScenarios(runner), ...pathScenarios(runner), ...constructorScenarios(runner)], {
    each: CLOCK_TS,
    root: { ...setupFiles(runner), ...manifest(runner === 'jest' ? 'commonjs' : 'module') },
  });
}
confirmOn('jest-esm', linkingScenarios('jest-esm'), { each: CLOCK_JS });
confirmOn('node', [...linkingScenarios('node'), ...constructorScenarios('node')], { each: CLOCK_JS });
confirmOn('bun', linkingScenarios('bun'), { each: CLOCK_JS });
