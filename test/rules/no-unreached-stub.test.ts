import { ruleCases } from '../support/rule-cases';

const files = {
  'src/rates.ts': `export function base() { return 1; } export function net() { return base(); } export function gross() { return 2; }`,
  'src/till.ts': `import * as rates from './rates'; import { Drawer } from './drawer';
    export const price = () => rates.net();
    export const change = (drawer: Drawer) => (Math.random() ? drawer.coins() : 0);
    export const pick = (drawer: Drawer, name: 'notes') => drawer[name]();`,
  'src/drawer.ts': `export class Drawer { coins() { return 1; } float() { return 2; } notes() { return 3; } }`,
};
const header = `import { expect, it, vi } from 'vitest'; import sinon from 'sinon';
import * as rates from '../src/rates'; import { Drawer } from '../src/drawer'; import { change, pick, price } from '../src/till';
const drawer = new Drawer();`;
const test = (body: string) => `it('x', () => { ${body} });`;

ruleCases(
  'no-unreached-stub',
  'stubs with a result',
  { header, files },
  {
    'a method that nothing calls': test(`vi.spyOn(drawer, /*!*/'float').mockReturnValue(1); change(drawer);`),
    'an export that nothing calls': test(`sinon.stub(rates, /*!*/'gross').returns(1); price();`),
    'an export that only its own module calls': test(`vi.spyOn(rates, /*!*/'base').mockReturnValue(1); price();`),
    'an export that the code calls': test(`sinon.stub(rates, 'net').returns(1); price();`),
    'a method that the code may call': test(`vi.spyOn(drawer, 'coins').mockReturnValue(1); change(drawer);`),
    'a method that only other code calls': test(`vi.spyOn(drawer, /*!*/'coins').mockReturnValue(1); price();`),
    'a method that is called by a computed name': test(
      `vi.spyOn(drawer, 'notes').mockReturnValue(1); pick(drawer, 'notes');`,
    ),
    'one that must not be called': test(
      `const float = vi.spyOn(drawer, 'float').mockReturnValue(1); change(drawer); expect(float).not.toHaveBeenCalled();`,
    ),
    'a spy with no result': test(`vi.spyOn(drawer, 'float'); change(drawer);`),
    'a global': test(`vi.spyOn(Date, 'now').mockReturnValue(1); price();`),
  },
);

ruleCases(
  'no-unreached-stub',
  'functions that others name',
  {
    header: `import { it, vi } from 'vitest'; import * as cache from '../src/cache'; import * as shop from '../src/shop';`,
    files: {
      'src/remote.ts': `export function load() { return 1; }`,
      'src/cache.ts': `import * as remote from './remote';
        export function load() { return remote.load(); } export function warm() { return load(); }`,
      'src/plugins.ts': `export function start(name: string) { return require('./' + name).start(); }`,
      'src/audit.ts': `import { load } from './cache'; export function audit() { return load(); }`,
      'src/shop.ts': `import { audit } from './audit'; import { warm } from './cache';
        export function open() { return warm(); } export function close() { return audit(); }`,
    },
  },
  {
    'a namesake, and a caller that no test leads to': `it('close', () => { vi.spyOn(cache, /*!*/'load').mockReturnValue(2); shop.open(); });`,
    'a caller that is loaded by a computed path': `import { start } from '../src/plugins';
      it('x', () => { vi.spyOn(cache, 'load').mockReturnValue(2); start(process.argv[2]); });`,
    'a caller that the test hands to something unknown': `declare const later: any;
      it('x', () => { vi.spyOn(cache, 'load').mockReturnValue(2); shop.open(); later({ a: { b: { c: shop.close } } }); });`,
  },
);

