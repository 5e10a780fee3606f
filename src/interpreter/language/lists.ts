import { callBack, share, store } from '../evaluation/escapes';
import { forEachItem, forEachOfList } from '../evaluation/loops';
import { iterate, type Elements } from '../evaluation/members';
import { note } from '../evaluation/notes';
import { isSame } from '../evaluation/operations';
import type { Interpreter } from '../interpreter';
import {
  agreed,
  boolean,
  derived,
  isTruthy,
  join,
  joinAll,
  loosened,
  mayBeFunction,
  only,
  scalar,
  SOME_NUMBER,
  SOME_STRING,
  UNDEFINED,
} from '../state/lattice';
import { BOTTOM, holding, TOP, widen, type Call, type HeapObject, type Value } from '../state/values';

type Method = (interpreter: Interpreter, list: HeapObject, call: Call) => Value;

function elementsOf({ items, content }: HeapObject, { self = BOTTOM }: Call): Elements {
  return {
    items: items?.map((item) => derived(item, self)),
    content: derived(items ? content : widen(content), self),
  };
}

/** Calls the first argument as `map` does. */
function mapOver(interpreter: Interpreter, list: HeapObject, call: Call): Elements {
  const [callback = TOP, self] = call.given; // What waits for the list waits for the promises in it.
  const { fate } = call;
  return forEachOfList(interpreter, list, elementsOf(list, call), (item, index) =>
    interpreter.call(callback, { node: call.node, given: [item, scalar('number', index), list.value], fate, self }),
  );
}

/** Calls the first argument until it gives `answer`. Says whether it does, and for which elements it may. */
function search(
  interpreter: Interpreter,
  list: HeapObject,
  call: Call,
  answer: boolean,
): { found: boolean | undefined; value: Value } {
  const [callback = TOP] = call.given;
  const state: { found: boolean | undefined; value: Value } = { found: list.items ? false : undefined, value: BOTTOM };
  forEachOfList(interpreter, list, elementsOf(list, call), (item, index) => {
    if (state.found) return BOTTOM;
    const ask = (): Value =>
      interpreter.call(callback, { node: call.node, given: [item, scalar('number', index), list.value] });
    const truth = agreed(state.found === false ? ask() : interpreter.path.possibly(ask), isTruthy);
    if (truth === !answer) return BOTTOM;
    state.value = join(state.value, item);
    state.found = truth === answer && index !== undefined ? true : undefined;
    return BOTTOM;
  });
  return state;
}

const find: Method = (interpreter, list, call) => {
  const { found, value } = search(interpreter, list, call, true);
  return found ? value : found === false ? UNDEFINED : widen(value);
};

/** A list of some of the same elements. */
const some: Method = (interpreter, list, call) => {
  const { content } = elementsOf(list, call);
  for (const given of call.given) if (mayBeFunction(given)) callBack(interpreter, given, call.node, [content, content]);
  return interpreter.heap.list(list.items?.length === 0 ? [] : undefined, content).value;
};

const reorder: Method = (interpreter, list, call) => {
  some(interpreter, list, call);
  if ((list.items?.length ?? 0) > 1) interpreter.heap.add(list, [], false);
  return list.value;
};

const takeOut: Method = ({ heap }, list) => {
  heap.add(list, [], false);
  return widen(list.content);
};

function adding(isAtEnd: boolean): Method {
  return (interpreter, list, { given, more, node }) => {
    interpreter.heap.add(list, given, isAtEnd && !more);
    for (const value of given) store(interpreter, list, value, node);
    return SOME_NUMBER;
  };
}

const includes: Method = (interpreter, list, { given: [wanted = TOP, from], node }) => {
  note(interpreter, wanted, 'guards', node);
  if (from) return boolean(undefined);
  const answers = list.items?.map((item) => agreed(item, (a) => agreed(wanted, (b) => isSame(a, b))));
  return boolean(answers?.includes(true) || (!answers || answers.includes(undefined) ? undefined : false));
};

function flattened({ atoms }: Value): Value {
  return joinAll(atoms.map((atom) => (atom.kind === 'list' ? atom.content : holding(atom))));
}

