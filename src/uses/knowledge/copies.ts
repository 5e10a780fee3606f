import ts from '#typescript';
import { each } from '../../libraries/vocabulary';
import { calledPath, unwrap } from '../../syntax/expressions';
import { contentOf } from '../replay/heap';
import type { Machine, Native } from '../replay/machine';
import { ANYTHING, joinAll, only, onlyEntity, type Held } from '../replay/things';

/** Levels of a fixture that are copied. This also ends a cycle. */
const DEEPEST_COPY = 4;

/** Plain objects, lists and literals. What becomes of anything else depends on the way of copying. */
function copyOf(machine: Machine, held: Held, depth = 0): Held {
  const { heap } = machine;
  const thing = only(held);
  if (thing?.kind === 'scalar') return thing.type === 'undefined' ? ANYTHING : held;
  if (!thing || thing.parent || thing.unsettled || depth > DEEPEST_COPY) return ANYTHING;
  if (thing.kind === 'list' && thing.items) {
    const items = thing.items.map((item) => copyOf(machine, item, depth + 1));
    return heap.list(items, joinAll(items), thing.origin).held;
  }
  if (thing.kind !== 'object' || thing.lookUp || thing.members.has('toJSON')) return ANYTHING;
  const copy = heap.make('object', thing.origin);
  copy.sealed = thing.sealed;
  for (const [name, cell] of thing.members) heap.define(copy, name, copyOf(machine, contentOf(cell), depth + 1));
  return copy.held;
}

const clones: Native = (machine, { given: [held = ANYTHING] }) =>
  machine.frame.isTest ? copyOf(machine, held) : undefined;

/** `JSON.parse(JSON.stringify(fixture))`, with no replacer or reviver. */
const parses: Native = (machine, call) => {
  const [text, reviver] = ts.isCallExpression(call.node) ? call.node.arguments.map(unwrap) : [];
  const isCopy = text && ts.isCallExpression(text) && calledPath(text) === 'JSON.stringify';
  const source = isCopy && !reviver && text.arguments.length === 1 ? onlyEntity(call.given[0])?.content : undefined;
  return source && clones(machine, { ...call, given: [source] });
};

/** The ways in which a test takes a fresh copy of a fixture. */
export const copyingNatives: Readonly<Record<string, Native>> = {
  ...each(
    'structuredClone lodash:cloneDeep lodash:default.cloneDeep lodash/cloneDeep:default lodash-es:cloneDeep',
    clones,
  ),
  'JSON.parse': parses,
};
