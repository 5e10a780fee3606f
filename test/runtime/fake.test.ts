import { describe, expect, it } from 'vitest';
import {
  anyArgs,
  assertReceived,
  Building,
  defineFake,
  fake,
  fakeClass,
  fakeConstructor,
  fakeShared,
  Library,
  refusalOf,
  refuteReceived,
  spy,
  stub,
  untyped,
  type Logger,
} from './library.js';

describe('fake', () => {
  it('is an instance that runs none of the class', () => {
    const library = fake(Library);
    expect(library).toBeInstanceOf(Library);
    expect(library).toBeInstanceOf(Building);
    expect(library.town).toBeUndefined();
    expect(untyped(library).nonsense).toBeUndefined();
    library.checkout('Emma');
    assertReceived(library).checkout('Emma');
  });

  it('gives defaults for any arguments, under any stub', async () => {
    const library = fake(Library, { checkout: 'lent', open: 'shut', reserve: untyped('held') });
    stub(library).checkout('Dune').returns('refused');
    expect([library.checkout('Emma'), library.checkout('Dune'), library.open()]).toEqual(['lent', 'refused', 'shut']);
    await expect(library.reserve('Emma')).resolves.toBe('held');
  });

  it('takes data, getters and arrow functions as fields', () => {
    const library = fake(
      Library,
      {},
      { fields: { town: 'York', loans: 2, label: 'a', onChange: (title) => `${title}!` } },
    );
    library.label = 'b';
    expect([library.town, library.loans, library.label, library.onChange('Emma')]).toEqual(['York', 2, 'b', 'Emma!']);
    assertReceived(library).onChange('Emma');
    assertReceived(library).label('b');
    stub(library).onChange('Dune').returns('stubbed');
    expect(library.onChange('Dune')).toBe('stubbed');
    expect(JSON.stringify(library)).toBe('{"town":"York"}');
  });

  it('has methods named by a symbol, and an iterator once it is stubbed', () => {
    const close = Symbol('close');
    class Cursor {
      [close](): void {}
      *[Symbol.iterator](): Iterator<number> {}
    }
    const cursor = fake(Cursor);
    cursor[close]();
    assertReceived(cursor)[close]();
    expect(Symbol.iterator in cursor).toBe(false);
    const iterate = stub(cursor)[Symbol.iterator];
    iterate().returns([1, 2].values());
    expect([...cursor]).toEqual([1, 2]);
  });

  it('plays an interface', async () => {
    const logger = fake<Logger>('logger', { flush: Promise.resolve(1) }, { fields: { level: 'info' } });
    const { log } = logger;
    log('detached');
    assertReceived(logger).log('detached');
    expect([logger.level, await logger.flush()]).toEqual(['info', 1]);
  });

  it.for<[() => unknown, string]>([
    [() => fake(untyped(undefined)), 'fake() takes a class or the name of an interface, but got undefined.'],
    [() => fake(untyped({ a: 1 })), 'but got { a: 1 }.'],
    [() => fake(Library, untyped('lent')), 'The defaults of fake() are an object'],
    [() => fake(Library, {}, untyped({ strikt: true })), 'The options of fake() are { fields, strict, deep }'],
    [() => fake(Library, {}, untyped({ strict: 'args' })), "`strict` is true, false or 'arguments', but got 'args'."],
    [() => fake(Library, {}, untyped({ deep: 2 })), '`deep` is true or false'],
    [() => assertReceived(fake(Library), untyped({ message: 1 })), '`message` must be a string'],
    [() => refuteReceived(fake(Library), untyped({ times: 1 })), 'The options of refuteReceived() are { message }'],
    [() => fake(Library, untyped({ town: 'York' })), 'go in the `fields` option'],
    [() => fake(Library, {}, { fields: untyped({ checkout: 'lent' }) }), 'its result goes in the defaults'],
    [() => fakeShared([]), 'takes an array of classes'],
    [() => fakeClass(untyped(new Library())), 'fakeClass() takes a class'],
    [() => stub(untyped(null)), 'stub() takes an object or a class, but got null.'],
    [() => spy(untyped(undefined)), 'spy() takes an object or a class, but got undefined.'],
    [() => assertReceived(fake(Library), { times: -1 }), '`times` must be a whole number'],
    [() => untyped(stub(fake(Library))).checkout(anyArgs, 1), 'anyArgs must come last'],
    [() => stub(fake(Library)).open().calls(untyped('open')), 'Use .returns() for a value'],
  ])('explains bad input (%#)', ([action, message]) => {
    expect(action).toThrow(message);
  });
});

