import { describe, expect, it } from 'vitest';
import { LintedProject } from './linted-project';

const says = (...parts: string[]) => parts.map((part) => expect.stringContaining(part));
const PACKAGE = {
  'node_modules/@post/client/index.d.ts': 'export function deliver(): number;',
  'node_modules/courier/index.d.ts': 'export function deliver(): number;',
};
const STALE = 'export const deliver = jest.fn();\nexport const dispatch = jest.fn();';

describe('a manual mock of a package', () => {
  it.for(['__mocks__/courier.ts', '__mocks__/@post/client.ts', 'src/__mocks__/courier.ts'])(
    'is judged at %s',
    async (name) => {
      expect(await new LintedProject({ ...PACKAGE, [name]: STALE }).lint(name)).toEqual(
        says('`dispatch` is not exported'),
      );
    },
  );

  it('may have the exports of a local file of its name too', async () => {
    const name = 'src/__mocks__/courier.ts';
    const project = new LintedProject({
      ...PACKAGE,
      'src/courier.ts': 'export const ours = 1;',
      [name]: `${STALE}\nexport const ours = 2;`,
    });
    expect(await project.lint(name)).toEqual(says('`dispatch` is not exported'));
  });

  it('is not a file that only shares the package’s name', async () => {
    const name = 'src/__mocks__/courier.ts';
    expect(await new LintedProject({ ...PACKAGE, [name]: 'export const parcel = {};' }).lint(name)).toEqual([]);
  });

  it('lies at the root for Vitest', async () => {
    const name = 'src/__mocks__/courier.ts';
    const project = new LintedProject({ ...PACKAGE, 'vitest.config.js': 'export default {};', [name]: STALE });
    expect(await project.lint(name)).toEqual([]);
  });
});

describe('a file that an alias puts in place of a module', () => {
  const files = {
    ...PACKAGE,
    'jest.config.json': { moduleNameMapper: { '^courier$': '<rootDir>/test/courier.ts' } },
    'src/shop.ts': "import { deliver } from 'courier';\nexport const order = () => deliver();",
    'test/courier.ts': STALE,
  };

  it('is a double of that module', async () => {
    expect(await new LintedProject(files).lint('test/courier.ts')).toEqual(
      says('`dispatch` is not exported by `courier`'),
    );
  });

  it('may export more for the tests', async () => {
    const project = new LintedProject({
      ...files,
      'test/a.test.ts': "import { dispatch } from 'courier';\ndispatch();",
    });
    expect(await project.lint('test/courier.ts')).toEqual([]);
  });

  it('is what is loaded, and not what a factory is compared with', async () => {
    const project = new LintedProject({
      ...files,
      'test/courier.ts': 'export const dispatch = 1;',
      'test/a.test.ts': "jest.mock('courier', () => ({ deliver: jest.fn(), recall: jest.fn() }));",
    });
    expect(project.loadedFor('courier', 'test/a.test.ts')).toBe('test/courier.ts');
    expect(await project.lint('test/a.test.ts')).toEqual(says('`recall` is not exported'));
  });

  const vitest = (test: object) =>
    `export default { test: ${JSON.stringify(test)}, resolve: { alias: { courier: './test/courier.ts' } } };`;
  const jest = (more: object) => ({ ...files['jest.config.json'], ...more });

  it.for([
    ['vitest.config.mjs', vitest({ include: ['test/*.test.ts'] }), 1],
    ['vitest.config.mjs', vitest({ include: ['test/b.test.ts', 'test/*.unit.test.ts'] }), 0],
    ['vitest.config.mjs', vitest({ exclude: ['**/a.test.ts'] }), 0],
    ['jest.config.json', jest({ testMatch: ['**/*.test.ts'] }), 1],
    ['jest.config.json', jest({ testMatch: ['**/*.unit.test.ts'] }), 0],
  ] as const)('lacks an export only for a test that its runner takes in (%#)', async ([name, config, reports]) => {
    const project = new LintedProject({
      ...PACKAGE,
      [name]: config,
      'src/shop.ts': files['src/shop.ts'],
      'test/courier.ts': 'export const _sent = [];',
      'test/a.test.ts': "import { order } from '../src/shop';\nit('orders', () => { order(); });",
    });
    expect(await project.lint('test/courier.ts')).toEqual(says(...Array(reports).fill('`deliver`')));
  });

  it('is no original where the module has no types', async () => {
    const project = new LintedProject({
      'jest.config.json': files['jest.config.json'],
      'test/courier.ts': STALE,
      'test/a.test.ts': "import 'courier';\njest.mock('courier', () => ({ recall: jest.fn() }));",
    });
    expect(await project.lint('test/a.test.ts')).toEqual([]);
  });
});

it.for([{ main: 'lib/index.js' }, { exports: './dist/esm/index.mjs' }, { main: 'build/index.cjs.js' }])(
  'finds the source of an unbuilt package with %j and no tsconfig',
  async (fields) => {
    const project = new LintedProject({
      'packages/courier/package.json': { name: 'courier', ...fields },
      'packages/courier/src/index.ts': 'export const deliver = 1;',
      'test/a.test.ts': "vi.mock('courier', () => ({ deliver: 1, recall: 1 }));",
    });
    project.link('node_modules/courier', 'packages/courier');
    expect(await project.lint('test/a.test.ts')).toEqual(says('`recall` is not exported'));
  },
);

it.for([
  'module.exports = Printer;',
  'module.exports = Printer;\nmodule.exports.create = () => new Printer();',
  'exports = module.exports = new Printer();\nexports.reset = () => {};',
  'module.exports = { Printer };\nObject.assign(module.exports, { reset() {} });',
])('takes `%s` for an export, not a stub', async (code) => {
  const project = new LintedProject({ 'test/printer.cjs': `class Printer { print() {} }\n${code}` });
  expect(await project.lint('test/printer.cjs')).toEqual([]);
});

it('takes a function or any options for a stub of a Vue component', async () => {
  const project = new LintedProject({
    'src/views.ts': 'type View = new () => { $props: {} };\nexport declare const Card: View, Icon: View;',
    'src/a.test.ts': "vi.mock('./views', () => ({ Card: (props, context) => null, Icon: { setup() {} }, Gone: {} }));",
  });
  expect(await project.lint('src/a.test.ts')).toEqual(says('`Gone` is not exported'));
});
