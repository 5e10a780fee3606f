import ts from '#typescript';
import { share } from '../../interpreter/evaluation/escapes';
import { replace } from '../../interpreter/evaluation/members';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import {
  joinAll,
  literalIn,
  mayBeFunction,
  objectsIn,
  onlyObject,
  scalar,
  UNDEFINED,
} from '../../interpreter/state/lattice';
import { ownMember, peek } from '../../interpreter/state/lookup';
import { Trait } from '../../interpreter/state/trait';
import { BOTTOM, TOP, widen, type Call, type HeapObject, type Value } from '../../interpreter/state/values';
import { effectOfMethod, mockMethods, mockQuestions, ownMethods } from '../../libraries';
import { STRATEGY } from '../../libraries/jasmine';
import { MOCK_CONTEXT } from '../../libraries/node-test';
import type { CallBack, MethodEffect, MockMethod } from '../../libraries/vocabulary';
import { isAccess, nameNodeOf, unwrap } from '../../syntax/expressions';
import { apis } from './apis';
import { Arrangements } from './arrangements';
import { matches } from './matching';
import { Mocks } from './mocks';
import { MockState, type Behaviour, type Telling } from './mock-state';

type Selector = (call: Call) => boolean | undefined;

/** What stands before a behaviour in a chain, and limits it to some calls. */
const selectors = new Trait<Selector>();
/** A handle that has been given a result. Some libraries take a second one for the next call, and others for all. */
const answered = new Trait<true>();

export function atMostPossibly(selector: Selector): Selector {
  return (call) => (selector(call) === false ? false : undefined);
}

function nameNodeOfCall({ node }: Call): ts.Node {
  const callee = ts.isCallExpression(node) ? unwrap(node.expression) : node;
  return isAccess(callee) ? nameNodeOf(callee) : callee;
}

/** A handle on a mock through which a behaviour is given for some of its calls. */
export function selecting(interpreter: Interpreter, state: MockState, selector: Selector): Value {
  const handle = interpreter.heap.foreign();
  interpreter.heap.define(handle, STRATEGY, handle.value);
  handle.run = (call) => interpreter.call(state.object.value, call);
  interpreter.part(Mocks).addHandle(handle, state);
  selectors.give(handle, selector);
  return handle.value;
}

/** The state of a mock, also of one that a module mock or a library made out of sight. */
export function asMock(interpreter: Interpreter, object: HeapObject): MockState {
  const mocks = interpreter.part(Mocks);
  const real = object.run ?? ((call: Call): Value => interpreter.callForeign(object, call));
  // The project's own function that a test treats as a mock was replaced, or wrapped, in a way that is not known.
  const untold: Behaviour = object.code ? (call): Value => widen(interpreter.path.possibly(() => real(call))) : real;
  return mocks.stateOf(object) ?? mocks.adopt(object, untold);
}

/** Many of the names of mocks' methods are also those of ordinary ones. Only a mock is given a result. */
function isTelling(method: MockMethod): boolean {
  return (
    (method.does === 'give' && !method.accessor) || method.does === 'select-arguments' || method.does === 'replace'
  );
}

/** A call of one of a mock's own methods, or of one on a value that is not known; undefined for any other. */
export function callMockMethod(
  interpreter: Interpreter,
  handle: HeapObject | undefined,
  name: string,
  call: Call,
): Value | undefined {
  const mocks = interpreter.part(Mocks);
  const { holder } = handle ?? {};
  // Jasmine and node:test reach a mock's methods through a member.
  const receiver =
    holder && (holder.name === STRATEGY || holder.name === MOCK_CONTEXT) && !apis.of(holder.owner)
      ? holder.owner
      : handle;
  const known = receiver && mocks.stateOf(receiver);
  const method = mockMethods.get(name) ?? (known?.place ? ownMethods.get(name)?.method : undefined);
  if (known && (!method || effectOfMethod(name).lasts === false)) return callUnlisted(interpreter, known, name, call);
  if (method && !receiver && isTelling(method)) return tellUnknown(interpreter, call);
  if (!method || !receiver || apis.of(receiver) || (receiver.kind !== 'function' && receiver.kind !== 'foreign'))
    return undefined;
  if (!known && (!isTelling(method) || mayBeFunction(ownMember(receiver, name) ?? TOP))) return undefined;
  // What a library or a container has given may be a mock that is known by another way.
  if (!known && !receiver.isDouble && (receiver.existence === 'doubtful' || receiver.hidesCode))
    mocks.retoldAt.state = interpreter.time.tick();
  return configure(interpreter, known ?? asMock(interpreter, receiver), receiver, method, effectOfMethod(name), call);
}

