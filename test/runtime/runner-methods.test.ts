import { describe, expect, it } from 'vitest';
import { PACKAGE } from './project.js';
import { createSuite, JEST, JEST_29, JEST_ESM, unprovenIn, unprovenSites, VITESTS } from './runners.js';

describe.concurrent.for([...VITESTS, JEST, JEST_29])('$name', (runner) => {
  const isVitest = VITESTS.includes(runner);

  it('has its own methods on doubles', async (context) => {
    // The options that clear mocks before each test must not take away what a suite arranged.
    const config: Record<string, string> = isVitest
      ? {
          'vitest.config.mjs': `import { safeDoubles } from '${PACKAGE}/vitest';
            export default { plugins: [safeDoubles()], test: { mockReset: true, restoreMocks: true } };`,
        }
      : { 'jest.config.json': JSON.stringify({ preset: `${PACKAGE}/jest`, transform: {}, resetMocks: true }) };
    const { code, output } = await createSuite(context, runner, ['runner-methods'], config).run();
    expect(output).toMatch(runner.summary(45, 'pass'));
    expect(code, output).toBe(0);
  });

  it('takes what those methods give for claims', async (context) => {
    const { code, output } = await createSuite(context, runner, ['runner-claims']).run();
    expect(unprovenIn(output), output).toEqual(unprovenSites('runner-claims'));
    expect(code).toBe(1);
  });

  it('keeps for the whole file what a shared fixture, a mock factory or a module arranges', async (context) => {
    const tests = isVitest ? ['fixtures', 'vitest-factories'] : ['jest-factories'];
    const { code, output } = await createSuite(context, runner, tests).run();
    expect(output).toMatch(runner.summary(isVitest ? 6 : 4, 'pass'));
    expect(code, output).toBe(0);
  });
});

it.concurrent('keeps for the whole file what an async factory of Jest arranges', async (context) => {
  const { code, output } = await createSuite(context, JEST_ESM, ['jest-esm-factories']).run();
  expect(output).toMatch(JEST_ESM.summary(2, 'pass'));
  expect(code).toBe(0);
});
