import { describe, expect, it, type TestContext } from 'vitest';
import { PACKAGE } from './project.js';
import { createSuite, VITEST, VITEST_3, VITEST_5, VITESTS, type Runner, type Suite } from './runners.js';

const IMPORTS = `import { fake, mock, stub } from '${PACKAGE}/runtime';\n`;
const ONE_WORKER = 'isolate: false, fileParallelism: false';

/** A project with the given configuration, and the same test in three files. */
function suiteOf(context: TestContext, runner: Runner, config: string, test: string, tests: string[] = []): Suite {
  return createSuite(context, runner, tests, {
    'vitest.config.mjs': `import { safeDoubles } from '${PACKAGE}/vitest';\nexport default { ${config} };`,
    ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`test/${name}.test.js`, IMPORTS + test])),
  });
}

describe.concurrent.for(VITESTS)('$name without isolation', (runner) => {
  const unmet = `import { it } from 'vitest';\nit('is unmet', () => void mock(fake('alarm')).ring());`;

  it('checks every file of an inline project, and its contracts', async (context) => {
    const config = `plugins: [safeDoubles()], test: { ${ONE_WORKER}, projects: [{ extends: true, test: { name: 'a' } }] }`;
    const { output } = await suiteOf(context, runner, config, unmet, ['library', 'fines', 'loans', 'drift']).run();
    expect(output).toMatch(runner.summary(3, 'fail'));
    expect(output).toContain('Unmet mock. Expected alarm.ring()');
    expect(output).toContain('8 claims made on fakes are unproven');
  });

  it('fails a double in a file for which the set-up did not run', async (context) => {
    const test = `import { it } from 'vitest';\nit('stubs', () => void stub(fake('alarm')).ring());`;
    const suite = suiteOf(context, runner, `test: { ${ONE_WORKER}, setupFiles: ['setup.js'] }`, test);
    // A module that a set-up file imports runs once in a worker.
    suite.write('setup.js', `import './node_modules/${PACKAGE}/dist/src/runtime/runners/vitest-setup.mjs';`);
    const { output } = await suite.run();
    expect(output).toMatch(runner.summary(2, 'fail'));
    expect(output).toContain('the per-test hooks are not in force');
    expect(output).toContain('the worker did not run it again for this file');
  });

  it('keeps what a fixture of the worker arranges from file to file', async (context) => {
    const test = `import { expect } from 'vitest';
      import { it, real } from '../fixture.js';
      it('has the stubs', ({ clock }) => {
        expect([clock.now(), real.now()]).toEqual([1, 2]);
        stub(clock).now().returns(3);
      });`;
    const suite = suiteOf(context, runner, `plugins: [safeDoubles()], test: { ${ONE_WORKER} }`, test);
    const arrange = `const clock = fake('clock'); stub(clock).now().returns(1); stub(real).now().returns(2);`;
    const fixture =
      runner === VITEST_3
        ? `{ clock: [async ({}, use) => { ${arrange} await use(clock); }, { scope: 'worker' }] }`
        : `'clock', { scope: 'worker' }, () => { ${arrange} return clock; }`;
    suite.write(
      'fixture.js',
      `${IMPORTS}import { test } from 'vitest';
      export const real = { now: () => 0 };
      export const it = test.extend(${fixture});`,
    );
    const { code, output } = await suite.run();
    expect(output).toMatch(runner.summary(3, 'pass'));
    expect(code).toBe(0);
  });
});

it.concurrent.for(VITESTS)(
  "$name fails a double in a project that misses the root's plugin",
  async (runner, context) => {
    const test = `import { it } from 'vitest';\nit('stubs', () => void stub(fake('alarm')).ring());`;
    const project = runner === VITEST_5 ? '{ extends: false }' : '{}';
    const config = `plugins: [safeDoubles()], test: { projects: [${project}] }`;
    const { output } = await suiteOf(context, runner, config, test).run('test/a.test.js');
    expect(output).toContain("A double in a project without `extends: true` needs the test runner's hooks");
    expect(output).toMatch(VITEST.summary(1, 'fail'));
  },
);

it.concurrent('says what Vitest 3.2 needs of a custom runner', async (context) => {
  const suite = suiteOf(context, VITEST_3, `plugins: [safeDoubles()], test: { runner: './own.js' }`, '', ['failures']);
  suite.write(
    'own.js',
    `import { VitestTestRunner } from 'vitest/runners';
    export default class extends VitestTestRunner {
      onBeforeRunSuite({ file }) { return this.snapshotClient.setup(file.filepath, this.config.snapshotOptions); }
      onBeforeTryTask() {}
    }`,
  );
  const { code, output } = await suite.run('failures');
  expect(output).toContain('The set-up ran, and the runner did not call its hooks.');
  expect(output).toContain('Before Vitest 4.1, a custom `runner` has to extend');
  expect(code).toBe(1);
});