/** A method that no table describes may tell a mock anything. */
function callUnlisted(interpreter: Interpreter, state: MockState, name: string, call: Call): Value | undefined {
  if (mockQuestions.has(name) || name in Function.prototype || mayBeFunction(ownMember(state.object, name) ?? TOP))
    return undefined;
  interpreter.part(Mocks).forget(state);
  share(interpreter, call.given, call.node);
  return widen(state.object.value);
}

/** The mock that is told something may be any. If the receiver may also be a known one, it is taken for no other. */
function tellUnknown(interpreter: Interpreter, { given, node, self }: Call): Value {
  if (objectsIn(self).length === 0) interpreter.part(Mocks).retoldAt.state = interpreter.time.tick();
  share(interpreter, given, node);
  return self ?? TOP;
}

function configure(
  interpreter: Interpreter,
  state: MockState,
  handle: HeapObject,
  method: MockMethod,
  effect: MethodEffect,
  call: Call,
): Value {
  const mocks = interpreter.part(Mocks);
  const chosen = selectors.of(handle);
  const selector = chosen && answered.of(handle) ? atMostPossibly(chosen) : chosen;
  const tell = (behaviour: Behaviour, once = false, telling?: Telling): void => {
    if (chosen && !once) answered.give(handle, true);
    if (selector ?? once)
      mocks.tellFor(state, behaviour, selector ?? (() => true), once, selector ? undefined : telling?.at);
    else mocks.tell(state, behaviour, telling);
  };
  switch (method.does) {
    case 'give': {
      const nothing = method.gives === 'resolves' ? scalar('undefined', undefined, call.node) : UNDEFINED;
      const given = method.every
        ? call.given
        : [call.given.length > 0 && method.gives !== 'implements' ? joinAll(call.given) : (call.given[0] ?? nothing)];
      const at = nameNodeOfCall(call);
      if (method.accessor)
        setAccessor(interpreter, state, method.gives === 'implements', given[0] ?? UNDEFINED, call.node);
      for (const value of method.accessor ? [] : given) {
        const behaviour = mocks.behaviour(state, method.gives, value, at);
        tell(
          partOfRun(interpreter, Arrangements).watch(at, state.object, value, behaviour),
          method.every ?? effect.once,
          { at, gives: method.gives, value },
        );
      }
      break;
    }
    case 'select-arguments': {
      const byArguments: Selector = (each) => matches(call.given, method.match, each);
      return selecting(interpreter, state, chosen ? atMostPossibly(byArguments) : byArguments);
    }
    case 'select-command': {
      const command = onlyObject(call.given[0]);
      const prototype = command && onlyObject(peek(command, 'prototype'));
      const isCommand = ({ given }: Call): boolean | undefined => {
        const parent = onlyObject(given[0])?.parent;
        return parent && (parent !== prototype ? false : call.given.length === 1 || undefined);
      };
      return selecting(interpreter, state, isCommand);
    }
    case 'replace':
      tell(
        method.callsBack
          ? callingBack(interpreter, method.callsBack, call)
          : replacement(interpreter, effect.gives, call),
        effect.once,
      );
      break;
    case 'call-through':
      tell((each) => interpreter.call(state.place?.original ?? TOP, each));
      break;
    case 'configure':
      if (effect.selects) return selecting(interpreter, state, () => undefined);
      if (effect.resets) mocks.forget(state);
      break;
    default:
      if (interpreter.heap.isCertain(state.object.born)) state.place?.restore();
      mocks.forget(state);
  }
  return handle.value;
}

function replacement(interpreter: Interpreter, by: MethodEffect['gives'], { given }: Call): Behaviour {
  if (by === 'this') return ({ self }) => self ?? TOP;
  if (!by)
    return (call) => (
      share(interpreter, [...call.given, call.self ?? BOTTOM], call.node),
      interpreter.part(Mocks).doUnknown(call)
    );
  return () => {
    interpreter.path.raise(given[0] ?? TOP);
    return BOTTOM;
  };
}

function callingBack(interpreter: Interpreter, { which, from }: CallBack, { given }: Call): Behaviour {
  return (call) => {
    const functions = call.given.filter(({ atoms }) => atoms.some(({ kind }) => kind === 'function'));
    const callback =
      which === 'indexed' ? call.given[Number(literalIn(given[0]))] : functions.at(which === 'first' ? 0 : -1);
    // An earlier argument that is not known may be the function that is meant.
    const isSure = which === 'indexed' || call.given.every(({ isTop }) => !isTop);
    const run = (): Value =>
      callback ? interpreter.call(callback, { node: call.node, given: given.slice(from) }) : BOTTOM;
    void (isSure ? run() : interpreter.path.possibly(run));
    return TOP;
  };
}

function setAccessor(
  interpreter: Interpreter,
  { place }: MockState,
  isGetter: boolean,
  value: Value,
  at: ts.Node,
): void {
  const getter = interpreter.heap.accessor((call) => interpreter.call(value, call));
  if (place) replace(interpreter, place.owner, place.name, isGetter ? getter : value, at);
}
