/**
 * `«old¦new»` marks a change. In production code and in a file's name it is the user's; in a test or a helper it is the
 * one that `update` must make. The names in `OWN_WORDS` get each scenario's number, so that all can share one diff.
 */
export interface Scenario {
  name: string;
  files: Record<string, string>;
  /** How the test does before `update`, and after it. */
  outcomes: 'fails, passes' | 'passes, passes' | 'fails, fails';
  left?: RegExp;
  only?: 'vitest' | 'jest';
}

export const OWN_WORDS = /\b(?:heat|warm|cool|vent|frank|stamp|weigh|degrees|celsius)\b/g;

const oven = (members: string) => `export class Oven {\n  ${members}\n}\n`;
const baker = (body: string) => `import type { Oven } from './oven';
export class Baker {
  constructor(private oven: Oven) {}
  async bake() {
    ${body}
  }
}
`;
const test = (code: string) => `import { Baker } from './baker';\nimport { Oven } from './oven';\n${code}\n`;
const RENAMED = {
  'oven.ts': oven('«heat¦warm»(to: number): number { return to + 1; }\n  open(): void {}'),
  'baker.ts': baker('return this.oven.«heat¦warm»(200);'),
};
const REMOVED = { 'oven.ts': oven('«vent(): void {}¦»\n  open(): void {}'), 'baker.ts': baker('this.oven.open();') };

const FRANK = 'export function frank(letter: string): string { return letter.toUpperCase(); }\n';
const WEIGH = 'export function weigh(letter: string): number { return letter.length; }\n';
const counter = (imports: string, result = `frank('a')`) => `${imports}\nexport const send = () => ${result};\n`;
const MOVED = {
  'post.ts': `«${FRANK}¦»${WEIGH}`,
  '«¦franking.ts»': FRANK,
  'counter.ts': counter(
    `«import { frank, weigh } from './post';¦import { frank } from './franking';\nimport { weigh } from './post';»`,
    `frank('a') + weigh('a')`,
  ),
};

