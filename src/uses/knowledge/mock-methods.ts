import ts from '#typescript';
import { mockMethods, ownMethods } from '../../libraries';
import { effectOfMethod, type MethodEffect } from '../../libraries/effects';
import type { CallBack, MockMethod } from '../../libraries/vocabulary';
import { isAccess, nameNodeOf, unwrap } from '../../syntax/expressions';
import { callUnknown } from '../replay/calls';
import type { Machine } from '../replay/machine';
import { peek, write } from '../replay/members';
import {
  ANYTHING,
  literalIn,
  NOTHING,
  onlyEntity,
  scalar,
  UNDEFINED,
  type Call,
  type Entity,
  type Held,
} from '../replay/things';
import { Trait } from '../replay/trait';
import { matches } from './matching';
import { Mocks, type Behaviour, type MockState } from './mocks';

type Selector = (call: Call) => boolean | undefined;

/** What stands before a behaviour in a chain, and limits it to some calls. */
const selectors = new Trait<Selector>();

function nameNodeOfCall({ node }: Call): ts.Node {
  const callee = ts.isCallExpression(node) ? unwrap(node.expression) : node;
  return isAccess(callee) ? nameNodeOf(callee) : callee;
}

/** A handle on a mock through which a behaviour is given for some of its calls. */
export function selecting(machine: Machine, state: MockState, selector: Selector): Held {
  const handle = machine.heap.make('foreign');
  handle.exists = true;
  machine.heap.define(handle, 'and', handle.held);
  handle.run = (call) => machine.call(state.entity.held, call);
  machine.part(Mocks).share(handle, state);
  selectors.give(handle, selector);
  return handle.held;
}

/** The state of a mock, also of one that a module mock or a library made out of sight. */
export function asMock(machine: Machine, entity: Entity): MockState {
  const mocks = machine.part(Mocks);
  const isForeign = entity.kind === 'foreign';
  return (
    mocks.stateOf(entity) ??
    mocks.adopt(entity, (call) => (isForeign ? machine.callForeign(entity, call) : callUnknown(machine, call)))
  );
}

/** A call of one of a mock's own methods; undefined for any other. */
export function callMockMethod(machine: Machine, receiver: Entity, name: string, call: Call): Held | undefined {
  const isStub = machine.part(Mocks).stateOf(receiver)?.place !== undefined;
  const method = mockMethods.get(name) ?? (isStub ? ownMethods.get(name)?.method : undefined);
  if (!method || receiver.api || (receiver.kind !== 'function' && receiver.kind !== 'foreign')) return undefined;
  const known = machine.part(Mocks).stateOf(receiver);
  // Many of the names are also those of ordinary methods. Only a mock is given a result.
  const isTelling =
    (method.does === 'give' && !method.accessor) || method.does === 'select-arguments' || method.does === 'replace';
  if (!known && (!isTelling || receiver.members.has(name))) return undefined;
  return configure(machine, known ?? asMock(machine, receiver), receiver, method, effectOfMethod(name), call);
}

function configure(
  machine: Machine,
  state: MockState,
  handle: Entity,
  method: MockMethod,
  effect: MethodEffect,
  call: Call,
): Held {
  const mocks = machine.part(Mocks);
  const selector = selectors.of(handle);
  const tell = (behaviour: Behaviour, once = false): void => {
    if (selector ?? once) mocks.tellFor(state, behaviour, selector ?? (() => true), once);
    else mocks.tell(state, behaviour);
  };
  switch (method.does) {
    case 'give': {
      const nothing = method.gives === 'resolves' ? scalar('undefined', undefined, call.node) : UNDEFINED;
      const given = method.every ? call.given : [call.given[0] ?? (machine.isThorough ? nothing : UNDEFINED)];
      const at = nameNodeOfCall(call);
      if (method.accessor) setAccessor(machine, state, method.gives === 'implements', given[0] ?? UNDEFINED);
      for (const held of method.accessor ? [] : given) {
        const behaviour = mocks.behaviour(state, method.gives, held, at);
        tell(mocks.arrangements?.watch(at, state.entity, held, behaviour) ?? behaviour, method.every ?? effect.once);
      }
      break;
    }
    case 'select-arguments':
      return selecting(machine, state, (each) => matches(call.given, method.match, each));
    case 'select-command': {
      const command = onlyEntity(call.given[0]);
      const prototype = command && onlyEntity(peek(command, 'prototype'));
      const isCommand = ({ given }: Call): boolean | undefined => {
        const parent = onlyEntity(given[0])?.parent;
        return parent && (parent !== prototype ? false : call.given.length === 1 || undefined);
      };
      return selecting(machine, state, isCommand);
    }
    case 'replace':
      tell(
        method.callsBack ? callingBack(machine, method.callsBack, call) : replacement(machine, effect.gives, call),
        effect.once,
      );
      break;
    case 'call-through':
      tell((each) => machine.call(state.place?.original ?? ANYTHING, each));
      break;
    case 'configure':
      if (effect.selects) return selecting(machine, state, () => undefined);
      if (effect.resets) mocks.forget(state);
      break;
    default:
      mocks.forget(state);
  }
  return handle.held;
}

function replacement(machine: Machine, by: MethodEffect['gives'], { given }: Call): Behaviour {
  if (by === 'this') return ({ self }) => self ?? ANYTHING;
  if (!by) return (call) => machine.part(Mocks).doUnknown(call);
  return () => {
    machine.path.raise(given[0] ?? ANYTHING);
    return NOTHING;
  };
}

function callingBack(machine: Machine, { which, from }: CallBack, { given }: Call): Behaviour {
  return (call) => {
    const functions = call.given.filter(({ things }) => things.some(({ kind }) => kind === 'function'));
    const callback =
      which === 'indexed' ? call.given[Number(literalIn(given[0]))] : functions.at(which === 'first' ? 0 : -1);
    if (callback) machine.call(callback, { node: call.node, given: given.slice(from) });
    return ANYTHING;
  };
}

function setAccessor(machine: Machine, { place }: MockState, isGetter: boolean, held: Held): void {
  if (place) write(machine, place.owner, place.name, isGetter ? getterOf(machine, held) : held);
}

export function getterOf(machine: Machine, callee: Held): Held {
  const getter = machine.heap.make('getter');
  getter.run = (call) => machine.call(callee, call);
  return getter.held;
}
