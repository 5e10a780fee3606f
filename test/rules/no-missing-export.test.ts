import { ruleCases } from '../support/rule-cases';

// What must fail is confirmed against the runners in test/runners. These cases cover the rest.
const RULE = 'no-missing-export';
const header =
  "import { beforeEach, it, vi } from 'vitest';\nimport { jest } from '@jest/globals';\nimport { mock } from 'node:test';";
const files = {
  'lib/clock.ts': `
    export const now = (): number => 1;
    export const zone = (): string => 'UTC';
    export const NAME = 'it\\'s "late"', LIMIT = 3, ZONES = ['UTC'];
    export const settings = { slow: true };
    export class Clock { private ticks = 0; }`,
  'lib/eager.ts': "import { now, zone } from './clock.js';\n\nexport const label = zone() + now();",
  'lib/lazy.ts': "import { zone } from './clock.js';\nexport const label = () => zone();",
  'lib/outer.ts': "import { label } from './lazy.js';\nexport const title = () => label();",
  'lib/greedy.ts':
    "import { NAME, LIMIT, ZONES, settings, Clock } from './clock.js';\nexport const all = [NAME, LIMIT, ZONES, settings, Clock];",
  'lib/legacy.cjs':
    "const { zone } = require('./clock');\nconst clock = require('./clock');\nzone();\nnew clock.Clock();",
  'lib/untyped.js': "import { connect } from 'not-installed';\nconnect();",
  'lib/ring-a.ts':
    "import './ring-b.js';\nimport './eager.js';\nexport * from './ring-b.js';\nfunction spin(): void { spin(); }\nspin();",
  'lib/ring-b.ts': "import './ring-a.js';\nexport * from './ring-a.js';",
  'lib/view.tsx': "import { Clock, zone } from './clock.js';\nexport const view = [<Clock />, <zone />];",
  'lib/pace.ts': 'export const enum Pace { Slow }',
  'lib/paced.ts': "import { Pace } from './pace.js';\nexport const pace = Pace.Slow;",
  'tests/factories.ts': 'export const clockDouble = () => ({ now: () => 7 });',
};
const EAGER = "import '../lib/eager.js';\n";
const LACKING = "vi.mock(/*!*/'../lib/clock.js', () => ({ now: () => 7 }));";
const SOUND = LACKING.replace('/*!*/', '');

