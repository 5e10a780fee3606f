import { entryPoint, fail } from '../failure.js';
import { requireHost } from '../scope.js';
import { state } from '../state.js';
import type { AnyFunction } from '../types.js';
import type { Parts } from '../values/parts.js';
import { attempt, className, findDescriptor, isAccessor, memberNames } from '../values/reflection.js';
import { Member, type Watcher } from './member.js';
import { failMissingMember } from './missing-member.js';
import { recordingFunction } from './recording-function.js';

type Put = (value: unknown) => boolean;

const invoke = entryPoint((member: Member, self: unknown, args: unknown[], real: () => unknown) =>
  member.invoke(self, args, real),
);

function recordingAccessor(member: Member, { get, set }: PropertyDescriptor): PropertyDescriptor {
  let method: AnyFunction | undefined;
  function read(this: unknown): unknown {
    const readReal = (): unknown => get?.call(this);
    if (member.isProperty && (member.stubs.length || member.watchers.some((watcher) => watcher.imitation))) {
      return invoke(member, this, [], readReal);
    }
    let value: unknown;
    try {
      value = readReal();
    } catch (error) {
      return invoke(member, this, [], () => {
        throw error;
      });
    }
    // A getter that gives a function is a method to its callers, as the exports of a bundled module are.
    member.isProperty = typeof value !== 'function';
    if (member.isProperty) return invoke(member, this, [], () => value);
    if (!method || member.models[0] !== value) method = recordingFunction(member, value as AnyFunction);
    member.models = [value];
    return method;
  }
  function write(this: unknown, value: unknown): void {
    invoke(member, this, [value], () => set!.call(this, value));
  }
  return { get: get && read, set: set && write };
}

function replace(object: Parts, key: PropertyKey, member: Member): () => void {
  const own = Object.getOwnPropertyDescriptor(object, key);
  const found = findDescriptor(object, key);
  const define = (descriptor: PropertyDescriptor): boolean =>
    Reflect.defineProperty(object, key, {
      configurable: own?.configurable ?? true,
      enumerable: !!own?.enumerable,
      ...descriptor,
    });
  const putBack = (): void =>
    void (own ? Reflect.defineProperty(object, key, own) : Reflect.deleteProperty(object, key));

  if (isAccessor(found)) {
    if (define(recordingAccessor(member, found!))) return putBack;
  } else {
    const real = object[key] as AnyFunction;
    const recording = recordingFunction(member, real);
    // A Proxy may wrap the functions that it hands out, so a plain value shows whether it heeds a replacement.
    const heeds = (put: Put): boolean =>
      put(true) && typeof attempt(() => object[key]) !== 'function' && put(recording);
    const replaceBy = (put: Put): boolean | undefined =>
      attempt(() => put(recording) && (object[key] === recording || heeds(put)));
    if (replaceBy((value) => define({ value, writable: true }))) return putBack;
    attempt(putBack);
    if (replaceBy((value) => Reflect.set(object, key, value))) return () => void (object[key] = real);
    attempt(putBack);
  }
  return fail(
    `${member.name} cannot be replaced: its object is frozen, is an ES module, or is a Proxy that ignores writes.`,
    'Inject a fake in its place.',
  );
}

/** Finds a member of a real object, or throws. With `mayRead`, a getter is read once to see if it gives a function. */
export function realMember(object: object, key: PropertyKey, mayRead = true): Member {
  const members = state.realMembers.get(object) ?? new Map<PropertyKey, Member>();
  state.realMembers.set(object, members);
  const known = members.get(key);
  if (known?.watchers.length) {
    if (mayRead && known.isProperty && !known.calls.length) attempt(() => (object as Parts)[key]);
    return known;
  }

  const label =
    typeof object === 'function'
      ? object.name
      : className(Object.hasOwn(object, 'constructor') ? Object.create(object) : object);
  const descriptor = findDescriptor(object, key);
  const value = mayRead || !isAccessor(descriptor) ? attempt(() => (object as Parts)[key]) : undefined;
  const spied = mayRead && state.recordingFunctions.get(value as object);
  if (spied && !spied.patch) return spied;
  const member = new Member(label, key);
  member.isProperty = typeof value !== 'function';
  if (member.isProperty && !isAccessor(descriptor)) {
    if (descriptor) fail(`${member.name} is a data field, not a method. Assign to it.`);
    failMissingMember(label, key, memberNames(object));
  }
  // What a Proxy makes up on the spot is a wrapper, whose source says nothing.
  member.models = descriptor ? [value] : [];
  member.patch = () => replace(object as Parts, key, member);
  members.set(key, member);
  return member;
}

export function install(member: Member): void {
  member.restore ??= member.patch!();
  state.patched.add(member);
}

/** Records calls to a member of a real object in the current test, or in each test of the current suite. */
export function watch(member: Member, interest?: Omit<Watcher, 'scope'>): void {
  if (!member.patch) return;
  const scope = requireHost('Replacing a member of a real object').scope();
  // While tests are being declared the object stays as it is, or other suites would see the change.
  if (scope.collecting) {
    if (!member.restore) member.patch()();
  } else install(member);
  member.watchers.push({ scope, testsOnly: scope.collecting, ...interest });
  scope.members.add(member);
}
