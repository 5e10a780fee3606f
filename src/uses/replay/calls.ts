import ts from '#typescript';
import { isIgnored } from '../summary/context';
import type { CallStep, Read, Step } from '../summary/steps';
import { keyIn } from './bindings';
import { release } from './escapes';
import { findMember } from './heap';
import type { Machine } from './machine';
import { iterate, read, readThing } from './members';
import { note, noteProbes, noteThing, requirePresent } from './notes';
import type { Scope } from './scope';
import {
  agreed,
  ANYTHING,
  derived,
  isNullish,
  join,
  NOTHING,
  only,
  scalar,
  UNDEFINED,
  without,
  type Call,
  Held,
  type Thing,
} from './things';

/** What the rest of an optional chain gets once it has stopped short. */
const CUT_SHORT = scalar('undefined');

type Next<Kind extends Step> = (machine: Machine, step: Kind, scope: Scope, held: Held, self?: Held) => Held;

/** Goes on along a chain that may stop at `?.`. */
function alongChain<Kind extends Step>(
  machine: Machine,
  link: Read['link'],
  held: Held,
  next: Next<Kind>,
  step: Kind,
  scope: Scope,
  self?: Held,
): Held {
  if (!link) return next(machine, step, scope, held, self);
  if (held === CUT_SHORT) return held;
  if (link === 'optional') noteProbes(machine, held);
  const isAbsent = agreed(held, isNullish);
  if (isAbsent && link === 'optional') return CUT_SHORT;
  if (isAbsent !== undefined) return next(machine, step, scope, held, self);
  const goOn = next.bind(undefined, machine, step, scope, without(held, isNullish), self);
  return join(machine.path.possibly(goOn as () => Held), UNDEFINED);
}

export function evaluateRead(machine: Machine, step: Read, scope: Scope): Held {
  const owner = machine.evaluate(step.of, scope);
  return machine.path.isLive ? alongChain(machine, step.link, owner, readFrom, step, scope) : ANYTHING;
}

function readFrom(machine: Machine, step: Read, scope: Scope, owner: Held): Held {
  return read(machine, owner, keyIn(machine, step.key, scope), step.node);
}

const isSpread = ({ is }: Step): boolean => is === 'spread';

/** The elements of a list or the arguments of a call. After a spread of unknown length, `more` holds the rest. */
export function evaluateItems(machine: Machine, steps: readonly Step[], scope: Scope): { items: Held[]; more?: Held } {
  // An array that grows by `push` takes room for 17.
  if (!steps.some(isSpread)) {
    const items = new Array<Held>(steps.length);
    for (let index = 0; index < steps.length; index += 1) items[index] = machine.evaluate(steps[index] as Step, scope);
    return { items, more: undefined };
  }
  const items: Held[] = [];
  let more: Held | undefined;
  for (const step of steps) {
    if (step.is === 'spread') {
      const spread = iterate(machine, machine.evaluate(step.of, scope), step.node);
      if (spread.items && !more && items.length + spread.items.length < 1000) items.push(...spread.items);
      else more = join(more ?? NOTHING, spread.content);
    } else if (more) more = join(more, machine.evaluate(step, scope));
    else items.push(machine.evaluate(step, scope));
  }
  return { items, more };
}

export function evaluateCall(machine: Machine, step: CallStep, scope: Scope): Held {
  const { callee, constructs, link } = step;
  const isMethod = callee.is === 'read' && !constructs;
  const held = machine.evaluate(isMethod ? callee.of : callee, scope);
  if (!machine.path.isLive) return ANYTHING;
  return isMethod
    ? alongChain(machine, callee.link, held, invokeMethod, step, scope)
    : alongChain(machine, link, held, invoke, step, scope);
}

function invokeMethod(machine: Machine, step: CallStep, scope: Scope, owner: Held): Held {
  const callee = step.callee as Read;
  const isSuper = callee.of.is === 'name' && callee.of.name === 'super';
  const self = isSuper ? scope.find('this')?.held : undefined;
  const name = keyIn(machine, callee.key, scope);
  if (step.link !== 'optional') return invoke(machine, step, scope, owner, self, { name, at: callee.node });
  const method = read(machine, owner, name, callee.node);
  return alongChain(machine, step.link, method, invoke, step, scope, self ?? owner);
}

