import { reveal } from '../../interpreter/evaluation/escapes';
import { copyMembers, replace, write } from '../../interpreter/evaluation/members';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import { automatic } from '../../interpreter/library-model';
import { joinAll, literalIn, mayBeFunction, nameIn, objectsIn, onlyObject } from '../../interpreter/state/lattice';
import { findMember, keysOf, option, ownMembers, peek } from '../../interpreter/state/lookup';
import { TOP, widen, type Call, type HeapObject, type Value } from '../../interpreter/state/values';
import type { ApiCall, Framework, StubMember } from '../../libraries/vocabulary';
import { exportedConstants, exportedNames } from '../loading/loaded-module';
import { Mocks } from './mocks';
import { Placements } from './resets';
import { hasSince } from './versions';
import { Undoings } from '../effects/undoings';
import { watchOriginal } from '../effects/originals';
import type { Behaviour } from './mock-state';

type Meaning<Does extends ApiCall['does']> = Extract<ApiCall, { does: Does }>;

export function makeMock(
  interpreter: Interpreter,
  framework: Framework,
  meaning: Meaning<'make-function'>,
  call: Call,
): Value {
  const [first, second] = call.given;
  if (meaning.orStubs && second) return stubMember(interpreter, framework, meaning.orStubs, call);
  if ((meaning.orStubs ?? meaning.orWatches) && first && !mayBeFunction(first)) {
    // Each method of the object is stubbed, or watched.
    for (const object of objectsIn(first)) if (meaning.orStubs?.replaces) stubEveryMethod(interpreter, object, call);
    return first;
  }
  const mocks = interpreter.part(Mocks);
  const state = mocks.make(call.node);
  const given = meaning.at === undefined ? call.given.findLast(mayBeFunction) : call.given[meaning.at];
  if (meaning.gives && given) {
    const behaviour = mocks.behaviour(state, meaning.gives, given, call.node);
    const outlasts = hasSince(interpreter, framework, framework.resetsToFirstSince);
    if (outlasts) state.first = behaviour;
    mocks.tell(state, behaviour, { at: call.node, gives: meaning.gives, value: given }, outlasts);
  }
  return state.object.value;
}

export function stubEveryMethod(interpreter: Interpreter, object: HeapObject, { node }: Call): void {
  const stub = (): Value => interpreter.part(Mocks).make(node).object.value;
  for (let owner: HeapObject | undefined = object; owner; owner = owner.parent) {
    for (const [name, value] of ownMembers(owner))
      if (mayBeFunction(value) && name !== 'constructor') interpreter.heap.set(object, name, stub());
  }
  // A module's exports are worked out one by one, so none can be stubbed for certain.
  const exported = object.kind === 'object' && object.lookUp ? exportedNames.of(object) : undefined;
  for (const name of exported?.() ?? [])
    if (mayBeFunction(findMember(object, name) ?? TOP)) interpreter.heap.set(object, name, stub());
}

function accessorMeant(meaning: StubMember, rest: readonly Value[]): 'get' | 'set' | undefined {
  const said = rest.map((value) => literalIn(value) ?? literalIn(onlyObject(value)?.items?.[0]));
  const isMeant = (kind: 'get' | 'set'): boolean =>
    said.includes(kind) || rest.some((value) => option(value, `${kind}ter`));
  return isMeant('set') ? 'set' : isMeant('get') ? 'get' : meaning.accessor;
}

