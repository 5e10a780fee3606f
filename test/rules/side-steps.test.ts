import { ruleCases } from '../support/rule-cases';

const harbour = {
  header: `import { beforeEach, expect, it, vi } from 'vitest';
    import * as harbour from '../src/harbour';
    const hands = () => ({ sail: vi.fn(), wave: vi.fn(), grumble: vi.fn() });`,
  files: {
    'src/harbour.ts': `export interface Log { write(line: string): void; tide(): number; close(): void }
      export interface Crew { sail(tide?: number): void; wave(to: string): void; grumble(): void }
      export function depart(log: Log, crew: Crew) {
        try { log.write('leaving'); crew.wave('quay'); crew.grumble(); } catch { crew.grumble(); }
        crew.sail(); }
      export function departQuietly(log: Log, crew: Crew) { crew.sail(); try { log.write('left'); } catch {} }
      function note(log: Log) { try { log.write('leaving'); return; } catch {} }
      export function departByHelper(log: Log, crew: Crew) { note(log); crew.sail(); }
      export function departUnlessLow(log: Log, crew: Crew) { try { if (log.tide() < 1) return; } catch {} crew.sail(); }
      export function departOnTide(log: Log, crew: Crew) { let tide = 0; try { tide = log.tide(); } catch {} crew.sail(tide); }
      export function departAnyhow(log: Log, crew: Crew) { let late = false; try { log.write(''); } catch { late = true; } crew.sail(); return late; }
      export function report(log: Log) { let tide = 0; try { tide = log.tide(); } catch {} return { port: 'Hull', tide }; }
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
const log = (mark: string) => `${mark}{ close: vi.fn() } as any`;
const departing = (how: string, mark: string, assertion = 'expect(crew.sail).toHaveBeenCalled()') =>
  `it('x', () => { const crew = hands(); harbour.${how}(${log(mark)}, crew); ${assertion}; });`;
const reporting = (mark: string, assertion: string) =>
  `it('x', () => { const made = harbour.report(${log(mark)}); ${assertion}; });`;
const opening = (what: string, mark: string, assertion: string) =>
  `let made: harbour.${what}; beforeEach(() => { made = new harbour.${what}(${log(mark)}); }); it('x', () => { ${assertion}; });`;
const MARK = '/*!*/';

ruleCases('no-missing-member', 'a step whose failure is caught', harbour, {
  'is beside the point where the test asserts on what follows it': departing('depart', ''),
  'is so in a function of its own too': departing('departByHelper', ''),
  'is so where the test also asserts on what the catch calls': departing(
    'depart',
    '',
    'expect(crew.sail).toHaveBeenCalled(); expect(crew.grumble).toHaveBeenCalled()',
  ),
  'matters where the test asserts on nothing after it': departing('departQuietly', MARK),
  'matters where the test asserts on a call that is lost': departing(
    'depart',
    MARK,
    'expect(crew.sail).toHaveBeenCalled(); expect(crew.wave).not.toHaveBeenCalled()',
  ),
  'matters where the test expects its very key': departing(
    'depart',
    MARK,
    `expect(crew.sail).toHaveBeenCalled(); expect(crew.wave).toHaveBeenCalledWith('quay')`,
  ),
  'is beside the point where the test asserts on another key': departing(
    'depart',
    '',
    `expect(crew.sail).toHaveBeenCalled(); expect(crew.wave).not.toHaveBeenCalledWith('sea')`,
  ),
  'matters where another test asserts on a lost call': `const book = ${log(MARK)};
    it('x', () => { const crew = hands(); harbour.depart(book, crew); expect(crew.sail).toHaveBeenCalled(); });
    it('y', () => { const crew = hands(); harbour.depart(book, crew); expect(crew.wave).toHaveBeenCalled(); });`,
  'matters where it could have ended the function': departing('departUnlessLow', MARK),
  'matters where its value is passed on': departing('departOnTide', MARK),
  'matters where the catch changes the result': departing('departAnyhow', MARK),
  'is beside the point where it fills a field that the test ignores': reporting('', `expect(made.port).toBe('Hull')`),
  'matters where the test reads that field': reporting(MARK, 'expect(made.tide).toBe(0)'),
  'matters where the test compares that field': reporting(MARK, `expect(made).toEqual({ port: 'Hull', tide: 0 })`),
  'matters where a fixture has that field': reporting(
    MARK,
    `const wanted = { port: 'Hull', tide: 0 }; expect(made).toEqual(wanted)`,
  ),
  "is beside the point as a hook's background work": opening('Office', '', 'expect(made).toBeTruthy()'),
  'matters where the test reads the flag that it sets': opening('Office', MARK, 'expect(made.opened).toBe(false)'),
  'matters where background work stores a value': opening('Gauge', MARK, 'expect(made).toBeTruthy()'),
  'matters as background work that the test itself starts': `it('x', () => { new harbour.Office(${log(MARK)}); });`,
});

ruleCases(
  'no-missing-member',
  "a step whose failure is caught, with when: 'used'",
  { ...harbour, options: { when: 'used' } },
  { 'is reported though it is beside the point': departing('depart', MARK) },
);
