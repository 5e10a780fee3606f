import { transformSync } from 'esbuild';
import fc from 'fast-check';
import { createSecretKey } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { decode } from '../../src/runtime/contracts/decode.js';
import { encode } from '../../src/runtime/contracts/encode.js';
import { difference } from '../../src/runtime/values/difference.js';
import { assertReceived, fake, Library, spy } from './library.js';

function matchesInTest(pattern: unknown, value: unknown): boolean {
  const library = fake(Library);
  library.file(value);
  try {
    assertReceived(library).file(pattern);
    return true;
  } catch (error) {
    expect((error as Error).message).toMatch(/^Expected Library\.file/);
    return false;
  }
}

const acrossProcesses = (value: unknown): unknown => decode(JSON.parse(JSON.stringify(encode(value))));
const matchesInContract = (pattern: unknown, value: unknown): boolean =>
  !difference(acrossProcesses(pattern), acrossProcesses(value), { exactClasses: true });

function formWith(entry: string | Blob): FormData {
  const form = new FormData();
  form.append('to', entry);
  return form;
}

type Make = (text: string) => unknown;

const READABLE: Record<string, Make> = {
  Headers: (to) => new Headers({ to }),
  URL: (to) => new URL(`file:///${to}`),
  URLSearchParams: (to) => new URLSearchParams({ to }),
  FormData: formWith,
  'a Request with no body': (to) => new Request('file:///a', { headers: { to } }),
  'a Response with no body': (statusText) => new Response(null, { statusText }),
  'a formatter': (text) => new Intl.NumberFormat(text === 'York' ? 'en' : 'de'),
  'a boxed string': (text) => Object(text),
  'a cause': (cause) => new Error('late', { cause: new Error(cause) }),
  AggregateError: (text) => new AggregateError([new Error(text)]),
  DOMException: (name) => new DOMException('late', name),
  'an array with a field': (to) => Object.assign([1], { to }),
  'a map with a field': (to) => Object.assign(new Map(), { to }),
};

const UNREADABLE: Record<string, Make> = {
  Blob: (text) => new Blob([text]),
  File: (text) => new File([text], 'label'),
  'a Response with a body': (text) => new Response(text),
  'a stream': (text) => new Blob([text]).stream(),
  'a signal': () => new AbortController().signal,
  'an iterator': (text) => [text].values(),
  'a generator': (text) =>
    (function* () {
      yield text;
    })(),
  'a key': (text) => createSecretKey(Buffer.from(text)),
  'a promise': (text) => Promise.resolve(text),
  WeakRef: (text) => new WeakRef([text]),
};

/** Class bodies. The constructor is given `to`. */
const SHOWN = {
  'a getter': '#to; constructor(to) { this.#to = to } get to() { return this.#to }',
  'a getter of an object': '#to; constructor(to) { this.#to = { to } } get to() { return this.#to }',
  'a copy': '#all; constructor(to) { this.#all = [{ to }] } get all() { return this.#all.slice() }',
  'a record': '#p; constructor(to) { this.#p = { to } } get to() { return this.#p.to }',
  toJSON: '#to; constructor(to) { this.#to = to } read() { return this.#to } toJSON() { return [this.read()] }',
  toString: '#to; constructor(to) { this.#to = to } toString() { return `to ${this.#to}` }',
  'a private method alone': 'constructor(to) { this.to = this.#trim(to) } #trim(to) { return to.trim() }',
};
const HIDDEN = {
  nothing: '#to; constructor(to) { this.#to = to }',
  'a public field beside it': 'kind = 1; #to; constructor(to) { this.#to = to }',
  'its length': '#to; constructor(to) { this.#to = to } get size() { return this.#to.length }',
  'a test of it': '#to; constructor(to) { this.#to = to } get isSet() { return this.#to !== null }',
  'a redaction': '#to; constructor(to) { this.#to = to } toString() { return "[this.#to]" }',
  'another field': '#n = 1; #to; constructor(to) { this.#to = to } get n() { return this.#n }',
  'part of a record':
    '#p; constructor(to) { this.#p = { n: 1, to } } get n() { return this.#p.n } go() { return this.#p.to }',
};
const COMPILERS: Record<string, (code: string) => string> = {
  'as written': (code) => code,
  TypeScript: (code) => ts.transpile(code, { target: ts.ScriptTarget.ES2020 }),
  esbuild: (code) => transformSync(code, { target: 'es2020' }).code,
};

function maker(body: string, compile = COMPILERS['as written']!): Make {
  const Parcel = new Function(`${compile(`const shown = new WeakMap(); class Parcel { ${body} }`)}; return Parcel`)();
  return (text) => new Parcel(text);
}

