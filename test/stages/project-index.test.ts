import { describe, expect, it } from 'vitest';
import { moduleCallsIn } from '../../src/program/imports/module-calls';
import { exportsAnything, projectIndex } from '../../src/program/project-index';
import { isSuppressed } from '../../src/syntax/suppressions';
import { probesIn, stage } from './staged-file';

function indexed(files: Record<string, string>, outside?: Record<string, string>) {
  const staged = stage(files, outside);
  return { ...staged, index: projectIndex(staged.project) };
}

describe('mentions', () => {
  it('are words of the tree, however they are spelt, and never comments', () => {
    const { index, nameOf } = indexed({
      'src/comment.ts': '// moor\nexport const mooring = 1;',
      'src/escaped.ts': "export const all = [({} as any).m\\u006for, 'mo\\x6fr'];",
      'src/a.test.ts': 'export const moor = 1;',
    });
    expect(index.mentionsOf('moor').map(nameOf)).toEqual(['src/escaped.ts', 'src/escaped.ts']);
    expect(index.mentionsOf('moor', 'test').map(nameOf)).toEqual(['src/a.test.ts']);
  });

  it('are the same after so many questions that a table answers them', () => {
    const names = Array.from({ length: 100 }, (_, each) => `berth${each}`);
    const text = `export const ${names.map((name) => `${name} = 1`).join()};`;
    const { index, nameOf } = indexed({ 'src/b.ts': text, 'src/a.ts': text });
    for (const name of names) expect(index.mentionsOf(name).map(nameOf)).toEqual(['src/a.ts', 'src/b.ts']);
  });
});

it.for([
  ['boat.moor()', ['calls boat']],
  ["(boat as any)['moor']", ['reads (boat as any)']],
  ['boat.moor ??= 1', ['writes boat']],
  ["'moor' in boat", ['tests boat']],
  ['const { moor: tie } = boat', ['reads boat']],
  ['(({ moor }: any) => 1)(boat)', ['reads { moor }']],
  ['let tie; ({ moor: tie } = boat)', ['reads boat']],
  ['Object.assign(boat, { moor() {} })', ['writes boat']],
  ["Object.defineProperty(boat, 'moor', {})", ['writes boat']],
  ["const moor = 'moor'; boat[moor]; boat.log('a', 'moor'); ({ moor }); const { tie: moor2 = moor } = boat", []],
] as const)('says what `%s` does with a member, and on what', ([code, expected]) => {
  const { index } = indexed({ 'src/a.ts': `export declare const boat: any; ${code};` });
  expect(index.referencesTo('moor').map(({ how, receiver }) => `${how} ${receiver.getText()}`)).toEqual(expected);
  expect(index.writesOf('moor')).toHaveLength(expected.filter((each) => each.startsWith('writes')).length);
});

describe('imports', () => {
  const files = {
    'src/dock/rope.mock.ts': 'export const rope = 1; export const chain = 2;',
    'src/dock/near.ts': "import { rope } from './rope.mock'; export const a = rope;",
    'src/far.ts': "import * as gear from '../src/dock/rope.mock.js'; export const b = gear.rope;",
    'src/dock/index.ts': "export * from './rope.mock'; export * from '../renamed';",
    'src/renamed.ts': "export { rope as line } from './dock';",
    'src/through.ts': "import { line } from './renamed'; export const c = line;",
    'src/late.ts': "export const d = async () => (await import('./dock')).rope;",
    'src/other.ts': "import { chain } from './dock'; export const rope = { chain, rope: 1 }.rope;",
    'src/a.test.ts': "const path = './dock/rope.mock'; vi.mock(path);",
  };

  it('finds each importer by any spelling of the path', () => {
    const { index, fileAt, nameOf } = indexed(files);
    expect(
      index.importersOf(fileAt('src/dock/rope.mock.ts')).map(({ file, form }) => `${form} ${nameOf(file)}`),
    ).toEqual([
      'statement src/dock/index.ts',
      'statement src/dock/near.ts',
      'statement src/far.ts',
      'mocks src/a.test.ts',
    ]);
  });

  it('follows an export through barrels that rename it and form a circle', () => {
    const { index, fileAt, nameOf } = indexed(files);
    const users = index.usersOf(fileAt('src/dock/rope.mock.ts'), 'rope');
    expect(users.map(({ file, references }) => `${nameOf(file)} ${references[0]?.getText()}`).sort()).toEqual([
      'src/dock/near.ts rope',
      'src/far.ts gear.rope',
      "src/late.ts (await import('./dock')).rope",
      'src/through.ts line',
    ]);
  });

  it.for(['./rope.mock', '../src/rope.mock', './barrel'])(
    'sees production code outside the program take %s',
    (path) => {
      const { index, fileAt } = indexed(
        { 'src/rope.mock.ts': 'export const rope = 1, chain = 2;' },
        {
          'src/main.ts': `import { rope } from '${path}'; rope;\n/*\nimport { chain } from '${path}';\n*/`,
          'src/barrel.ts': "export * from './rope.mock';",
        },
      );
      const helper = fileAt('src/rope.mock.ts');
      expect(['rope', 'chain'].map((name) => index.isUsedByProduction(helper, name))).toEqual([true, false]);
    },
  );
});

