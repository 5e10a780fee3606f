import { recordingFunction } from '../doubles/recording-function.js';
import { entryPoint, fail } from '../failure.js';
import { REAL_GETTER } from '../identify.js';
import type { RealMember } from '../model.js';
import { state } from '../state.js';
import type { AnyFunction } from '../types.js';
import { codeOf } from '../values/code.js';
import type { Parts } from '../values/parts.js';
import { attempt, findDescriptor, isAccessor } from '../values/reflection.js';

type Put = (value: unknown) => boolean;

const invoke = entryPoint((member: RealMember, self: unknown, args: unknown[], real: () => unknown) =>
  member.invoke(self, args, real),
);

function recordingAccessor(member: RealMember, { get, set }: PropertyDescriptor): PropertyDescriptor {
  const isOfClass = typeof member.realObject === 'function' || Object.hasOwn(member.realObject, 'constructor');
  let method: AnyFunction | undefined;
  function read(this: unknown): unknown {
    const readReal = (): unknown => get?.call(this);
    // Under a contract, the getter of a class gives just what it would unwatched, even if that is a function.
    const isWitnessed =
      member.watchers.some((watcher) => watcher.witness) && (isOfClass || codeOf(get).includes('this '));
    if (isWitnessed && member.isOnlyWitnessed && !state.isInspecting) member.isProperty = true;
    if (
      member.isProperty &&
      (isWitnessed || member.stubs.length || member.watchers.some((watcher) => watcher.imitation))
    ) {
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
  return { get: get && Object.assign(read, { [REAL_GETTER]: get }), set: set && write };
}

/** Decorators, such as Nest's, keep what they know of a method with reflect-metadata, under the function itself. */
function copyMetadata(from: object, to: object): void {
  const { getOwnMetadataKeys, getOwnMetadata, defineMetadata } = Reflect as unknown as Record<
    string,
    AnyFunction | undefined
  >;
  for (const key of getOwnMetadataKeys?.(from) ?? []) defineMetadata?.(key, getOwnMetadata?.(key, from), to);
}

function install(member: RealMember): () => void {
  const object = member.realObject as Parts;
  const key = member.key!;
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
    attempt(() => copyMetadata(real, recording));
    // A Proxy may wrap the functions that it hands out, so a plain value shows whether it heeds a replacement.
    const heeds = (put: Put): boolean =>
      put(true) && typeof attempt(() => object[key]) !== 'function' && put(recording);
    const replaceBy = (put: Put): boolean | undefined =>
      attempt(() => put(recording) && (object[key] === recording || heeds(put)));
    if (replaceBy((value) => define({ value, writable: own?.writable ?? true }))) return putBack;
    attempt(putBack);
    if (replaceBy((value) => Reflect.set(object, key, value))) return () => void (object[key] = real);
    attempt(putBack);
  }
  return fail(
    `${member.name} cannot be replaced: its object is frozen, is an ES module, or is a Proxy that ignores writes.`,
    'Inject a fake in its place.',
  );
}

/** Puts the real member back and says so, unless something else has taken the place, as fake timers do. */
export type PutBack = () => boolean;

/** Puts a recording member in the place of a real one. */
export function replace(member: RealMember): PutBack {
  const putBack = install(member);
  const occupant = (): unknown => {
    const descriptor = Object.getOwnPropertyDescriptor(member.realObject, member.key!);
    return descriptor?.get ?? descriptor?.set ?? descriptor?.value;
  };
  const installed = occupant();
  member.holder = { isReplaced: () => occupant() !== installed };
  return () => {
    const isOurs = occupant() === installed;
    if (isOurs) putBack();
    return isOurs;
  };
}