describe.for([
  { place: 'a test', matches: matchesInTest },
  { place: 'a contract', matches: matchesInContract },
])('in $place', ({ matches }) => {
  /** Whether it matches itself, its like, and one with other contents. */
  function verdicts(make: Make): boolean[] {
    const value = make('York');
    return [matches([value], [value]), matches(make('York'), value), matches(make('Hull'), value)];
  }

  it.for(Object.entries(READABLE))('%s matches by content', ([, make]) => {
    expect(verdicts(make)).toEqual([true, true, false]);
  });

  it.for(Object.entries(UNREADABLE))('%s matches only itself', ([, make]) => {
    expect(verdicts(make)).toEqual([true, false, false]);
  });

  it('a form is as unreadable as the file in it', () => {
    expect(matches(formWith(new Blob(['York'])), formWith(new Blob(['Hull'])))).toBe(false);
  });

  describe.for(Object.entries(COMPILERS))('private state, %s,', ([, compile]) => {
    it.for(Object.entries(SHOWN))('that is shown by %s matches by content', ([, body]) => {
      expect(verdicts(maker(body, compile))).toEqual([true, true, false]);
    });
    it.for(Object.entries(HIDDEN))('that is shown by %s matches only itself', ([, body]) => {
      expect(verdicts(maker(body, compile))).toEqual([true, false, false]);
    });
  });

  it('takes a WeakMap for private state', () => {
    const stores = 'constructor(to) { shown.set(this, to) }';
    expect(verdicts(maker(stores))).toEqual([true, false, false]);
    expect(verdicts(maker(`${stores} get to() { return shown.get(this) }`))).toEqual([true, true, false]);
  });

  it('matches instances that have no state', () => {
    expect(verdicts(maker('go() {}'))).toEqual([true, true, true]);
  });

  it('reads private state through a getter that is being watched', () => {
    const make = maker(SHOWN['a getter']);
    spy(Object.getPrototypeOf(make('')));
    expect(verdicts(make)).toEqual([true, true, false]);
  });

  it('never matches two values that Node tells apart, and matches a like value', () => {
    class Box {
      constructor(readonly item: unknown) {}
    }
    // None of these makes a difference that the reference lists as ignored.
    const WRAPPERS: ((item: unknown) => unknown)[] = [
      (item) => [item],
      (item) => ({ item }),
      (item) => ({ [Symbol.for('item')]: item }),
      (item) => new Box(item),
      (item) => new Set([item]),
      (item) => new Map([[item, 1]]),
      (item) => new Map([[1, item]]),
      (item) => new Error('a', { cause: item }),
      (item) => new TypeError('a', { cause: item }),
      (item) => new AggregateError([item], 'a'),
      (item) => Object.assign(new Error('a'), { item }),
      (item) => Object.assign([], { item }),
      (item) => Object.assign(new Set(), { item }),
      (item) => Object.assign(new Date(0), { item }),
      (item) => Object.assign(/a/, { item }),
      (item) => Object.assign(Object(1), { item }),
    ];
    const LEAVES: (() => unknown)[] = [
      ...[0, 1, '1', 1n, null, NaN, true].flatMap((leaf) => [() => leaf, () => Object(leaf ?? 'null')]),
      ...[Uint8Array, Int8Array, Float32Array].flatMap((Kind) => [() => Kind.of(1), () => Kind.of(2).buffer]),
      ...[0, 1].flatMap((n) => [
        () => new Date(n),
        () => Object.assign(/a/g, { lastIndex: n }),
        () => new URL(`file:///${n}`),
        () => Object.defineProperty(new Error('a'), 'name', { value: `E${n}` }),
        () => new DataView(Uint8Array.of(n).buffer),
      ]),
    ];
    const recipe = fc.tuple(fc.nat(LEAVES.length - 1), fc.array(fc.nat(WRAPPERS.length - 1), { maxLength: 3 }));
    const build = (leaf: number, wrappers: number[]): unknown =>
      wrappers.reduce((item, index) => WRAPPERS[index]!(item), LEAVES[leaf]!());
    fc.assert(
      fc.property(recipe, recipe, ([leaf, wrappers], [otherLeaf, otherWrappers]) => {
        const value = build(leaf, wrappers);
        expect(matches(build(leaf, wrappers), value)).toBe(true);
        for (const other of [build(otherLeaf, wrappers), build(leaf, otherWrappers)]) {
          // In a test, a literal may stand for an instance, so the literal goes on both sides in turn.
          if (!isDeepStrictEqual(value, other)) expect(matches(other, value) && matches(value, other)).toBe(false);
        }
      }),
      { seed: 12, numRuns: 400 },
    );
  });
});

it('lets a literal name the fields of an instance that has private state too, unless it has none', () => {
  expect(matchesInTest({ kind: 1 }, maker(HIDDEN['a public field beside it'])('York'))).toBe(true);
  expect(matchesInTest({}, maker(HIDDEN.nothing)('York'))).toBe(false);
});

it('sees platform values as they were at the time of the call', () => {
  const library = fake(Library);
  const make = () => [new URL('file:///a'), new URLSearchParams('a=1'), formWith('a'), new ArrayBuffer(1)] as const;
  const [url, query, form, bytes] = make();
  library.file(url, query, form, bytes);
  url.pathname = 'b';
  query.set('a', '2');
  form.set('to', 'b');
  new Uint8Array(bytes).fill(1);
  assertReceived(library).file(...make());
});

it("guards the values inside the runner's matchers", () => {
  const within = (value: unknown): unknown => expect.arrayContaining([expect.objectContaining({ all: [value] })]);
  const matches = (expected: unknown, actual: unknown): boolean => matchesInTest(within(expected), [{ all: [actual] }]);
  const seal = maker(HIDDEN.nothing);
  const one = seal('York');
  expect([matches(one, one), matches(formWith('York'), formWith('York'))]).toEqual([true, true]);
  expect([matches(seal('Hull'), one), matches(formWith('Hull'), formWith('York'))]).toEqual([false, false]);
});