/** Calls `target`, or its `member`, with the step's arguments. */
function invoke(
  machine: Machine,
  step: CallStep,
  scope: Scope,
  target: Held,
  self?: Held,
  member?: { name: string | undefined; at: ts.Node },
): Held {
  const { node, constructs, fate } = step;
  const { items: given, more } = evaluateItems(machine, step.given, scope);
  if (!machine.path.isLive) return ANYTHING;
  const { entry } = machine;
  if (scope.home.file === machine.file) machine.entry = node;
  const call = { node, given, constructs, fate, more: more !== undefined, self };
  const result = member ? callMethod(machine, target, member.name, call, member.at) : callHeld(machine, target, call);
  machine.entry = entry;
  if (machine.isThorough && result.things.length > 0 && !machine.frame.isTest && !isIgnored(node))
    note(machine, result, 'holds', node);
  return result;
}

export function callMethod(
  machine: Machine,
  owner: Held,
  name: string | undefined,
  call: Call,
  at: ts.Node = call.node,
): Held {
  if (!requirePresent(machine, owner, 'reads-through')) return ANYTHING;
  if (name === undefined) return machine.call(read(machine, owner, name, at), { ...call, self: owner });
  const single = only(owner);
  if (single) return callOn(machine, single, owner, name, call, at);
  const known = (thing: Thing): Held => callOn(machine, thing, owner, name, call, at);
  return eachOf(machine, owner, known, () => derived(callUnknown(machine, call), owner));
}

function callOn(machine: Machine, thing: Thing, owner: Held, name: string, given: Call, at: ts.Node): Held {
  const { node, constructs, fate, more } = given;
  const self = given.self ?? (only(owner) ? owner : new Held([thing], false, owner.loose, owner.stubs));
  const call = { node, given: given.given, constructs, fate, more, self };
  const mayBeBuiltIn =
    thing.kind !== 'object' &&
    (thing.kind === 'scalar' || thing.kind === 'foreign' || findMember(thing, name)?.things[0]?.kind !== 'function');
  const builtIn = mayBeBuiltIn ? machine.callBuiltIn(thing, name, call) : undefined;
  if (!builtIn) return derived(machine.call(readThing(machine, thing, owner, name, at), call), owner);
  noteThing(machine, thing, owner, 'reads', at, false, name);
  return derived(builtIn, owner);
}

/** Possibly does something with each of the things in a place. */
function eachOf(machine: Machine, held: Held, known: (thing: Thing) => Held, unknown: () => Held): Held {
  const present = held.things.filter((thing) => !isNullish(thing));
  const [first] = present;
  if (!first) return unknown();
  if (present.length === 1 && !held.open) return known(first);
  const result = machine.path.fork([...present.map((thing) => () => known(thing)), ...(held.open ? [unknown] : [])]);
  return result === NOTHING ? ANYTHING : result;
}

export function callHeld(machine: Machine, callee: Held, call: Call): Held {
  if (!requirePresent(machine, callee, 'calls')) return ANYTHING;
  const single = only(callee);
  if (single) return callThing(machine, single, callee, call);
  return eachOf(
    machine,
    callee,
    (thing) => callThing(machine, thing, callee, call),
    () => callUnknown(machine, call),
  );
}

function callThing(machine: Machine, thing: Thing, callee: Held, call: Call): Held {
  const isCallable = thing.kind !== 'scalar' && (thing.run !== undefined || thing.kind === 'foreign');
  noteThing(machine, thing, callee, 'calls', call.node, !isCallable);
  if (thing.kind === 'scalar' || !isCallable) {
    machine.path.doubt();
    return ANYTHING;
  }
  return thing.run ? thing.run(call) : machine.callForeign(thing, call);
}

/** A call of something that the replay knows nothing of. */
export function callUnknown(machine: Machine, { given, node, constructs }: Call): Held {
  const { path } = machine;
  release(machine, given, node);
  const isCheck = machine.isThorough && (isIgnored(node) || isCondition(node));
  // What is handed over for no result, or for a yes or no, is being checked.
  if (isCheck) for (const held of given) note(machine, held, 'guards', node);
  // A logger and `new AbortController()` do not throw; what gives a result, or is given the test's data, may.
  const isHarmless = constructs ? given.length === 0 : isIgnored(node);
  if (path.catcher && (!isHarmless || given.some(({ things }) => things.some(({ origin }) => origin)))) path.mayRaise();
  return given.reduce(derived, ANYTHING);
}

function isCondition({ parent }: ts.Node): boolean {
  return (
    ts.isIfStatement(parent) ||
    ts.isPrefixUnaryExpression(parent) ||
    ts.isBinaryExpression(parent) ||
    ts.isConditionalExpression(parent)
  );
}
