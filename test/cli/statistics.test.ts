import { describe, expect, it } from 'vitest';
import { Statistics } from '../../src/cli/check/statistics';
import { BAKERY, CommandProject } from '../support/command-project';

describe('check --stats', () => {
  it('prints to stderr, and leaves the report as it is', async () => {
    const project = new CommandProject(BAKERY);
    const plain = await project.run(['check', '--format=json']);
    const { status, stdout, stderr } = await project.run(['check', '--format=json', '--stats']);
    expect([status, stdout]).toEqual([plain.status, plain.stdout]);
    expect(plain.stderr).not.toContain('Time by stage');
    expect(stderr).toMatch(/Time by stage:\n +\d+\.\d\d s {2}loading types\n/);
    expect(stderr).toMatch(/Followed the code under test for \d files?, and reached a limit in none\./);
  });

  it('counts the limits that the rules reach', async () => {
    const calls = Array.from({ length: 300 }, (_, at) => `export function f${at}(oven: Oven) { f${at + 1}(oven); }`);
    const { stderr } = await new CommandProject({
      ...BAKERY,
      'src/deep.ts': `import type { Oven } from './oven';\n${calls.join('\n')}\nfunction f300(oven: Oven) { oven.vent(); }`,
      'test/deep.test.ts': `import { f0 } from '../src/deep';\nit('goes deep', () => f0({ heat: jest.fn() } as any));`,
    }).run(['check', '--stats']);
    expect(stderr).toMatch(/reached a limit in 1:\n +\d+ +\S.*, in 1 file, most in test\/deep.test.ts/);
  });

  it('gives each moment to the innermost stage, and counts the analyses of a file once', () => {
    const moments = [1000, 3000, 7000, 8000, 8500];
    const statistics = new Statistics(() => moments.shift()!);
    statistics.enter('verdicts');
    statistics.enter('uses');
    statistics.leave();
    statistics.leave();
    statistics.noteLimits('/a.test.ts', new Map([['steps', 2]]));
    statistics.noteLimits('/a.test.ts', new Map([['steps', 3]]));
    statistics.noteLimits('/b.test.ts', new Map([['steps', 4]]));
    statistics.noteLimits('/c.test.ts', new Map());
    expect(statistics.describe('/').split(/\n */)).toEqual([
      'Time by stage:',
      '0.00 s  loading types',
      '0.00 s  finding doubles and their originals',
      '4.00 s  following the code under test',
      '3.00 s  verdicts',
      '1.50 s  start-up, choosing tests, ESLint',
      '8.50 s  in all',
      'Followed the code under test for 3 files, and reached a limit in 2:',
      '7    the code runs for too many steps (steps), in 2 files, most in b.test.ts',
    ]);
  });
});

describe('a failure', () => {
  it('prints its stack and the file if it is unexpected', async () => {
    const { status, stderr } = await new CommandProject({
      ...BAKERY,
      'eslint.config.js': `
        const broken = { create: () => ({ Program: function faultyRule() { null.length; } }) };
        module.exports = [{ files: ['test/*.ts'], plugins: { 'safe-doubles': { rules: { broken } } }, rules: { 'safe-doubles/broken': 2 } }];`,
    }).run(['check']);
    expect(status).toBe(2);
    expect(stderr).toMatch(/^safe-doubles failed unexpectedly/);
    expect(stderr).toMatch(/Occurred while linting .*baker.test.ts/);
    expect(stderr).toMatch(/at faultyRule .*eslint.config.js:2/);
  });

  it.for(['check gone.ts', 'check --nonsense', 'coverage gone.ts'])('is one line for %s', async (command) => {
    const { status, stderr } = await new CommandProject(BAKERY).run(command.split(' '));
    expect([status, stderr.split('\n').length]).toEqual([2, 1]);
  });
});
