import { realMember } from '../doubles/real-member.js';
import { argsOf } from '../doubles/recorded-call.js';
import type { Call, Scope } from '../model.js';
import type { Constructor } from '../types.js';
import { className, findDescriptor, isClass, memberNames } from '../values/reflection.js';
import { encode } from './encode.js';
import { digestOf, followResult, identityOf, outcomeOf } from './interaction.js';
import { discounted, disowned, type Identity, type Outcome, type ProofEntry, type Site } from './record.js';
import { isRunnerMock, watchForStubs } from './stubbed-self.js';

/** The class that a subject of `verifyContract` is or belongs to. A plain object has none. */
export function classOf(subject: object): Constructor | undefined {
  if (typeof subject === 'function' && subject.prototype) return subject;
  return typeof subject === 'function' || className(subject) === 'Object' ? undefined : subject.constructor;
}

/** Hands `sink` each call that reaches the real code of the classes and objects that it is given. */
export class ProofCollector {
  /** For each call whose promise has not settled, the function that reports it, and the scope that it was made in. */
  private readonly unsettled = new Map<() => void, Scope | undefined>();

  /** The proofs of each running test, as JSON so that repeats cost nothing. They wait to see whether it passes. */
  private readonly held = new Map<Scope, Set<string>>();

  constructor(private readonly sink: (proof: ProofEntry) => void) {}

  /** Starts to watch a class or an object, and returns what the proofs are about. */
  collect(subject: object, site: Site): Identity {
    const original = classOf(subject);
    const identity = original
      ? identityOf(original)
      : { name: 'the object', digest: digestOf(`${site.file}:${site.line}`) };
    if (original) {
      this.witness(original.prototype, memberNames(original.prototype), identity, original);
      this.witness(original, memberNames(original), identity, original);
    }
    if (original !== subject) {
      const own = memberNames(subject).filter((name) => !original || Object.hasOwn(subject, name));
      this.witness(subject, own, identity, original);
    }
    return identity;
  }

  /** A call that has not settled by the end of its test shows only that it can be made. */
  endScope(scope: Scope): void {
    for (const [report, owner] of this.unsettled) if (owner === scope) report();
    this.release(scope);
  }

  endAll(): void {
    for (const scope of this.held.keys()) this.release(scope);
  }

  private release(scope: Scope): void {
    for (const text of this.held.get(scope) ?? []) this.pass(JSON.parse(text), scope);
    this.held.delete(scope);
  }

  private hold(proof: ProofEntry, scope: Scope | undefined): void {
    if (scope?.kind !== 'test' || scope.endedAt) return this.pass(proof, scope);
    this.held.set(scope, (this.held.get(scope) ?? new Set<string>()).add(JSON.stringify(proof)));
  }

  private pass(proof: ProofEntry, scope: Scope | undefined): void {
    this.sink(scope?.hasFailed ? { ...proof, member: disowned(proof.member) } : proof);
  }

  private witness(object: object, names: string[], subject: Identity, original?: Constructor): void {
    const isStatic = object === original;
    const siblings = memberNames(object);
    for (const name of names) {
      const descriptor = findDescriptor(object, name);
      // A class that a field holds is not a method, and has to stay the very same class.
      if (isClass(descriptor?.value)) continue;
      const member = realMember(object, name, false);
      const witness = (call: Call, run: () => unknown): unknown => {
        const args = argsOf(call).map((arg) => encode(arg));
        const wasStubbed = watchForStubs(call, name, siblings, original);
        const report = (outcome?: Outcome): void => {
          this.unsettled.delete(report);
          const isReal = !wasStubbed() && !isRunnerMock(descriptor?.get ?? descriptor?.value);
          const { isProperty } = member;
          this.hold(
            {
              type: 'proof',
              subject,
              isStatic,
              member: isReal ? name : discounted(name),
              isProperty,
              args,
              outcome,
            },
            call.scope,
          );
        };
        let result: unknown;
        try {
          result = run();
        } catch (error) {
          report(outcomeOf('throws', error));
          throw error;
        }
        followResult(result, (outcome) => (outcome ? report(outcome) : this.unsettled.set(report, call.scope)));
        return result;
      };
      member.watch?.({ witness, testsOnly: false });
    }
  }
}
