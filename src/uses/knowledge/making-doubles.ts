import type { ApiCall, StubMember } from '../../libraries/vocabulary';
import { findMember } from '../replay/heap';
import type { Machine } from '../replay/machine';
import { copyMembers, option, peek, write } from '../replay/members';
import {
  ANYTHING,
  entitiesIn,
  joinAll,
  literalIn,
  onlyEntity,
  type Call,
  type Entity,
  type Held,
} from '../replay/things';
import { nameIn } from './language';
import { getterOf } from './mock-methods';
import { Mocks } from './mocks';

type Meaning<Does extends ApiCall['does']> = Extract<ApiCall, { does: Does }>;

function isFunction(held: Held): boolean {
  return held.things.some(({ kind }) => kind === 'function');
}

export function makeFunction(machine: Machine, meaning: Meaning<'make-function'>, call: Call): Held {
  const [first, second] = call.given;
  if (meaning.orStubs && second) return stubMember(machine, meaning.orStubs, call);
  if ((meaning.orStubs ?? meaning.orWatches) && first && !isFunction(first)) {
    // Each method of the object is stubbed, or watched.
    for (const entity of entitiesIn(first)) if (meaning.orStubs?.replaces) stubEveryMethod(machine, entity, call);
    return first;
  }
  const mocks = machine.part(Mocks);
  const state = mocks.make(call.node);
  const given = meaning.at === undefined ? call.given.findLast(isFunction) : call.given[meaning.at];
  if (meaning.gives && given) mocks.tell(state, mocks.behaviour(state, meaning.gives, given, call.node));
  return state.entity.held;
}

export function stubEveryMethod(machine: Machine, entity: Entity, { node }: Call): void {
  const stub = (): Held => machine.part(Mocks).make(node).entity.held;
  for (let owner: Entity | undefined = entity; owner; owner = owner.parent) {
    for (const [name, { held }] of [...owner.members])
      if (isFunction(held) && name !== 'constructor') machine.heap.set(entity, name, stub());
  }
  const { lookUp } = entity;
  if (!lookUp) return;
  // A module's exports are worked out one by one.
  entity.lookUp = (name) => {
    const real = lookUp(name);
    if (!real || onlyEntity(real)?.kind !== 'function') return real && ANYTHING;
    machine.heap.define(entity, name, stub());
    return findMember(entity, name);
  };
}

export function stubMember(machine: Machine, meaning: StubMember, call: Call): Held {
  const mocks = machine.part(Mocks);
  const [owner = ANYTHING, key, ...rest] = call.given;
  const name = nameIn(key);
  const found = name === undefined ? [] : entitiesIn(owner).map((entity) => peek(entity, name) ?? ANYTHING);
  const original = owner.open || found.length === 0 ? ANYTHING : joinAll(found);
  const existing = onlyEntity(original);
  // A member that is a mock already stays that mock.
  const known = existing && !meaning.replaces ? mocks.stateOf(existing) : undefined;
  const state = known ?? mocks.make(call.node, meaning.replaces ? undefined : (each) => machine.call(original, each));
  const implementation = meaning.implementationAt === undefined ? undefined : call.given[meaning.implementationAt];
  if (implementation && isFunction(implementation))
    mocks.tell(state, mocks.behaviour(state, 'implements', implementation, call.node));
  if (known) return state.entity.held;
  if (name !== undefined) state.place = { owner, name, original };
  const said = rest.map((held) => literalIn(held) ?? literalIn(onlyEntity(held)?.items?.[0]));
  const isGetter = said.includes('get') || rest.some((held) => option(held, 'getter')) || meaning.accessor === 'get';
  const isSetter = said.includes('set') || rest.some((held) => option(held, 'setter')) || meaning.accessor === 'set';
  if (isSetter) return state.entity.held;
  const replacement = isGetter ? getterOf(machine, state.entity.held) : state.entity.held;
  for (const entity of entitiesIn(owner)) {
    if (name === undefined) entity.unsettled = true;
    else machine.heap.set(entity, name, replacement, onlyEntity(owner) === entity);
  }
  return state.entity.held;
}

/** Gives an object a mock for each name in a list, or one that gives each value of a literal. */
function addMethods(machine: Machine, double: Entity, methods: Held | undefined, call: Call): void {
  const mocks = machine.part(Mocks);
  const list = onlyEntity(methods);
  if (methods && !list?.items && !list?.sealed) double.sealed = false;
  for (const item of list?.items ?? [])
    write(machine, double.held, nameIn(item), mocks.make(item.things[0]?.origin).entity.held);
  for (const name of list?.kind === 'object' ? list.members.keys() : []) {
    const held = (list && findMember(list, name)) ?? ANYTHING;
    const state = mocks.make(undefined);
    mocks.tell(state, mocks.behaviour(state, 'returns', held, call.node));
    machine.heap.define(double, name, double.isDouble && isFunction(held) ? held : state.entity.held);
  }
}

/** `createSpyObj(name?, methods, properties?)` */
export function makeSpyObject(machine: Machine, call: Call): Held {
  const double = machine.heap.make('object', call.node);
  double.sealed = true;
  const [methods, properties] = call.given.slice(onlyEntity(call.given[0]) ? 0 : 1);
  addMethods(machine, double, methods ?? ANYTHING, call);
  const names = onlyEntity(properties)?.items;
  if (names) for (const name of names) write(machine, double.held, nameIn(name), ANYTHING);
  else if (properties) copyMembers(machine, double, properties, call.node);
  return double.held;
}

/** A double that answers to every name, with the members or results that the test gives it. */
export function makeDoubleOf(machine: Machine, { holds, optionKeys = [] }: Meaning<'double-of'>, call: Call): Held {
  const given = call.given.find(
    (held) => onlyEntity(held)?.kind === 'object' && !optionKeys.some((key) => option(held, key)),
  );
  const double = machine.heap.make('foreign', (holds === 'members' && onlyEntity(given)?.origin) || call.node);
  double.isDouble = double.exists = true;
  if (given && holds === 'members') copyMembers(machine, double, given, call.node);
  else if (given) addMethods(machine, double, given, call);
  return double.held;
}
