import { describe, expect, it, vi } from 'vitest';
import { anyArgs, assertReceived, defineFake, fake, fakeClass, fakeConstructor, mock } from './library.js';
import { Library, refusalOf, refuteReceived, spy, stub, untyped, type Logger } from './library.js';

describe('a sequence', () => {
  it.for([() => fake(Library), () => new Library()])('answers in order and repeats its last outcome (%#)', (make) => {
    const library = make();
    stub(library).checkout('Emma').returns('first').throws(RangeError).calls(String);
    stub(library).checkout('Dune').returns('other');
    expect([library.checkout('Emma'), library.checkout('Dune')]).toEqual(['first', 'other']);
    expect(() => library.checkout('Emma')).toThrow(RangeError);
    expect([library.checkout('Emma'), library.checkout('Emma')]).toEqual(['Emma', 'Emma']);
  });

  it('is replaced by an outcome that is set on the stub again', () => {
    const library = fake(Library);
    const opening = stub(library).open();
    opening.returns('a').returns('b');
    expect(library.open()).toBe('a');
    opening.returns('c');
    expect([library.open(), library.open()]).toEqual(['c', 'c']);
  });
});

describe('a mock of a sequence', () => {
  it('is met by a call for each outcome, or by the count that it names', () => {
    const library = fake(Library);
    mock(library).open().returns('a').returns('b');
    mock(library, { times: 1 }).checkout('Emma').returns('lent').throws(RangeError);
    expect([library.open(), library.open(), library.open(), library.checkout('Emma')]).toEqual(['a', 'b', 'b', 'lent']);
  });
});

describe('a value written to a getter of a shared fake', () => {
  const library = fake(Library, {}, { fields: { label: 'made' } });
  library.label = 'suite';

  it.for(['first', 'second'])('lasts for the %s test alone', (label) => {
    expect(library.label).toBe('suite');
    library.label = label;
    expect(library.label).toBe(label);
  });
});

it('copies what lies under a symbol key of an argument', () => {
  const or = Symbol('or');
  class Filter {
    [or] = [1];
  }
  const makers = [
    () => ({ [or]: [1] }),
    () => ({ town: 'Hull', [or]: [1] }),
    () => new Filter(),
    () => Object.assign([0], { [or]: [1] }),
    () => Object.assign(new Map([[0, 0]]), { [or]: [1] }),
    () => Object.assign(new Date(0), { [or]: [1] }),
  ];
  for (const make of makers) {
    const [library, where] = [fake(Library), make()];
    library.file({ where });
    where[or].push(2);
    assertReceived(library).file({ where: make() });
    refuteReceived(library).file({ where });
  }
  const read = vi.fn();
  fake(Library).file(Object.defineProperty({}, or, { get: read, enumerable: true }));
  expect(read).not.toHaveBeenCalled();
});

it('copies an argument with a getter under a symbol key that is not enumerable', () => {
  const [library, read] = [fake(Library), vi.fn()];
  const form = Object.defineProperty({ town: 'Hull' }, Symbol('meta'), { get: read });
  library.file(form);
  form.town = 'York';
  assertReceived(library).file({ town: 'Hull' });
  expect(read).not.toHaveBeenCalled();
});

it('copies an array that has a field named size', () => {
  const page = (): number[] => Object.assign([1, 2], { size: 20 });
  const [library, sent] = [fake(Library), page()];
  library.file({ sent });
  sent.push(3);
  assertReceived(library).file({ sent: page() });
});

it.for([[0], [1], [2], [0, 1], [0, 2], [0, 1, 2]])('copies the objects among the arguments (%#)', (places) => {
  for (const other of ['text', null]) {
    const make = (): (number[] | string | null)[] => [0, 1, 2].map((at) => (places.includes(at) ? [at] : other));
    const [send, args] = [spy(), make()];
    send(...args);
    for (const arg of args) if (Array.isArray(arg)) arg.push(9);
    assertReceived(send)(...make());
    expect(vi.mocked(send).mock.lastCall![places[0]!]).toBe(args[places[0]!]);
  }
});

