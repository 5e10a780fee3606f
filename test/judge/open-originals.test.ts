import { describe, expect, it } from 'vitest';
import { createProject } from '../support/project';
import { ruleCases } from '../support/rule-cases';

const header = `import { expect, it, vi } from 'vitest';`;

const GROWING = {
  'a loop over keys': `export class Card { constructor(from) { for (const key of Object.keys(from)) this[key] = from[key]; } flip() {} }`,
  'a callback': `export class Card { load(from) { Object.entries(from).forEach(([key, value]) => { this[key] = value; }); } }`,
  'a second name for this': `export class Card { constructor(from) { const self = this; for (const key in from) self[key] = from[key]; } flip() {} }`,
  'a base class': `class Base { constructor(from) { Object.assign(this, from); } } class Mid extends Base {} export class Card extends Mid { flip() {} }`,
  'a function that is given this': `const copy = (to, from) => { for (const key in from) to[key] = from[key]; };
    export class Card { constructor(from) { copy(this, from); } flip() {} }`,
  "a package's function": `import { extend } from 'no-such-package'; export class Card { constructor(from) { extend(this, from); } flip() {} }`,
  'a static factory': `export class Card { static from(fields) { const card = new this(); return Object.assign(card, fields); } flip() {} }`,
  descriptors: `export class Card { constructor(from) { for (const key in from) Object.defineProperty(this, key, { value: from[key] }); } flip() {} }`,
  reflection: `export class Card { set(key, value) { Reflect.set(this, key, value); } }`,
  'a proxy': `export class Card { constructor() { return new Proxy(this, {}); } flip() {} }`,
  'its prototype': `import { tricks } from 'no-such-package'; export class Card { flip() {} } Object.assign(Card.prototype, tricks);`,
  'a constructor function': `export function Card(from) { this.face = 1; for (const key in from) this[key] = from[key]; }`,
};
const CLOSED = {
  'a comment': `export class Card { /* Object.assign(this, from); this[key] = 1; */ flip() {} }`,
  'a string': `export class Card { flip() { return 'Object.assign(this, from)'; } }`,
  'a computed read': `export class Card { flip(key) { return this[key]; } }`,
  'a copy of this': `export class Card { flip() { return Object.assign({}, this); } }`,
  'a function that only reads this': `const show = (card, key) => card[key]; export class Card { flip(key) { show(this, key); } }`,
  'a bound method': `export class Card { flip(other) { this.flip.call(this, other); } }`,
};
const classes = [...Object.entries(GROWING), ...Object.entries(CLOSED)];

ruleCases(
  'no-nonexistent-member',
  'a class and the members that it does not declare',
  { header, files: Object.fromEntries(classes.map(([, code], index) => [`src/card-${index}.js`, code])) },
  Object.fromEntries(
    classes.map(([name], index) => [
      `${name in GROWING ? 'may get them through' : 'gets none from'} ${name}`,
      `import { Card } from '../src/card-${index}.js';
      vi.spyOn(new Card({}) as any, ${name in GROWING ? '' : '/*!*/'}'shuffle');`,
    ]),
  ),
);

const crate = {
  header: `${header}\nimport { Crate, pack, SIZES, tally } from '../src/crate.js';`,
  files: {
    'src/crate.js': `export const SIZES = { small: 1, large: 2 };
      export class Crate {
        lid = { colour: '' };
        constructor() { this.label = { town: '' }; this.kilos = 0; }
        describe() { return \`\${this.label.town} \${this.lid.colour} \${this.kilos * 2}\`; }
      }
      export function pack(options = { padding: 1 }) { return options.padding * 2; }
      export function tally() { return { count: 1 }; }`,
    'src/lorry.js': `import { SIZES, tally } from './crate.js'; export const room = () => SIZES.large * 2; export const load = () => tally().count * 2;`,
  },
};
const describing = (change: string) =>
  `it('x', () => { const crate: any = new Crate(); ${change}; crate.describe(); });`;

