import { createHash } from 'node:crypto';
import { nameOf } from '../doubles/fake-object.js';
import type { Original } from '../model.js';
import { className, isPromise, sourceOf } from '../values/reflection.js';
import { encode } from './encode.js';
import type { Identity, Outcome } from './record.js';
import { follow } from './settlement.js';

const identities = new WeakMap<object, Identity>();

export const digestOf = (text: string): string =>
  createHash('sha256').update(text.replace(/\s+/g, '')).digest('hex').slice(0, 12);

/** Names a class or an interface in a way that holds in every worker. */
export function identityOf(original: Original): Identity {
  if (typeof original === 'string') return { name: original };
  if (!identities.has(original))
    identities.set(original, { name: nameOf(original), digest: digestOf(sourceOf(original)) });
  return identities.get(original)!;
}

export function outcomeOf(kind: Outcome['kind'], value: unknown): Outcome {
  if (kind === 'returns' || kind === 'resolves') return { kind, value: encode(value) };
  return { kind, error: value === null || value === undefined ? String(value) : className(value) };
}

/** Reports the outcome of returning `result`. A promise has none at first, and is reported again when it settles. */
export function followResult(result: unknown, report: (outcome?: Outcome) => void): void {
  if (!isPromise(result)) return report(outcomeOf('returns', result));
  report();
  follow(result, ({ type, value }) => report(outcomeOf(type === 'fulfilled' ? 'resolves' : 'rejects', value)));
}