it.for([0, 1, 2, 3, 4])('keeps the number of arguments, and a copy of each, in a call with %i', (count) => {
  const make = () => Array.from({ length: count }, (_, at) => [at]);
  const [send, args, blanks] = [spy(), make(), make().map(() => undefined)];
  send(...args);
  send(...blanks);
  for (const arg of args) arg.push(9);
  assertReceived(send)(...make());
  expect(vi.mocked(send).mock.calls).toStrictEqual([args, blanks]);
});

it('asserts on a spy with arguments that its function ignores', () => {
  const accepts = spy(() => true);
  stub(accepts)('Dune').returns(false);
  expect([['Emma', 'Dune'].filter((title) => accepts(title)), accepts()]).toEqual([['Emma'], true]);
  assertReceived(accepts)('Emma');
  assertReceived({ accepts }, { times: 1 }).accepts('Dune');
});

describe('the fake of an interface, in the place of a literal', () => {
  it('keeps the functions of its fields when it is spread', () => {
    const logger = fake<Logger>('logger', {}, { fields: { level: 'info', log: vi.fn() } });
    const copy = { ...logger, level: 'debug' };
    copy.log('hello');
    assertReceived(logger).log('hello');
    expect(logger.log).toHaveBeenCalledExactlyOnceWith('hello');
  });

  it('reads a getter among its fields each time', () => {
    const logger = fake<Logger>(
      'logger',
      {},
      {
        fields: {
          get level() {
            return level;
          },
        },
      },
    );
    let level = 'info';
    expect(logger.level).toBe('info');
    level = 'debug';
    expect(logger.level).toBe('debug');
  });
});

describe('a field that holds a function', () => {
  abstract class Base {
    inherited = async (): Promise<void> => {};
    abstract step(): void;
    run(): void {
      this.step();
    }
  }
  abstract class Job extends Base {
    static shared = (): void => {};
    total = (1 + 2) * 3;
    doubled = [1].map((item) => item * 2);
    arrow = (count = Math.max(1, 2)): number => count;
    bound: () => void;
    optional?: () => void;
    constructor(readonly given: () => void) {
      super();
      this.bound = this.run.bind(this);
    }
    finish(): void {
      const local = (): void => this.given();
      local();
      this.optional?.();
    }
  }

  it.for(['inherited', 'step', 'arrow', 'bound', 'given'])('says how to supply `%s` when it is called', (name) => {
    const job = untyped(fake(Job));
    const advice = `fake(Job, {}, { fields: { ${name}: spy() } })`;
    expect(() => job[name]()).toThrow(advice);
    expect(() => job[name].mockReturnValue(1)).toThrow(advice);
  });

  it.for(['shared', 'total', 'doubled', 'optional', 'local'])('is not what `%s` is', (name) => {
    expect(untyped(fake(Job))[name]).toBeUndefined();
  });

  it('may be missed by code that asks for it first', () => {
    expect(fake(Job).arrow?.()).toBeUndefined();
  });
});

it('holds a promise that was given already rejected until a call asks for it', async () => {
  const library = fake(Library);
  stub(library).reserve('Emma').returns(Promise.reject(new RangeError()));
  await new Promise((resolve) => setTimeout(resolve, 1));
  await expect(library.reserve('Emma')).rejects.toThrow(RangeError);
});

describe("strict: 'arguments'", () => {
  const options = { strict: 'arguments' } as const;

  it('refuses only a call that misses the stubs of its own method', () => {
    const library = fake(Library, { file: 1 }, options);
    stub(library).checkout('Emma').returns('lent');
    stub(library).label().returns('east');
    stub(library).file('a').returns(2);
    mock(library, { times: 0 }).giveBack('Dune');
    library.giveBack('Emma');
    library.label = 'west';
    expect([library.checkout('Emma'), library.file('b')]).toEqual(['lent', 1]);
    expect(refusalOf(() => library.checkout('Dune'))).toContain("closest stub, Library.checkout('Emma')");
  });

  it('covers statics and `new`', () => {
    const FakeLibrary = fakeConstructor(Library, {}, options);
    expect(new FakeLibrary('west')).toBeInstanceOf(Library);
    stub(FakeLibrary).new('east');
    expect(refusalOf(() => new FakeLibrary('west'))).toContain("refused new Library('west')");
    fakeClass(Library, {}, options);
    stub(Library).find('York');
    expect(refusalOf(() => Library.find('Hull'))).toContain("refused Library.find('Hull')");
  });

  it('comes from defineFake unless a fake says otherwise', () => {
    defineFake(Library, {}, options);
    const [strict, lenient] = [fake(Library), fake(Library, {}, { strict: false })];
    for (const library of [strict, lenient]) stub(library).giveBack('Emma');
    lenient.giveBack('Dune');
    expect(refusalOf(() => strict.giveBack('Dune'))).toContain('A strict fake refused');
  });
});