for (const rule of ['no-nonexistent-member', 'no-return-mismatch'])
  ruleCases(rule, 'a type that JavaScript infers from one value', crate, {
    'of an assigned field': describing(`crate.label = { depot: 'N' }`),
    "of a field's initialiser": describing(`crate.lid = { paint: 'red' }`),
    'of a number': describing(`crate.kilos = '3'`),
    "of a parameter's default": `it('x', () => { pack({ straw: 2 } as any); });`,
  });

ruleCases('no-return-mismatch', 'a JavaScript value that is the original itself', crate, {
  'an exported constant': `import { room } from '../src/lorry.js';
    vi.mock('../src/crate.js', () => ({ SIZES: { small: 1, /*!*/big: 2 } })); it('x', () => { room(); });`,
  'a result': `import { load } from '../src/lorry.js';
    vi.mock('../src/crate.js', () => ({ tally: () => ({ /*!*/total: 2 }) })); it('x', () => { load(); });`,
});

const mocking = (path: string, options: string) => `vi.mock('../src/${path}.js', () => ({ default: { ${options} } }));`;

ruleCases(
  'no-nonexistent-member',
  'a flat double of a mixin',
  {
    header,
    files: {
      'src/root.js': `export default { data() { return { depth: 1 }; }, computed: { age() { return 1; } }, methods: { drink() {} } };`,
      'src/stem.js': `import root from './root.js'; export default { extends: root, methods: { bend() {} } };`,
      'src/leaf.js': `import stem from './stem.js'; export default { mixins: [stem], methods: { fall() {} } };`,
      'src/bud.js': `import wild from 'no-such-package'; export default { mixins: [wild], methods: { open() {} } };`,
    },
  },
  {
    'may have what its mixins inherit': mocking('leaf', 'methods: { fall() {}, bend() {}, drink() {} }'),
    'may have a section that only they have': mocking('leaf', 'computed: { age: () => 2 }'),
    'may have anything where one is not known': mocking('bud', 'methods: { wilt() {} }'),
    'may not have what none has': {
      code: mocking('leaf', 'methods: { /*!*/wilt() {} }'),
      says: ['`leaf.methods` has no member `wilt`'],
    },
  },
);

const typings = {
  header,
  compilerOptions: { paths: { '@own/*': ['./src/*'] } },
  files: {
    'src/old.d.ts': `declare module '@own/tide' { export function height(): number }
      declare module 'buoy' { export function bob(): void }
      declare module 'virtual:chart' { export function draw(): void }`,
    'src/tide.js': `export function height() { return 1; } export function isEbbing() { return true; }`,
    'src/pilot.js': `import { zoom } from 'virtual:chart'; export const look = () => zoom();`,
    'src/wind.js': `export const speed = () => 1; export const gust = () => 2;`,
    'src/wind.d.ts': `export function speed(): number;`,
    'node_modules/buoy/package.json': '{ "main": "index.js" }',
    'node_modules/buoy/index.js': `module.exports = require('./lib');`,
  },
};

ruleCases('no-nonexistent-export', 'hand-written typings', typings, {
  'give way to the code behind a declared module': `vi.mock('@own/tide', () => ({ isEbbing: vi.fn(), /*!*/isStill: vi.fn() }));`,
  'give way to the code beside them': `vi.mock('../src/wind', () => ({ gust: vi.fn(), /*!*/lull: vi.fn() }));`,
  'say nothing of a package whose exports are not in sight': `vi.mock('buoy', () => ({ sink: vi.fn() }));`,
  'hold where there is no code': `vi.mock('virtual:chart', () => ({ /*!*/erase: vi.fn() }));`,
});

ruleCases('no-nonexistent-member', 'hand-written typings', typings, {
  'give way to what production code imports': `import * as chart from 'virtual:chart'; vi.spyOn(chart as any, 'zoom');`,
  'give way to the code': {
    code: `import * as tide from '@own/tide'; vi.spyOn(tide as any, 'isEbbing'); vi.spyOn(tide as any, /*!*/'isStill');`,
    says: ['`@own/tide` has no member `isStill`'],
  },
});

