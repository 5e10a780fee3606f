import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { metadataReads } from '../../src/program/imports/decorator-metadata';
import { dependenciesOf } from '../../src/program/imports/module-graph';
import { LintedProject } from './linted-project';

const TEST = 'src/a.test.ts';
const jest = (config: object = {}) => ({ 'jest.config.json': config });
const swc = (options?: object) => jest({ transform: { '\\.ts$': options ? ['@swc/jest', options] : '@swc/jest' } });
const env = (options?: object) => ({ presets: [['@babel/preset-env', options], '@babel/preset-typescript'] });
const NODE = { targets: { node: 'current' } };

it.for([
  ['ts-jest for ES5', jest({ preset: 'ts-jest' }), 'es5', false],
  ['ts-jest for ES2020', jest({ preset: 'ts-jest' }), 'es2020', true],
  [
    'ts-jest with its own target',
    jest({ transform: { ts$: ['ts-jest', { tsconfig: { target: 'es5' } }] } }),
    'es2020',
    false,
  ],
  ['Babel without targets', { ...jest(), '.babelrc': env() }, 'es2020', false],
  ['Babel for Node.js', { ...jest(), 'babel.config.json': env(NODE) }, 'es5', true],
  ['Babel for Node.js under test', { ...jest(), '.babelrc': { ...env(), env: { test: env(NODE) } } }, 'es2020', true],
  [
    'Babel that asks its API',
    { ...jest(), 'babel.config.js': `module.exports = (api) => api.env('test') ? ${JSON.stringify(env(NODE))} : x;` },
    'es2020',
    true,
  ],
  [
    'a preset that is not known',
    { 'package.json': { jest: {}, babel: { presets: ['module:metro'] } } },
    'es2020',
    false,
  ],
  ['swc for ES5', { ...swc(), '.swcrc': { jsc: { target: 'es5' } } }, 'es2020', false],
  ['swc for browsers', swc({ env: { targets: 'defaults' } }), 'es2020', false],
  ['swc by default', swc(), 'es5', true],
  ['Vitest, which ignores the target', { 'vitest.config.js': 'export default {};' }, 'es5', true],
  ['an unknown runner and ES5', {}, 'es5', false],
])('knows whether an arrow stays one under %s', async ([, files, target, staysArrow]) => {
  const project = new LintedProject(
    { ...files, 'src/pump.ts': 'export class Pump {}', [TEST]: "jest.mock('./pump', () => ({ Pump: () => ({}) }));" },
    { target },
  );
  expect(await project.lint(TEST)).toEqual(staysArrow ? [expect.stringContaining('`new` throws')] : []);
});

describe('decorator metadata', () => {
  const METADATA = { experimentalDecorators: true, emitDecoratorMetadata: true };
  const files = {
    'src/parts.ts': 'export class Pump {} export class Hose {} export class Tank {} export interface Settings {}',
    'src/plant.ts': `import { Hose, Pump, Settings, Tank } from './parts';
      declare const marked: any;
      @marked export class Plant {
        @marked hoses!: Hose[];
        tank!: Tank;
        constructor(pump: Pump, settings: Settings) {}
      }`,
    [TEST]: "jest.mock('./parts', () => ({ Settings: undefined }));",
  };
  const readsIn = (scratch: LintedProject) => {
    const { project, fileAt } = scratch.open(TEST);
    const plant = fileAt('src/plant.ts');
    return {
      reads: metadataReads(project, plant).map(({ text }) => text),
      loads: dependenciesOf(project, plant).length,
    };
  };

  it('reads what TypeScript emits for one file at a time', () => {
    const compilerOptions = { ...METADATA, module: ts.ModuleKind.CommonJS };
    const { outputText } = ts.transpileModule(files['src/plant.ts'], { compilerOptions });
    const emitted = ['Pump', 'Hose', 'Tank', 'Settings'].filter((name) => outputText.includes(`parts_1.${name}`));
    const project = new LintedProject(
      { ...files, ...jest({ preset: 'ts-jest' }) },
      { ...METADATA, isolatedModules: true },
    );
    expect(readsIn(project)).toEqual({ reads: emitted, loads: 1 });
  });

  it.for([
    ['the whole program', jest({ preset: 'ts-jest' }), METADATA, ['Pump']],
    ['swc', { ...swc(), '.swcrc': { jsc: { transform: { decoratorMetadata: true } } } }, {}, ['Pump', 'Settings']],
    ['no metadata', jest({ preset: 'ts-jest' }), {}, []],
  ])('under %s', async ([, config, options, reads]) => {
    const project = new LintedProject({ ...files, ...config }, options);
    expect(readsIn(project)).toEqual({ reads, loads: Math.min(reads.length, 1) });
    expect(await project.lint(TEST)).toEqual(reads.length > 0 ? [] : [expect.stringContaining('only a type')]);
  });
});

it.for([
  [{}, 0],
  [{ isolatedModules: true }, 1],
])('loads the module of a const enum with %j %i times', ([options, count]) => {
  const { project, file } = new LintedProject(
    { 'src/size.ts': 'export const enum Size { Small }', [TEST]: "import { Size } from './size';\nSize.Small;" },
    options,
  ).open(TEST);
  expect(dependenciesOf(project, file)).toHaveLength(count);
});
