import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CLI, PACKAGE, type Result } from './project.js';
import { createSuite, JEST, JEST_29, JEST_ESM, MOCHA, NODE_TEST, siteOf, VITEST_3, VITESTS } from './runners.js';

const CONTRACT_TESTS = ['library', 'fines', 'loans'];

const DRIFT = [
  ["'borrowed'", "Library.checkout('Emma') returns 'borrowed'"],
  ["'Dune'", "Library.checkout('Dune') returns 'lent'"],
  ['TypeError', "Library.checkout('Lost') throws TypeError"],
  ['resolves(null)', "Library.reserve('Emma') resolves null"],
  ['Fee(25)', 'Library.fine(2) returns Fee { pence: 25 }'],
  ['books()', 'static Library.books() returns []'],
  ['warn(', "logger.warn('hello')"],
  ['assertReceived(library)', 'Library.shelve([])'],
] as const;

function expectDriftListed({ code, output }: Result): void {
  expect(output).toContain(`${DRIFT.length} claims made on fakes are unproven`);
  for (const [text, claim] of DRIFT) expect(output).toContain(`${siteOf('drift', text)}  ${claim}\n`);
  expect(code).toBe(1);
}

describe.concurrent.for([...VITESTS, JEST, JEST_29, JEST_ESM, NODE_TEST, MOCHA])('$name', (runner) => {
  it('undoes doubles after each test, and keeps concurrent tests apart', async (context) => {
    const tests = ['lifecycle'];
    if (runner !== MOCHA) tests.push('concurrent', 'batched', runner === NODE_TEST ? 'subtests' : 'runner-matchers');
    const { code, output } = await createSuite(context, runner, tests).run();
    expect(output).toMatch(runner.summary(runner === MOCHA ? 10 : runner === NODE_TEST ? 22 : 21, 'pass'));
    expect(code, output).toBe(0);
  });

  it('fails the tests with an unmet mock or a swallowed refusal, and only those', async (context) => {
    const { code, output } = await createSuite(context, runner, ['failures']).run();
    expect(output).toMatch(runner.summary(3, 'fail'));
    expect(output).toMatch(runner.summary(1, 'pass'));
    const firstSiteAfter = (message: string): string | undefined =>
      /[\w./-]+\.js:\d+/.exec(output.split(message).at(-1)!)?.[0];
    expect(firstSiteAfter("Unmet mock. Expected Library.checkout('Emma')")).toContain(
      siteOf('failures', 'mock(library)'),
    );
    expect(firstSiteAfter("A strict fake refused Library.giveBack('Emma')")).toContain(
      siteOf('failures', 'assert.throws'),
    );
    expect(output).not.toContain("Expected Library.giveBack('Never reported')");
    expect(code).not.toBe(0);
  });

  it('passes proven claims and fails unproven ones, in two runs at once', async (context) => {
    const suite = createSuite(context, runner, [...CONTRACT_TESTS, 'drift']);
    const [proven, drifted] = await Promise.all([
      suite.run(...CONTRACT_TESTS.map((name) => `test/${name}.test.js`)),
      suite.run(...runner.parallel),
    ]);
    expect(proven.output).not.toContain('Contracts:');
    expect(proven.code, proven.output).toBe(0);
    expectDriftListed(drifted);
    expect(readdirSync(join(suite.root, '.tmp')).filter((name) => name.startsWith('safe-doubles'))).toEqual([]);
  });
});

describe.concurrent.for([...VITESTS, JEST, JEST_29, NODE_TEST, MOCHA])('$name', (runner) => {
  it('does not fail a filtered run for the tests that it left out', async (context) => {
    const suite = createSuite(context, runner, CONTRACT_TESTS);
    const [byFile, byName, claimsAlone] = await Promise.all([
      suite.run('test/library.test.js', 'test/loans.test.js'),
      suite.run(`${runner.nameFilter}=claims|lists`),
      suite.run('test/loans.test.js'),
    ]);
    expect(byFile.output).toContain(
      '1 claim about Library went unchecked, because not every test in test/fines.test.js ran',
    );
    expect(byName.output).toMatch(/claims about Library went unchecked/);
    expect(claimsAlone.output).toMatch(
      /\d claims about Library went unchecked, because not every test in test\/\w+.test.js/,
    );
    expect(claimsAlone.output).toContain('1 claim about logger went unchecked');
    expect([byFile.code, byName.code, claimsAlone.code]).toEqual([0, 0, 0]);
  });

  it('does not fail for the tests that .only left out', async (context) => {
    const { code, output } = await createSuite(context, runner, ['focused']).run(
      ...(runner === NODE_TEST ? ['--test-only'] : []),
    );
    expect(output).toContain('1 claim about Library went unchecked');
    expect(code).toBe(0);
  });

  it('reports a killed worker', async (context) => {
    const { code, output } = await createSuite(context, runner, ['killed', 'fines']).run(...runner.parallel);
    // Vitest 3 stops at once, and tells no reporter.
    if (runner !== VITEST_3)
      expect(output).toContain('The contract record of test/killed.test.js is unfinished: its worker was killed');
    expect(code).not.toBe(0);
  });
});

it.concurrent.for([...VITESTS, JEST, JEST_29, NODE_TEST])('$name keeps shards for a merge', async (runner, context) => {
  const suite = createSuite(context, runner, [...CONTRACT_TESTS, 'drift']);
  const shards = await Promise.all([1, 2].map((index) => suite.run(`${runner.shard}=${index}/2`)));
  expect(shards.map(({ code }) => code)).toEqual([0, 0]);
  expectDriftListed(await suite.node([CLI, 'verify']));
});

it.concurrent.for([JEST, JEST_29])('$name runs each style of test, through Babel', async (runner, context) => {
  const config = { 'jest.config.json': JSON.stringify({ preset: `${PACKAGE}/jest` }) };
  const { code, output } = await createSuite(context, runner, ['jest-styles'], config).run();
  expect(output).toMatch(runner.summary(6, 'pass'));
  expect(code).toBe(0);
});

it.concurrent('Jest 29 runs ES modules', async (context) => {
  const runner = { ...JEST_29, isCommonJs: false, command: ['--experimental-vm-modules', ...JEST_29.command] };
  expectDriftListed(await createSuite(context, runner, [...CONTRACT_TESTS, 'drift']).run());
});