const LIST_METHODS: Readonly<Record<string, Method>> = {
  map(interpreter, list, call) {
    const { items, content } = mapOver(interpreter, list, call);
    return interpreter.heap.list(items, content).value;
  },
  forEach(interpreter, list, call) {
    mapOver(interpreter, list, { ...call, fate: 'dropped' });
    return UNDEFINED;
  },
  flatMap(interpreter, list, call) {
    return interpreter.heap.list(undefined, flattened(mapOver(interpreter, list, call).content)).value;
  },
  filter(interpreter, list, call) {
    const { items, content } = elementsOf(list, call);
    const truths = mapOver(interpreter, list, call).items?.map((value) => agreed(value, isTruthy));
    const kept = truths && items?.filter((_, index) => truths[index] !== false);
    return interpreter.heap.list(truths?.includes(undefined) ? undefined : kept, kept ? joinAll(kept) : content).value;
  },
  reduce(interpreter, list, call) {
    const [callback = TOP, first] = call.given;
    let sum = first ?? widen(list.content);
    forEachItem(interpreter, first ? elementsOf(list, call) : { content: sum }, (item, index) => {
      const next = interpreter.call(callback, {
        node: call.node,
        given: [index === undefined ? widen(sum) : sum, item, scalar('number', index)],
        more: true,
      });
      return (sum = index === undefined ? join(sum, next) : next);
    });
    return sum;
  },
  find,
  findLast: (interpreter, list, call) => (some(interpreter, list, call), widen(list.content)),
  findIndex: (interpreter, list, call) => (search(interpreter, list, call, true), SOME_NUMBER),
  some: (interpreter, list, call) => boolean(search(interpreter, list, call, true).found),
  every(interpreter, list, call) {
    const { found } = search(interpreter, list, call, false);
    return boolean(found === undefined ? undefined : !found);
  },
  includes,
  indexOf: (interpreter, list, call) => (includes(interpreter, list, call), SOME_NUMBER),
  join: (_, { content }) => derived(SOME_STRING, content),
  at: (_, list) => widen(list.content),
  concat(interpreter, list, { given, node }) {
    const added = given.map((value) =>
      only(value)?.kind === 'list' ? iterate(interpreter, value, node).content : flattened(value),
    );
    return interpreter.heap.list(undefined, joinAll([list.content, ...added])).value;
  },
  push: adding(true),
  unshift: adding(false),
  pop: takeOut,
  shift: takeOut,
  splice(interpreter, list, call) {
    adding(false)(interpreter, list, { ...call, given: call.given.slice(2) });
    return interpreter.heap.list(undefined, list.content).value;
  },
  slice: some,
  values: some,
  toSorted: some,
  toReversed: some,
  sort: reorder,
  reverse: reorder,
};

export function callListMethod(
  interpreter: Interpreter,
  list: HeapObject,
  name: string,
  call: Call,
): Value | undefined {
  const method = Object.hasOwn(LIST_METHODS, name) ? LIST_METHODS[name] : undefined;
  if (method) return method(interpreter, list, call);
  if (!(name in Array.prototype)) return undefined;
  // The rest change no element, but may reorder them or give them out.
  share(interpreter, [list.value, ...call.given], call.node);
  if (name === 'fill' || name === 'copyWithin') interpreter.heap.add(list, call.given.slice(0, 1), false);
  return TOP;
}

/** A `Map` or a `Set`, of which only the values are kept. */
export function callCollectionMethod(
  interpreter: Interpreter,
  collection: HeapObject,
  name: string,
  call: Call,
): Value {
  const [first = TOP, second] = call.given;
  if (name === 'set' || name === 'add') {
    collection.change({ content: join(collection.content, second ?? first) });
    store(interpreter, collection, second ?? first, call.node);
    if (second) share(interpreter, [first], call.node);
    return collection.value;
  }
  // What is stored under one key is not to be judged by what the code does with another's value.
  const stored = widen(collection.content);
  const content = stored.atoms.length > 1 ? loosened(stored) : stored;
  switch (name) {
    case 'has':
      note(interpreter, first, 'guards', call.node);
      return boolean(undefined);
    case 'get':
      return content;
    case 'values':
      return interpreter.heap.list(undefined, content).value;
    case 'forEach':
      return callBack(interpreter, first, call.node, [content]);
    case 'delete':
    case 'clear':
      return TOP;
    default:
      share(interpreter, [collection.value, ...call.given], call.node);
      return TOP;
  }
}
