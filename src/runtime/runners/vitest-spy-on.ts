import { fakeRecordOf, memberBehind } from '../identify.js';
import type { AnyFunction } from '../types.js';
import { findDescriptor, isAccessor, isObject } from '../values/reflection.js';

/**
 * `vi.spyOn`, which goes by descriptors. On its own it would not find a member of an interface that nothing has read,
 * would pass calls on to the real method of a fake's class, and in 3.2 would take the helper's functions for its own.
 */
export function spyOnDouble(spyOn: AnyFunction, object: unknown, key: PropertyKey, access?: string): unknown {
  const descriptor = isObject(object) ? findDescriptor(object, key) : undefined;
  const isPlain = isObject(object) && !access && !isAccessor(descriptor);
  const held = isPlain && (fakeRecordOf(object) ? Reflect.get(object, key) : descriptor?.value);
  if (!memberBehind(held) || !held._isMockFunction) return spyOn(object, key, access);
  return !descriptor || descriptor.value === held ? held : spyOn(object, key).mockImplementation(held);
}