export const SCENARIOS: Scenario[] = [
  {
    name: 'a renamed method, in literals, classes, spies, lists, types and assertions',
    outcomes: 'fails, passes',
    files: {
      ...RENAMED,
      'a.test.ts': test(`it('heats', async () => {
  // The heat is on.
  const oven = { «heat¦warm»: vi.fn() };
  oven.«heat¦warm».mockReturnValue(1);
  expect(await new Baker(oven as any).bake()).toBe(1);
  expect(oven['«heat¦warm»']).toHaveBeenCalledWith(200);
});
it('takes a class', async () => {
  class Fake { «heat¦warm»() { return 2; } twice() { return this.«heat¦warm»() * 2; } }
  expect(await new Baker(new Fake() as unknown as Oven).bake()).toBe(2);
  expect(new Fake().twice()).toBe(4);
});
it('spies', async () => {
  const oven = new Oven();
  vi.spyOn(oven, "«heat¦warm»").mockReturnValue(3);
  expect(await new Baker(oven).bake()).toBe(3);
});
it('lists names', async () => {
  const oven = Object.fromEntries(['«heat¦warm»', 'open'].map((name) => [name, vi.fn()]));
  await new Baker(oven as any).bake();
  expect(oven.«heat¦warm»).toHaveBeenCalled();
});
it('has types and variables', async () => {
  const heat = vi.fn(() => 4);
  const oven: { «heat¦warm»: Oven['«heat¦warm»'] } = { «¦warm: »heat };
  const { «heat¦warm»: taken } = oven;
  expect([await new Baker(oven as any).bake(), taken(1)]).toEqual([4, 4]);
});
it('leaves other things of that name', () => {
  const stove = { heat: () => 'heat' };
  expect(stove.heat()).toBe('heat');
});`),
    },
  },
  {
    name: 'a rename in a helper, whose double only its users link',
    outcomes: 'fails, passes',
    files: {
      ...RENAMED,
      'test-utils.ts': 'export const makeOven = (given = {}) => ({ «heat¦warm»: vi.fn(() => 1), ...given });\n',
      'a.test.ts': test(`import { makeOven } from './test-utils';
it('bakes', async () => {
  const oven = makeOven();
  await new Baker(oven as any).bake();
  expect(oven.«heat¦warm»).toHaveBeenCalled();
  expect(await new Baker(makeOven({ «heat¦warm»: () => 2 }) as any).bake()).toBe(2);
});`),
    },
  },
  {
    name: 'a renamed field, in results, expected arguments and expected values',
    outcomes: 'fails, passes',
    files: {
      'oven.ts': `export interface Reading { «degrees¦celsius»: number; at: string }
export interface Oven { read(): Reading; log(reading: Reading): void }`,
      'baker.ts': baker(
        'const reading = this.oven.read(); this.oven.log(reading); return { reading, hot: reading.«degrees¦celsius» > 9 };',
      ),
      'a.test.ts': test(`it('reads', async () => {
  const oven = { read: vi.fn().mockReturnValue({ «degrees¦celsius»: 10, at: 'degrees' }), log: vi.fn() };
  const result = await new Baker(oven as any).bake();
  expect(oven.log).toHaveBeenCalledWith(expect.objectContaining({ «degrees¦celsius»: 10 }));
  expect(result).toEqual({ reading: { «degrees¦celsius»: 10, at: 'degrees' }, hot: true });
  expect(result.reading).toHaveProperty('«degrees¦celsius»', 10);
});`),
    },
  },
  {
    name: 'a renamed export, in a factory, an import and a spy',
    outcomes: 'fails, passes',
    files: {
      'post.ts': FRANK.replace('frank', '«frank¦stamp»'),
      'counter.ts': counter(`import { «frank¦stamp» } from './post';`, `«frank¦stamp»('a')`),
      'a.test.ts': `import { send } from './counter';
import { «frank¦stamp» } from './post';
import * as post from './post';
vi.mock('./post', () => ({ __esModule: true, «frank¦stamp»: vi.fn() }));
it('sends', () => {
  vi.mocked(«frank¦stamp»).mockReturnValue('x');
  expect(send()).toBe('x');
  expect(vi.spyOn(post, '«frank¦stamp»')).toHaveBeenCalled();
  expect(Object.keys({ frank«¦: stamp» })).toEqual(['frank']);
});
`,
    },
  },
  {
    name: 'a moved file with a renamed export, and its manual mock',
    outcomes: 'fails, passes',
    files: {
      '«post¦mail/office».ts': FRANK.replace('frank', '«frank¦stamp»') + WEIGH,
      '«¦mail/»__mocks__/«post¦office».ts': `export const «frank¦stamp» = vi.fn(() => 'x');\n`,
      'counter.ts': counter(`import { «frank¦stamp» } from './«post¦mail/office»';`, `«frank¦stamp»('a')`),
      'a.test.ts': `import { send } from './counter';
vi.mock("./«post¦mail/office»");
it('sends', () => expect(send()).toBe('x'));
`,
    },
  },
  {
    name: 'a moved export, whose stub goes to a new mock',
    outcomes: 'fails, passes',
    files: {
      ...MOVED,
      'a.test.ts': `import { send } from './counter'
import { «frank, ¦»weigh } from './post'«¦\nimport { frank } from './franking'»
vi.mock('./post', () => ({«\n  frank: vi.fn(() => 'x'),¦»
  weigh: vi.fn(() => 2),
}))«¦\nvi.mock('./franking', () => ({\n  frank: vi.fn(() => 'x'),\n}))»
it('sends', () => {
  expect(send()).toBe('x2')
  expect([frank, weigh].map((each) => vi.mocked(each).mock.calls)).toEqual([[['a']], [['a']]])
})
`,
    },
  },
  {
    name: 'a moved export under an automatic mock',
    outcomes: 'fails, passes',
    files: {
      ...MOVED,
      'a.test.ts': `import { send } from './counter';
import * as post from './post';«¦\nimport * as frankingModule from './franking';»
vi.mock('./post');«¦\nvi.mock('./franking');»
it('sends', () => {
  vi.mocked(«post¦frankingModule».frank).mockReturnValue('x');
  vi.mocked(post).weigh.mockReturnValue(2);
  expect(send()).toBe('x2');
});
`,
    },
  },
  ...(['vitest', 'jest'] as const).map((only): Scenario => {
    const factory =
      only === 'jest'
        ? `() => ({ ...jest.requireActual<object>('./scales')`
        : 'async (importOriginal) => ({ ...(await importOriginal<object>())';
    return {
      name: 'an export that moves in with others, which stay real',
      only,
      outcomes: 'fails, passes',
      files: {
        'post.ts': `«${FRANK}¦»export const open = true;`,
        'scales.ts': `${WEIGH}«¦${FRANK}»`,
        'counter.ts': counter(
          `«import { frank } from './post';\nimport { weigh }¦import { frank, weigh }» from './scales';`,
          `frank('a') + weigh('abc')`,
        ),
        'a.test.ts': `import { send } from './counter';
«vi.mock('./post', () => (¦vi.mock('./scales', ${factory},»«{¦» frank: () => 'x' }));
it('sends', () => expect(send()).toBe('x3'));
`,
      },
    };
  }),
  {
    name: 'a removed method, in entries and in statements',
    outcomes: 'fails, passes',
    files: {
      ...REMOVED,
      'a.test.ts': test(`it('bakes', async () => {
  const oven = { open: vi.fn()«, vent: vi.fn()¦» }
  // Quietly.«\n  oven.vent.mockReturnValue(undefined)¦»
  ;[1].forEach(() => oven.open())
  await new Baker(oven as any).bake()
})
it('spies', async () => {«\n  vi.spyOn(Oven.prototype, 'vent').mockImplementation(() => {})¦»
  await new Baker(new Oven()).bake()
})`),
    },
  },
  {
    name: 'a removed method that the test asserts on',
    outcomes: 'passes, passes',
    left: /`vent` is gone.* uses it or asserts on it/,
    files: {
      ...REMOVED,
      'a.test.ts': test(`it('bakes', async () => {
  const oven = { open: vi.fn(), vent: vi.fn() };
  await new Baker(oven as any).bake();
  expect(oven.vent).not.toHaveBeenCalled();
});`),
    },
  },
  {
    name: 'an emptied factory that still keeps its module from loading',
    outcomes: 'passes, passes',
    files: {
      'post.ts': `«${FRANK}¦»${WEIGH}throw new Error('No post today.');`,
      'counter.ts': counter(`import './post';`, '1'),
      'a.test.ts': `import { send } from './counter';
vi.mock('./post', () => ({« frank: vi.fn() ¦»}));
it('sends', () => expect(send()).toBe(1));
`,
    },
  },
  {
    name: 'the mock of a deleted file',
    outcomes: 'fails, passes',
    only: 'jest',
    files: {
      '«post.ts¦»': 'export const frank = () => [Date.now()];',
      'counter.ts': counter(`«import './post';¦»`, '1'),
      'a.test.ts': `import { send } from './counter';
«vi.mock('./post', () => ({ frank: vi.fn() }));\n¦»it('sends', () => expect(send()).toBe(1));
`,
    },
  },
  {
    name: 'new calls whose results are not used',
    outcomes: 'fails, passes',
    files: {
      'oven.ts': oven('open(): void {}\n  vent(): number { return 1; }\n  async cool(): Promise<void> {}'),
      'baker.ts': baker('this.oven.open();«¦ this.oven.vent(); this.oven.cool().catch(() => {});»'),
      'a.test.ts': test(`it('bakes', async () => {
  await new Baker({
    open: vi.fn()«¦,» // First.«¦\n    vent: vi.fn(),\n    cool: vi.fn().mockResolvedValue(undefined)»
  } as any).bake();
  class Fake {
    open() {}«¦\n    vent() {}\n    async cool() {}»
  }
  await new Baker(new Fake() as any).bake();
});`),
    },
  },
  {
    name: 'a new call of an export, through code that has not changed',
    outcomes: 'fails, passes',
    files: {
      'post.ts': FRANK + WEIGH,
      'scales.ts': `import { weigh } from './post';\nexport function check() { weigh('a'); }`,
      'counter.ts': `import { frank } from './post';\nimport { check } from './scales';
export function send() { «¦check(); »return frank('a'); }`,
      'a.test.ts': `import { send } from './counter';
vi.mock('./post', () => ({ frank: vi.fn(() => 'x')«¦, weigh: vi.fn()» }));
it('sends', () => expect(send()).toBe('x'));
`,
    },
  },
  {
    name: 'a new call whose result is used',
    outcomes: 'fails, fails',
    left: /baker\.ts:5 now uses the result of `vent`/,
    files: {
      'oven.ts': oven('open(): void {}\n  vent(): number { return 1; }'),
      'baker.ts': baker('this.oven.open();«¦ return this.oven.vent() + 1;»'),
      'a.test.ts': test(`it('bakes', async () => { await new Baker({ open: vi.fn() } as any).bake(); });`),
    },
  },
  {
    name: 'a method that became async',
    outcomes: 'fails, passes',
    files: {
      'oven.ts': oven('«¦async »heat(): «number¦Promise<number>» { return 1; }'),
      'baker.ts': baker('return «this.oven.heat() + 1¦this.oven.heat().then((each) => each + 1)»;'),
      'a.test.ts': test(`const bake = (oven: unknown) => new Baker(oven as Oven).bake();
it('bakes', async () => {
  const oven = new Oven();
  vi.spyOn(oven, 'heat').«mockReturnValueOnce¦mockResolvedValueOnce»(1);
  class Fake { «¦async »heat(): «number¦Promise<number>» { return 4; } }
  const doubles = [
    await new Baker(oven).bake(),
    await bake({ heat: vi.fn().«mockReturnValue¦mockResolvedValue»(2) }),
    await bake({ heat: vi.fn(«¦async »() => 3) }),
    await bake(new Fake()),
  ];
  expect(doubles).toEqual([2, 3, 4, 5]);
});`),
    },
  },
  {
    name: 'a method that another, unlike one replaced',
    outcomes: 'fails, fails',
    left: /does not show whether it became `cool`/,
    files: {
      'oven.ts': oven(
        '«heat(): number { return Math.max(180, Date.now()); }¦cool(): number { for (const each of [1, 2]) if (each) throw each; }»',
      ),
      'baker.ts': baker('return this.oven.«heat¦cool»() + 1;'),
      'a.test.ts': test(`it('bakes', async () => { await new Baker({ heat: () => 1 } as any).bake(); });`),
    },
  },
  {
    name: 'a double that the test also reads by a way that cannot be followed',
    outcomes: 'passes, passes',
    left: /It stays here, since .*a\.test\.ts:\d+ may depend on its `heat`/,
    files: {
      ...RENAMED,
      'a.test.ts': test(`it('makes a baker', () => {
  const oven = { heat: vi.fn() };
  new Baker(oven as any);
  expect(new Map<string, any>([['a', oven]]).get('a').heat).not.toHaveBeenCalled();
});`),
    },
  },
  {
    name: 'a double that also stands for a type which kept the name',
    outcomes: 'passes, passes',
    left: /also stands for another type/,
    files: {
      ...RENAMED,
      'hob.ts': 'export const boil = (hob: { heat(): number }) => hob.heat();',
      'a.test.ts': test(`import { boil } from './hob';
it('boils', () => {
  const both = { heat: () => 1 };
  new Baker(both as any);
  expect(boil(both)).toBe(1);
});`),
    },
  },
];
