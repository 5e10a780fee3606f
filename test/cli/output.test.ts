import { createRequire } from 'node:module';
import Ajv from 'ajv';
import { describe, expect, it, onTestFinished } from 'vitest';
import { BAKERY, bakerTest, CommandProject, inFolder, RENAMED } from '../support/command-project';

const PRIVATE = {
  'src/safe.ts': 'export class Safe { private code = 1; }',
  'test/safe.test.ts': `import { Safe } from '../src/safe';\nit('opens', () => { expect((new Safe() as any).code).toBe(1); });`,
};
const TWICE = `${bakerTest('heat')}new Baker({ heat: jest.fn() } as any);\n`;

function pretendTerminal(): void {
  const { isTTY } = process.stdout;
  process.stdout.isTTY = true;
  onTestFinished(() => void (process.stdout.isTTY = isTTY));
}

describe('on a terminal', () => {
  it('groups errors by their cause, the widest first, and counts the warnings', async () => {
    pretendTerminal();
    const project = new CommandProject({
      ...BAKERY,
      ...PRIVATE,
      'test/more/twice.test.ts': TWICE.replace('../', '../../'),
      'test/more/till.test.ts': `jest.mock('../../src/till');`,
    }).commit();
    project.write({ ...RENAMED, 'src/safe.ts': `${PRIVATE['src/safe.ts']}\n` });
    project.git('mv', 'src/till.ts', 'src/register.ts');
    const { stdout } = await project.run(['check', '--changed']);
    expect(stdout.split('\n').slice(0, 11)).toEqual([
      'error `Oven.heat` is now `warm`: 3 doubles in 2 files  safe-doubles/no-nonexistent-member',
      '  test/baker.test.ts:2:13',
      '  test/more/twice.test.ts:2:13',
      '  test/more/twice.test.ts:3:13',
      '',
      'error `src/till.ts` is now `src/register.ts`: 2 doubles in 2 files  safe-doubles/no-nonexistent-module',
      '  test/more/till.test.ts:1:11',
      '  test/till.test.ts:1:11',
      '',
      '1 warning in 1 file. `--format stylish` lists them.',
      '',
    ]);
    expect((await project.run(['check'])).stdout).toMatch(
      /^error `Oven` has no member `heat`.* \(3 doubles in 2 files\)/,
    );
    expect((await project.run(['check', '--format=stylish'])).stdout).toContain('2:13  error');
  });
});

it('--quiet leaves out warnings', async () => {
  const project = new CommandProject({ ...BAKERY, ...RENAMED, ...PRIVATE });
  expect((await project.check()).findings).toHaveLength(2);
  expect(await project.check(['--quiet'])).toMatchObject({
    status: 1,
    findings: ['test/baker.test.ts:2:13 no-nonexistent-member'],
  });
});

describe('for CI', () => {
  const files = inFolder('web', {
    ...BAKERY,
    ...RENAMED,
    ...PRIVATE,
    'test/a b#.test.ts': TWICE,
    'test/bad.test.ts': 'let (',
  });
  const report = async (project: CommandProject, ...args: string[]) =>
    JSON.parse((await project.run(['check', ...args], 'web')).stdout);

  it('SARIF fits its schema, with or without results', async () => {
    const schema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
    const ajv = new Ajv({ schemaId: 'auto', validateSchema: false, format: 'full' });
    const faultsOf = (log: object) => (ajv.validate(schema, log) ? [] : ajv.errors);
    const project = new CommandProject(files).commit();
    const log = await report(project, '--format=sarif');
    expect([faultsOf(log), faultsOf(await report(project, '--new', '-f', 'sarif'))]).toEqual([[], []]);
    expect(faultsOf({ ...log, runs: [{}] })).not.toEqual([]);
    const [{ tool, results }] = log.runs;
    expect(results.map(({ level }) => level)).toEqual(['error', 'error', 'error', 'error', 'warning']);
    expect(results.map(({ ruleIndex }) => tool.driver.rules[ruleIndex].id)).toEqual(
      results.map(({ ruleId }) => ruleId),
    );
    expect(results[0].locations[0].physicalLocation).toMatchObject({
      artifactLocation: { uri: 'web/test/a%20b%23.test.ts' },
      region: { startLine: 2, startColumn: 13 },
    });
  });

  it('GitLab’s report has the fields that it requires', async () => {
    const issues = await report(new CommandProject(files).commit(), '--format=gitlab');
    expect(issues).toHaveLength(5);
    for (const issue of issues) {
      expect(issue).toMatchObject({
        description: expect.any(String),
        check_name: expect.any(String),
        fingerprint: expect.stringMatching(/^[0-9a-f]{32}$/),
        severity: expect.stringMatching(/^(?:major|minor)$/),
        location: { path: expect.stringMatching(/^web\/test\//), lines: { begin: expect.toSatisfy(Number.isInteger) } },
      });
    }
  });

  it('fingerprints differ from each other, and stay when lines move, the checkout is elsewhere, or --new leaves some out', async () => {
    const prints = async (project: CommandProject, ...args: string[]) =>
      (await report(project, '--format=gitlab', ...args)).map(({ fingerprint }) => fingerprint);
    const first = await prints(new CommandProject(files).commit());
    expect(new Set(first).size).toBe(first.length);
    const project = new CommandProject({ ...files, 'web/test/a b#.test.ts': bakerTest('heat') }).commit();
    project.write({ 'web/test/a b#.test.ts': `\n\n${TWICE}` });
    expect(await prints(project)).toEqual(first);
    expect(await prints(project, '--new')).toEqual([first[1]]);
  });
});
