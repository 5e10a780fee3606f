import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { REPOSITORY, type Files } from '../program/scratch-project';
import { BAKERY, CommandProject, IMPORT_PLUGIN } from '../support/command-project';

const TEST = 'test/baker.test.ts';
const FILES: Files = {
  ...BAKERY,
  'src/oven.ts': 'export class Oven { heat(): { degrees: number } { return { degrees: 1 }; } vent(): void {} }',
  'src/baker.ts': `import type { Oven } from './oven';
export function bake(oven: Oven, isLarge: boolean) {
  if (isLarge) oven.vent();
  return oven.heat().degrees + 1;
}`,
  [TEST]: `import { bake } from '../src/baker';
it('bakes', () => {
  const oven = {
    heat: jest.fn(() => ({ degrees: 180, smoke: true })),
    cool: jest.fn(),
  };
  bake(oven as any, Date.now() > 1);
  // eslint-disable-next-line safe-doubles/no-nonexistent-member
  bake({ heat: oven.heat, fan: jest.fn() } as any, false);
});
`,
};

const withRules = (rules: object): Files => ({
  'eslint.config.js': `${IMPORT_PLUGIN} module.exports = [plugin.configs.recommended, { files: ['test/*.ts'], rules: ${JSON.stringify(rules)} }];`,
});

async function explain(place: string, more: Files = {}, ...args: string[]) {
  const { status, stdout, stderr } = await new CommandProject({ ...FILES, ...more }).run(['explain', place, ...args]);
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

describe('explain', () => {
  it('gives the original, the link, and each use with its certainty', async () => {
    const text = await explain(`${TEST}:3`);
    expect(text).toMatch(/Original +`Oven`, linked by an argument at test\/baker.test.ts:7/);
    expect(text).toContain('src/baker.ts:4 surely reads `heat`');
    expect(text).toMatch(/src\/baker.ts:3 possibly reads `vent`.*does not support that/);
    expect(text).toMatch(/Silent \(possible-use\): .* The option `when: 'used'` lifts this\./);
    expect(text).toContain('`check` reports nothing on this line.');
  });

  it('gives the verdict and the report for an error, also from a place with a column', async () => {
    const text = await explain(`${TEST}:5:5`);
    expect(text).toMatch(/no-nonexistent-member: .*`cool`.*\n +Nothing excuses it, so it is an error\./);
    expect(text).toMatch(/error: `Oven` has no member `cool`.*\(safe-doubles\/no-nonexistent-member\)/);
  });

  it('names the reason for silence, until the rule has the option that lifts it', async () => {
    const lifted = (rule: string) => withRules({ [`safe-doubles/${rule}`]: ['warn', { unread: true }] });
    expect(await explain(`${TEST}:4`, lifted('no-argument-mismatch'))).toMatch(/`smoke`.*\n +Silent \(unread\)/);
    const text = await explain(`${TEST}:4`, lifted('no-return-mismatch'));
    expect(text).toMatch(/`smoke`.*\n +Nothing excuses it, so it is a warning\./);
    expect(text).toMatch(/warning: .*`smoke`/);
  });

  it('says that the rule is off, under the config that is given', async () => {
    const { 'eslint.config.js': config } = withRules({ 'safe-doubles/no-nonexistent-member': 'off' });
    const text = await explain(`${TEST}:5`, { 'other.config.js': config }, '--config', 'other.config.js');
    expect(text).toContain('Silent: the config has this rule off.');
  });

  it('shows what a comment suppresses', async () => {
    expect(await explain(`${TEST}:9`)).toContain('suppressed: `Oven` has no member `fan`');
  });

  it('takes a module mock and its factory as one double, with the aliases of the config', async () => {
    const text = await explain('test/till.test.ts:1', {
      'test/till.test.ts': `jest.mock('shop/till', () => ({ rang: 1 }));\n`,
      'eslint.config.js': `module.exports = [{ settings: { 'safe-doubles': { aliases: { shop: './src' } } } }];`,
    });
    expect(text.match(/the real module, linked by a module mock/g)).toHaveLength(1);
    expect(text).toMatch(/no-nonexistent-export: .*`rang`/);
  });

  it('points from a line with no double to the nearest', async () => {
    expect(await explain(`${TEST}:1`)).toContain(`${TEST}:1 has no double, nor a member of one. Try ${TEST}:3.`);
  });

  it.for<[string[], string]>([
    [[], 'Name one line of a test'],
    [[TEST], 'Name one line of a test'],
    [[`${TEST}:3`, `${TEST}:4`], 'Name one line of a test'],
    [['test/gone.test.ts:1'], 'There is no file test/gone.test.ts.'],
    [['test:1'], 'There is no file test.'],
    [[`${TEST}:0`], 'has no line 0. It has 10 lines.'],
    [[`${TEST}:11`], 'has no line 11. It has 10 lines.'],
    [['src/oven.ts:1'], 'No safe-doubles rule applies to src/oven.ts.'],
    [['test/broken.test.ts:1'], 'test/broken.test.ts cannot be checked. Line 1: Parsing error'],
    [[`${TEST}:3`, '--fix'], 'See `safe-doubles explain --help`.'],
  ])('refuses %j in one line', async ([args, message]) => {
    const project = new CommandProject({ ...FILES, 'test/broken.test.ts': 'const = ;' });
    const { status, stderr } = await project.run(['explain', ...args]);
    expect([status, stderr.split('\n')]).toEqual([2, [expect.stringContaining(message)]]);
  });

  it('says of the example in the docs what they show', async () => {
    const page = fs.readFileSync(path.join(REPOSITORY, 'docs/reasons.md'), 'utf8');
    const files = [...page.matchAll(/```ts\n(\/\/ (\S+)\n[^]*?)```/g)].map(([, code, name]) => [name, code]);
    const [, place, shown] = /\$ npx safe-doubles explain (\S+)\n([^]*?)\n```/.exec(page) ?? [];
    expect(await explain(place, Object.fromEntries(files))).toBe(shown);
  });
});