ruleCases(
  RULE,
  'while modules load',
  { header, files },
  {
    'names the place, and adds the key': {
      code: EAGER + LACKING,
      says: ['The mock of `../lib/clock.js` lacks `zone`, which `lib/eager.ts:3` uses while it loads.'],
      suggests: ['({ now: () => 7, zone: vi.fn() })'],
    },
    'adds a value of the right kind, also where the factory is type-checked': {
      code: `import '../lib/greedy.js';\nvi.mock(import(${'/*!*/'.repeat(5)}'../lib/clock.js'), () => ({}));`,
      suggests: [
        `{ NAME: 'it\\'s "late"' as const }`,
        '{ LIMIT: 3 as const }',
        '{ ZONES: [] }',
        '{ settings: {} as never }',
        '{ Clock: class {} as never }',
      ],
    },
    'keeps the layout and the comments': {
      code: `${EAGER}jest.mock(/*!*/'../lib/clock', () => ({\n  now: () => 7, // fixed\n}));`,
      suggests: ['zone: jest.fn()'],
    },
    'with node:test': {
      code: "mock.module(/*!*/'../lib/clock.js', { namedExports: { now: () => 7 } });\nawait import('../lib/lazy.js');",
      says: ['which `lib/lazy.ts:1` imports'],
      suggests: ['zone: mock.fn()'],
    },
    'with a factory in another file, which gets no suggestion': {
      code: `${EAGER}import { clockDouble } from './factories';\nvi.mock(/*!*/'../lib/clock.js', () => clockDouble());`,
      suggests: [],
    },
    'through require on Jest': {
      code: "jest.mock(/*!*//*!*/'../lib/clock', () => ({}));\nrequire('../lib/legacy.cjs');",
      says: ['`zone`', '`Clock`'],
    },
    'not through require on Vitest': `${SOUND}\nrequire('../lib/legacy.cjs');`,
    'for a package without typings': "import '../lib/untyped.js';\nvi.mock(/*!*/'not-installed', () => ({}));",
    'in a component, but not in a tag of the same name': {
      code: `import '../lib/view.js';\n${LACKING}`,
      says: ['`Clock`'],
    },
    'through cycles': `import '../lib/ring-a.js';\n${LACKING}`,
    'in the test file itself': `import { zone } from '../lib/clock.js';\nconst stub = vi.mocked(zone);\n${LACKING}`,
    'through a module whose mock loads the original': `${EAGER}${LACKING}\nvi.mock('../lib/eager.js', async (original) => ({ ...(await original<object>()) }));`,
    'after a mock in a hook': `beforeEach(() => { ${LACKING.replace('mock', 'doMock')} });\nit('a', async () => { await import('../lib/eager.js'); });`,
    'only under the mock that is in force': `
    it('a', async () => { vi.resetModules(); ${LACKING.replace('mock', 'doMock')} await import('../lib/eager.js'); });
    it('b', async () => { vi.resetModules(); ${SOUND.replace('mock', 'doMock')} await import('../lib/lazy.js'); });
    it('c', async () => { ${SOUND.replace('mock', 'doMock')} vi.doUnmock('../lib/clock.js'); await import('../lib/eager.js'); });`,
    'not for a module that the test never loads': SOUND,
    'not for a use that waits for a call': `import '../lib/lazy.js';\n${SOUND}`,
    'not where the keys cannot be listed': `${EAGER}
    declare const more: any, key: string;
    vi.mock('../lib/clock.js', () => ({ now: () => 7, ...more }));`,
    'not for an object that code fills': `${EAGER}vi.mock('../lib/clock.js', () => {
    const double: Record<string, unknown> = {};
    for (const name of ['now', 'zone']) double[name] = vi.fn();
    return double;
  });`,
    'not for a library’s deep mock': `${EAGER}import { mockDeep } from 'vitest-mock-extended';
      vi.mock('../lib/clock.js', () => mockDeep<typeof import('../lib/clock.js')>());`,
    'not for a library’s mock that is given some members': `${EAGER}import { mock as proxy } from 'vitest-mock-extended';
      vi.mock('../lib/clock.js', () => proxy<typeof import('../lib/clock.js')>({ now: () => 7 }));`,
    'not for a const enum, whose values are written in place':
      "import '../lib/paced.js';\njest.mock('../lib/pace', () => ({}));",
    'not for a proxy': `${EAGER}vi.mock('../lib/clock.js', () => new Proxy({}, { get: () => vi.fn() }));`,
    'not where the original is spread': `${EAGER}vi.mock('../lib/clock.js', async (original) => ({ ...(await original<object>()) }));`,
  },
);

ruleCases(
  RULE,
  "with when: 'used'",
  { header, files, options: { when: 'used' } },
  {
    'any use by a module that the test imports': {
      code: `import '../lib/lazy.js';\n${LACKING}`,
      says: ['lacks `zone`, which `lib/lazy.ts:2` uses.'],
    },
    'once, if it is also needed while loading': {
      code: `import '../lib/lazy.js';\n${EAGER}${LACKING}`,
      says: ['while it loads'],
    },
    'not by a module further away': `import '../lib/outer.js';\n${SOUND}`,
    'not by a module that is mocked': `import '../lib/lazy.js';\n${SOUND}\nvi.mock('../lib/lazy.js');`,
    'not for an export that the test assigns': `import '../lib/lazy.js';\nimport * as clock from '../lib/clock.js';\n${SOUND}\nit('a', () => { (clock as any).zone = vi.fn(); });`,
  },
);
