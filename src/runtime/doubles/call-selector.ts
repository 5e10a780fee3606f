import { callSite, entryPoint, fail } from '../failure.js';
import { fakeRecordOf, memberBehind } from '../identify.js';
import type { Claim, Member } from '../model.js';
import { currentScope } from '../scope.js';
import type { Times } from '../types.js';
import { anyArgs } from '../values/any-args.js';
import { format } from '../values/format.js';
import { isObject } from '../values/reflection.js';
import { mostArguments } from './arity.js';
import { realMember } from './real-object.js';

export function checkTarget(verb: string, target: unknown): asserts target is object {
  if (!isObject(target)) fail(`${verb}() takes an object or a class, but got ${format(target)}.`);
}

export function checkOptions(verb: string, options: unknown, known: string[]): void {
  if (options === undefined) return;
  const isValid = isObject(options) && Object.keys(options).every((key) => known.includes(key));
  if (!isValid) fail(`The options of ${verb}() are { ${known.join(', ')} }, but got ${format(options)}.`);
}

export function timesOf(verb: string, options?: Times): number | undefined {
  checkOptions(verb, options, ['times']);
  const times = options?.times;
  const isValid = times === undefined || (Number.isInteger(times) && times >= 0);
  return isValid ? times : fail(`\`times\` must be a whole number from 0 up, but got ${format(times)}.`);
}

/** A method that is being watched, as under verifyContract, takes what the real one does. */
const mostFor = ({ models }: Member): number =>
  Math.min(...models.map((model) => (memberBehind(model) ? mostFor(memberBehind(model)!) : mostArguments(model))));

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

/** The object that `stub(target)` and its kin return. Naming a call on it hands that call to `use`. */
export function callSelector<T>(verb: string, target: unknown, use: (claim: Claim) => unknown): T {
  checkTarget(verb, target);
  const naming = (member: Member): ((...pattern: unknown[]) => unknown) => {
    const entry = entryPoint((...pattern: unknown[]): unknown => {
      checkPattern(member, pattern);
      return use({ member, pattern, imitation: member.imitationIn(currentScope()), site: callSite(entry) });
    });
    return entry;
  };
  const itself = memberBehind(target);
  const noMember = entryPoint(() =>
    fail(`Name a method, as in ${verb}(library).checkout(). Only a spy() is called directly.`),
  );
  return new Proxy(itself ? naming(itself) : noMember, {
    get: entryPoint((_: unknown, key: PropertyKey) =>
      naming(fakeRecordOf(target)?.member(key) ?? realMember(target, key)),
    ),
  }) as T;
}
