import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { explainLine } from '../../src/judge/explanation';
import { liftingOption, REASONS, type Lifts, type Reason } from '../../src/judge/reasons';
import { reasonsAgainst, upheld, verdict } from '../../src/judge/verdict';
import { Model } from '../../src/link/model';
import { projectOf } from '../../src/program/project';
import { typedFileOf } from '../../src/program/typed-file';
import { createProject, repository } from '../support/project';

const production = {
  'src/mill.ts': `export enum Grain { Rye = 'rye', Oat = 'oat' }
    export interface Sack { kilos: number; label: string }
    export interface Wheel {
      turn(times: number): void; stop(): void; speed(): number; sack(): Sack; grain(): Grain; load(sack: Sack): void;
      day(): 'mon' | 'tue' | 'wed' | 'thu' | 'fri'; weigh(): Promise<number>;
    }
    export class Sail { unfurl() {} async reef() {} }
    export class StormSail extends Sail { lash() {} }
    export class Hopper { fill() {} constructor(from: object) { Object.assign(this, from); } }
    export class Sieve { shake() {} }
    export interface Chute { open(): void; shut(): void }
    export const hold = (wheel: Wheel) => { wheel.stop; };
    export const hoist = (sail: Sail) => { sail.unfurl; };
    export const sift = (sieve: Sieve) => { (sieve as any).rattle?.(); };
    export const pour = (chute: Chute) => chute.open();
    export const isMonday = (wheel: Wheel) => wheel.day() === 'mon';
    export const pace = (wheel: Wheel) => (typeof wheel.speed() === 'number' ? 1 : 0);
    export const halt = (wheel: Wheel) => { if (Math.random() > 0.5) wheel.stop(); };
    export function brake(wheel?: Wheel) { try { wheel?.stop(); } catch {} }
    export const spin = (wheel: Wheel) => [1, 2].forEach(wheel.turn);
    export const grind = (kilos: number) => kilos * 2;
    export const stack = (sack: Sack) => 1;
    export const batch = (kilos: number) => grind(kilos);
    export const onWind = (on: (gust: () => void) => void, wheel: Wheel) => on(() => wheel.stop());
    export const inLull = (run: <T>(work: () => T) => T, wheel: Wheel) => run(() => wheel.stop());
    type Crank<T> = { wind: T extends true ? (a: 1, b: 2) => void : (a: 1) => void };
    export declare function crankOf<T>(isDouble: T): Crank<T[] extends true[] ? true : false>;`,
  'src/miller.ts': `import { grind } from './mill'; export const work = () => grind(1);`,
  'src/tools.ts': `import type { Wheel } from './mill';
    const poke = (things: any[]) => things[0].creak();
    export const inspect = (wheel: Wheel) => poke([wheel]);`,
  'src/old.js': `export class Bin { constructor() { this.tag = { town: '' }; } empty() {} }`,
  'src/base.js': `export default { methods: { oil() {} } };`,
  'src/gear.js': `import base from './base.js'; export default { mixins: [base], methods: { mesh() {} } };`,
  'src/belt.js': `export const tighten = () => 1; export const loosen = () => 2;`,
  'src/belt.d.ts': `export function tighten(): number;`,
  'tests/helper.ts': `import { vi } from 'vitest'; import { inspect } from '../src/tools'; import type { Wheel } from '../src/mill';
    export const shared = { sack: () => ({ kilos: 1, extra: 1 }), creak: vi.fn() } as unknown as Wheel;
    export const later = () => inspect(shared);
    export const both = { shut: vi.fn() } as unknown as Wheel;`,
  'tests/chute.test.ts': `import { pour } from '../src/mill'; import { both } from './helper'; pour(both as any);`,
  'tests/stubs.ts': `export const stubs = { stop(hard?: boolean) {} };`,
  // More users than are interpreted for one helper.
  ...Object.fromEntries(
    [1, 2, 3, 4, 5, 6, 7].map((n) => [`tests/user-${n}.test.ts`, `import { shared } from './helper'; void shared;`]),
  ),
};
const HEADER = `import { expect, it, vi } from 'vitest'; import * as mill from '../src/mill'; import { inspect } from '../src/tools';\n`;
const test = (body: string) => `it('x', () => { ${body}; });`;
const holding = (members: string, use = 'hold') => test(`mill.${use}({ ${members} } as any)`);

