import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { REPOSITORY, ScratchProject, SMALL, type Files } from '../program/scratch-project';
import { rowOf, runTool } from './checkout';

/** Gives the suite's text for a runner. Each mock has a line of its own, by which the tests below know it. */
const suiteFor = (vi: string, header: string) => `${header}
import fs from 'node:fs';
import { makeClock } from './clock.mock';
import { Door, open } from './door';
interface OnlyTypes { shiftTheLines: true }
const shared = ${vi}.fn();
let bell: any;
let earlier: any;
beforeAll(() => { shared(); });
beforeEach(() => {
  bell = ${vi}
    .fn<any>()
    .mockReturnValue(1);
});
it('rings', () => {
  open(bell, makeClock(), true);
  expect(bell.mock.calls).toStrictEqual([[5]]);
  earlier = bell;
});
it('is quiet', () => { open(bell, makeClock(), false); });
it('is cleared', () => { bell.mockClear(); bell(); bell.mockReset(); });
it('rings an old bell', () => { earlier(); });
it.each([[true], [false]])('has rows %s', (rings: boolean) => { open(bell, makeClock(), rings); });
describe('hooks', () => {
  afterEach(() => { shared(); });
  it('ends with a call', () => {});
});
it('spies twice', () => {
  const door = new Door();
  const first = ${vi}.spyOn(door, 'knock');
  const second = ${vi}.spyOn(door, 'knock');
  door.knock();
  expect(second.getMockImplementation()?.name).toBe(first.getMockImplementation()?.name);
});
it('spies on the disk', () => {
  const read = ${vi}.spyOn(fs, 'readFileSync');
  open(bell, makeClock(), true);
  expect(read).not.toHaveBeenCalled();
  read.mockRestore();
  fs.writeFileSync('litter.txt', '');
});
it('fails', () => { expect(bell).toHaveBeenCalled(); });
it.skip('is skipped', () => {});
`;

const filesFor = (vi: string, header: string): Files => ({
  'package.json': {},
  'tsconfig.json': { compilerOptions: SMALL },
  'src/door.ts': `export class Door { knock() {} }
export function open(bell: (time: number) => void, clock: { now(): number }, rings: boolean) {
  const time = clock.now();
  if (rings) bell(time);
}`,
  'src/clock.mock.ts': `${header}\nexport const makeClock = () => ({ now: ${vi}.fn(() => 5) });`,
  'src/door.test.ts': suiteFor(vi, header),
  'src/together.test.ts': `${header}\nit.concurrent('one', async () => {});\nit.concurrent('two', async () => {});`,
});

const VITEST = filesFor('vi', `import { afterEach, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';`);
const VM_POOL = { ...VITEST, 'vitest.config.mjs': `export default { test: { pool: 'vmThreads' } };` };
const JEST = {
  ...filesFor('jest', ''),
  'jest.config.js': `module.exports = { transform: { '\\\\.ts$': './transform.js' } };`,
  'transform.js': `
    const { transformSync } = require(${JSON.stringify(path.join(REPOSITORY, 'node_modules/esbuild'))});
    exports.process = (text, sourcefile) => transformSync(text, { loader: 'ts', format: 'cjs', sourcemap: 'both', sourcefile });`,
};

/** A build that makes one claim of the suite's `bell` in every test, whatever the test does. */
function buildThatClaims(calls: string): Files {
  const real = (name: string) => `require(${JSON.stringify(path.join(REPOSITORY, 'dist/src', name))})`;
  return {
    [`${calls}/src/index.js`]: `module.exports = ${real('index.js')};`,
    [`${calls}/src/bundle.js`]: `
      const { claimsOf, modelFor } = ${real('bundle.js')}.loadInternals();
      const find = (node) => node.arguments && node.typeArguments ? node : node.forEachChild(find);
      exports.loadInternals = () => ({
        modelFor,
        claimsOf: (model) => claimsOf(model).map(({ test }) => {
          const mock = find(model.file);
          return { test, complete: true, limits: [], mocks: [{ mock, calls: '${calls}', at: mock }] };
        }),
      });`,
  };
}

interface Recorded {
  name: string;
  passed: boolean;
  calls: { sites: string[]; stack: string[]; leftover?: true }[];
}

const withoutColumn = (position: string) => position.replace(/:\d+$/, '');
const BELL = 'src/door.test.ts:12';
const NOW = 'src/clock.mock.ts:2';

