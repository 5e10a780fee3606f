import { callMethod } from '../evaluation/calls';
import { escape, glance, share } from '../evaluation/escapes';
import { copyMembers, iterate, read, replace, write } from '../evaluation/members';
import { note, requirePresent } from '../evaluation/notes';
import { originOf, type Interpreter } from '../interpreter';
import { givesFirstArgument, modelFor, type FunctionModel } from '../library-model';
import {
  agreed,
  boolean,
  isNullish,
  joinAll,
  nameIn,
  objectsIn,
  only,
  onlyObject,
  scalar,
  SOME_STRING,
  UNDEFINED,
} from '../state/lattice';
import { inheritsFrom, keysOf, option, ownMembers } from '../state/lookup';
import { BOTTOM, Content, TOP, type Call, type HeapObject, type Value } from '../state/values';

function listing(entry: (interpreter: Interpreter, name: Value, value: Value) => Value): FunctionModel {
  return (interpreter, { given: [value = TOP], node }) => {
    if (!requirePresent(interpreter, value, 'reads-through')) return TOP;
    const copy = interpreter.heap.make('object').change({ sealed: true });
    copyMembers(interpreter, copy, value, node);
    const elements = objectsIn(value).flatMap(({ kind, content }) =>
      kind === 'list' ? entry(interpreter, SOME_STRING, content) : [],
    );
    // A module's exports cannot be listed.
    if (copy.parent) share(interpreter, [copy.parent.value], node);
    const pairs = ownMembers(copy).map(([name, member]) => entry(interpreter, scalar('string', name), member));
    // Keys that are numbers come first, whatever the order in which they were added.
    const isKnown = only(value)?.kind === 'object' && keysOf(copy)?.every((name) => Number.isNaN(Number(name)));
    return interpreter.heap.list(isKnown ? pairs : undefined, joinAll([...pairs, ...elements])).value;
  };
}

function define(
  interpreter: Interpreter,
  owner: Value,
  name: string | undefined,
  descriptor: Value | undefined,
  { node }: Call,
): void {
  const { heap } = interpreter;
  const [getter, setter, value] = ['get', 'set', 'value'].map((key) => option(descriptor, key));

  const isKnown = onlyObject(descriptor) !== undefined && (getter ?? setter ?? value) !== undefined;
  if (!isKnown) share(interpreter, [descriptor ?? BOTTOM, owner], node);
  // Half an accessor leaves the other half as it was.
  const member =
    (getter ?? setter) ? heap.accessor((call) => interpreter.call(getter ?? TOP, call), setter ?? TOP) : value;
  replace(interpreter, owner, name, isKnown && member ? member : TOP, node);
  // Unless it is said to be enumerable it is not, so the object's keys are no longer known.
  for (const each of name === undefined ? [] : objectsIn(owner)) {
    const cell = heap.cellOf(each, name ?? '');
    const { value: defined, writtenAt, isVolatile } = cell.state;
    cell.state = new Content(defined, writtenAt, isVolatile, 'maybe');
  }
}

const defineProperty: FunctionModel = (interpreter, call) => {
  const [owner = TOP, name, descriptor] = call.given;
  define(interpreter, owner, nameIn(name), descriptor, call);
  return owner;
};

/** The object may now inherit anything, and so is unknown. */
const setPrototypeOf: FunctionModel = (interpreter, { given: [value = TOP, prototype = TOP], node }) => {
  const parent = onlyObject(prototype);
  for (const object of objectsIn(value)) {
    const isFollowed = parent && only(value) && interpreter.heap.isCertain(object.born);
    if (isFollowed && parent !== object && !inheritsFrom(parent, object)) object.change({ parent });
    else escape(interpreter, [object.value, prototype], node);
  }
  return value;
};

const collection: FunctionModel = (interpreter, call) => {
  const [entries] = call.given;
  const { content } =
    entries && !agreed(entries, isNullish) ? iterate(interpreter, entries, call.node) : { content: BOTTOM };
  if (entries) glance(interpreter, [entries], call.node);
  const pairs = objectsIn(content).flatMap(({ items, content: any, kind }) =>
    kind === 'list' ? (items?.[1] ?? any) : [],
  );
  const made = interpreter.heap.make('collection', originOf(interpreter, call));
  return made.change({ content: pairs.length > 0 ? joinAll(pairs) : content }).value;
};

