import type { Call, Claim, Imitation, Member, Scope, Stub, Watcher } from '../model.js';
import { contains, currentScope } from '../scope.js';
import { state } from '../state.js';
import type { AnyFunction } from '../types.js';
import { argumentsFit, difference } from '../values/difference.js';
import { formatAccess, formatArguments, format } from '../values/format.js';
import { isPromise } from '../values/reflection.js';
import { snapshot } from '../values/snapshot.js';
import { answerAsFake, missingResult, NO_RESULT } from './unstubbed-call.js';

export class DoubledMember implements Member {
  stubs: Stub[] = [];
  calls: Call[] = [];
  watchers: Watcher[] = [];
  isProperty = false;
  models: unknown[] = [];
  method?: AnyFunction;
  realObject?: object;

  constructor(
    readonly owner: string,
    readonly key?: PropertyKey,
    private readonly imitation?: Imitation,
  ) {}

  get name(): string {
    return this.key === undefined ? this.owner : this.owner + formatAccess(this.key);
  }

  show(args: unknown[]): string {
    if (this.isProperty) return args.length ? `${this.name} = ${format(args[0])}` : this.name;
    return (this.key === 'new' ? `new ${this.owner}` : this.name) + formatArguments(args);
  }

  watchersIn(scope: Scope | undefined): Watcher[] {
    return this.watchers.filter(
      (watcher) => contains(watcher.scope, scope) && (!watcher.testsOnly || scope!.kind === 'test'),
    );
  }

  imitationIn(scope: Scope | undefined): Imitation | undefined {
    return this.imitation ?? this.watchersIn(scope).findLast((watcher) => watcher.imitation)?.imitation;
  }

  stubsIn(scope: Scope | undefined): Stub[] {
    return this.stubs.filter((stub) => contains(stub.scope, scope));
  }

  callsIn(scope: Scope | undefined): Call[] {
    return this.calls.filter((call) => contains(call.scope, scope) || contains(scope, call.scope));
  }

  fits(pattern: unknown[], args: unknown[]): boolean {
    return (!this.isProperty || !pattern.length === !args.length) && argumentsFit(pattern, args);
  }

  invoke(self: unknown, args: unknown[], real?: () => unknown): unknown {
    const scope = currentScope();
    // A concurrent test may have replaced this member for itself alone.
    if (this.realObject && (state.isInspecting || !this.watchersIn(scope).length)) return real!();

    const order = ++state.callCount;
    const call: Call = {
      args,
      copies: snapshot(args),
      self,
      scope,
      order,
      type: 'incomplete',
      value: undefined,
      settled: undefined,
    };
    this.calls.push(call);
    scope?.members.add(this);
    let stub: Stub | undefined;
    try {
      stub = this.stubFor(call);
      const result = stub?.outcome ? play(stub.outcome, call) : this.fallBack(call, stub, real);
      call.type = 'return';
      // Handed out but not kept: it would throw when a runner printed the results.
      if (result === NO_RESULT) return missingResult(this, call);
      call.value = result;
    } catch (error) {
      call.value = error;
      call.type = 'throw';
      throw error;
    } finally {
      if (stub?.imitation) state.host?.noteClaim(stub, call);
    }
    // Watching a rejection counts as handling it, which would hide code that forgets to.
    if (stub?.outcome?.kind === 'rejects') call.settled = { type: 'rejected', value: stub.outcome.value };
    else if (isPromise(call.value)) {
      call.value.then(
        (value) => (call.settled = { type: 'fulfilled', value }),
        (value) => (call.settled = { type: 'rejected', value }),
      );
    }
    return call.value;
  }

  private stubFor({ scope, args }: Call): Stub | undefined {
    for (let index = this.stubs.length; index--;) {
      const stub = this.stubs[index]!;
      if (contains(stub.scope, scope) && this.fits(stub.pattern, args)) return stub;
    }
    return undefined;
  }

  private fallBack(call: Call, stub?: Stub, real?: () => unknown): unknown {
    const imitation = this.imitationIn(call.scope);
    // On a fake, `real` is an implementation given in `fields`. Under fakeClass, it is what must not run.
    if (imitation && (this.realObject || !real)) return answerAsFake(this, imitation, call, !!stub);
    if (stub || !real) return undefined;
    return this.watchersIn(call.scope).reduce(
      (run, { witness }) => (witness ? () => witness(call.args, run) : run),
      real,
    )();
  }
}

function play({ kind, value }: NonNullable<Claim['outcome']>, call: Call): unknown {
  if (kind === 'throws') throw value;
  if (kind === 'calls') return Reflect.apply(value as AnyFunction, call.self, call.args);
  return kind === 'resolves' ? Promise.resolve(value) : kind === 'rejects' ? Promise.reject(value) : value;
}

/** The arguments as they were when the call was made. One that `pattern` holds itself is taken as it is. */
export const argumentsAtCall = ({ args, copies }: Call, pattern: unknown[] = []): unknown[] =>
  args.map((arg, index) => (arg !== pattern[index] && difference(copies[index], arg) ? copies[index] : arg));
