import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { createProject, PACKAGE, REPOSITORY } from './project.js';
import { createSuite, JEST, NODE_TEST, VITEST } from './runners.js';

describe('the core', () => {
  it('imports nothing and is at most 13 kB minified and gzipped', () => {
    const entryPoints = [join(REPOSITORY, 'dist/src/runtime/index.js')];
    const { outputFiles, metafile } = buildSync({
      entryPoints,
      bundle: true,
      minify: true,
      write: false,
      metafile: true,
      packages: 'external',
    });
    expect(Object.values(metafile.outputs).flatMap((output) => output.imports)).toEqual([]);
    expect(gzipSync(outputFiles[0]!.contents).length).toBeLessThanOrEqual(13_000);
  });

  it('has one state for import, require and a reloaded copy, and works with no runner', async (context) => {
    const script = `import { createRequire } from 'node:module';
      import { fake } from '${PACKAGE}/runtime';
      const require = createRequire(import.meta.url);
      const { stub, defineFake } = require('${PACKAGE}/runtime');
      delete require.cache[require.resolve('${PACKAGE}/runtime')];
      const { anyArgs, assertReceived } = require('${PACKAGE}/runtime');
      defineFake('logger', { flush: 1 });
      const logger = fake('logger');
      stub(logger).log(anyArgs).returns(2);
      console.log(logger.flush(), logger.log('hello'));
      assertReceived(logger).log('hello');`;
    expect(await createProject(context, { 'script.mjs': script }).node(['script.mjs'])).toEqual({
      code: 0,
      output: '1 2\n',
    });
  });

  it('keeps nothing of a test once it has ended', async (context) => {
    const test = `import assert from 'node:assert';
      import { test } from 'node:test';
      import { fake, mock, spy, verifyContract } from '${PACKAGE}/runtime';
      import { Library } from '../library.js';
      verifyContract(Library);
      const doubles = [fake(Library), new Library()];
      let held;
      test('uses doubles that outlive it', () => {
        const [argument, result] = [[], () => {}];
        held = [argument, result].map((value) => new WeakRef(value));
        for (const double of doubles) {
          mock(spy(double)).giveBack(argument).calls(result);
          double.giveBack(argument);
        }
        new Library().giveBack(argument);
      });
      test('finds its values collected', async () => {
        await new Promise(setImmediate);
        gc();
        assert.deepEqual(held.map((one) => one.deref()), [undefined, undefined]);
      });`;
    const suite = createSuite(context, NODE_TEST, [], { 'test/memory.test.js': test });
    const { code, output } = await suite.node(['--expose-gc', ...NODE_TEST.command]);
    expect(output).toMatch(NODE_TEST.summary(2, 'pass'));
    expect(code).toBe(0);
  });
});

describe('bad set-up', () => {
  it('makes mock() name the line to add', async (context) => {
    const { code, output } = await createSuite(context, VITEST, ['failures'], {}).run();
    expect(output).toContain("mock() needs the test runner's hooks, which are not set up");
    expect(output).toContain(`plugins: [safeDoubles()], with import { safeDoubles } from '${PACKAGE}/vitest'`);
    expect(code).toBe(1);
  });

  it('is reported when node:test is given --import', async (context) => {
    const { code, output } = await createSuite(context, NODE_TEST, ['fines']).node([
      '--import',
      ...NODE_TEST.command.slice(1),
    ]);
    expect(output).toContain(`Load ${PACKAGE}/node-test with --require`);
    expect(code).toBe(1);
  });

  it("is reported when Jest's reporters are replaced, with a cure that works", async (context) => {
    const suite = createSuite(context, JEST, ['library', 'drift']);
    expect((await suite.run('--reporters=default')).output).toContain(`add '${PACKAGE}/jest/reporter'`);
    expect((await suite.run('--reporters=default', `--reporters=${PACKAGE}/jest/reporter`)).output).toContain(
      'are unproven',
    );
  });
});
