import { describe, expect, it } from 'vitest';
import { createProject } from '../support/project';
import { readMarks, ruleCases } from '../support/rule-cases';

const RULE = 'no-nonexistent-export';
const header =
  "import { expect, vi, type Mock } from 'vitest';\nimport { jest } from '@jest/globals';\nimport { mock } from 'node:test';";
const files = {
  'lib/mailer.ts': `
    export interface Receipt { id: string }
    export function sendMailNow(): void {}
    export function ping(): void {}
    export enum Priority { Low }
    class Hidden {}
    export type { Hidden };
    export default { verify(): void {} };`,
  'lib/outbox.ts': 'export function flush(): void {}',
  'lib/buffer.ts': 'export function flush(): void {}\nexport function drain(): void {}',
  'lib/notifier.ts': "import { flush } from './outbox.js';\nexport const notify = () => flush();",
  'lib/index.ts':
    "export * from './mailer.js';\nexport * as outbox from './outbox.js';\nexport type * from './buffer.js';",
  'lib/open.ts': "export * from 'not-installed';",
  'lib/component.ts': 'export default function Component(): void {}',
  'lib/anything.ts': 'export default {} as any;',
  'lib/legacy.cjs': 'exports.read = () => 1;\nmodule.exports.write = () => 1;',
  'lib/whole.cjs': 'function read() {}\nmodule.exports = { read };',
  'lib/dynamic.cjs': "exports.read = 1;\nfor (const name of ['a']) exports[name] = 1;",
  'lib/assigned.cjs': "exports.read = 1;\nObject.assign(module.exports, require('./legacy.cjs'));",
  'lib/untyped-use.ts': "// @ts-expect-error\nimport { undocumented } from 'client';\nundocumented();",
  'node_modules/client/index.d.ts': 'export declare function connect(): void;',
  'tests/factories.ts':
    'export const staleMailer = () => ({ ping() {}, shred() {} });\nexport const soundMailer = () => ({ ping() {} });',
};
const mocking = (path: string, keys: string): string => `vi.mock('${path}', () => ({ ${keys} }));`;
const mailer = (keys: string): string => mocking('../lib/mailer.js', keys);

ruleCases(
  RULE,
  'forms of factory',
  { header, files },
  {
    'each runner’s call': `
    vi.doMock('../lib/mailer', () => ({ /*!*/a: 1 }));
    vi.mock(import('../lib/mailer.js'), async (original) => ({ ...(await original()), /*!*/b: 1 }));
    jest.mock('../lib/mailer', () => ({ __esModule: true, ...jest.requireActual<object>('../lib/mailer'), /*!*/c() {} }));
    jest.unstable_mockModule('../lib/mailer.js', async () => { return { /*!*/'d': 1 }; });
    jest.setMock('../lib/mailer', { /*!*/e: 1 });
    mock.module('../lib/outbox.js', { namedExports: { flush() {}, /*!*/f: 1 } });`,
    Bun: "import { mock as bunMock } from 'bun:test';\nbunMock.module('../lib/mailer', () => ({ /*!*/a: 1 }));",
    'a named factory with a spread':
      "const common = { /*!*/a: 1 };\nfunction factory() { return { ...common, ping() {} }; }\nvi.doMock('../lib/mailer', factory);",
    'a hoisted object':
      "const doubles = vi.hoisted(() => ({ /*!*/shred: vi.fn() }));\nvi.mock('../lib/mailer', () => doubles);\nexpect(doubles.shred).not.toHaveBeenCalled();",
    'an imported factory': {
      code: "import { staleMailer, soundMailer } from './factories';\nvi.doMock('../lib/mailer', /*!*/staleMailer);\nvi.doMock('../lib/mailer', soundMailer);",
      says: ['`shred` is not exported'],
    },
    'one object for two modules': `
    const doubles = vi.hoisted(() => ({ ping: vi.fn(), flush: vi.fn(), /*!*/shred: vi.fn() }));
    vi.mock('../lib/mailer', () => doubles);
    vi.mock('../lib/outbox', () => doubles);`,
  },
);