export function stubMember(interpreter: Interpreter, maker: Framework, meaning: StubMember, call: Call): Value {
  const { heap } = interpreter;
  const mocks = interpreter.part(Mocks);
  const [owner = TOP, key, ...rest] = call.given;
  const name = nameIn(key);
  const found = name === undefined ? [] : objectsIn(owner).map((object) => peek(object, name) ?? TOP);
  const present = owner.isTop || found.length === 0 ? widen(joinAll(found)) : joinAll(found);
  const existing = onlyObject(present);
  const accessor = accessorMeant(meaning, rest);
  const original = accessor === 'set' ? (existing?.setter ?? TOP) : present;
  const earlier = existing && !meaning.replaces && !accessor ? mocks.stateOf(existing) : undefined;
  const known = hasSince(interpreter, maker, maker.reusesMocksSince) ? earlier : undefined;
  // A new spy on a mock may take over what that was told, or call it, or go past it.
  const untold: Behaviour = (each) => interpreter.call(earlier ? widen(original) : original, each);
  const state = known ?? mocks.make(call.node, meaning.replaces ? undefined : untold);
  const implementation = meaning.implementationAt === undefined ? undefined : call.given[meaning.implementationAt];
  if (implementation && mayBeFunction(implementation))
    mocks.tell(state, mocks.behaviour(state, 'implements', implementation, call.node));
  const { value: stub } = state.object;
  if (known) return stub;
  const get = (each: Call): Value =>
    interpreter.call(accessor === 'get' ? stub : existing?.kind === 'accessor' ? present : TOP, each);
  const replacement = accessor ? heap.accessor(get, accessor === 'set' ? stub : existing?.setter) : stub;
  const put = (): void => replace(interpreter, owner, name, replacement, call.node);
  if (name === undefined) put();
  else {
    // Compiled to CommonJS, a module's own code also gets the stub of a constant that it exports.
    const variables =
      maker.name === 'vitest' ? [] : objectsIn(owner).flatMap((each) => exportedConstants.of(each)?.(name) ?? []);
    const cells = [...objectsIn(owner).map((object) => heap.cellOf(object, name)), ...variables];
    state.place = { owner, name, original, restore: partOfRun(interpreter, Placements).add(maker.name, cells) };
    const placed = { what: 'spies', framework: maker.name, maker: call.node, name, value: stub } as const;
    const standing = interpreter.part(Undoings).place(placed, cells, () => {
      for (const variable of variables) heap.write(variable, stub, false);
      put();
    });
    if (!accessor && !earlier) watchOriginal(interpreter, original, owner, standing);
  }
  // A library may call its own member, and may have it from somewhere else.
  if (objectsIn(owner).some(({ kind }) => kind === 'foreign')) reveal(interpreter, stub);
  return stub;
}

/** Gives an object a mock for each name in a list, or one that gives each value of a literal. */
function addMethods(interpreter: Interpreter, double: HeapObject, methods: Value | undefined, call: Call): void {
  const mocks = interpreter.part(Mocks);
  const list = onlyObject(methods);
  if (methods && !list?.items && !(list && keysOf(list))) double.change({ sealed: false });
  for (const item of list?.items ?? [])
    write(interpreter, double.value, nameIn(item), mocks.make(item.atoms[0]?.origin).object.value, call.node);
  for (const [name, value] of list?.kind === 'object' ? ownMembers(list) : []) {
    const state = mocks.make(undefined);
    mocks.tell(state, mocks.behaviour(state, 'returns', value, call.node));
    interpreter.heap.define(double, name, double.isDouble && mayBeFunction(value) ? value : state.object.value);
  }
}

/** `createSpyObj(name?, methods, properties?)` */
export function makeSpyObject(interpreter: Interpreter, call: Call): Value {
  const double = interpreter.heap.make('object', call.node).change({ sealed: true });
  const [methods, properties] = call.given.slice(onlyObject(call.given[0]) ? 0 : 1);
  addMethods(interpreter, double, methods ?? TOP, call);
  const names = onlyObject(properties)?.items;
  if (names) for (const name of names) write(interpreter, double.value, nameIn(name), TOP, call.node);
  else if (properties) copyMembers(interpreter, double, properties, call.node);
  return double.value;
}

/** A double that answers to every name, with the members or results that the test gives it. */
export function makeDoubleOf(
  interpreter: Interpreter,
  { holds, optionKeys = [], membersOption }: Meaning<'double-of'>,
  call: Call,
): Value {
  const given = call.given.find(
    (value) => onlyObject(value)?.kind === 'object' && !optionKeys.some((key) => option(value, key)),
  );
  const double = automatic(interpreter, (holds === 'members' && onlyObject(given)?.origin) || call.node);
  if (given && holds === 'members') copyMembers(interpreter, double, given, call.node);
  else if (given) addMethods(interpreter, double, given, call);
  const members = membersOption && option(call.given[2], membersOption);
  if (members) copyMembers(interpreter, double, members, call.node);
  return double.value;
}