describe.each([
  { title: 'Vitest', runner: 'vitest', files: VITEST, packages: 'node_modules' },
  { title: 'Vitest in a vm pool', runner: 'vitest', files: VM_POOL, packages: 'node_modules' },
  { title: 'Jest 30', runner: 'jest', files: JEST, packages: 'node_modules' },
  { title: 'Jest 29', runner: 'jest', files: JEST, packages: 'test/runtime/jest29/node_modules' },
])('a run of $title', ({ runner, files, packages }) => {
  const checkout = new ScratchProject(files, 'manual');
  const outside = new ScratchProject({ ...buildThatClaims('must'), ...buildThatClaims('never') }, 'manual');
  const recording = outside.path('run.json');
  const compare = (...args: string[]) => runTool('tools/claims.mjs', recording, ...args);
  const listing = () => [fs.readdirSync(checkout.root), fs.readdirSync(checkout.path('src'))];
  let before: string[][];
  let tests: Recorded[];
  const mocksCalledIn = (name: string) =>
    tests.find((test) => test.name === name)?.calls.map(({ sites }) => sites.map(withoutColumn).join(' '));
  const writtenRefutations = () =>
    JSON.parse(fs.readFileSync(outside.path('out.json'), 'utf8')).refuted as Record<string, string>[];
  function refutedOf(build: string) {
    compare('src/door.test.ts', '--plugin', outside.path(build), '--out', outside.path('out.json'));
    return writtenRefutations();
  }

  beforeAll(() => {
    checkout.link('node_modules', path.join(REPOSITORY, packages));
    before = listing();
    const { status, stderr } = runTool('tools/record-run.mjs', checkout.root, '--runner', runner, '--out', recording);
    expect(status, stderr).toBe(0);
    tests = JSON.parse(fs.readFileSync(recording, 'utf8')).files[0].tests;
  });
  afterAll(() => [checkout, outside].forEach((project) => project.remove()));

  it("changes neither a test's result nor the checkout", () => {
    expect(tests.filter(({ passed }) => !passed).map(({ name }) => name)).toEqual(['fails', 'is skipped']);
    expect(listing()).toEqual(before);
  });

  it('knows each called mock by the line of the source that makes it', () => {
    expect(mocksCalledIn('rings')).toEqual([NOW, BELL]);
    expect(mocksCalledIn('is quiet')).toEqual([NOW]);
    expect(mocksCalledIn('is cleared')).toEqual([BELL]);
    expect(mocksCalledIn('hooks > ends with a call')).toEqual(['src/door.test.ts:6']);
    expect(mocksCalledIn('spies twice')).toEqual(['src/door.test.ts:30 src/door.test.ts:31']);
  });

  it("confirms the interpreter's claims, and counts the tests that it leaves out", () => {
    const { stdout } = compare('--out', outside.path('out.json'));
    for (const kind of ['must', 'never']) expect(Number(rowOf(stdout, kind)?.[1]), stdout).toBeGreaterThan(0);
    // The interpreter takes each test alone, so it need not know what an earlier one has kept.
    expect(writtenRefutations().filter(({ name }) => name !== 'rings an old bell')).toEqual([]);
    expect(stdout).toContain('Tests left out: did not pass 2, concurrent 2');
  });

  it('refutes a wrong "must" in each test that does not call the mock', () => {
    const names = refutedOf('must').map(({ name }) => name);
    expect(names).toEqual(['is quiet', 'has rows false', 'hooks > ends with a call', 'spies twice']);
  });

  it('refutes a wrong "never" with the real call', () => {
    expect(refutedOf('never').map(({ name, cause, note }) => [name, withoutColumn(cause!), note])).toEqual([
      ['rings', 'src/door.ts:4', undefined],
      ['is cleared', 'src/door.test.ts:21', undefined],
      ['rings an old bell', 'src/door.test.ts:22', 'the mock is left over from an earlier test'],
      ['has rows true', 'src/door.ts:4', undefined],
      ['spies on the disk', 'src/door.ts:4', undefined],
    ]);
  });

  it('refuses a checkout that has changed since', () => {
    checkout.write({ 'src/clock.mock.ts': `\n${files['src/clock.mock.ts']}` });
    const { status, stderr } = compare();
    checkout.write(files);
    expect([status, stderr]).toEqual([2, expect.stringContaining('src/clock.mock.ts has changed')]);
  });
});

describe('bad input', () => {
  it('is refused in a line', () => {
    const empty = new ScratchProject({ 'package.json': {} });
    const record = (...args: string[]) => runTool('tools/record-run.mjs', empty.root, ...args).stderr;
    expect(record()).toContain('--out');
    expect(record('--out', empty.path('run.json'))).toContain('no vitest or jest installed');
    expect(record('--out', empty.path('run.json'), '--skip', '(')).toContain('--skip: Invalid regular expression');
    expect(runTool('tools/claims.mjs', empty.path('package.json')).stderr).toContain('is not a recording');
  });
});
