import { afterAll, describe, expect, it, vi } from 'vitest';
import {
  anyArgs,
  assertReceived,
  fake,
  Library,
  mock,
  refuteReceived,
  spy,
  stub,
  takeRefusals,
  thrownBy,
  untyped,
} from './library.js';

describe.for([
  { kind: 'a fake', make: () => fake(Library) },
  { kind: 'a real object', make: () => spy(new Library()) },
])('on $kind', ({ make }) => {
  it('gives each outcome', async () => {
    const library = make();
    stub(library).checkout('a').returns('lent');
    stub(library).checkout('b').throws(new RangeError('gone'));
    stub(library)
      .checkout('c', anyArgs)
      .calls((title, days) => `${title}${days}`);
    stub(library).reserve('a').resolves('held');
    stub(library).reserve('b').rejects(RangeError);
    stub(library).reserve('unused').rejects(new Error('never created, so never unhandled'));
    expect([library.checkout('a'), library.checkout('c', 7)]).toEqual(['lent', 'c7']);
    expect(() => library.checkout('b')).toThrow(new RangeError('gone'));
    await expect(library.reserve('a')).resolves.toBe('held');
    await expect(library.reserve('b')).rejects.toBeInstanceOf(RangeError);
    expect(library.reserve).toHaveResolvedWith('held');
    expect(library.checkout).toHaveReturnedTimes(2);
  });

  it('lets the newest matching stub win', () => {
    const library = make();
    stub(library).checkout('Emma').returns('oldest');
    stub(library).checkout(anyArgs).returns('any');
    stub(library).checkout('Dune').returns('newest');
    expect([library.checkout('Emma'), library.checkout('Dune')]).toEqual(['any', 'newest']);
  });

  it('covers inherited methods, getters and setters', () => {
    const library = make();
    stub(library).open().returns('shut');
    stub(library).loans().returns(9);
    mock(library).label('new');
    library.label = 'new';
    expect([library.open(), library.loans]).toEqual(['shut', 9]);
    assertReceived(library, { times: 1 }).loans();
    refuteReceived(library).label();
  });

  it.for([stub, mock, assertReceived, refuteReceived])('checks names and argument counts at once (%#)', (verb) => {
    const calls = untyped(verb)(make());
    expect(() => calls.checkOut).toThrow('Library has no method `checkOut`. Did you mean `checkout`?');
    expect(() => calls.zzzzzzzzzzzz).toThrow(/It has: .*checkout/);
    expect(() => calls.checkout('Emma', 7, 0)).toThrow(
      "Library.checkout takes at most 2 arguments, but Library.checkout('Emma', 7, 0) has 3.",
    );
  });

  it.fails('fails for a mock that was met only before it was made', () => {
    const library = make();
    library.open();
    mock(library).open();
  });

  it.fails('fails for a mock that is called more often than it says', () => {
    const library = make();
    mock(library, { times: 1 }).open();
    library.open();
    library.open();
  });

  it('counts a call for a mock when a newer stub answers it', () => {
    const library = make();
    mock(library).open().returns('old');
    stub(library).open().returns('new');
    expect(library.open()).toBe('new');
  });
});

