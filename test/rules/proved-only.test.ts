import { VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const files = {
  'src/bells.ts': `export class Bell { ring(times: number) {} private wear = 0; private lastTune = ''; }
    export class Carillon extends Bell { override ring(times: number, tune?: string) {} }
    export class Gong { strike(times: number) {} }
    type Rung = { ring: (times: number, tune?: string) => void };
    export const peal = (find: () => unknown) => (find() as Rung).ring(2, 'noon');
    export const sound = (gong: Gong) => { const hard: { strike(times: number, hard: boolean): void } = gong; hard.strike(1, true); };
    export const rest = (gong: Gong) => gong.strike(0);`,
  'src/letters.ts': `export interface Guest { name: string; room: { number: number } }
    export const greet = (key: string, guest: Guest) => String(key.split('.').reduce((at: any, part) => at[part], guest));
    export const roomOf = (guest: Guest) => guest.room?.number;
    export interface Desk { guest(): Guest }
    export const host = (desk: Desk) => roomOf(desk.guest());
    export const copy = (guest: Guest) => ({ name: guest.name });
    export class Archive { files = { count: 0 }; pack() {} }
    export function size(archive: Archive) { try { return archive.files.count; } catch { return -1; } }
    export function seal(archive: Archive) { try { archive.pack(); } catch { return -1; } }
    export interface Line { close(): void }
    export const dial = (make: () => Line) => make();
    export interface Box<T> { value: T } export interface Plug { fit(): void; pull(): void }
    const open = <T,>(given: Box<T> | T) => ('value' in (given as object) ? (given as Box<T>).value : (given as T));
    export const fitAll = (rack: { plugs: Box<Plug>[] }) => rack.plugs.forEach((each) => open(each).fit());
    export const pullOne = (plug: Plug) => plug.pull();`,
};
const header = `${VITEST}\nimport * as bells from '../src/bells'; import * as letters from '../src/letters';`;
const inTest = (body: string) => `it('x', () => { ${body} });`;

ruleCases(
  'no-arity-mismatch',
  'arguments that arrive by a wider type',
  { header, files },
  {
    'which an heir takes': inTest(
      `const ring = vi.fn(); const bell = { ring } as unknown as bells.Bell; bells.peal(Object); expect(ring).toHaveBeenCalledWith(2, 'noon');`,
    ),
    'which the double is seen to get': inTest(
      `const strike = vi.fn(); bells.sound({ strike } as any); expect(strike).toHaveBeenCalledWith(1, true);`,
    ),
    'but no more than that': inTest(
      `const ring = vi.fn(); const bell = { ring } as unknown as bells.Bell; bells.peal(Object); expect(ring).toHaveBeenCalledWith(2, /*!*/'noon', 3);`,
    ),
  },
);

ruleCases(
  'no-nonexistent-member',
  'members that are there on purpose',
  { header, files },
  {
    'data that is read by a computed key': inTest(
      `letters.greet(String(Date.now()), { name: 'a', wave() {} } as any);`,
    ),
    'data that is not': inTest(`letters.copy({ name: 'a', /*!*/wave() {} } as any);`),
    'a getter that proves that nothing reads it': inTest(
      `const guest = { name: 'a' } as any; const get = vi.fn(); Object.defineProperty(guest, 'costly', { get });
     letters.copy(guest); expect(get).not.toHaveBeenCalled();`,
    ),
    'a method that the test calls through a type of its own': `interface FakeLine { close(): void; drop(): void }
    ${inTest(`let lines: FakeLine[] = JSON.parse('[]');
    letters.dial(() => { const line = { close: vi.fn(), drop() {} }; lines.push(line); return line as any; }); lines[0].drop();`)}`,
    'a field that a type of the test’s adds to an emitter': `import { EventEmitter } from 'node:events';
    ${inTest(`const line = new EventEmitter() as EventEmitter & { close: () => void; queued: number };
    line.close = vi.fn(); (line as any).queued = 3; letters.dial(() => line);`)}`,
    'an object that the code takes for another type': inTest(
      `letters.fitAll({ plugs: [{ fit() {}, pull() {} }] } as any);`,
    ),
    'a member that is asserted to be absent': inTest(`expect((new bells.Bell() as any).clapper).toBeUndefined();`),
    'unless it looks like the old name of one': inTest(
      `expect((new bells.Bell() as any)./*!*/lastTunes).toBeUndefined();`,
    ),
  },
);

ruleCases(
  'no-return-mismatch',
  'a field that the code can do without',
  { header, files },
  {
    'is no partner for a stray one': inTest(`letters.host({ guest: vi.fn(() => ({ name: 'a', wing: {} })) } as any);`),
  },
);

ruleCases(
  'no-missing-member',
  'an empty object under a catch',
  { header, files },
  {
    'is broken data where the code wants a field': inTest('letters.size({} as any);'),
    'lacks a method that the code calls': inTest('letters.seal(/*!*/{} as any);'),
    'beside mocks that call each other in a circle': inTest(
      `const a = vi.fn(), b = vi.fn(); a.mockImplementation(Math.random() ? a : b); b.mockImplementation(Math.random() ? a : b); if (Math.random()) a(); letters.seal(/*!*/{} as any);`,
    ),
  },
);