describe('the result of an unstubbed call', () => {
  it.for<[string, (result: ReturnType<typeof untyped>) => unknown]>([
    ['asked for `length`', (result) => result.length],
    ['asked for `Symbol(Symbol.iterator)`', ([first]) => first],
    ['asked for `toJSON`', (result) => JSON.stringify(result)],
    ['called', (result) => result()],
    ['converted', (result) => `${result}`],
    ['converted', (result) => result + 1],
    ['spread', (result) => ({ ...result })],
    ['written to', (result) => (result.due = 1)],
  ])('cannot be %s', ([use, action]) => {
    const library = fake(Library);
    stub(library).checkout('Dune').returns('lent');
    expect(refusalOf(() => action(library.checkout('Emma')))).toBe(
      `Library.checkout('Emma') is not stubbed, so its result cannot be ${use}. Stub it:\n` +
        "  stub(…).checkout('Emma').returns(…)\nIts stubs are for other arguments:\n  Library.checkout('Dune')",
    );
  });

  it('can be awaited and passed on', async () => {
    const library = fake(Library);
    const reservation = await library.reserve('Emma');
    library.file(reservation);
    expect(refusalOf(() => reservation.length)).toContain("Library.reserve('Emma') is not stubbed");
    expect(() => assertReceived(library).file(1)).toThrow(
      "Library.file([result of unstubbed Library.reserve('Emma')])",
    );
  });
});

describe('a strict fake', () => {
  it('allows what is stubbed or has a default', () => {
    const library = fake(Library, { open: 'shut' }, { strict: true });
    stub(library).giveBack('Emma');
    expect([library.open(), library.giveBack('Emma')]).toEqual(['shut', undefined]);
  });

  it.fails('fails the test even where the refusal is swallowed', () => {
    try {
      fake(Library, {}, { strict: true }).open();
    } catch {
      // As the code under test might.
    }
  });
});

describe('fakeConstructor', () => {
  it('has the name, statics and `new` of a class that it leaves alone', () => {
    const FakeLibrary = fakeConstructor(Library, { books: [] });
    expect([FakeLibrary.name, FakeLibrary.LIMIT, FakeLibrary.books(), Library.books()]).toEqual([
      'Library',
      3,
      [],
      ['Emma'],
    ]);
    const made = new FakeLibrary('closed');
    expect(made).toBeInstanceOf(FakeLibrary);
    expect(made).toBeInstanceOf(Library);
    made.giveBack('Emma');
    assertReceived(made).giveBack('Emma');
    assertReceived(FakeLibrary, { times: 1 }).new('closed');
  });

  it('has a `new` that can be stubbed and is checked', () => {
    const FakeLibrary = fakeConstructor(Library);
    const library = fake(Library);
    stub(FakeLibrary).new('east').returns(library);
    expect(new FakeLibrary('east')).toBe(library);
    expect(() => untyped(stub(FakeLibrary)).new(1, 2)).toThrow('new Library(1, 2) has 2');
    expect(() => untyped(stub(FakeLibrary)).book()).toThrow('Did you mean `books`?');
  });
});

describe('fakeClass', () => {
  class Branch extends Library {}

  it('replaces every static, inherited ones too', () => {
    fakeClass(Branch, { books: [] });
    expect([Branch.books(), Library.books()]).toEqual([[], ['Emma']]);
    expect(refusalOf(() => Branch.find('closed').town)).toContain("Branch.find('closed') is not stubbed");
    stub(Branch).books().returns(['Dune']);
    expect(Branch.books()).toEqual(['Dune']);
  });

  it('replaces nothing if a name is wrong', () => {
    expect(() => fakeClass(Branch, untyped({ boks: [] }))).toThrow('Did you mean `books`?');
    expect(Object.hasOwn(Branch, 'books')).toBe(false);
  });
});

describe('fakeShared', () => {
  class Shop extends Building {
    checkout(title: string): string {
      return title;
    }
  }

  it('has only what every class has', () => {
    const lender = fakeShared([Library, Shop], { checkout: 'lent' });
    expect(lender.checkout('Emma')).toBe('lent');
    expect(lender).toBeInstanceOf(Building);
    expect(untyped(lender).giveBack).toBeUndefined();
    expect(() => untyped(stub(lender)).giveBack()).toThrow('Library | Shop has no method `giveBack`');
    expect(() => untyped(stub(lender)).checkout('Emma', 7)).toThrow('at most 1 argument,');
  });
});

describe('defineFake', () => {
  describe('in a describe', () => {
    const makeLibrary = defineFake(Library, { checkout: 'lent', open: 'shut' }, { fields: { town: 'York' } });

    it('is overridden by a test, for that test', () => {
      defineFake(Library, { open: 'ajar' });
      const library = fake(Library, { checkout: 'refused' });
      expect([library.checkout('Emma'), library.open(), library.town]).toEqual(['refused', 'ajar', 'York']);
    });

    it('sets what each fake starts from', () => {
      expect([fake(Library).open(), makeLibrary({ open: 'ajar' }).open(), makeLibrary().checkout('Emma')]).toEqual([
        'shut',
        'ajar',
        'lent',
      ]);
    });
  });

  it('does not reach outside it, and checks names at once', () => {
    expect(fake(Library).town).toBeUndefined();
    expect(() => defineFake(Library, untyped({ chekout: '' }))).toThrow('Did you mean `checkout`?');
  });
});
