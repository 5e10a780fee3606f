import { randomUUID } from 'node:crypto';
import { nameOf } from '../doubles/fake-object.js';
import { fakeRecordOf, MARK, memberBehind } from '../identify.js';
import { anyArgs } from '../values/any-args.js';
import { format } from '../values/format.js';
import { isMatcher, type Matcher } from '../values/matchers.js';
import { IDENTITY, partsOf, unorderedItems, type Parts } from '../values/parts.js';
import { attempt, className, isClass, lineage, tagOf } from '../values/reflection.js';
import { changesState } from './side-effects.js';

const MOST_OBJECTS = 10_000;

/** The runners' matchers whose meaning is known, so that they can be rebuilt in another process. */
export const PORTABLE_MATCHERS = [
  'Any',
  'Anything',
  'ArrayContaining',
  'CloseTo',
  'ObjectContaining',
  'StringContaining',
  'StringMatching',
] as const;
export type PortableMatcher = (typeof PORTABLE_MATCHERS)[number];

/** A value that JSON holds as it is, or a tagged one. `ref` is an index into the nodes. */
export type Leaf =
  | string
  | number
  | boolean
  | null
  | [tag: 'undefined' | 'function' | 'anyArgs' | 'unreadable']
  | [tag: 'number' | 'bigint' | 'symbol' | 'class', text: string]
  | [tag: 'ref', index: number];

export type Node =
  | { kind: 'object'; tag: string; classes: string[]; parts: [Leaf, Leaf][]; items?: Leaf[] }
  | { kind: 'fake'; label: string; classes: string[]; fields: Leaf }
  | { kind: 'matcher'; name: PortableMatcher; text: string; sample: Leaf; inverse: boolean; precision?: number }
  | { kind: 'predicate'; text: string };

/** A value as JSON. Objects are listed once and referred to by index, which allows cycles. */
export interface Encoded {
  root: Leaf;
  nodes: Node[];
}

function matcherNode(matcher: Matcher & { precision?: number }, leaf: (value: unknown) => Leaf): Node {
  const name = PORTABLE_MATCHERS.find((known) => known === className(matcher));
  const text = format(matcher);
  if (!name) return { kind: 'predicate', text };
  const { sample, inverse = false, precision } = matcher;
  const portable =
    name === 'Any'
      ? (sample as () => void).name
      : name === 'StringMatching'
        ? [(sample as RegExp).source, (sample as RegExp).flags]
        : sample;
  return { kind: 'matcher', name, text, sample: leaf(portable), inverse, precision };
}

const identities = new WeakMap<object, string>();
const ANY_IDENTITY: Matcher = { asymmetricMatch: () => true, toAsymmetricMatcher: () => 'any' };

const identityOf = (value: object): string => identities.get(value) ?? identities.set(value, randomUUID()).get(value)!;

function nodeOf(value: object, leaf: (value: unknown) => Leaf, byLooks?: boolean): Node {
  const fake = fakeRecordOf(value);
  if (fake) {
    const classes = fake.imitation.originals.filter((original) => typeof original !== 'string').map(nameOf);
    const data = Object.keys(value).filter((key) => key !== MARK && !memberBehind((value as Parts)[key]));
    return {
      kind: 'fake',
      label: fake.label,
      classes,
      fields: leaf(Object.fromEntries(data.map((key) => [key, (value as Parts)[key]]))),
    };
  }
  if (isMatcher(value)) return matcherNode(value, leaf);
  const parts = partsOf(value, changesState);
  if (IDENTITY in parts) parts[IDENTITY] = byLooks ? ANY_IDENTITY : identityOf(value);
  const bases = lineage(value)
    .slice(2)
    .map((link) => link.constructor.name);
  return {
    kind: 'object',
    tag: tagOf(value),
    classes: [className(value), ...bases],
    parts: Reflect.ownKeys(parts).map((key) => [leaf(key), leaf(parts[key])]),
    items: unorderedItems(value)?.map(leaf),
  };
}

/** With `byLooks`, an object whose state cannot be read stands for any that looks the same, and not for itself alone. */
export function encode(value: unknown, byLooks?: boolean): Encoded {
  const indexes = new Map<object, number>();

  function leaf(value: unknown): Leaf {
    if (value === anyArgs) return ['anyArgs'];
    switch (typeof value) {
      case 'undefined':
        return ['undefined'];
      case 'number':
        return Number.isFinite(value) ? value : ['number', String(value)];
      case 'bigint':
        return ['bigint', String(value)];
      case 'symbol':
        return ['symbol', value.description ?? ''];
      case 'function':
        return isClass(value) || fakeRecordOf(value) ? ['class', value.name] : ['function'];
      case 'object':
        if (!value) return null;
        if (!indexes.has(value)) indexes.set(value, indexes.size);
        return ['ref', indexes.get(value)!];
      default:
        return value as string | boolean;
    }
  }

  const read = (): Encoded | undefined => {
    const root = leaf(value);
    const nodes: Node[] = [];
    // The map grows as it is walked, so a long chain needs no deep stack.
    for (const object of indexes.keys()) {
      if (indexes.size > MOST_OBJECTS) return undefined;
      nodes.push(nodeOf(object, leaf, byLooks));
    }
    return { root, nodes };
  };
  return attempt(read) ?? { root: ['unreadable'], nodes: [] };
}
