import { forEachItem } from '../replay/control';
import { callBack, release } from '../replay/escapes';
import type { Machine } from '../replay/machine';
import { iterate } from '../replay/members';
import { note } from '../replay/notes';
import { isSame } from '../replay/operations';
import {
  agreed,
  ANYTHING,
  boolean,
  derived,
  holding,
  isTruthy,
  join,
  joinAll,
  NOTHING,
  opened,
  scalar,
  SOME_NUMBER,
  SOME_STRING,
  UNDEFINED,
  type Call,
  type Entity,
  type Held,
} from '../replay/things';

type Method = (machine: Machine, list: Entity, call: Call) => Held;

function elementsOf({ items, content }: Entity, { self = NOTHING }: Call): { items?: Held[]; content: Held } {
  return {
    items: items?.map((item) => derived(item, self)),
    content: derived(items ? content : opened(content), self),
  };
}

/** Calls the first argument as `map` does. */
function mapOver(machine: Machine, list: Entity, call: Call): { items?: Held[]; content: Held } {
  const [callback = ANYTHING] = call.given;
  // What waits for the list waits for the promises in it.
  const { fate } = call;
  return forEachItem(machine, elementsOf(list, call), (item, index) =>
    machine.call(callback, { node: call.node, given: [item, scalar('number', index), list.held], fate }),
  );
}

/** Calls the first argument until it gives `answer`. Says whether it does, and for which elements it may. */
function search(
  machine: Machine,
  list: Entity,
  call: Call,
  answer: boolean,
): { found: boolean | undefined; held: Held } {
  const [callback = ANYTHING] = call.given;
  const state: { found: boolean | undefined; held: Held } = { found: list.items ? false : undefined, held: NOTHING };
  forEachItem(machine, elementsOf(list, call), (item, index) => {
    if (state.found) return NOTHING;
    const ask = (): Held =>
      machine.call(callback, { node: call.node, given: [item, scalar('number', index), list.held] });
    const truth = agreed(state.found === false ? ask() : machine.path.possibly(ask), isTruthy);
    if (truth === !answer) return NOTHING;
    state.held = join(state.held, item);
    state.found = truth === answer && index !== undefined ? true : undefined;
    return NOTHING;
  });
  return state;
}

const find: Method = (machine, list, call) => {
  const { found, held } = search(machine, list, call, true);
  return found ? held : found === false ? UNDEFINED : opened(held);
};

/** A list of some of the same elements. */
const some: Method = (machine, list, call) => {
  const { content } = elementsOf(list, call);
  for (const given of call.given)
    if (given.things[0]?.kind === 'function') callBack(machine, given, call.node, [content, content]);
  return machine.heap.list(list.items?.length === 0 ? [] : undefined, content).held;
};

const reorder: Method = (machine, list, call) => {
  const result = some(machine, list, call);
  if ((list.items?.length ?? 0) <= 1) return list.held;
  list.items = undefined;
  return result;
};

const takeOut: Method = (_, list) => {
  list.items = undefined;
  return opened(list.content);
};

const add: Method = ({ heap }, list, { given, more }) => {
  for (const held of given) heap.add(list, held);
  if (more) list.items = undefined;
  return SOME_NUMBER;
};

const includes: Method = (machine, list, { given: [wanted = ANYTHING], node }) => {
  note(machine, wanted, 'guards', node);
  const answers = list.items?.map((item) => agreed(item, (a) => agreed(wanted, (b) => isSame(a, b))));
  return boolean(answers?.includes(true) || (!answers || answers.includes(undefined) ? undefined : false));
};

const LIST_METHODS: Readonly<Record<string, Method>> = {
  map(machine, list, call) {
    const { items, content } = mapOver(machine, list, call);
    return machine.heap.list(items, content).held;
  },
  forEach(machine, list, call) {
    mapOver(machine, list, { ...call, fate: 'dropped' });
    return UNDEFINED;
  },
  flatMap(machine, list, call) {
    const { things } = mapOver(machine, list, call).content;
    const flat = things.map((thing) => (thing.kind === 'list' ? thing.content : holding(thing)));
    return machine.heap.list(undefined, joinAll(flat)).held;
  },
  filter(machine, list, call) {
    const { items, content } = elementsOf(list, call);
    const truths = mapOver(machine, list, call).items?.map((held) => agreed(held, isTruthy));
    const kept = truths && items?.filter((_, index) => truths[index] !== false);
    return machine.heap.list(truths?.includes(undefined) ? undefined : kept, kept ? joinAll(kept) : content).held;
  },
  reduce(machine, list, call) {
    const [callback = ANYTHING, first] = call.given;
    let sum = first ?? opened(list.content);
    forEachItem(machine, first ? elementsOf(list, call) : { content: sum }, (item, index) => {
      const next = machine.call(callback, { node: call.node, given: [sum, item, scalar('number', index)] });
      return (sum = index === undefined ? join(sum, next) : next);
    });
    return sum;
  },
  find,
  findLast: (machine, list, call) => opened(join(find(machine, list, call), list.content)),
  findIndex: (machine, list, call) => (search(machine, list, call, true), SOME_NUMBER),
  some: (machine, list, call) => boolean(search(machine, list, call, true).found),
  every(machine, list, call) {
    const { found } = search(machine, list, call, false);
    return boolean(found === undefined ? undefined : !found);
  },
  includes,
  indexOf: (machine, list, call) => (includes(machine, list, call), SOME_NUMBER),
  join: (_, { content }) => derived(SOME_STRING, content),
  at: (_, list) => opened(list.content),
  concat(machine, list, { given, node }) {
    const added = given.map((held) => (held.things[0]?.kind === 'list' ? iterate(machine, held, node).content : held));
    return machine.heap.list(undefined, joinAll([list.content, ...added])).held;
  },
  push: add,
  unshift(machine, list, call) {
    list.items = undefined;
    return add(machine, list, call);
  },
  pop: takeOut,
  shift: takeOut,
  splice(machine, list, call) {
    list.items = undefined;
    add(machine, list, { ...call, given: call.given.slice(2) });
    return machine.heap.list(undefined, list.content).held;
  },
  slice: some,
  values: some,
  toSorted: some,
  toReversed: some,
  sort: reorder,
  reverse: reorder,
};

export function callListMethod(machine: Machine, list: Entity, name: string, call: Call): Held | undefined {
  const method = Object.hasOwn(LIST_METHODS, name) ? LIST_METHODS[name] : undefined;
  if (method) return method(machine, list, call);
  if (!(name in Array.prototype)) return undefined;
  release(machine, [list.held, ...call.given], call.node);
  return ANYTHING;
}

/** A `Map` or a `Set`, of which only the values are kept. */
export function callCollectionMethod(machine: Machine, collection: Entity, name: string, call: Call): Held {
  const [first = ANYTHING, second] = call.given;
  if (name === 'set' || name === 'add') {
    collection.content = join(collection.content, second ?? first);
    return collection.held;
  }
  // What is stored under one key is not to be judged by what the code does with another's value.
  const content = { ...collection.content, open: true, loose: collection.content.things.length > 1 };
  if (name === 'has') note(machine, first, 'guards', call.node);
  if (name === 'forEach') callBack(machine, first, call.node, [content]);
  return name === 'get' ? content : name === 'values' ? machine.heap.list(undefined, content).held : ANYTHING;
}
