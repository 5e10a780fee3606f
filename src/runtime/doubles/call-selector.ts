import { callSite, entryPoint, fail } from '../failure.js';
import { fakeRecordOf, memberBehind } from '../identify.js';
import type { Claim, Member } from '../model.js';
import { currentScope, requireHost } from '../scope.js';
import { state } from '../state.js';
import type { AnyFunction, Expectation } from '../types.js';
import { anyArgs } from '../values/any-args.js';
import { format } from '../values/format.js';
import { attempt, isObject } from '../values/reflection.js';
import { mostArguments } from './arity.js';

type Finish = (() => void) | undefined;

export function checkTarget(verb: string, target: unknown): asserts target is object {
  if (!isObject(target)) fail(`${verb}() takes an object or a class, but got ${format(target)}.`);
}

export function checkOptions(verb: string, options: unknown, known: string[]): void {
  if (options === undefined) return;
  const isValid = isObject(options) && Object.keys(options).every((key) => known.includes(key));
  if (!isValid) fail(`The options of ${verb}() are { ${known.join(', ')} }, but got ${format(options)}.`);
}

export function expectationOf(verb: string, options?: Expectation, known = ['times', 'message']): Expectation {
  checkOptions(verb, options, known);
  const { times, message } = options ?? {};
  if (times !== undefined && !(Number.isInteger(times) && times >= 0))
    fail(`\`times\` must be a whole number from 0 up, but got ${format(times)}.`);
  if (message !== undefined && typeof message !== 'string')
    fail(`\`message\` must be a string, but got ${format(message)}.`);
  return { times, message };
}

/** A method that is being watched takes what the real one does. The function behind a spy() is no original. */
const mostFor = ({ key, models }: Member): number =>
  key === undefined
    ? Infinity
    : Math.min(...models.map((model) => (memberBehind(model) ? mostFor(memberBehind(model)!) : mostArguments(model))));

function checkPattern(member: Member, pattern: unknown[]): void {
  const restAt = pattern.indexOf(anyArgs);
  if (restAt >= 0 && restAt < pattern.length - 1) fail(`anyArgs must come last in ${member.show(pattern)}.`);
  const count = restAt < 0 ? pattern.length : restAt;
  const most = member.isProperty ? 1 : count && mostFor(member);
  if (count > most) {
    fail(
      `${member.name} takes at most ${most} argument${most === 1 ? '' : 's'}, but ${member.show(pattern)} has ${count}.`,
    );
  }
}

function memberOf(target: object, key: PropertyKey): Member {
  // With no runner set up, all that a real object can offer is a spy() that it holds.
  const held = state.host || fakeRecordOf(target) ? undefined : memberBehind(attempt(() => Reflect.get(target, key)));
  return held ?? fakeRecordOf(target)?.member(key) ?? requireHost().realMember(target, key);
}

/**
 * The object that `stub(target)` and its kin return. Naming a call on it hands that call to `use`.
 * With `duty`, the test fails unless that happens. `duty.entry` is the function that the user called.
 */
export function callSelector<T>(
  verb: string,
  target: unknown,
  use: (claim: Claim) => unknown,
  duty?: { entry: AnyFunction; message?: string },
): T {
  checkTarget(verb, target);
  const begin = (entry?: AnyFunction, key?: PropertyKey): Finish =>
    duty && state.host?.begin({ verb, message: duty.message, key, site: callSite(entry!) });
  const naming = (member: Member | undefined, finish: Finish): AnyFunction => {
    const entry = entryPoint((...pattern: unknown[]): unknown => {
      finish?.();
      if (!member) fail(`Name a method, as in ${verb}(library).checkout(). Only a spy() is called directly.`);
      checkPattern(member, pattern);
      return use({ member, pattern, imitation: member.imitationIn(currentScope()), site: callSite(entry) });
    });
    return entry;
  };
  const finish = begin(duty?.entry);
  const get = entryPoint((_: unknown, key: PropertyKey): unknown => {
    finish?.();
    return naming(memberOf(target, key), begin(get, key));
  });
  return new Proxy(naming(memberBehind(target), finish), { get }) as T;
}
