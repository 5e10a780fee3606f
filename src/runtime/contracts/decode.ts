import { anyArgs } from '../values/any-args.js';
import { difference } from '../values/difference.js';
import { type Matcher } from '../values/matchers.js';
import type { Parts } from '../values/parts.js';
import { isObject } from '../values/reflection.js';
import type { Encoded, Leaf, Node, PortableMatcher } from './encode.js';

/** The names of the classes that a decoded object was an instance of. */
const classesOf = new WeakMap<object, string[]>();
const fakes = new WeakMap<object, { label: string; fields: () => unknown }>();
const functions = new Map<string, unknown>();

/** One function for each name, so that functions of the same name are equal. */
function functionNamed(name: string): unknown {
  if (!functions.has(name))
    functions.set(
      name,
      Object.defineProperty(() => undefined, 'name', { value: name }),
    );
  return functions.get(name);
}

const fits = (expected: unknown, actual: unknown): boolean => !difference(expected, actual, { exactClasses: true });
const isInstance = (value: unknown, name: string): boolean => !!classesOf.get(value as object)?.includes(name);
const hasFields = (fields: unknown, value: unknown): boolean =>
  isObject(value) &&
  Reflect.ownKeys(fields as object).every((key) => key in value && fits((fields as Parts)[key], (value as Parts)[key]));

const MATCHERS: Record<PortableMatcher, (sample: never, value: unknown, precision?: number) => boolean> = {
  Any: (name: string, value) => typeof value === name.toLowerCase() || isInstance(value, name),
  Anything: (_, value) => value !== null && value !== undefined,
  ArrayContaining: (items: unknown[], value) =>
    Array.isArray(value) && items.every((item) => value.some((other) => fits(item, other))),
  CloseTo: (near: number, value, precision = 2) =>
    typeof value === 'number' && (value === near || Math.abs(value - near) < 10 ** -precision / 2),
  ObjectContaining: hasFields,
  StringContaining: (part: string, value) => typeof value === 'string' && value.includes(part),
  StringMatching: ([source, flags]: [string, string], value) =>
    typeof value === 'string' && new RegExp(source, flags).test(value),
};

const matcher = (text: string, asymmetricMatch: (value: unknown) => boolean): Matcher => ({
  asymmetricMatch,
  toAsymmetricMatcher: () => text,
});

const BUILT_INS: Record<string, (() => object) | undefined> = {
  Array: () => [],
  Map: () => new Map(),
  Set: () => new Set(),
  Date: () => new Date(0),
  Error: () => new Error(),
};

/** An object without its contents, which may refer back to it. */
function shellOf(node: Node, read: (leaf: Leaf) => unknown): object {
  if (node.kind === 'predicate') return matcher(node.text, () => true);
  if (node.kind === 'matcher') {
    return matcher(
      node.text,
      (value) => MATCHERS[node.name](read(node.sample) as never, value, node.precision) !== node.inverse,
    );
  }
  if (node.kind === 'fake') {
    // A fake says "one of these, with these fields", which a real instance can be.
    const fields = (): unknown => read(node.fields);
    const shell = matcher(`[fake ${node.label}]`, (value) => {
      const other = fakes.get(value as object);
      if (other) return other.label === node.label && hasFields(fields(), other.fields());
      return (
        (!node.classes.length || node.classes.some((name) => isInstance(value, name))) && hasFields(fields(), value)
      );
    });
    fakes.set(shell, { label: node.label, fields });
    return shell;
  }
  const shell = (Object.hasOwn(BUILT_INS, node.tag) && BUILT_INS[node.tag]?.()) || {};
  const constructor = { value: { name: node.classes[0] } };
  return Object.setPrototypeOf(shell, Object.create(Object.getPrototypeOf(shell), { constructor }));
}

/** Rebuilds a value well enough to compare and print it. Classes become stand-ins of the same name. */
export function decode({ root, nodes }: Encoded): unknown {
  const objects: object[] = nodes.map((node) => shellOf(node, read));

  function read(leaf: Leaf): unknown {
    if (!Array.isArray(leaf)) return leaf;
    switch (leaf[0]) {
      case 'ref':
        return objects[leaf[1]];
      case 'number':
        return Number(leaf[1]);
      case 'bigint':
        return BigInt(leaf[1]);
      case 'symbol':
        return Symbol.for(leaf[1]);
      case 'class':
        return functionNamed(leaf[1]);
      case 'function':
        return functionNamed('');
      case 'anyArgs':
        return anyArgs;
      case 'unreadable':
        return matcher('[too large or unreadable to record]', () => false);
      default:
        return undefined;
    }
  }

  nodes.forEach((node, index) => {
    const object = objects[index]!;
    if ('classes' in node) classesOf.set(object, node.classes);
    if (node.kind !== 'object') return;
    for (const [leaf, part] of node.parts) {
      const key = read(leaf) as PropertyKey;
      const value = read(part);
      if (object instanceof Date && key === 'time') object.setTime(value as number);
      else if (Array.isArray(object) && key === 'length') object.length = value as number;
      else Object.defineProperty(object, key, { value, enumerable: true, configurable: true });
    }
  });
  // A map's entries are arrays, which are whole only now.
  nodes.forEach((node, index) => {
    const object = objects[index];
    for (const item of (node.kind === 'object' && node.items) || []) {
      if (object instanceof Map) object.set(...(read(item) as [unknown, unknown]));
      else (object as Set<unknown>).add(read(item));
    }
  });
  return read(root);
}