describe('a deep fake', () => {
  type Table = Record<'findMany' | 'call' | 'name', (query?: unknown) => unknown>;
  interface Db {
    connect(url: string): string;
    parcel: Table;
    depot: { north: Table };
  }
  class Client {
    depot = {} as Db['depot'];
    get parcel(): Table {
      throw new Error('the real getter ran');
    }
    connect(url: string): string {
      return url;
    }
  }

  describe.for([
    { name: 'db', make: (strict = false): Db => fake<Db>('db', {}, { deep: true, strict }) },
    { name: 'Client', make: (strict = false): Db => fake(Client, {}, { deep: true, strict }) },
  ])('of $name', ({ name, make }) => {
    it('has a fake of its own at each path', () => {
      const db = make();
      stub(db).connect('a').returns('open');
      stub(db.parcel).findMany(1).returns('parcels');
      stub(db.depot.north).findMany(1).returns('depots');
      expect([db.connect('a'), db.parcel.findMany(1), db.depot.north.findMany(1)]).toEqual([
        'open',
        'parcels',
        'depots',
      ]);
      expect(db.parcel.findMany).toHaveBeenCalledExactlyOnceWith(1);
      refuteReceived(make().parcel).findMany(anyArgs);
      expect(() => assertReceived(db.depot.north).findMany(2)).toThrow(`Expected ${name}.depot.north.findMany(2)`);
    });

    it('is strict at every depth, and thenable at none', async () => {
      const db = make(true);
      expect((await db.parcel) === db.parcel).toBe(true);
      expect(refusalOf(() => db.parcel.findMany())).toContain(`refused ${name}.parcel.findMany()`);
    });

    it('has methods with the names that functions use', () => {
      const db = make();
      db.parcel.call('a');
      stub(db.parcel).name().returns('parcel');
      expect(db.parcel.name()).toBe('parcel');
      expect(() => refuteReceived(db.parcel).call(anyArgs)).toThrow('not to be called');
      db.parcel.findMany.call(db.parcel, 'b');
      assertReceived(db.parcel).findMany('b');
    });
  });

  it('is what a shallow fake suggests', () => {
    expect(() => stub(fake<Db>('db').parcel).findMany).toThrow('make the fake with { deep: true }');
  });
});

describe('a replaced member', () => {
  it.for<[string, () => Pick<Logger, 'log'>]>([
    ['an interface', () => fake<Logger>('logger')],
    [
      'a class',
      () =>
        fake(
          class Log {
            log(): void {}
          },
        ),
    ],
    ['a real object', () => spy({ log() {} })],
  ])('of %s cannot be counted', ([, make]) => {
    const logger = make();
    logger.log = vi.fn();
    expect(() => refuteReceived(logger).log(anyArgs)).toThrow('log was replaced');
    expect(() => assertReceived(logger, { times: 0 }).log(anyArgs)).toThrow('log was replaced');
    expect(() => assertReceived(logger).log(anyArgs)).toThrow('log was replaced');
  });

  it('cannot be counted after the runner has put it back', () => {
    const library = fake(Library);
    const replacement = vi.spyOn(library, 'open').mockReturnValue('shut');
    library.open();
    replacement.mockRestore();
    expect(() => refuteReceived(library).open()).toThrow('Library.open was replaced');
    refuteReceived(library).giveBack(anyArgs);
  });
});

describe('an assertion', () => {
  it('leads with its reason', () => {
    const library = fake(Library);
    library.open();
    expect(() => refuteReceived(library, { message: 'it stays shut' }).open()).toThrow(/^it stays shut: Expected/);
  });

  it.fails('is unfinished at each member that is read and not called', () => {
    const refute = refuteReceived(fake(Library));
    refute.open();
    void refute.giveBack;
  });

  it('that has thrown is not held against the test again', () => {
    expect(() => untyped(assertReceived(fake(Library))).shut).toThrow('no method `shut`');
  });
});
