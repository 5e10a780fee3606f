import { state } from './state.js';
import type { AnyFunction } from './types.js';

const { unlocated } = state;

export function failure(message: string, madeAt?: Error): Error {
  const error = new Error(message);
  unlocated.set(error, madeAt);
  return error;
}

export function fail(...lines: string[]): never {
  throw failure(lines.join('\n'));
}

/** Where `entry` was called from. */
export function callSite(entry: AnyFunction): Error {
  const site = new Error();
  Error.captureStackTrace?.(site, entry);
  return site;
}

/** If the error is one of ours, makes it point at the caller of `entry`. */
export function located(error: Error, entry: AnyFunction): Error {
  if (unlocated.has(error)) {
    Error.captureStackTrace?.(error, entry);
    state.host?.blame(error, entry, unlocated.get(error));
    unlocated.delete(error);
  }
  return error;
}

/** Wraps a function that users call, so that its failures point at the caller and not at this package. */
export function entryPoint<F extends AnyFunction>(body: F): F {
  const entry = (...args: unknown[]): unknown => {
    try {
      return body(...args);
    } catch (thrown) {
      throw located(thrown as Error, entry);
    }
  };
  return entry as F;
}