ruleCases(
  'no-unreached-stub',
  'results that the code goes past',
  {
    header: `import { beforeEach, describe, expect, it, vi } from 'vitest'; import sinon from 'sinon';
      import { Clerk } from '../src/clerk'; import { quietLine } from './lines';
      const line = { send: sinon.stub(), status: sinon.stub() }; const clerk = new Clerk(line as any);`,
    files: {
      'src/clerk.ts': `export interface Line { send(words: string[]): string; status(): string }
        export class Clerk {
          constructor(private line: Line) {}
          ask() { return this.line.send(['count', 'all']); }
          check() { return this.line.status(); }
          ping() { this.line.status(); return 1; }
          relay(words: string[]) { return this.line.send(words); }
          poll() { setInterval(() => this.line.send(['size']), 10); }
          route(board: any) { return [this.line.status(), board.line.send(['count'])]; }
        }`,
      'tests/lines.ts': `import { vi } from 'vitest';
        export const quietLine = { send: vi.fn(), status: vi.fn().mockReturnValue(undefined) };`,
    },
  },
  {
    'other arguments': {
      code: test(`line.send.withArgs(['size'])./*!*/returns('1'); expect(clerk.ask()).toBe('1');`),
      says: ['No call of `send` has the arguments that this result is for. src/clerk.ts:4 calls it with others'],
    },
    'a matcher for members that a list lacks': `describe('x', () => {
      beforeEach(() => { line.send.withArgs(sinon.match({ verb: 'count' }))./*!*/returns('1'); });
      ${test(`expect(clerk.ask()).toBe('1');`)} });`,
    'a matcher for an element that is not there': test(
      `line.send.withArgs(sinon.match.array.contains(['size']))./*!*/returns('1'); expect(clerk.ask()).toBe('1');`,
    ),
    'another member': {
      code: test(`line.send./*!*/returns('up'); expect(clerk.check()).toBe('up');`),
      says: ['This test never calls `send`, so this result is not used. src/clerk.ts:5 calls `status`'],
    },
    "another member, with a helper's empty default": test(
      `quietLine.send./*!*/mockReturnValue('up'); expect(new Clerk(quietLine).check()).toBe('up');`,
    ),
    'a matcher that fits': test(
      `line.send.withArgs(sinon.match.array.contains(['all'])).returns('1'); expect(clerk.ask()).toBe('1');`,
    ),
    'arguments that are not known': `declare const words: string[];
      ${test(`line.send.withArgs(['size']).returns('1'); expect(clerk.relay(words)).toBe('1');`)}`,
    'a result that another test takes': `describe('x', () => { beforeEach(() => { line.send.withArgs(['size']).returns('1'); });
      ${test(`expect(clerk.ask()).toBe(undefined);`)} ${test(`expect(clerk.relay(['size'])).toBe('1');`)} });`,
    'an answer that the code has no use for': test(`line.send./*!*/returns('up'); expect(clerk.ping()).toBe(1);`),
    'a call that the replay cannot follow': `declare const connect: any; const board = connect(line);
      ${test(`line.send.returns('up'); expect(clerk.route(board)).toBe(1);`)}`,
    'a test that also acts through something unknown': `declare const show: any; const button = show(clerk);
      ${test(`line.send.returns('up'); button.click(); expect(clerk.check()).toBe(undefined);`)}`,
    'a timer that was set earlier': test(
      `clerk.poll(); line.send.withArgs(['size']).returns('1'); expect(clerk.ask()).toBe(undefined); vi.advanceTimersByTime(10);`,
    ),
    'a stub that must not be called': test(
      `line.send.returns('up'); clerk.check(); sinon.assert.notCalled(line.send);`,
    ),
  },
);

ruleCases(
  'no-unreached-stub',
  'a spy on a mock',
  {
    header: "import { it, vi } from 'vitest'; import { read, type Meter } from '../src/meter';",
    files: {
      'src/meter.ts':
        'export class Meter { value() { return 0; } } export const read = (meter: Meter) => meter.value();',
    },
  },
  {
    'is reached through that mock': `const made = (): any => Object.fromEntries([['value', vi.fn()]]);
    it('x', () => { const meter: Meter = made(); vi.spyOn(meter, 'value').mockReturnValue(1); read(meter); });`,
  },
);