ruleCases(
  RULE,
  'what a module exports',
  { header, files },
  {
    'values of every kind': mailer('ping: vi.fn(), Priority: {}, default: {}, __esModule: true'),
    'members of the default export': mailer('verify: vi.fn()'),
    'a default for CommonJS, a built-in or a package': ['../lib/legacy.cjs', 'node:fs', 'node:path', 'client']
      .map((path) => mocking(path, 'default: {}'))
      .join('\n'),
    'no default for an ES module without one': mocking('../lib/outbox', '/*!*/default: {}'),
    'no members for a default that is a plain function': mocking(
      '../lib/component',
      'default: vi.fn(), /*!*/Component: vi.fn()',
    ),
    'no types': {
      code: mailer('/*!*/Receipt: {}, /*!*/Hidden: class {}'),
      says: ['`Receipt` is only a type', '`Hidden` is only a type'],
    },
    'a barrel’s values': mocking('../lib', 'ping: vi.fn(), outbox: {}, /*!*/drain: vi.fn(), /*!*/verify: vi.fn()'),
    'a CommonJS module’s': [
      mocking('../lib/legacy.cjs', 'read: 1, write: 1, /*!*/erase: 1'),
      mocking('../lib/whole.cjs', 'read: 1, /*!*/erase: 1'),
    ].join('\n'),
    'a built-in’s': [
      mocking('node:fs', 'promises: {}, /*!*/readSlowly: vi.fn()'),
      mocking('path', 'join: vi.fn(), /*!*/glue: vi.fn()'),
    ].join('\n'),
    'a package’s, and what production code takes from it all the same': mocking(
      'client',
      'connect: 1, undocumented: 1, /*!*/disconnect: 1',
    ),
    'anything, where the exports cannot be listed': ['open', 'anything', 'dynamic.cjs', 'assigned.cjs', 'gone']
      .map((name) => mocking(`../lib/${name}`, 'shred: 1'))
      .join('\n'),
    'anything, for a computed key': `declare const key: string;\n${mailer('[key]: 1')}`,
  },
);

ruleCases(
  RULE,
  'a double’s own exports',
  { header, files },
  {
    'named with an underscore': mailer('__reset: vi.fn()'),
    'whatever else its name says': mailer('/*!*/mockSend: vi.fn()'),
    'a hold on a mock that is elsewhere in the double': `vi.mock('../lib/mailer.js', () => { const hold = vi.fn(); return { send: hold, hold }; });`,
    'read by the test': `${mailer('sent: []')}\nconst { sent } = (await import('../lib/mailer.js')) as any;\nexpect(sent).toEqual([]);`,
    'called by the test': `import * as all from '../lib/mailer.js';\n${mailer('rewind() {}')}\n(all as any).rewind();`,
    'used by the double':
      "vi.mock('../lib/mailer', () => { const double = { sent: [1], ping() { double.sent.push(1); } }; return double; });",
    'but not one that is only stubbed or asserted on': `
    // @ts-expect-error
    import { shred } from '../lib/mailer.js';
    ${mailer('/*!*/shred: vi.fn()')}
    vi.mocked(shred).mockReset();
    (shred as Mock).mockReturnValue(1);
    expect(shred).toHaveBeenCalled();`,
  },
);

ruleCases(
  RULE,
  'the way out',
  { header, files },
  {
    'the module that the code under test uses': {
      code: `import { notify } from '../lib/notifier.js';\nnotify();\n${mailer('/*!*/flush: vi.fn()')}`,
      says: ['`flush` is not exported by `../lib/mailer.js`; `../lib/outbox.js` exports it.'],
    },
    'the only module that has it': {
      code: mocking('../lib/mailer', '/*!*/drain: 1'),
      says: ['`../lib/buffer` exports it.'],
    },
    'the new name': {
      code: `const sendMail = vi.fn();\n${mailer('/* kept */ /*!*/sendMail')}`,
      says: ['Did you mean `sendMailNow`?'],
      suggests: ['/* kept */ sendMailNow: sendMail'],
    },
    'no name that the mock has already': {
      code: mailer('/*!*/sendMail: 1, sendMailNow: 1'),
      says: ['Remove it'],
      suggests: [],
    },
  },
);

describe(`${RULE}: manual mocks`, () => {
  const mocks = Object.entries({
    'lib/__mocks__/mailer.ts': `
      export const ping = vi.fn(() => sent.push(1));
      export const /*!*/shred = vi.fn();
      export function /*!*/burn() {}
      export const sent: number[] = [];
      export const mockPing = ping;
      export interface Extra {}
      shred.mockReturnValue(1);
      export default {};`,
    'lib/__mocks__/legacy.cjs': 'module.exports = { read: jest.fn(), /*!*/erase: jest.fn() };',
    'lib/__mocks__/outbox.ts': 'export const fixture = [];',
    'lib/__mocks__/orphan.ts': 'export const anything = 1;',
  }).map(([name, marked]) => ({ name, ...readMarks(marked) }));
  const project = createProject({
    ...files,
    ...Object.fromEntries(mocks.map(({ name, text }) => [name, text])),
    'tests/direct.test.ts': "import { fixture } from '../lib/__mocks__/outbox';",
  });

  it.for(mocks)('$name', async ({ name, places }) => {
    const [{ messages }] = await project.eslint({ [RULE]: 'error' }).lintFiles(name);
    expect(messages.map(({ line, column }) => `${line}:${column}`)).toEqual(places);
  });
});
