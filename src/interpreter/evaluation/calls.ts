import type ts from 'typescript';
import { type Interpreter, isExploring } from '../interpreter';
import type { CallIr, Ir, Read } from '../ir/nodes';
import { laziness } from '../library-model';
import {
  agreed,
  derived,
  isNullish,
  join,
  joinAll,
  mayBeFunction,
  only,
  scalar,
  UNDEFINED,
  without,
} from '../state/lattice';
import { findMember } from '../state/lookup';
import type { Scope } from '../state/scope';
import { BOTTOM, TOP, Value, withSelf, type Atom, type Call } from '../state/values';
import { keyIn } from './bindings';
import { callBack, loseTrack, share } from './escapes';
import { iterate, read, readAtom } from './members';
import { note, noteAtom, noteProbes, requirePresent, noteBody } from './notes';
import { callUnknown } from './unknown-calls';
import { Reach } from '../state/path';

/** What the rest of an optional chain gets once it has stopped short. */
const CUT_SHORT = scalar('undefined');

type Next<Kind extends Ir> = (interpreter: Interpreter, step: Kind, scope: Scope, value: Value, self?: Value) => Value;

/** Goes on along a chain that may stop at `?.`. */
function alongChain<Kind extends Ir>(
  interpreter: Interpreter,
  link: Read['link'],
  value: Value,
  next: Next<Kind>,
  step: Kind,
  scope: Scope,
  self?: Value,
): Value {
  if (!link) return next(interpreter, step, scope, value, self);
  if (value === CUT_SHORT) return value;
  if (link === 'optional') noteProbes(interpreter, value);
  const isAbsent = agreed(value, isNullish);
  if (isAbsent && link === 'optional') return CUT_SHORT;
  if (isAbsent !== undefined) return next(interpreter, step, scope, value, self);
  const goOn = next.bind(undefined, interpreter, step, scope, without(value, isNullish), self);
  return join(interpreter.path.possibly(goOn as () => Value), UNDEFINED);
}

export function evaluateRead(interpreter: Interpreter, step: Read, scope: Scope): Value {
  const owner = interpreter.evaluate(step.of, scope);
  return interpreter.path.isLive ? alongChain(interpreter, step.link, owner, readFrom, step, scope) : TOP;
}

function readFrom(interpreter: Interpreter, step: Read, scope: Scope, owner: Value): Value {
  return read(interpreter, owner, keyIn(interpreter, step.key, scope), step.node);
}

const isSpread = ({ is }: Ir): boolean => is === 'spread';

/** The elements of a list or the arguments of a call. After a spread of unknown length, `more` holds the rest. */
export function evaluateItems(
  interpreter: Interpreter,
  steps: readonly Ir[],
  scope: Scope,
): { items: Value[]; more?: Value } {
  // An array that grows by `push` takes room for 17.
  if (!steps.some(isSpread)) {
    const items = new Array<Value>(steps.length);
    for (let index = 0; index < steps.length; index += 1)
      items[index] = interpreter.evaluate(steps[index] as Ir, scope);
    return { items, more: undefined };
  }
  const items: Value[] = [];
  let more: Value | undefined;
  for (const step of steps) {
    if (step.is === 'spread') {
      const spread = iterate(interpreter, interpreter.evaluate(step.of, scope), step.node);
      if (spread.items && !more && items.length + spread.items.length < 1000) items.push(...spread.items);
      else more = join(more ?? BOTTOM, spread.content);
    } else if (more) more = join(more, interpreter.evaluate(step, scope));
    else items.push(interpreter.evaluate(step, scope));
  }
  return { items, more };
}

export function evaluateCall(interpreter: Interpreter, step: CallIr, scope: Scope): Value {
  const { callee, constructs, link } = step;
  const isMethod = callee.is === 'read' && !constructs;
  const value = interpreter.evaluate(isMethod ? callee.of : callee, scope);
  if (!interpreter.path.isLive) return TOP;
  return isMethod
    ? alongChain(interpreter, callee.link, value, invokeMethod, step, scope)
    : alongChain(interpreter, link, value, invoke, step, scope);
}

function invokeMethod(interpreter: Interpreter, step: CallIr, scope: Scope, owner: Value): Value {
  const callee = step.callee as Read;
  const isSuper = callee.of.is === 'name' && callee.of.name === 'super';
  const self = isSuper ? scope.find('this')?.value : undefined;
  const name = keyIn(interpreter, callee.key, scope);
  if (step.link !== 'optional') return invoke(interpreter, step, scope, owner, self, { name, at: callee.node });
  const method = read(interpreter, owner, name, callee.node);
  return alongChain(interpreter, step.link, method, invoke, step, scope, self ?? owner);
}

function isLazy(callee: Value): boolean {
  const [first] = callee.atoms;
  return first?.kind === 'foreign' && laziness.of(first) === true;
}

function evaluateLater(interpreter: Interpreter, { given, node }: CallIr, scope: Scope): Value {
  const compute = interpreter.heap.function(() => joinAll(evaluateItems(interpreter, given, scope).items));
  return callBack(interpreter, compute.value, node);
}