/** `Object`, `Reflect`, `Array` and the collections. */
export const objectFunctions: Readonly<Record<string, FunctionModel>> = {
  ...modelFor('Object.freeze Object.seal', givesFirstArgument),
  // An heir of one is not followed.
  ...modelFor('Map Set WeakMap WeakSet', (interpreter, call) =>
    call.self ? undefined : collection(interpreter, call),
  ),
  ...modelFor('Object.defineProperty Reflect.defineProperty', defineProperty),
  ...modelFor('Object.setPrototypeOf Reflect.setPrototypeOf', setPrototypeOf),
  'Array.isArray'(interpreter, { given: [value = UNDEFINED], node }) {
    note(interpreter, value, 'guards', node);
    return boolean(agreed(value, ({ kind }) => (kind === 'foreign' ? undefined : kind === 'list')));
  },
  'Array.from'(interpreter, call) {
    const [source = TOP, maker] = call.given;
    // It also takes `{ length }`, which cannot be iterated.
    const isIterated = source.atoms.some(({ kind }) => kind !== 'object');
    if (!isIterated) share(interpreter, [source], call.node);
    const { items, content } = isIterated
      ? iterate(interpreter, source, call.node)
      : { items: undefined, content: TOP };
    const list = interpreter.heap.list(items, content).value;
    return maker ? callMethod(interpreter, list, 'map', { ...call, self: undefined, given: [maker] }) : list;
  },
  'Object.assign'(interpreter, { given: [target = TOP, ...sources], node, more }) {
    for (const source of more ? [...sources, TOP] : sources) {
      const single = onlyObject(target);
      if (single) copyMembers(interpreter, single, source, node, true);
      else {
        const copy = interpreter.heap.make('object').change({ sealed: true });
        copyMembers(interpreter, copy, source, node);
        for (const [name, value] of ownMembers(copy)) write(interpreter, target, name, value, node);
        if (!keysOf(copy)) write(interpreter, target, undefined, TOP, node);
      }
      // What is added to an emitter is a double's, and known by its literal.
      if (single?.kind === 'foreign' && interpreter.frame.isTest && single.born >= interpreter.time.shared.since)
        single.origin = onlyObject(sources[0])?.origin ?? single.origin;
    }
    return target;
  },
  'Object.create'(interpreter, { given: [prototype = TOP, descriptors] }) {
    if (descriptors || !only(prototype)) return undefined;
    return interpreter.heap.make('object').change({ parent: onlyObject(prototype) }).value;
  },
  'Object.getPrototypeOf': (_, { given }) => onlyObject(given[0])?.parent?.value ?? TOP,
  'Object.defineProperties'(interpreter, call) {
    const [owner = TOP, descriptors] = call.given;
    const list = onlyObject(descriptors);
    const names = list && keysOf(list);
    for (const name of names ?? []) define(interpreter, owner, name, option(descriptors, name), call);
    return names && owner;
  },
  'Object.keys': listing((_, name) => name),
  'Object.values': listing((_, _name, value) => value),
  'Object.entries': listing(({ heap }, name, value) => heap.list([name, value]).value),
  'Object.fromEntries'(interpreter, call) {
    const { items, content } = iterate(interpreter, call.given[0] ?? TOP, call.node);
    const made = interpreter.heap.make('object', originOf(interpreter, call)).change({ sealed: items !== undefined });
    if (!items) share(interpreter, [content], call.node);
    for (const item of items ?? []) {
      const [key, value = item] = onlyObject(item)?.items ?? [];
      write(interpreter, made.value, nameIn(key), value, call.node);
    }
    return made.value;
  },
  'Reflect.get': (interpreter, { given: [owner = TOP, name], node }) => read(interpreter, owner, nameIn(name), node),
  'Reflect.set'(interpreter, { given: [owner = TOP, name, value = UNDEFINED], node }) {
    write(interpreter, owner, nameIn(name), value, node);
    return boolean(undefined);
  },
};

/** `call`, `apply` and `bind`. */
export function callFunctionMethod(
  interpreter: Interpreter,
  callee: HeapObject,
  name: string,
  call: Call,
): Value | undefined {
  const [self, ...rest] = call.given;
  if (name === 'call') return interpreter.call(callee.value, { ...call, self, given: rest });
  if (name === 'apply') {
    const given = rest[0] ? onlyObject(rest[0])?.items : [];
    if (!given) share(interpreter, rest, call.node);
    return interpreter.call(callee.value, { ...call, self, given: given ?? [], more: !given });
  }
  if (name !== 'bind') return undefined;
  const bound = interpreter.heap.function((inner) =>
    interpreter.call(callee.value, {
      ...inner,
      self: inner.constructs ? undefined : self,
      given: call.more ? rest : [...rest, ...inner.given],
      more: call.more || inner.more,
    }),
  );
  bound.code = callee.code;
  return bound.value;
}
