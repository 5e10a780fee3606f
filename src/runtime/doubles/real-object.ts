import { fail } from '../failure.js';
import { memberBehind } from '../identify.js';
import type { Interest, Member } from '../model.js';
import { requireHost } from '../scope.js';
import { state } from '../state.js';
import type { Parts } from '../values/parts.js';
import { attempt, className, findDescriptor, isAccessor, memberNames } from '../values/reflection.js';
import { DoubledMember } from './member.js';
import { failMissingMember } from './missing-member.js';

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
  const spied = mayRead && memberBehind(value);
  if (spied && !spied.realObject) return spied;
  const member = new DoubledMember(label, key);
  member.isProperty = typeof value !== 'function';
  if (member.isProperty && !isAccessor(descriptor)) {
    if (descriptor) fail(`${member.name} is a data field, not a method. Assign to it.`);
    failMissingMember(label, key, memberNames(object));
  }
  // What a Proxy makes up on the spot is a wrapper, whose source says nothing.
  member.models = descriptor ? [value] : [];
  member.realObject = object;
  members.set(key, member);
  return member;
}

/** Records calls to a member of a real object in the current test, or in each test of the current suite. */
export function watch(member: Member, interest?: Interest): void {
  if (member.realObject) requireHost('Replacing a member of a real object').watch(member, interest);
}
