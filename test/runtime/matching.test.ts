import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { describe, expect, it, vi } from 'vitest';
import { decode } from '../../src/runtime/contracts/decode.js';
import { encode } from '../../src/runtime/contracts/encode.js';
import { difference } from '../../src/runtime/values/difference.js';
import { anyArgs, argThat, assertReceived, fake, Library, refuteReceived, stub } from './library.js';

class Point {
  constructor(readonly x: number) {}
}
class Vector {
  constructor(readonly x: number) {}
}
class Fee {
  readonly currency = 'GBP';
  #pence: number;
  constructor(pence: number) {
    this.#pence = pence;
  }
  get pence(): number {
    return this.#pence;
  }
  get doubled(): Fee {
    return new Fee(this.#pence * 2);
  }
}

function ring(...names: string[]): object {
  const nodes = names.map((name) => ({ name, next: {} }));
  nodes.forEach((node, index) => (node.next = nodes[(index + 1) % nodes.length]!));
  return nodes[0]!;
}

function matchesInTest(pattern: unknown, value: unknown): boolean {
  const library = fake(Library, { file: 0 });
  stub(library).file(pattern).returns(1);
  return library.file(value) === 1;
}

const acrossProcesses = (value: unknown): unknown => decode(JSON.parse(JSON.stringify(encode(value))));
const matchesInContract = (pattern: unknown, value: unknown): boolean =>
  !difference(acrossProcesses(pattern), acrossProcesses(value), true);

describe.for([
  { place: 'a test', matches: matchesInTest },
  { place: 'a contract', matches: matchesInContract },
])('in $place', ({ matches }) => {
  it.for<[string, pattern: unknown, same: unknown, ...different: unknown[]]>([
    ['NaN', NaN, NaN, null, Infinity],
    ['undefined', undefined, undefined, null],
    ['a bigint', 1n, 1n, 1, '1', 2n],
    ['an object', { a: 1, b: [2] }, { b: [2], a: 1, c: undefined }, { a: 1 }, { a: 1, b: [2], c: 3 }],
    ['an array', [1, undefined], [1, undefined], [1], { 0: 1, length: 2 }],
    ['a date', new Date(1), new Date(1), new Date(2), new Date(NaN), 1],
    ['a regular expression', /a/g, /a/g, /a/, /b/g],
    [
      'a map',
      new Map([
        [{ k: 1 }, 1],
        [{ k: 2 }, 2],
      ]),
      new Map([
        [{ k: 2 }, 2],
        [{ k: 1 }, 1],
      ]),
      new Map([
        [{ k: 1 }, 2],
        [{ k: 2 }, 1],
      ]),
    ],
    [
      'a set',
      new Set([{ a: 1 }, { a: 1 }]),
      new Set([{ a: 1 }, { a: 1 }]),
      new Set([{ a: 1 }, { a: 2 }]),
      new Set([{ a: 1 }]),
    ],
    ['a set of matchers', new Set([expect.any(Number), 1]), new Set([1, 2]), new Set([2, 3])],
    ['a cycle', ring('a', 'b'), ring('a', 'b'), ring('a', 'c'), ring('a', 'b', 'b')],
    ['an instance', new Point(1), new Point(1), new Point(2), new Vector(1), { x: 1 }],
    ['private state', new Fee(1), new Fee(1), new Fee(2)],
    ['an error', new RangeError('a'), new RangeError('a'), new RangeError('b'), new TypeError('a')],
    ['a URL', new URL('file:///a'), new URL('file:///a'), new URL('file:///b')],
    ['bytes', Buffer.from('ab'), Buffer.from('ab'), Buffer.from('ac')],
    ['a buffer', Uint8Array.of(1).buffer, Uint8Array.of(1).buffer, Uint8Array.of(2).buffer],
    ['a boxed number', Object(1), Object(1), Object(2)],
    ['a class', Point, Point, Vector],
    ['any', [expect.any(String), expect.any(Point)], ['', new Point(1)], [1, new Point(1)], ['', new Vector(1)]],
    ['anything', expect.anything(), 0, null],
    ['objectContaining', expect.objectContaining({ a: expect.closeTo(1) }), { a: 1.001, b: 2 }, { a: 1.1 }, {}],
    ['a set in a matcher', expect.objectContaining({ a: new Set([1]) }), { a: new Set([1]) }, { a: new Set([2]) }],
    ['arrayContaining', expect.arrayContaining([1]), [2, 1], [2]],
    ['stringMatching', expect.stringMatching(/^e/i), 'Emma', 'Dune'],
    ['a negated matcher', expect.not.stringContaining('mm'), 'Dune', 'Emma'],
  ])('%s matches only its like', ([, pattern, same, ...different]) => {
    expect(matches(pattern, same)).toBe(true);
    expect(different.map((value) => matches(pattern, value))).not.toContain(true);
  });

  it('agrees with Node on which generated values are equal', () => {
    // Few leaves, so that unequal values are often near each other.
    const values = [fc.constantFrom(0, 1, 'a', null, NaN, 1n)];
    const anything = fc.anything({
      values,
      key: fc.constantFrom('a', 'b'),
      maxDepth: 2,
      maxKeys: 2,
      withMap: true,
      withSet: true,
      withDate: true,
      withTypedArray: true,
    });
    fc.assert(
      fc.property(anything, anything, (a, b) => {
        expect(matches(a, structuredClone(a))).toBe(true);
        expect(matches(a, b)).toBe(isDeepStrictEqual(a, b));
      }),
      { seed: 2, numRuns: 500 },
    );
  });
});

describe('in a test', () => {
  it('lets a literal match an instance, and a fake or a function only itself', () => {
    const library = fake(Library);
    expect([matchesInTest({ x: 1 }, new Point(1)), matchesInTest(library, library)]).toEqual([true, true]);
    expect([
      matchesInTest(library, fake(Library)),
      matchesInTest({}, library),
      matchesInTest(
        () => 1,
        () => 1,
      ),
    ]).not.toContain(true);
  });

  it('takes predicates at any depth, and anyArgs for the rest', () => {
    const library = fake(Library);
    library.file({ days: 7 }, 'a', 'b');
    assertReceived(library).file({ days: argThat((days: number) => days > 1) }, anyArgs);
    refuteReceived(library).file({ days: argThat((days: number) => days > 7) }, anyArgs);
    expect(() => assertReceived(library).file({ days: 7 })).toThrow("+ arguments[1]: 'a'");
  });

  it('sees arguments as they were at the time of the call', () => {
    const library = fake(Library);
    const order = {
      items: ['Emma'],
      at: new Date(1),
      tags: new Map([['a', new Set([1])]]),
      point: new Point(1),
      bytes: Buffer.from('a'),
    };
    const asCalled = { ...structuredClone(order), point: new Point(1), bytes: Buffer.from('a') };
    library.file(order);
    order.items.pop();
    order.at.setTime(2);
    order.tags.get('a')!.clear();
    order.bytes.fill(0);
    Object.assign(order.point, { x: 2 });
    assertReceived(library).file(asCalled);
    assertReceived(library).file(expect.objectContaining({ items: ['Emma'] }));
    assertReceived(library).file(order);
    refuteReceived(library).file({ ...order });
  });

  it('runs no getter in order to record a call', () => {
    const read = vi.fn();
    fake(Library).file(Object.defineProperty({}, 'lazy', { get: read, enumerable: true }));
    expect(read).not.toHaveBeenCalled();
  });

  it('matches dates made under fake timers', ({ onTestFinished }) => {
    const real = new Date(5);
    vi.useFakeTimers({ now: 5 });
    onTestFinished(() => void vi.useRealTimers());
    expect(matchesInTest(real, new Date())).toBe(true);
  });
});

describe('in a contract', () => {
  it('lets a fake stand for an instance that has its fields', () => {
    const inBath = fake(Library, {}, { fields: { town: 'Bath' } });
    const inYork = fake(Library, {}, { fields: { town: 'York' } });
    expect([new Library(), inBath, inYork, new Point(1)].map((value) => matchesInContract(inBath, value))).toEqual([
      true,
      true,
      false,
      false,
    ]);
    expect(matchesInContract(inYork, new Library())).toBe(false);
  });

  it('never passes a value that was too large to record', () => {
    const huge = Array.from({ length: 10_001 }, () => ({}));
    expect(matchesInContract(huge, huge)).toBe(false);
  });
});