/** For each reason, a line on which it is the only one, or a place in the helper. */
const CASES: Record<Reason, string | { helperLine: number; options: Lifts } | { code: string; options: Lifts }> = {
  'unknown-original': `const loose = vi.fn();`,
  'computed-members': `vi.spyOn(new mill.Hopper({}) as any, 'drain');`,
  'inferred-shape': `import { Bin } from '../src/old.js'; (new Bin() as any).tag = { print() {} };`,
  'inherited-option': `vi.mock('../src/gear.js', () => ({ default: { methods: { oil() {} } } }));`,
  'hand-written-typings': `vi.mock('../src/belt', () => ({ loosen: vi.fn() }));`,
  'library-typings': `vi.spyOn(new Map() as any, 'sweep');`,
  'subtype-has-it': holding('lash: vi.fn()', 'hoist'),
  'production-has-it': `vi.spyOn(new mill.Sieve() as any, 'rattle');`,
  'test-type': {
    options: { unread: true },
    code: `interface View { at: number } ${test('mill.hold({ stop() {} } as any); void ({ at: 1, to: 2 } as View)')}`,
  },
  fits: holding('stop: vi.fn()'),
  'other-role': { helperLine: 4, options: {} },
  bookkeeping: test(`const wheel = { stop() {}, reset() {} }; mill.hold(wheel as any); wheel.reset()`),
  'unchecked-call': test(
    `const turn = vi.fn(); mill.spin({ turn } as any); expect(turn).toHaveBeenCalledWith(1, 0, [1, 2])`,
  ),
  'used-as-it-is': test(`inspect({ creak: vi.fn() } as any)`),
  'leaves-the-test': test(`const stop = vi.fn(); mill.hold({ stop } as any); expect(stop).not.toHaveBeenCalled()`),
  'may-take-effect': `import { work } from '../src/miller'; vi.mock('../src/mill', async (real) => ({ ...(await real<object>()), grind: () => 1 })); ${test('mill.batch(1); work()')}`,
  'deferred-callback': test(
    `const stop = vi.fn(); mill.onWind(vi.fn(), { stop } as any); expect(stop).not.toHaveBeenCalled()`,
  ),
  'withheld-callback': test(
    `const stop = vi.fn(); mill.inLull(vi.fn().mockReturnValue(0), { stop } as any); expect(stop).not.toHaveBeenCalled()`,
  ),
  'undone-for-some': `import { beforeEach, describe } from 'vitest'; const speed = vi.fn().mockReturnValue(1); describe('d', () => { beforeEach(() => { vi.resetAllMocks(); }); ${holding('speed', 'pace')} });`,
  'served-first-test': `import { afterEach } from 'vitest'; const speed = vi.fn().mockReturnValue(1); afterEach(() => { vi.resetAllMocks(); }); ${holding('speed', 'pace').repeat(2)}`,
  copes: holding(`speed: () => 'fast'`, 'pace'),
  incomplete: { helperLine: 2, options: { unread: true } },
  'may-be-used': { helperLine: 2, options: {} },
  unread: holding(`speed: () => 'fast'`),
  'possible-use': holding('turn: vi.fn()', 'halt'),
  'unused-part': `class Half implements mill.Chute { open() {} }`,
  nullish: holding('speed: () => null'),
  'plain-for-promise': holding('weigh: () => 1'),
  'result-for-void': holding('stop: () => 1'),
  'enum-literal': holding(`grain: () => 'rye'`),
  'throw-for-rejection': holding('reef() { throw new Error(); }', 'hoist'),
  'reported-elsewhere': holding('opne: vi.fn()', 'pour'),
  underscore: holding('_peek: vi.fn()'),
  'plain-record': `declare const sack: mill.Sack; (sack as any).dust = 1;`,
  'loose-input': { code: test(`mill.stack({ kilos: 1, dust: 1 } as any)`), options: { unread: true } },
  'absence-allowed': holding('turn: vi.fn()', 'brake'),
  'own-member': `class Slide { open() {} shut() {} polish() {} } ${test('mill.pour(new Slide())')}`,
  'on-purpose': test(`expect(() => (mill.grind as any)()).toThrow()`),
  'mocked-callee': `vi.mock('../src/mill'); ${test('(mill.grind as any)()')}`,
  'conditional-signature': test(`(mill.crankOf(Math.random() > 0) as any).wind(1, 2)`),
  'idle-parameter': `import { stubs } from './stubs'; ${test('mill.hold(stubs as any)')}`,
  'wide-choice': holding(`day: () => 'any'`, 'isMonday'),
  'undefined-key': test(
    `const load = vi.fn(); mill.hold({ load } as any); expect(load).not.toHaveBeenCalledWith({ kilos: 1, dust: undefined })`,
  ),
};
const STALE = holding('open: vi.fn(), slam: vi.fn()', 'pour');

