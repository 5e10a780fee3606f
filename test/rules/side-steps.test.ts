import { ruleCases } from '../support/rule-cases';

const harbour = {
  header: `import { beforeEach, expect, it, vi } from 'vitest';
    import * as harbour from '../src/harbour';
    const hands = () => ({ sail: vi.fn(), wave: vi.fn(), grumble: vi.fn() });`,
  files: {
    'src/types.ts': `export interface Log { write(line: string): void; tide(): number; close(): void }
      export interface Crew { sail(tide?: number): void; wave(to: string): void; grumble(): void }`,
    'src/customs.ts': `import type { Crew, Log } from './types';
      export const tally = { cleared: 0 };
      export function clear(log: Log, crew: Crew) {
        try { log.write('leaving'); crew.wave('quay'); crew.grumble(); } catch { crew.grumble(); } }
      export function note(log: Log) { try { log.write('leaving'); return; } catch {} }
      export function count(log: Log) { try { log.write('leaving'); tally.cleared++; } catch {} }
      export function add(log: Log) { try { log.write('leaving'); tally.cleared += 1; } catch {} }
      export function warn(log: Log, crew: Crew) { try { if (log.tide() > 1) return; } catch {} crew.grumble(); }
      export function sound(log: Log) { let tide = 0; try { tide = log.tide(); } catch {} return tide; }
      export function isLate(log: Log) { let late = false; try { log.write(''); } catch { late = true; } return late; }`,
    'src/harbour.ts': `import * as customs from './customs';
      import type { Crew, Log } from './types';
      export { note } from './customs';
      export function departNoting(log: Log, crew: Crew) { try { log.write('leaving'); } catch {} crew.sail(); }
      ${['clear', 'note', 'count', 'add', 'warn', 'sound', 'isLate']
        .map(
          (step) =>
            `export function ${step}AndSail(log: Log, crew: Crew) { (customs.${step} as any)(log, crew); crew.sail(); }`,
        )
        .join('\n')}
      export class Office {
        opened = false;
        constructor(private log: Log) { void this.open(); }
        private async open() { try { this.log.write('open'); this.opened = true; } catch {} }
      }
      export class Gauge {
        level = 0;
        constructor(private log: Log) { void this.start(); }
        private async start() { try { this.measure(); } catch {} }
        private measure() { this.level = this.log.tide(); }
      }`,
  },
};
const MARK = '/*!*/';
const log = (mark: string) => `${mark}{ close: vi.fn() } as any`;
const departing = (how: string, mark: string, assertion = '') =>
  `it('x', () => { const crew = hands(); harbour.${how}(${log(mark)}, crew); expect(crew.sail).toHaveBeenCalled(); ${assertion} });`;
const opening = (what: string, mark: string, assertion: string) =>
  `let made: harbour.${what}; beforeEach(() => { made = new harbour.${what}(${log(mark)}); }); it('x', () => { ${assertion}; });`;

ruleCases('no-missing-member', 'a caught failure in the module under test', harbour, {
  'is reported though the test asserts only on what follows': departing('departNoting', MARK),
  'is reported where the test calls it through a barrel': `it('x', () => { harbour.note(${log(MARK)}); });`,
  'is reported where the test imports its module too': `import '../src/customs'; ${departing('noteAndSail', MARK)}`,
});

ruleCases('no-missing-member', 'a caught failure in another module', harbour, {
  'is beside the point where nothing comes of the step': departing('noteAndSail', ''),
  'is so where the test asserts on what the catch calls': departing(
    'clearAndSail',
    '',
    'expect(crew.grumble).toHaveBeenCalled();',
  ),
  'is so where the test asserts on a lost mock, with another key': departing(
    'clearAndSail',
    '',
    `expect(crew.wave).not.toHaveBeenCalledWith('sea');`,
  ),
  'matters where the test asserts on a call that is lost': departing(
    'clearAndSail',
    MARK,
    'expect(crew.wave).not.toHaveBeenCalled();',
  ),
  'matters where the test expects its very key': departing(
    'clearAndSail',
    MARK,
    `expect(crew.wave).toHaveBeenCalledWith('quay');`,
  ),
  'matters where another test asserts on a lost call': `const book = ${log(MARK)};
    it('x', () => { const crew = hands(); harbour.clearAndSail(book, crew); expect(crew.sail).toHaveBeenCalled(); });
    it('y', () => { const crew = hands(); harbour.clearAndSail(book, crew); expect(crew.wave).toHaveBeenCalled(); });`,
  'matters where it counts something': departing('countAndSail', MARK),
  'matters where it adds a constant to something': departing('addAndSail', MARK),
  'matters where it could have ended its function': departing('warnAndSail', MARK),
  'matters where it gives a value': departing('soundAndSail', MARK),
  'matters where the catch changes the result': departing('isLateAndSail', MARK),
});

ruleCases('no-missing-member', 'a caught failure in background work', harbour, {
  'is beside the point where a hook started it': opening('Office', '', 'expect(made).toBeTruthy()'),
  'matters where the test reads the flag that it sets': opening('Office', MARK, 'expect(made.opened).toBe(false)'),
  'matters where it stores a value': opening('Gauge', MARK, 'expect(made).toBeTruthy()'),
  'matters where the test itself starts it': `it('x', () => { new harbour.Office(${log(MARK)}); });`,
});

ruleCases(
  'no-missing-member',
  "a caught failure, with when: 'used'",
  { ...harbour, options: { when: 'used' } },
  { 'is reported though it is beside the point': departing('noteAndSail', MARK) },
);
