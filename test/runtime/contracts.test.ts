import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { parseRecord, RecordError, recordText, type Entry } from '../../src/runtime/contracts/record.js';
import { CLI, createProject, PACKAGE, readFixture } from './project.js';
import { createSuite, MOCHA, NODE_TEST, siteOf, VITEST, VITESTS } from './runners.js';

it.concurrent('holds each claim to the right classes', async (context) => {
  const { code, output } = await createSuite(context, NODE_TEST, ['identity']).run();
  const listed = [...output.matchAll(/^(test\/\S+) {2}(.*)\n {2}The tests of (.*) saw/gm)].map((match) =>
    match.slice(1),
  );
  expect(listed.sort()).toEqual([
    [siteOf('identity', 'fakeConstructor(Kettle)).rated().returns(1)'), 'static Kettle.rated() returns 1', 'Kettle'],
    [siteOf('identity', 'stub(either)'), "Tap.pour() returns 'tea'", 'Tap'],
    [siteOf('identity', "fake('pourer')"), "pourer.pour() returns 'water'", 'the object'],
  ]);
  expect(output).toContain('3 claims made on fakes are unproven');
  expect(output).toContain(`The Kettle faked at ${siteOf('identity', 'fake(OtherKettle)')} was not checked`);
  expect(code).toBe(1);
});

it.concurrent.for(VITESTS)('$name holds to a contract whose tests are all skipped', async (runner, context) => {
  const { code, output } = await createSuite(context, runner, ['all-skipped', 'drift']).run();
  expect(output).toContain('The tests of Library made no call to `checkout`');
  expect(code).toBe(1);
});

it.concurrent('verifies a Vitest run that reuses one module cache, in threads and in projects', async (context) => {
  const config = `import { safeDoubles } from '${PACKAGE}/vitest';
    const project = (name, include) => ({ extends: true, test: { name, include } });
    const projects = [project('real', ['test/{library,fines}*']), project('fakes', ['test/{concurrent,loans,drift}*'])];
    export default { plugins: [safeDoubles()], test: { projects, pool: 'threads', isolate: false, maxWorkers: 1 } };`;
  const tests = ['library', 'fines', 'loans', 'drift', 'concurrent'];
  const { code, output } = await createSuite(context, VITEST, tests, { 'vitest.config.mjs': config }).run();
  expect(output).toContain('Test Files  5 passed');
  expect(output.match(/\d+ claims made on fakes/g)).toEqual(['8 claims made on fakes']);
  expect(code).toBe(1);
});

it.concurrent.for(VITESTS)('$name judges each watch run by its own tests', async (runner, context) => {
  const suite = createSuite(context, runner, ['library', 'fines', 'loans', 'drift']);
  suite.write(
    'watch.js',
    `import { createVitest } from 'vitest/node';
    const vitest = await createVitest('test', { watch: true });
    await vitest.start();
    for (const pattern of [/drift/, /library|loans/, /library|fines|loans/]) {
      console.log('exit code', process.exitCode ?? 0);
      process.exitCode = 0;
      await vitest.rerunTestSpecifications((await vitest.globTestSpecifications()).filter((one) => pattern.test(one.moduleId)));
    }
    console.log('exit code', process.exitCode);
    await vitest.close();`,
  );
  const { output } = await suite.node(['watch.js']);
  expect(output.match(/(?<=exit code )\d/g), output).toEqual(['1', '0', '0', '0']);
});

it.concurrent('merges shards only when they are whole', async (context) => {
  const suite = createSuite(context, NODE_TEST, ['library', 'fines', 'loans']);
  const expectRefusal = async (message: string, ...args: string[]): Promise<void> =>
    expect(await suite.node([CLI, ...args])).toEqual({ code: 2, output: expect.stringContaining(message) });
  await expectRefusal('Usage: safe-doubles verify', 'check');
  await expectRefusal('There are no contract records at .safe-doubles', 'verify');
  await suite.run('--test-shard=1/2');
  await expectRefusal('The contract record of shard 2/2 is missing', 'verify');
  await suite.run('--test-shard=2/2');
  expect(await suite.node([CLI, 'verify'])).toEqual({ code: 0, output: 'Contracts: 9 claims proven.\n' });

  const path = '.safe-doubles/shard-2-of-2.jsonl';
  const whole = readFileSync(join(suite.root, path), 'utf8');
  suite.write('copy/again.jsonl', whole);
  await expectRefusal('come from more than one run', 'verify', '.safe-doubles', 'copy');
  suite.write(path, whole.slice(0, -30));
  await expectRefusal('is torn', 'verify');
  suite.write(path, whole.replace('"format":1', '"format":2'));
  await expectRefusal('has format 2, and this release reads format 1', 'verify');
  rmSync(join(suite.root, path));
  expect((await suite.node([CLI, 'verify', '.safe-doubles', 'copy/again.jsonl'])).code).toBe(0);
});

it.concurrent.for(VITESTS)('$name verifies shards when it merges their reports', async (runner, context) => {
  const suite = createSuite(context, runner, ['library', 'drift']);
  await Promise.all([1, 2].map((index) => suite.run(`--shard=${index}/2`, '--reporter=blob')));
  expect(await suite.run('--merge-reports')).toEqual({ code: 1, output: expect.stringContaining('are unproven') });
});

it.concurrent('merges the parts of a suite that was split by hand', async (context) => {
  const suite = createSuite(context, MOCHA, ['library', 'fines', 'drift']);
  const env = { SAFE_DOUBLES_DIR: 'records' };
  const parts = [['test/drift.test.js'], ['test/library.test.js', 'test/fines.test.js']];
  const results = await Promise.all(parts.map((files) => suite.node([...MOCHA.command, ...files], env)));
  expect(results.map(({ code }) => code)).toEqual([0, 0]);
  expect(await suite.node([CLI, 'verify'], env)).toEqual({ code: 1, output: expect.stringContaining('8 claims made') });
});

it('refuses a record that is cut at any point or has lost any line', () => {
  const entries = ['a', 'b'].map((testFile): Entry => ({ type: 'file', testFile, filtered: false }));
  const text = recordText({ source: 'a' }, entries);
  const lines = text.split(/(?<=\n)/);
  const cuts = Array.from(text, (_, length) => text.slice(0, length));
  expect(parseRecord(text, 'record').entries).toEqual(entries);
  for (const damaged of [...cuts, ...lines.map((line) => text.replace(line, ''))]) {
    expect(() => parseRecord(damaged, 'record')).toThrow(RecordError);
  }
});

it.concurrent('changes nothing that a test can see of a class', async (context) => {
  const { code, output } = await createSuite(context, NODE_TEST, ['watched']).run();
  expect(output).toMatch(NODE_TEST.summary(2, 'pass'));
  expect(code).toBe(0);
});

it.concurrent('verifies the records that release 0.1.0 wrote', async (context) => {
  const verify = (name: string) =>
    createProject(context, { 'record.jsonl': readFixture(`format-1/${name}.jsonl`) }).node([
      CLI,
      'verify',
      'record.jsonl',
    ]);
  expect(await verify('proven')).toEqual({ code: 0, output: 'Contracts: 9 claims proven.\n' });
  expect(await verify('drifted')).toEqual({ code: 1, output: expect.stringContaining('8 claims made on fakes') });
});