it('finds heirs under other names, through aliases and mixins, and no namesake’s', () => {
  const { index, checker, fileAt } = indexed({
    'src/hull.ts': 'export default class Hull { beam = 1; }',
    'src/boats.ts': `import Base from './hull';
      declare function masted<T>(base: T): T & (new (...given: any[]) => { mast: 1 });
      type Afloat = Base & { draught: 1 };
      export class Skiff extends Base {}
      export class Sloop extends masted(Base) {}
      export interface Barge extends Afloat {}
      export function make() { return class Dinghy implements Skiff { beam = 2; }; }`,
    'src/seeds.ts': 'class Hull {} export class Husk extends Hull {}',
  });
  const [hull] = checker.getExportsOfModule(checker.getSymbolAtLocation(fileAt('src/hull.ts'))!);
  expect(index.heirsOf(hull!).map(({ name }) => name)).toEqual(['Skiff', 'Sloop', 'Barge', 'Dinghy']);
});

describe('text that only looks like code', () => {
  it.for([
    ['test', "import { vi } from 'vitest';"],
    ['test', "const sinon = require( 'sinon' );"],
    ['test', 'export const half = 1 / 2, spy = jest\n  .fn<() => void>();'],
    ['production', "// Nothing here is from 'vitest'.\nexport const hint = 'call jest.fn()';"],
    ['production', 'if (import.meta.vitest) vi.fn();'],
  ])('leaves as %s code: %s', ([side, text]) => {
    const { project, fileAt } = stage({ 'src/a.ts': text! });
    expect(project.sideOf(fileAt('src/a.ts'))).toBe(side);
  });

  it.for([
    [true, 'const a = 1; export { a };'],
    [true, 'if (1) module.exports = {};'],
    [false, 'const text = `\nexport const a = 1;`; const manifest = { exports: 1 }; manifest.exports;'],
  ] as const)('says %s to whether this exports anything: %s', ([expected, text]) => {
    expect(exportsAnything(stage({ 'src/a.ts': text }).fileAt('src/a.ts'))).toBe(expected);
  });

  it('names no module', () => {
    const text =
      "// vi.mock('./a')\nvi.mock(import('./b')); `require('./c')`; jest.requireActual<{ d(): void; }>('./d');";
    const calls = moduleCallsIn(stage({ 'a.test.ts': text }).fileAt('a.test.ts'));
    expect(calls.map(({ does, specifier }) => `${does} ${specifier.text}`)).toEqual(['mocks ./b', 'loads ./d']);
  });

  it('suppresses nothing', () => {
    const text =
      "'@ts-ignore';\nprobe(1);\n// @ts-ignore\n\nprobe(2);\n/* @ts-expect-error */\nprobe(3);\n// @ts-nocheck";
    expect(probesIn(stage({ 'a.ts': text }).fileAt('a.ts')).map((each) => isSuppressed(each))).toEqual([
      false,
      true,
      true,
    ]);
  });
});
