// Only the runner adapters load this file, since nothing real is touched unless it will be put back.
import { fail } from '../failure.js';
import { memberBehind } from '../identify.js';
import type { Call, Claim, Imitation, Interest, Member, RealMember, Scope, Watcher } from '../model.js';
import { contains, currentScope } from '../scope.js';
import { state } from '../state.js';
import type { Parts } from '../values/parts.js';
import { attempt, className, findDescriptor, isAccessor, isObject, memberNames } from '../values/reflection.js';
import { DoubledMember } from './member.js';
import { failMissingMember } from './missing-member.js';
import { answerAsFake } from './unstubbed-call.js';

class WatchedMember extends DoubledMember implements RealMember {
  watchers: Watcher[] = [];

  constructor(
    owner: string,
    key: PropertyKey,
    readonly realObject: object,
  ) {
    super(owner, key);
  }

  watch(interest?: Interest): void {
    state.host!.watch(this, interest);
  }

  watchersIn(scope: Scope | undefined): Watcher[] {
    return this.watchers.filter(
      (watcher) => contains(watcher.scope, scope) && (!watcher.testsOnly || scope!.kind === 'test'),
    );
  }

  whyUnrecorded(): string | undefined {
    if (this.watchersIn(currentScope()).length) return undefined;
    return `${this.name} is real and its calls were not recorded. Call spy() on its object before the code under test runs.`;
  }

  get isOnlyWitnessed(): boolean {
    const watchers = this.watchersIn(currentScope());
    return !this.watchers.length || (watchers.length > 0 && watchers.every((watcher) => watcher.witness));
  }

  override imitationIn(scope?: Scope): Imitation | undefined {
    return this.watchersIn(scope).findLast((watcher) => watcher.imitation)?.imitation;
  }

  override invoke(self: unknown, args: unknown[], real: () => unknown): unknown {
    // A concurrent test may have replaced this member for itself alone.
    return state.isInspecting || !this.watchersIn(currentScope()).length ? real() : super.invoke(self, args, real);
  }

  protected override answer(call: Call, stub: Claim | undefined, real: () => unknown): unknown {
    const { scope, self, order } = call;
    const imitation = this.imitationIn(scope);
    if (!stub && !imitation) {
      return this.watchersIn(scope).reduce((run, { witness }) => (witness ? () => witness(call, run) : run), real)();
    }
    for (const object of [self, this.realObject])
      if (isObject(object)) (scope!.stubAnswers ??= new WeakMap()).set(object, order);
    return imitation && !stub?.outcome ? answerAsFake(this, imitation, call, !!stub) : super.answer(call, stub);
  }
}

export const isReal = (member: Member): member is RealMember => 'realObject' in member;

/** Finds a member of a real object, or throws. With `mayRead`, a getter is read once to see if it gives a function. */
export function realMember(object: object, key: PropertyKey, mayRead = true): Member {
  const members = state.realMembers.get(object) ?? new Map<PropertyKey, RealMember>();
  state.realMembers.set(object, members);
  const known = members.get(key);
  if (known?.watchers.length) {
    if (mayRead && known.isProperty && !known.calls.length)
      known.isProperty = typeof attempt(() => (object as Parts)[key]) !== 'function';
    return known;
  }

  const label =
    typeof object === 'function'
      ? (memberBehind(object)?.name ?? object.name)
      : className(Object.hasOwn(object, 'constructor') ? Object.create(object) : object);
  const descriptor = findDescriptor(object, key);
  const value = mayRead || !isAccessor(descriptor) ? attempt(() => (object as Parts)[key]) : undefined;
  const spied = mayRead && memberBehind(value);
  if (spied && !isReal(spied)) return spied;
  const member = new WatchedMember(label, key, object);
  member.isProperty = typeof value !== 'function';
  if (member.isProperty && !isAccessor(descriptor)) {
    if (descriptor) fail(`${member.name} is a data field, not a method. Assign to it.`);
    const isShallow = memberBehind(object)?.method === object;
    failMissingMember(
      label,
      key,
      memberNames(object),
      isShallow ? ' For nested members, make the fake with { deep: true }.' : '',
    );
  }
  // What a Proxy makes up on the spot is a wrapper, whose source says nothing.
  member.models = descriptor ? [value] : [];
  members.set(key, member);
  return member;
}

/** Watches the named members of an object, and with `all` the rest too. Every name is checked before any is replaced. */
export function watchMembers(object: object, names: PropertyKey[], all: boolean, interest?: Interest): void {
  const members = [...new Set([...names, ...(all ? memberNames(object) : [])])].map((name) =>
    realMember(object, name, !all),
  );
  for (const member of members) member.watch?.(interest);
}