describe('a real object', () => {
  const library = new Library();
  const exported = Object.defineProperty({} as { sum(a: number): number }, 'sum', {
    get: () => (a: number) => a,
    configurable: true,
  });
  const before = [library, exported].map((object) => Object.getOwnPropertyDescriptors(object));
  afterAll(() => expect([library, exported].map((object) => Object.getOwnPropertyDescriptors(object))).toEqual(before));

  it('runs the real method, private state and all, where no stub matches', () => {
    stub(library).checkout('Dune').returns('refused');
    stub(library).onChange('Dune').returns('stubbed');
    expect([library.checkout('Dune'), library.checkout('Emma'), library.loans]).toEqual(['refused', 'lent for 14', 1]);
    expect([library.onChange('Dune'), library.onChange('Emma')]).toEqual(['stubbed', 'Emma']);
    expect(Object.keys(library)).toEqual(Object.keys(new Library()));
    expect([library.checkout.name, library.checkout.length]).toEqual(['checkout', 1]);
  });

  it('treats a getter that gives a function as a method', () => {
    spy(exported);
    stub(exported).sum(1).returns(10);
    expect([exported.sum(1), exported.sum(2)]).toEqual([10, 2]);
    assertReceived(exported, { times: 2 }).sum(anyArgs);
  });

  it("stubs what a Proxy makes up, and a runner's own mock", () => {
    const client = new Proxy({} as Record<'ping', (...args: number[]) => string>, {
      get: (target, key) => (Reflect.get(target, key) ?? ((): string => 'real')).bind(target),
    });
    const mocked = { run: vi.fn(() => 'real') };
    stub(client).ping(1, 2, 3).returns('stubbed');
    stub(mocked).run().returns('stubbed');
    expect([client.ping(1, 2, 3), client.ping(), mocked.run()]).toEqual(['stubbed', 'real', 'stubbed']);
  });

  it('stubs built-ins', () => {
    stub(Math).max(1, 2).returns(9);
    stub(Date).now().returns(5);
    expect([Math.max(1, 2), Math.max(1, 3), Date.now()]).toEqual([9, 3, 5]);
  });

  it('keeps a stubbed class constructible', () => {
    const module = { Library };
    spy(module);
    expect(new module.Library().loans).toBe(0);
    expect(module.Library).toHaveBeenCalledOnce();
  });

  it('says why a member cannot be stubbed', () => {
    const deaf = new Proxy({} as { ping(): void }, { get: () => (): void => undefined });
    expect(() => stub(deaf).ping()).toThrow('a Proxy that ignores writes');
    expect(() => stub(Object.freeze(new Library())).open()).toThrow('Library.open cannot be replaced');
    expect(() => stub(library).town()).toThrow('Library.town is a data field');
  });

  it('refuses to vouch for calls that nobody recorded', () => {
    expect(() => refuteReceived(library).open()).toThrow('Call spy() on its object');
    spy(library, 'open');
    refuteReceived(library).open();
    expect(() => refuteReceived(library).giveBack(anyArgs)).toThrow('Call spy() on its object');
  });

  it("does not count the helper's own reading of getters", () => {
    const shelf = fake(Library);
    shelf.file(spy(library));
    refuteReceived(shelf).file(new Library('other'));
    refuteReceived(library).loans();
  });
});

describe('an automatic fixture', () => {
  const library = new Library();
  const withMock = it.extend<{ opened: void }>({
    opened: [
      async ({ task }, use): Promise<void> => {
        mock(library).checkout(task.name).returns('lent');
        await use();
      },
      { auto: true },
    ],
  });

  for (const title of ['Emma', 'Dune']) withMock(title, () => expect(library.checkout(title)).toBe('lent'));
});

it('counts the arguments of a method that is being watched', () => {
  spy(Library.prototype);
  for (const library of [fake(Library), new Library()]) {
    expect(() => untyped(stub(library)).giveBack('Emma', 1)).toThrow('at most 1 argument,');
  }
});

describe('spy', () => {
  it('alone makes a recording function', () => {
    const callback = spy<(title: string) => number | undefined>();
    stub(callback)('Dune').returns(1);
    expect([callback('Emma'), callback('Dune')]).toEqual([undefined, 1]);
    assertReceived(callback)('Emma');
    assertReceived({ callback }).callback('Dune');
    expect(callback).toHaveBeenLastCalledWith('Dune');
    expect(() => refuteReceived(callback)('Emma')).toThrow("Expected spy('Emma') not to be called");
  });

  it('passes calls on to a function', () => {
    const double = spy((count: number) => count * 2);
    expect(double(2)).toBe(4);
    assertReceived(double, { times: 1 })(2);
  });
});

describe('a failure', () => {
  it('shows the call, the calls received and a diff against the closest', () => {
    const library = fake(Library);
    library.file('other');
    library.file({ title: 'Emma', tags: ['new'] }, 2n);
    expect(thrownBy(() => assertReceived(library).file({ title: 'Emma', tags: ['old'] }, 2n)).message)
      .toMatchInlineSnapshot(`
      "Expected Library.file({ title: 'Emma', tags: ['old'] }, 2n) to be called, but it was not.

      Calls received:
        Library.file('other')
        Library.file({ title: 'Emma', tags: ['new'] }, 2n)

      Diff with the closest call (- expected, + received):
        - arguments[0].tags[0]: 'old'
        + arguments[0].tags[0]: 'new'"
    `);
  });

  it('counts calls', () => {
    const library = fake(Library);
    for (let turn = 0; turn < 12; turn++) library.open();
    expect(() => assertReceived(library, { times: 1 }).open()).toThrow(
      /once, but it was called 12 times\.[^]*… 2 more$/,
    );
  });

  it("has the test's own line on top of its stack", () => {
    const library = fake(Library);
    const actions = [
      () => assertReceived(library).open(),
      () => untyped(stub(library)).shut,
      () => fake(Library, untyped({ shut: 1 })),
      () => library.open().length,
    ];
    const lines = actions.map((action) =>
      Number(/^\s+at .*/m.exec(thrownBy(action).stack!)![0].match(/stub\.test\.ts:(\d+)/)?.[1]),
    );
    takeRefusals();
    expect(lines.map((line) => line - lines[0]!)).toEqual([0, 1, 2, 3]);
  });
});