const fileOf = (reason: string) => `tests/${reason}.test.ts`;
const project = createProject({
  ...production,
  ...Object.fromEntries(
    Object.entries({ ...CASES, stale: STALE }).flatMap(([reason, given]) =>
      typeof given === 'string' || 'code' in given
        ? [[fileOf(reason), HEADER + (typeof given === 'string' ? given : given.code)]]
        : [],
    ),
  ),
});

function explain(file: string, line: number, lifts?: Lifts) {
  const options = { cwd: project.root, aliases: {} };
  const fileName = path.join(project.root, file);
  const text = fs.readFileSync(fileName, 'utf8');
  const { program, sourceFile } = typedFileOf({ ...options, fileName, text, parserProgram: undefined });
  return explainLine(new Model(projectOf(program, options), sourceFile), line, lifts);
}

/** The reasons for each silence on a case's line, and an empty text for each report. */
function outcomesOf(reason: Reason, more: Lifts = {}): string[] {
  const given = CASES[reason];
  const options = { ...(typeof given === 'string' ? {} : given.options), ...more };
  const isHelper = typeof given !== 'string' && 'helperLine' in given;
  const doubles = isHelper
    ? explain('tests/helper.ts', given.helperLine, options)
    : explain(fileOf(reason), 2, options);
  return doubles.flatMap(
    ({ silence, verdicts }) =>
      silence?.reason ?? verdicts.map(({ silences }) => silences.map((each) => each.reason).join()),
  );
}

const reasons = Object.keys(REASONS) as Reason[];

describe('a reason for silence', () => {
  it.for(reasons)('%s is the only one in its case', (reason) => {
    expect(outcomesOf(reason)).toContain(reason);
  });

  it.for(reasons.filter(liftingOption))('%s gives way to its option', (reason) => {
    expect(outcomesOf(reason)).not.toContain('');
    expect(outcomesOf(reason, { [liftingOption(reason)!]: true })).toContain('');
  });

  it('is listed in the docs, in its own words', () => {
    const page = fs.readFileSync(path.join(repository, 'docs/reasons.md'), 'utf8');
    const rows = [...page.matchAll(/^\| `([\w-]+)` +\| (.+?) +\|/gm)].map(([, name, text]) => [name, text]);
    expect(Object.fromEntries(rows)).toEqual(REASONS);
  });
});

describe('a verdict', () => {
  const about = {} as never;

  it('is upheld only if no ground holds', () => {
    const found = [
      verdict(about, '', { copes: () => false }, () => 'reported'),
      verdict(about, '', { copes: () => false, bookkeeping: () => true }, () => 'silent'),
    ];
    expect(upheld(found)).toEqual(['reported']);
  });

  it('asks each ground once, and none past the first that holds', () => {
    const asked: string[] = [];
    const found = verdict(about, '', { unread: () => asked.push('unread'), copes: () => asked.push('copes') }, () => 1);
    upheld([found, found]);
    expect(asked).toEqual(['unread']);
    expect([...reasonsAgainst(found)]).toEqual(['unread', 'copes']);
  });
});

it('explains a report with the original, the link and the uses', () => {
  const [double] = explain(fileOf('stale'), 2);
  expect(double).toMatchObject({
    originals: [{ name: 'Chute', via: 'argument', linkedAt: 'tests/stale.test.ts:2', isKnown: true }],
    uses: expect.arrayContaining([expect.objectContaining({ kind: 'reads', detail: 'open', sure: true })]),
    verdicts: [{ rule: 'no-nonexistent-member', claim: 'The original has no `slam`.', silences: [] }],
  });
});
