import { describe, expect, it } from 'vitest';
import { BAKERY, bakerTest, CommandProject } from '../support/command-project';

const STALE = 'test/baker.test.ts:2:13 no-nonexistent-member';

async function findingsWith(files: Record<string, string | object>, more: string) {
  const project = new CommandProject({ ...BAKERY, ...files, 'test/baker.test.ts': bakerTest('warm') + more });
  return (await project.check(['test/baker.test.ts'])).findings;
}

describe('a pattern that backtracks for ever', () => {
  const name = `${'a'.repeat(60)}!`;
  const slow = '^(a+)+$';
  it.for([
    ['moduleNameMapper', 'jest.config.json', { moduleNameMapper: { [slow]: '<rootDir>/src/till.ts' } }],
    ['testRegex and transform', 'jest.config.json', { testRegex: '(.*.*)*!$', transform: { '(.*.*)*!$': 'ts-jest' } }],
    ['an alias', 'vitest.config.js', `export default { resolve: { alias: [{ find: /${slow}/, replacement: 'b' }] } };`],
    ['a replacement', 'jest.config.js', `module.exports = { displayName: '${name}'.replace(/${slow}/, '') };`],
  ] as const)('costs no other finding, in %s', async ([, config, content]) => {
    expect(await findingsWith({ [config]: content }, `import '${name}';`)).toEqual([STALE]);
  });
});

it('checks a test that loads a chain of 3,000 imports', async () => {
  const link = (index: number) =>
    `import { step as next } from './${index + 1}';\nexport function step(): number { return next(); }`;
  const chain = Object.fromEntries(Array.from({ length: 3000 }, (_, index) => [`chain/${index}.ts`, link(index)]));
  const files = { ...chain, 'chain/3000.ts': 'export const step = () => 1;' };
  expect(await findingsWith(files, `import { step } from '../chain/0';\nstep();`)).toEqual([STALE]);
});
