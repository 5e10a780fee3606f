import 'reflect-metadata';
import { Inject, Injectable } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import assert from 'node:assert';
import { inspect } from 'node:util';
import { describe, expect, it } from 'vitest';
import { assertReceived, fake, fakeConstructor, Library, stub, thrownBy, untyped, type Logger } from './library.js';

/** Has every member by which tools inspect an object, and each throws if its code runs on a fake. */
class Query {
  #rows = [1];
  get [Symbol.toStringTag](): string {
    return `Query of ${this.#rows.length}`;
  }
  get size(): number {
    return this.#rows.length;
  }
  then(resolve: (rows: number[]) => void): void {
    resolve(this.#rows);
  }
  toJSON(): number[] {
    return this.#rows;
  }
  [Symbol.iterator](): Iterator<number> {
    return this.#rows.values();
  }
  [inspect.custom](): string {
    return this.#rows.join();
  }
}

describe.for([Library, Query, Map, 'logger'])('a strict fake of %s', (original) => {
  const name = typeof original === 'string' ? original : original.name;
  const make = (): object => fake<object>(original, {}, { strict: true });

  it('is not thenable', async () => {
    const one = make();
    expect((await Promise.resolve(one)) === one).toBe(true);
    expect(() => untyped(stub(one)).then).toThrow('never thenable');
  });

  it('prints as what it is', () => {
    expect(inspect(make())).toContain(`{ '[fake]': Symbol(${name}) }`);
    expect(`${make()}`).toBe(`[fake ${name}]`);
    expect(JSON.stringify(make())).toBe('{}');
  });

  it('is equal only to itself', () => {
    const one = make();
    expect([one]).toStrictEqual([one]);
    expect([one]).not.toEqual([make()]);
    expect(one).not.toEqual({});
    expect({ one }).not.toMatchObject({ one: make() });
    assert.notDeepEqual(one, make());
  });
});

it('is readable in snapshots, with its fields', () => {
  const library = fake(Library, {}, { fields: { town: 'York' } });
  library.open();
  expect(inspect(library)).toBe("Library { '[fake]': Symbol(Library), town: 'York' }");
  expect(inspect(fakeConstructor(Library))).toContain('[Function: Library]');
  expect([library, fake<Logger>('logger'), fake(Query), library.open]).toMatchInlineSnapshot(`
    [
      Library {
        "[fake]": Symbol(Library),
        "town": "York",
      },
      {
        "[fake]": Symbol(logger),
      },
      {
        "[fake]": Symbol(Query),
      },
      [MockFunction Library.open] {
        "calls": [
          [],
        ],
        "results": [
          {
            "type": "return",
            "value": undefined,
          },
        ],
      },
    ]
  `);
});

it("names the method in the runner's own failures", () => {
  const library = fake(Library);
  library.checkout('Dune');
  expect(thrownBy(() => expect(library.checkout).toHaveBeenCalledWith('Emma')).message).toContain('"Library.checkout"');
});

it.for([false, true])('is a Nest provider (strict: %s)', async (strict) => {
  class Loans {
    constructor(
      readonly library: Library,
      readonly logger: Logger,
    ) {}
  }
  Inject(Library)(Loans, undefined, 0);
  Inject('LOGGER')(Loans, undefined, 1);
  Injectable()(Loans);
  const library = fake(Library, { checkout: 'lent' }, { strict });
  const logger = fake<Logger>('logger', {}, { strict });

  const module = await Test.createTestingModule({
    providers: [Loans, Library, { provide: 'LOGGER', useFactory: async () => logger }],
  })
    .overrideProvider(Library)
    .useValue(library)
    .compile();
  await module.init();
  expect(module.get(Loans).library.checkout('Emma')).toBe('lent');
  expect(module.get(Loans).logger).toBe(logger);
  await module.close();
  assertReceived(library).checkout('Emma');
});
