import { inspect, types } from 'node:util';
import { promiseHooks } from 'node:v8';
import type { Settlement } from '../model.js';
import type { AnyFunction } from '../types.js';
import { className } from '../values/reflection.js';

// `then` is the only way to a promise's value, and it marks a rejection as handled. So it is called only when that
// changes nothing: once the promise is fulfilled, or just as other code chains on it.

type Report = (settlement: Settlement) => void;

// Taken now, because tests replace them.
const { then } = Promise.prototype;
const resolved = Promise.resolve();

const waiting = new WeakMap<object, Report[]>();
const handled = new WeakSet<object>();
/** The promises that were handed over in the running job. */
const fresh = new Set<object>();
const doubtfulChildren = new WeakSet<object>();
let stopHooks: (() => void) | undefined;

const isPlain = (promise: object): boolean =>
  types.isPromise(promise) && className(promise) === 'Promise' && !Object.hasOwn(promise, 'then');

function stateOf(promise: object): string {
  const text = inspect(promise, { depth: 0, customInspect: false, showProxy: true, maxStringLength: 0, colors: false });
  return /^[^{]*\{\s*<(pending|rejected)>/.exec(text)?.[1] ?? 'fulfilled';
}

function attach(promise: object): void {
  const reports = waiting.get(promise) ?? [];
  waiting.delete(promise);
  handled.add(promise);
  const tell = (type: Settlement['type']) => (value: unknown) => reports.forEach((report) => report({ type, value }));
  then.call(promise, tell('fulfilled'), tell('rejected'));
}

/** Most promises are awaited at once, so this waits a turn before it pays for a look. */
function attachIfFulfilled(promise: object): void {
  then.call(resolved, () => waiting.has(promise) && stateOf(promise) === 'fulfilled' && attach(promise));
}

/**
 * V8 also names an async function's promise as the parent when that function awaits a plain value. It cannot be doing
 * so in the job in which it returned, or after it has ended. Otherwise, such a child shows by being resolved at once.
 */
function onChild(child: object, parent: object): void {
  if (fresh.has(parent) || stateOf(parent) !== 'pending') return attach(parent);
  doubtfulChildren.add(child);
  then.call(resolved, () => doubtfulChildren.has(child) && waiting.has(parent) && attach(parent));
}

/** Has to come before the call whose promise is followed, or the jobs of that call would run unseen. */
export function startFollowing(): void {
  stopHooks ??= promiseHooks.createHook({
    init: (child, parent) => void (waiting.has(parent) && onChild(child, parent)),
    before: () => void (fresh.size && fresh.clear()),
    settled(promise): void {
      doubtfulChildren.delete(promise);
      if (waiting.has(promise)) attachIfFulfilled(promise);
    },
  }) as () => void;
}

/** A subclass or a library's promise may start its work in `then`, so this rides on the first call that others make. */
function rideOnThen(promise: Promise<unknown>, report: Report): void {
  const own = Object.getOwnPropertyDescriptor(promise, 'then');
  function ride(onFulfilled?: unknown, onRejected?: unknown): unknown {
    if (own) Reflect.defineProperty(promise, 'then', own);
    else Reflect.deleteProperty(promise, 'then');
    const passOn = (type: Settlement['type'], handler: unknown) => (value: unknown) => {
      report({ type, value });
      if (typeof handler === 'function') return (handler as AnyFunction)(value);
      if (type === 'rejected') throw value;
      return value;
    };
    return promise.then(passOn('fulfilled', onFulfilled), passOn('rejected', onRejected));
  }
  Reflect.defineProperty(promise, 'then', { value: ride, configurable: true, writable: true });
}

/** Reports how a promise settles. A rejection that nobody handles is not reported. */
export function follow(promise: Promise<unknown>, report: Report): void {
  if (!isPlain(promise)) return rideOnThen(promise, report);
  if (!waiting.get(promise)?.push(report)) waiting.set(promise, [report]);
  if (handled.has(promise)) return attach(promise);
  fresh.add(promise);
  attachIfFulfilled(promise);
}

/** Handles a promise if it is rejected already, and says whether it was. */
export function adoptRejection(promise: Promise<unknown>): boolean {
  const isRejected = isPlain(promise) && stateOf(promise) === 'rejected';
  if (isRejected) attach(promise);
  return isRejected;
}

/** The hooks belong to the whole thread, which goes on to other test files. */
export function stopFollowing(): void {
  stopHooks?.();
  stopHooks = undefined;
}
