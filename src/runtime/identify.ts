import type { Imitation, Member } from './model.js';

// Doubles answer for themselves, because a WeakMap entry would cost more than the rest of making one.

/** With a value of its own under this plain key, a fake differs from every other for any deep equality. */
export const MARK = '[fake]';
export const FAKE = Symbol.for('safe-doubles.fake.1');
export const MEMBER = Symbol.for('safe-doubles.member.1');
/** Marks the object on which the outcomes of a stub are chained. */
export const OUTCOMES = Symbol.for('safe-doubles.outcomes.1');
/** On a getter that records its reads, the getter that it stands in for. */
export const REAL_GETTER = Symbol.for('safe-doubles.getter.1');

export interface FakeRecord {
  label: string;
  imitation: Imitation;
  /** Finds a member by name, or throws. */
  member(key: PropertyKey): Member;
}

export const fakeRecordOf = (value: object): FakeRecord | undefined =>
  Object.hasOwn(value, MARK) ? Reflect.get(value, FAKE) : undefined;

/** The member behind a recording function. Other proxies may answer to any key, so the answer is checked. */
export function memberBehind(value: unknown): Member | undefined {
  const member = typeof value === 'function' && MEMBER in value ? (value[MEMBER] as Member) : undefined;
  return Array.isArray(member?.stubs) ? member : undefined;
}