/** Calls `target`, or its `member`, with the step's arguments. */
function invoke(
  interpreter: Interpreter,
  step: CallIr,
  scope: Scope,
  target: Value,
  self?: Value,
  member?: { name: string | undefined; at: ts.Node },
): Value {
  const { node, constructs } = step;
  const fate = step.fate === 'returned' ? interpreter.frame.fate : step.fate;
  if (!member && isLazy(target)) return evaluateLater(interpreter, step, scope);
  const { items: given, more } = evaluateItems(interpreter, step.given, scope);
  if (!interpreter.path.isLive) return TOP;
  if (more) share(interpreter, [more], node);
  const { entry } = interpreter;
  if (scope.home.file === interpreter.file) {
    interpreter.entry = node;
    interpreter.noteTestCall(node, scope);
  }
  const call = { node, given, constructs, fate, more: more !== undefined, self };
  const result = member
    ? callMethod(interpreter, target, member.name, call, member.at)
    : callValue(interpreter, target, call);
  interpreter.entry = entry;
  // With other data the call might have returned.
  if (isExploring(interpreter) && !interpreter.path.isLive) interpreter.path.reach = Reach.May;
  if (member?.name === 'json' && given.length === 0 && !interpreter.frame.isTest) noteBody(interpreter, result, node);
  if (result.atoms.length > 0 && !interpreter.frame.isTest && !step.isIgnored) note(interpreter, result, 'holds', node);
  return result;
}

export function callMethod(
  interpreter: Interpreter,
  owner: Value,
  name: string | undefined,
  call: Call,
  at: ts.Node = call.node,
): Value {
  if (!requirePresent(interpreter, owner, 'reads-through')) return TOP;
  if (name === undefined) return interpreter.call(read(interpreter, owner, name, at), withSelf(call, owner));
  const single = only(owner);
  if (single) return callOn(interpreter, single, owner, name, call, at);
  return callOnEach(interpreter, owner, name, call, at);
}

function callOnEach(interpreter: Interpreter, owner: Value, name: string, call: Call, at: ts.Node): Value {
  if (owner.atoms.length === 0) return derived(callOnUnknown(interpreter, owner, name, call), owner);
  const known = (atom: Atom): Value => callOn(interpreter, atom, owner, name, call, at);
  return eachOf(interpreter, owner, known, () => derived(callOnUnknown(interpreter, owner, name, call), owner));
}

function callOnUnknown(interpreter: Interpreter, owner: Value, name: string, call: Call): Value {
  return interpreter.callBuiltIn(undefined, name, withSelf(call, owner)) ?? callUnknown(interpreter, call);
}

function callOn(interpreter: Interpreter, atom: Atom, owner: Value, name: string, given: Call, at: ts.Node): Value {
  const self = given.self ?? (only(owner) ? owner : new Value([atom], false, owner.loose, owner.stubs));
  const call = withSelf(given, self);
  const mayBeBuiltIn =
    atom.kind === 'scalar' || atom.kind === 'foreign' || !mayBeFunction(findMember(atom, name) ?? TOP);
  const builtIn = mayBeBuiltIn ? interpreter.callBuiltIn(atom, name, call) : undefined;
  if (!builtIn) return derived(interpreter.call(readAtom(interpreter, atom, owner, name, at), call), owner);
  noteAtom(interpreter, atom, owner, 'reads', at, false, name);
  return derived(builtIn, owner);
}

/** Possibly does something with each of the things in a place. */
function eachOf(interpreter: Interpreter, value: Value, known: (atom: Atom) => Value, unknown: () => Value): Value {
  const present = value.atoms.filter((atom) => !isNullish(atom));
  const [first] = present;
  if (!first) return unknown();
  if (value.atoms.length === 1 && !value.isTop) return known(first);
  // To use what is absent would throw, so a test that passes and expects no failure has the one that is there.
  if (present.length === 1 && !value.isTop && !interpreter.path.catcher) return known(first);
  const result = interpreter.path.fork([
    ...present.map((atom) => () => known(atom)),
    ...(value.isTop ? [unknown] : []),
  ]);
  return result === BOTTOM ? TOP : result;
}

export function callValue(interpreter: Interpreter, callee: Value, call: Call): Value {
  if (!requirePresent(interpreter, callee, 'calls')) return TOP;
  const single = only(callee);
  return single ? callAtom(interpreter, single, callee, call) : callEach(interpreter, callee, call);
}

function callEach(interpreter: Interpreter, callee: Value, call: Call): Value {
  return eachOf(
    interpreter,
    callee,
    (atom) => callAtom(interpreter, atom, callee, call),
    () => callUnknown(interpreter, call),
  );
}

function callAtom(interpreter: Interpreter, atom: Atom, callee: Value, call: Call): Value {
  const isCallable = atom.kind !== 'scalar' && (atom.run !== undefined || atom.kind === 'foreign');
  noteAtom(interpreter, atom, callee, 'calls', call.node, !isCallable);
  if (atom.kind === 'scalar' || !isCallable) {
    interpreter.path.mayRaise();
    interpreter.path.doubt();
    return TOP;
  }
  // Another test may go on to treat it as a mock.
  atom.touch();
  if (!interpreter.frame.isTest && only(callee) === atom) interpreter.noteProductionCall(atom, call);
  const result = atom.run ? interpreter.budget.nest(atom.run, call) : interpreter.callForeign(atom, call);
  return typeof result === 'string' ? loseTrack(interpreter, result) : result;
}
