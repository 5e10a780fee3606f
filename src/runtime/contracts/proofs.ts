import { realMember, watch } from '../doubles/real-object.js';
import type { Constructor } from '../types.js';
import { className, memberNames } from '../values/reflection.js';
import { encode } from './encode.js';
import { digestOf, followResult, identityOf, outcomeOf } from './interaction.js';
import type { Identity, Outcome, ProofEntry, Site } from './record.js';

type Sink = (proof: ProofEntry) => void;

function witnessMembers(object: object, names: string[], subject: Identity, isStatic: boolean, sink: Sink): void {
  for (const name of names) {
    const member = realMember(object, name, false);
    const witness = (given: unknown[], run: () => unknown): unknown => {
      const args = given.map((arg) => encode(arg));
      const report = (outcome?: Outcome): void =>
        sink({ type: 'proof', subject, isStatic, member: name, isProperty: member.isProperty, args, outcome });
      let result: unknown;
      try {
        result = run();
      } catch (error) {
        report(outcomeOf('throws', error));
        throw error;
      }
      followResult(result, report);
      return result;
    };
    watch(member, { witness, testsOnly: false });
  }
}

/** The class that a subject of `verifyContract` is or belongs to. A plain object has none. */
export function classOf(subject: object): Constructor | undefined {
  if (typeof subject === 'function' && subject.prototype) return subject;
  return typeof subject === 'function' || className(subject) === 'Object' ? undefined : subject.constructor;
}

/** Hands `sink` each call that reaches the real code of a class or an object, and returns what the proofs are about. */
export function collectProofs(subject: object, site: Site, sink: Sink): Identity {
  const original = classOf(subject);
  const identity = original
    ? identityOf(original)
    : { name: 'the object', digest: digestOf(`${site.file}:${site.line}`) };
  if (original) {
    witnessMembers(original.prototype, memberNames(original.prototype), identity, false, sink);
    witnessMembers(original, memberNames(original), identity, true, sink);
  }
  if (original !== subject) {
    const own = memberNames(subject).filter((name) => !original || Object.hasOwn(subject, name));
    witnessMembers(subject, own, identity, false, sink);
  }
  return identity;
}
