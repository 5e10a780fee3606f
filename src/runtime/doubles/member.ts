import type { Call, Claim, Imitation, Member, Outcome, Scope, Settlement, Stub } from '../model.js';
import { contains, currentScope, hide, isHidden } from '../scope.js';
import { state } from '../state.js';
import type { AnyFunction } from '../types.js';
import { argumentsFit } from '../values/difference.js';
import { formatAccess, formatArguments, format } from '../values/format.js';
import { isPromise } from '../values/reflection.js';
import { argsOf, recordCall } from './recorded-call.js';
import { answerAsFake, missingResult, NO_RESULT } from './unstubbed-call.js';

export class DoubledMember implements Member {
  stubs: Stub[] = [];
  calls: Call[] = [];
  isProperty = false;
  models: unknown[] = [];
  declare method?: AnyFunction;
  declare nested?: object;
  declare holder?: Member['holder'];
  declare maker?: Scope;

  constructor(
    readonly owner: string,
    readonly key?: PropertyKey,
    private readonly imitation?: Imitation,
  ) {
    this.maker = imitation?.maker;
  }

  get name(): string {
    return this.key === undefined ? this.owner : this.owner + formatAccess(this.key);
  }

  show(args: unknown[]): string {
    if (this.isProperty) return args.length ? `${this.name} = ${format(args[0])}` : this.name;
    return (this.key === 'new' ? `new ${this.owner}` : this.name) + formatArguments(args);
  }

  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- On a real object, it depends on the scope.
  imitationIn(_scope?: Scope): Imitation | undefined {
    return this.imitation;
  }

  stubsIn(scope: Scope | undefined): Stub[] {
    return this.stubs.filter((stub) => isInForce(stub, scope));
  }

  callsIn(scope: Scope | undefined): Call[] {
    return this.calls.filter(
      (call) => contains(call.scope, scope) || contains(scope, call.scope) || call.caller === scope,
    );
  }

  fits(pattern: unknown[], args: unknown[], byLooks?: boolean): boolean {
    return (
      (!this.isProperty || !pattern.length === !args.length) &&
      argumentsFit(pattern, args, byLooks ? { byLooks } : undefined)
    );
  }

  invoke(self: unknown, args: unknown[], real?: () => unknown): unknown {
    const scope = currentScope();
    const onBehalf = this.maker !== scope && state.host?.forMaker(this, scope!);
    if (onBehalf) return onBehalf(self, args, real);
    const call = recordCall(self, args, scope);
    if (this.calls.at(-1)?.scope !== scope) scope?.members.add(this);
    this.calls.push(call);
    let stub: Claim | undefined;
    try {
      stub = this.stubFor(scope, args);
      const result = this.answer(call, stub, real);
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
    if (stub?.outcome?.kind === 'rejects') call.settled = { type: 'rejected', value: stub.outcome.value };
    else if (isPromise(call.value)) followSettlement(call, call.value);
    return call.value;
  }

  private stubFor(scope: Scope | undefined, args: unknown[]): Claim | undefined {
    for (let index = this.stubs.length; index--;) {
      const stub = this.stubs[index]!;
      if (!isInForce(stub, scope) || !this.fits(stub.pattern, args)) continue;
      if (stub.isOnce) hide([stub], stub.scope?.kind === 'test' ? stub.scope : scope, 'hiddenIn');
      return stub.later.length ? takeTurn(stub, scope) : stub;
    }
    return undefined;
  }

  /** Answers a call. On a fake, `real` is an implementation given in `fields`. */
  protected answer(call: Call, stub?: Claim, real?: () => unknown): unknown {
    if (stub?.outcome) return play(stub.outcome, call);
    if (real) return stub ? undefined : real();
    return this.imitation && answerAsFake(this, this.imitation, call, !!stub);
  }
}

const isInForce = (stub: Stub, scope: Scope | undefined): boolean =>
  contains(stub.scope, scope) && !isHidden(stub.hiddenIn, scope);

/** The step of a sequence whose turn it is. A sequence that a suite arranged starts again in each of its tests. */
function takeTurn(stub: Stub, scope: Scope | undefined): Claim {
  const player = stub.scope?.kind === 'test' ? stub : (scope ?? stub);
  const turn = (stub.turns ??= new WeakMap()).get(player) ?? 0;
  stub.turns.set(player, Math.min(turn + 1, stub.later.length + 1));
  return turn ? stub.later[Math.min(turn, stub.later.length) - 1]! : stub;
}

function followSettlement(call: Call, promise: Promise<unknown>): void {
  const report = (settlement: Settlement): void => void (call.settled = settlement);
  if (state.host) return state.host.follow(promise, report);
  promise.then(
    (value) => report({ type: 'fulfilled', value }),
    (value) => report({ type: 'rejected', value }),
  );
}

export function play({ kind, value, isRejected }: Outcome, call?: Call): unknown {
  if (kind === 'throws') throw value;
  if (kind === 'calls') return Reflect.apply(value as AnyFunction, call!.self, argsOf(call!));
  if (isRejected) return (value as Promise<unknown>).then();
  return kind === 'resolves' ? Promise.resolve(value) : kind === 'rejects' ? Promise.reject(value) : value;
}
