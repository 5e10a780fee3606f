import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { focused } from '../../src/cli/check/focus';
import { testsDependingOn } from '../../src/cli/check/dependents';
import { projectOf } from '../../src/program/project';
import { projectIndex } from '../../src/program/project-index';
import { refreshTsconfigIndex } from '../../src/program/tsconfig-index';
import { typedFileOf } from '../../src/program/typed-file';
import type { Files } from '../program/scratch-project';
import { BAKERY, bakerTest, CommandProject } from '../support/command-project';

/** Enough code beside the bakery for a focus to be worth having. */
const STREET: Files = Object.fromEntries(
  Array.from({ length: 12 }, (_, house) => [`src/street/house${house}.ts`, `export const number${house} = ${house};`]),
);

function focusOn(files: Files, chosen = ['test/baker.test.ts']) {
  const scratch = new CommandProject({ ...BAKERY, ...STREET, ...files });
  refreshTsconfigIndex(true);
  const settings = { cwd: scratch.root, aliases: {} };
  const tests = [...new Set([...chosen, 'test/till.test.ts'])].map((name) => ({
    fileName: scratch.path(name),
    settings,
  }));
  const graphs = new Map();
  const paths = chosen.map((name) => scratch.path(name));
  const [focus] = focused(testsDependingOn(paths, tests, graphs), graphs).values();
  const text = fs.readFileSync(paths[0], 'utf8');
  const { program } = typedFileOf({ ...settings, fileName: paths[0], text, parserProgram: undefined, focus });
  const compiled = program
    .getSourceFiles()
    .map(({ fileName }) => fileName)
    .filter((name) => name.startsWith(scratch.root) && !name.includes('__named'))
    .map((name) => name.slice(scratch.root.length + 1));
  return { focus, compiled: compiled.sort(), index: projectIndex(projectOf(program, settings)) };
}

describe('the program for some chosen tests', () => {
  it('holds what they import, and no other code', () => {
    expect(focusOn({}).compiled).toEqual(['src/baker.ts', 'src/oven.ts', 'test/baker.test.ts']);
  });

  it.for([
    ['src/globals.d.ts', 'declare const FLOUR: number;'],
    ['src/script.ts', 'interface Sack { kilos: number }'],
    ['src/extra.ts', "import './oven';\ndeclare module './oven' { interface Oven { steam(): void } }"],
    ['src/__mocks__/till.ts', 'export const ring = 1;'],
    ['test/setup.ts', 'export {};'],
  ])('holds %s, which counts without an import', ([name, text]) => {
    expect(focusOn({ [name]: text }).compiled).toContain(name);
  });

  it('holds a package that only other code imports', () => {
    const { compiled } = focusOn({
      'src/shop.ts': "import 'scales';",
      'node_modules/scales/index.d.ts': 'declare global { const WEIGHT: number }\nexport {};',
    });
    expect(compiled).toContain('node_modules/scales/index.d.ts');
    expect(compiled).not.toContain('src/shop.ts');
  });

  it('is the whole project where they import most of it, or one is a helper', () => {
    const imports = Object.keys(STREET).map((name) => `import '../${name.replace('.ts', '')}';`);
    expect(focusOn({ 'test/baker.test.ts': imports.join('\n') }).focus).toBeUndefined();
    expect(focusOn({ 'test/helpers.ts': 'export {};' }, ['test/helpers.ts']).focus).toBeUndefined();
  });
});

describe('a focus is too narrow', () => {
  const SHOP = { 'src/shop.ts': 'export const open = (door: any) => { door.sign = door.bell; };' };

  it('once a name is asked for that an omitted file holds', () => {
    const { focus, index } = focusOn(SHOP);
    index.mentionsOf('heat');
    expect(focus.isTooNarrow).toBe(false);
    index.mentionsOf('bell');
    expect(focus.isTooNarrow).toBe(true);
  });

  it('for a form of reference only where an omitted file has that form', () => {
    const { focus, index } = focusOn(SHOP);
    index.hasReference('bell', ({ how }) => how === 'writes');
    expect(focus.isTooNarrow).toBe(false);
    index.hasReference('sign', ({ how }) => how === 'writes');
    expect(focus.isTooNarrow).toBe(true);
  });
});

it.for<[string, string, Files, number]>([
  ['nothing else', 'steam', {}, 1],
  [
    'a subclass',
    'steam',
    { 'src/steam-oven.ts': "import { Oven } from './oven';\nexport class SteamOven extends Oven { steam() {} }" },
    0,
  ],
  [
    'an augmentation',
    'steam',
    { 'src/extra.ts': "import './oven';\ndeclare module './oven' { interface Oven { steam(): void } }" },
    0,
  ],
])('one test has the findings that it has among all, where %s gives the member', async ([, member, files, count]) => {
  const test = bakerTest('heat').replace('{ heat', `{ ${member}: jest.fn(), heat`);
  const project = new CommandProject({ ...BAKERY, ...STREET, ...files, 'test/baker.test.ts': test });
  const alone = await project.check(['test/baker.test.ts']);
  expect(alone.checked).toEqual(['test/baker.test.ts']);
  expect(alone.findings).toHaveLength(count);
  expect(alone.findings).toEqual((await project.check()).findings);
});