const handing = (member: string) => `it('x', () => { hold({ lock: vi.fn(), ${member}: vi.fn() } as any); });`;

ruleCases(
  'no-nonexistent-member',
  'a member that production code names',
  {
    header: `${header}\nimport { hold } from '../src/safe';`,
    files: {
      'src/safe.ts': `export interface Safe { lock(): void } export const hold = (safe: Safe) => safe.lock();`,
      'src/yearly.ts': `import type { Safe } from './safe';
        function oil(part: { grease(): void }) { part.grease(); }
        function relay(thing: any) { weigh(thing); }
        function weigh({ tare }: any) { tare(); }
        class Auditor { private held: any; constructor(safe: Safe) { this.held = safe; } run() { this.held.count(); } }
        export function service(safe: Safe) { oil(safe as any); relay(safe); new Auditor(safe).run(); }
        export const paint = (wall: { brush(): void }, anything: any) => [wall.brush(), anything.sand()];`,
    },
  },
  {
    'exists if a cast leads the original there': handing('grease'),
    'exists if untyped parameters do': handing('tare'),
    'exists if an untyped field does': handing('count'),
    'does not on an unrelated type': handing('/*!*/brush'),
    'does not on an unrelated untyped value': handing('/*!*/sand'),
  },
);

const HANDLES = {
  'a shorthand': `export const spin = vi.fn(); export default vi.fn(() => ({ spin }));`,
  'a field': `export const spin = vi.fn(); export default class { spin = spin; }`,
  'a later export': `const turn = vi.fn(); export default class { spin() { turn(); } } export { turn as spin };`,
  'a prototype': `export const spin = vi.fn(); const Top = vi.fn(); Top.prototype.spin = spin; export default Top;`,
};

ruleCases(
  'no-nonexistent-export',
  'a factory that exports a handle',
  { header, files: { 'src/top.ts': 'export default class Top { spin() {} }' } },
  {
    'is left alone': `vi.mock('../src/top', () => { const spin = vi.fn(); return { default: vi.fn(() => ({ spin })), spin }; });`,
  },
);

describe('a manual mock that exports a handle', () => {
  const mocks = Object.values(HANDLES).flatMap((code, index) => [
    [`src/top-${index}.ts`, 'export default class Top { spin() {} }'],
    [`src/__mocks__/top-${index}.ts`, `${header}\n${code}\nexport const wobble = vi.fn(); wobble.mockReturnValue(1);`],
  ]);
  const project = createProject(Object.fromEntries(mocks));

  it.for(Object.keys(HANDLES).map((name, index) => ({ name, index })))('may use it as $name', async ({ index }) => {
    const [{ messages }] = await project
      .eslint({ 'no-nonexistent-export': 'error' })
      .lintFiles(`src/__mocks__/top-${index}.ts`);
    expect(messages.map(({ message }) => message)).toEqual([expect.stringContaining('`wobble` is not exported')]);
  });
});

const chained = (members: string) => `const loom: any = { ${members} }; hold(loom);`;

ruleCases(
  'no-nonexistent-member',
  'a double that stands for each step of a chain',
  {
    header: `${header}\nimport { hold } from '../src/loom';`,
    files: {
      'src/loom.ts': `interface Cloth { fold(): void } interface Warp { weave(): Cloth }
        export interface Loom { thread(): Warp } export const hold = (loom: Loom) => [loom];`,
    },
  },
  {
    'has their members': chained('thread: vi.fn().mockReturnThis(), weave() { return this; }, fold: vi.fn()'),
    'may name itself': chained('thread: vi.fn(() => loom), weave: vi.fn()'),
    'has no others': chained('thread: vi.fn().mockReturnThis(), /*!*/dye: vi.fn()'),
    'is no chain if it gives nothing': chained('thread: vi.fn(), /*!*/weave: vi.fn()'),
  },
);
