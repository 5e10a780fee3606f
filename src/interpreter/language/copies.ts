import ts from '#typescript';
import { calledPath, unwrap } from '../../syntax/expressions';
import { reveal } from '../evaluation/escapes';
import type { Interpreter } from '../interpreter';
import { firstArguments, type FunctionModel } from '../library-model';
import { joinAll, only, onlyObject, boolean, literalIn } from '../state/lattice';
import { keysOf, ownMember, ownMembers } from '../state/lookup';
import { Exposure } from '../state/timeline';
import { TOP, type Value, type Call } from '../state/values';

/** Levels of a fixture that are copied. This also ends a cycle. */
const DEEPEST_COPY = 4;

/** Plain objects, lists and literals. What becomes of anything else depends on the way of copying. */
function copyOf(interpreter: Interpreter, value: Value, depth = 0): Value {
  const { heap } = interpreter;
  const atom = only(value);
  if (atom?.kind === 'scalar') return atom.type === 'undefined' ? TOP : value;
  if (!atom || atom.parent || atom.exposure > Exposure.Read || depth > DEEPEST_COPY) return TOP;
  if (atom.kind === 'list' && atom.items) {
    const items = atom.items.map((item) => copyOf(interpreter, item, depth + 1));
    return heap.list(items, joinAll(items), atom.origin).value;
  }
  if (atom.kind !== 'object' || atom.lookUp || ownMember(atom, 'toJSON')) return TOP;
  const copy = heap.make('object', atom.origin).change({ sealed: keysOf(atom) !== undefined });
  for (const [name, member] of ownMembers(atom)) {
    const copied = copyOf(interpreter, member, depth + 1);
    heap.define(copy, name, copied);
    // JSON leaves out what it cannot write.
    if (copied === TOP) heap.forget(copy, name);
  }
  return copy.value;
}

/** The ways in which a test takes a fresh copy of a fixture. The copy keeps any functions. */
export const clones: FunctionModel = (interpreter, { given: [value = TOP] }) => {
  if (!interpreter.frame.isTest) return undefined;
  reveal(interpreter, value);
  return copyOf(interpreter, value);
};

/** A copy of the fixture, where a call's first argument is `JSON.stringify(fixture)` with no replacer. */
function parsed(interpreter: Interpreter, call: Call): Value | undefined {
  const [text] =
    ts.isCallExpression(call.node) || ts.isNewExpression(call.node) ? (call.node.arguments?.map(unwrap) ?? []) : [];
  const isCopy = text && ts.isCallExpression(text) && calledPath(text) === 'JSON.stringify';
  const written = isCopy && text.arguments.length === 1 ? onlyObject(call.given[0]) : undefined;
  const source = written && firstArguments.of(written);
  return source && clones(interpreter, { ...call, given: [source] });
}

export const parses: FunctionModel = (interpreter, call) =>
  call.given.length === 1 ? parsed(interpreter, call) : undefined;

function responseWith({ heap }: Interpreter, body: Value | undefined): Value | undefined {
  if (!body) return undefined;
  const isRead = heap.cell(boolean(false));
  const json = heap.function(() => {
    const outcome = literalIn(isRead.value) === false ? 'resolves' : 'either';
    heap.write(isRead, boolean(true));
    return heap.promise(body, outcome).value;
  });
  return heap.object({ json: json.value }).value;
}

/** The responses that a test makes of a fixture. */
export const responseFunctions: Readonly<Record<string, FunctionModel>> = {
  Response: (interpreter, call) => responseWith(interpreter, parsed(interpreter, call)),
  'Response.json': (interpreter, call) => responseWith(interpreter, clones(interpreter, call)),
};
