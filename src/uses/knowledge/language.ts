import { each } from '../../libraries/vocabulary';
import { callMethod } from '../replay/calls';
import { release } from '../replay/escapes';
import { findMember, isSealed } from '../replay/heap';
import type { Machine, Native } from '../replay/machine';
import { copyMembers, iterate, option, read, write } from '../replay/members';
import { note } from '../replay/notes';
import { truthOf } from '../replay/operations';
import {
  agreed,
  ANYTHING,
  boolean,
  derived,
  entitiesIn,
  joinAll,
  literalIn,
  only,
  onlyEntity,
  scalar,
  SOME_NUMBER,
  SOME_STRING,
  UNDEFINED,
  type Call,
  type Entity,
  type Held,
} from '../replay/things';

export function nameIn(held: Held | undefined): string | undefined {
  const literal = literalIn(held);
  return literal === undefined ? undefined : String(literal);
}

const first: Native = (_, { given: [held = UNDEFINED] }) => held;

/** Takes anything, and never throws. */
function converts(result: Held): Native {
  return (_, { given }) => given.reduce(derived, result);
}

function listing(entry: (machine: Machine, name: Held, value: Held) => Held): Native {
  return (machine, { given: [held = ANYTHING], node }) => {
    note(machine, held, 'escapes', node);
    const owner = onlyEntity(held);
    const pairs = entitiesIn(held).flatMap((each) =>
      each.kind === 'object'
        ? [...each.members.keys()].map((name) =>
            entry(machine, scalar('string', name), derived(findMember(each, name) ?? ANYTHING, held)),
          )
        : [],
    );
    const isKnown = owner?.kind === 'object' && !owner.parent && isSealed(owner);
    return machine.heap.list(isKnown ? pairs : undefined, joinAll(pairs)).held;
  };
}

function define(
  machine: Machine,
  owner: Held,
  name: string | undefined,
  descriptor: Held | undefined,
  call: Call,
): void {
  const getter = option(descriptor, 'get');
  if (!getter) return write(machine, owner, name, option(descriptor, 'value') ?? ANYTHING);
  const accessor = machine.heap.make('getter');
  accessor.run = ({ self }) => machine.call(getter, { node: call.node, given: [], self });
  write(machine, owner, name, accessor.held);
}

const defineProperty: Native = (machine, call) => {
  const [owner = ANYTHING, name, descriptor] = call.given;
  define(machine, owner, nameIn(name), descriptor, call);
  return owner;
};

const collection: Native = (machine, { given: [entries], node }) => {
  const made = machine.heap.make('collection', machine.frame.isTest ? node : undefined);
  if (entries) release(machine, [entries], node, false);
  const content = entries && entitiesIn(entries)[0]?.content;
  const pairs = entitiesIn(content).flatMap(({ items }) => items?.[1] ?? []);
  made.content = pairs.length > 0 ? joinAll(pairs) : (content ?? made.content);
  return made.held;
};

export const languageNatives: Readonly<Record<string, Native>> = {
  ...each('Object.freeze Object.seal', first),
  ...each('String encodeURIComponent encodeURI', converts(SOME_STRING)),
  ...each('Number parseInt parseFloat Date.now performance.now', converts(SOME_NUMBER)),
  ...each('Map Set WeakMap WeakSet', collection),
  ...each('Object.defineProperty Reflect.defineProperty', defineProperty),
  Boolean: (machine, { given: [held = UNDEFINED], node }) => boolean(truthOf(machine, held, node)),
  Proxy(machine, { given, node }) {
    release(machine, given.slice(0, 1), node);
    return ANYTHING;
  },
  'Array.isArray'(machine, { given: [held = UNDEFINED], node }) {
    note(machine, held, 'guards', node);
    return boolean(agreed(held, ({ kind }) => (kind === 'foreign' ? undefined : kind === 'list')));
  },
  'Array.from'(machine, call) {
    const [source = ANYTHING, maker] = call.given;
    // It also takes `{ length }`, which cannot be iterated.
    const { items, content } =
      source.things[0]?.kind === 'list' ? iterate(machine, source, call.node) : { items: undefined, content: ANYTHING };
    const list = machine.heap.list(items && [...items], content).held;
    return maker ? callMethod(machine, list, 'map', { ...call, self: undefined, given: [maker] }) : list;
  },
  'Object.assign'(machine, { given: [target = ANYTHING, ...sources], node, more }) {
    for (const entity of entitiesIn(target)) {
      for (const source of more ? [...sources, ANYTHING] : sources) copyMembers(machine, entity, source, node);
      // What is added to an emitter or a real object is a double's, and known by its literal.
      if (entity.kind === 'foreign' && machine.frame.isTest)
        entity.origin = onlyEntity(sources[0])?.origin ?? entity.origin;
    }
    if (!only(target)) release(machine, sources, node);
    return target;
  },
  'Object.create'({ heap }, { given: [parent] }) {
    const made = heap.make('object');
    made.parent = onlyEntity(parent);
    return made.held;
  },
  'Object.setPrototypeOf'(_, { given: [held = ANYTHING] }) {
    for (const entity of entitiesIn(held)) entity.unsettled = true;
    return held;
  },
  'Object.getPrototypeOf': (_, { given }) => onlyEntity(given[0])?.parent?.held ?? ANYTHING,
  'Object.defineProperties'(machine, call) {
    const [owner = ANYTHING, descriptors] = call.given;
    const list = onlyEntity(descriptors);
    for (const name of list?.sealed ? list.members.keys() : [undefined])
      define(machine, owner, name, option(descriptors, name ?? ''), call);
    return owner;
  },
  'Object.keys': listing((_, name) => name),
  'Object.values': listing((_, _name, value) => value),
  'Object.entries': listing(({ heap }, name, value) => heap.list([name, value]).held),
  'Object.fromEntries'(machine, { given: [entries = ANYTHING], node }) {
    const { items } = iterate(machine, entries, node);
    const made = machine.heap.make('object', machine.frame.isTest ? node : undefined);
    made.sealed = items !== undefined;
    for (const item of items ?? []) {
      const [key, value = ANYTHING] = onlyEntity(item)?.items ?? [];
      write(machine, made.held, nameIn(key), value);
    }
    return made.held;
  },
  'Reflect.get': (machine, { given: [owner = ANYTHING, name], node }) => read(machine, owner, nameIn(name), node),
  'Reflect.set'(machine, { given: [owner = ANYTHING, name, held = UNDEFINED] }) {
    write(machine, owner, nameIn(name), held);
    return boolean(true);
  },
};

/** `call`, `apply` and `bind`. */
export function callFunctionMethod(machine: Machine, callee: Entity, name: string, call: Call): Held | undefined {
  const [self, ...rest] = call.given;
  if (name === 'call') return machine.call(callee.held, { ...call, self, given: rest });
  if (name === 'apply') {
    const given = rest[0] ? onlyEntity(rest[0])?.items : [];
    return machine.call(callee.held, { ...call, self, given: given ?? [], more: !given });
  }
  if (name !== 'bind') return undefined;
  const bound = machine.heap.function((inner) =>
    machine.call(callee.held, { ...inner, self, given: [...rest, ...inner.given] }),
  );
  bound.code = callee.code;
  return bound.held;
}
