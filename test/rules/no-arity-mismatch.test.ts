import { PLAIN, VITEST } from '../support/headers';
import { ruleCases } from '../support/rule-cases';

const rule = 'no-arity-mismatch';
const header = `${VITEST}\nconst w = { reserve: vi.fn(), search: vi.fn(), page: vi.fn(), note: vi.fn(), close: vi.fn() }; new Checkout(w as any);`;

ruleCases(
  rule,
  'implementations',
  { header },
  {
    'an extra parameter': {
      code: `w.reserve.mockImplementation((sku, amount, /*!*/when) => true);`,
      says: ['`reserve(sku: string, amount: number)` takes 2 arguments, but this implementation declares 3.'],
    },
    'an optional one': `new Checkout({ close(/*!*/force?: boolean) {} } as any);`,
    'a named function': `function close(/*!*/force = false) {} new Checkout({ close } as any);`,
    'a class method': `class Fake { lock(/*!*/key: string) {} } new Checkout(new Fake() as any);`,
    'a mocked export and constructor': `vi.mock('../src/warehouse', () => ({ Warehouse: class { constructor(code: string, /*!*/city: string) {} } }));
    vi.mock('../src/checkout', () => ({ pay: (gateway: unknown, /*!*/cents: number) => {} }));`,
    'fewer, rest and this': `w.reserve.mockImplementation(() => true); w.close.mockImplementation((...all) => {});
    w.close.mockImplementation(function (this: unknown) {}); w.note.mockImplementation((a, b, c) => {});`,
    'the longest overload': `w.search.mockImplementation((a, b, c) => []); w.search.mockImplementation((a, b, c, /*!*/d) => []);`,
    'one function in two roles': `const two = (a: unknown, b: unknown) => true; new Checkout({ reserve: two, close: two } as any);`,
  },
);

ruleCases(
  rule,
  'expected arguments',
  { header },
  {
    'too many and too few': {
      code: `expect(w.close).toHaveBeenCalledWith(/*!*/true); expect(w.reserve).not./*!*/toHaveBeenLastCalledWith('a');`,
      says: ['`close()` takes no arguments, so this expectation of 1 can never match.', 'expectation of 1'],
    },
    'a gap between overloads': {
      code: `expect(w.search)./*!*/toBeCalledWith('a', 1);`,
      says: ['`search` takes 1 or 3 arguments'],
    },
    'the number of the call is no argument': `expect(w.reserve).toHaveBeenNthCalledWith(1, 'a', 2); expect(w.close).toHaveBeenNthCalledWith(1, /*!*/1);`,
    'optional, rest and spread': `expect(w.page).toHaveBeenCalledWith(); expect(w.note).toHaveBeenCalledWith('a', 'b');
    expect(w.reserve).toHaveBeenCalledWith(...[]); expect(w.close).toHaveBeenCalledWith(/*!*/1, ...[]);`,
    'a stubbed global': `const f = vi.fn(); vi.stubGlobal('atob', f); expect(f).toHaveBeenCalledWith('a', /*!*/1);`,
    'a mocked import': `expect(vi.mocked(pay)).toHaveBeenCalledWith({}, /*!*/1);`,
    'a callback': `const onReady = vi.fn(); open({ warehouse: new Warehouse(), onReady }); expect(onReady).toHaveBeenCalledWith('Leeds', /*!*/1);`,
    'a constructor': `expect(Warehouse).toHaveBeenCalledWith('a', /*!*/'b');`,
    "a component's second argument": `import { Panel } from '../src/panel'; expect(Panel).toHaveBeenCalledWith({}, undefined);`,
    'an unlinked mock': `expect(vi.fn()).toHaveBeenCalledWith(1, 2, 3);`,
    'when libraries match exactly': `import { when } from 'vitest-when';
    when(w.reserve)./*!*/calledWith('a').thenReturn(true);
    (vi as any).when(w.close).calledWith(/*!*/1).thenReturn(undefined);`,
  },
);

ruleCases(
  rule,
  'other frameworks',
  { header: PLAIN },
  {
    'Sinon matches a prefix': `import sinon from 'sinon'; import { expect } from 'chai'; const s = sinon.stub(new Warehouse() as any, 'reserve');
    s.withArgs('a').returns(true); s.calledWith('a'); sinon.assert.calledWith(s, 'a'); expect(s).to.have.been.calledWith('a');
    s.withArgs('a', 1, /*!*/2).returns(true);
    s./*!*/calledWithExactly('a');
    sinon.assert./*!*/calledOnceWithExactly(s, 'a');
    expect(s).to.not.have.been.calledWith('a', 1, /*!*/2);
    s.should.have.been.calledWith('a', 1, /*!*/2);`,
    'Jasmine matches exactly': `spyOn(new Warehouse(), 'reserve')./*!*/withArgs('a').and.callFake((a, b, /*!*/c) => true);`,
    'node:test': `import { mock } from 'node:test'; mock.method(new Warehouse(), 'close').mock.mockImplementation((/*!*/a) => {});`,
    'the runtime helper': {
      ending: 'test.js',
      code: `import { anyArgs, fake, refuteReceived, stub } from 'eslint-plugin-safe-doubles/runtime'; const w = fake(Warehouse);
      stub(w)./*!*/reserve('a').returns(true); refuteReceived(w).close(/*!*/1); refuteReceived(w).reserve(anyArgs);`,
    },
  },
);

const files = {
  'src/sinks.ts': `export interface Sink { write(text: string): void }
    export class NullSink implements Sink { write() {} }
    export class Pen { write() {} }
    export const flush = (sink: Sink) => sink.write('');`,
};

ruleCases(
  rule,
  'wider interfaces',
  { header: `${VITEST}\nimport { NullSink, Pen } from '../src/sinks';`, files },
  {
    'an implementer is called through its interface': `expect(new NullSink().write).toHaveBeenCalledWith('');`,
    'a class that merely fits it is not': `expect(new Pen().write).toHaveBeenCalledWith(/*!*/'');`,
  },
);

ruleCases(
  rule,
  'calls behind a cast',
  { header: VITEST },
  {
    'a private method': `const w = new Warehouse() as any; w./*!*/recount(); w.recount('a', /*!*/1); w.recount('a');`,
    'a constructor': `new (Warehouse as any)('a', /*!*/'b'); new (/*!*/Checkout as any)();`,
    'a call that should throw': `expect(() => (pay as any)()).toThrow();`,
    "a library's function": `(JSON as any).parse('1', undefined, 3);`,
  },
);
