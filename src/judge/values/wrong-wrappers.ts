import type ts from 'typescript';
import { alternatives } from '../../compare/types';
import type { Shape } from '../../compare/values';
import { VUE_REF_BRAND } from '../../libraries/vue';
import type { Role } from '../../recognise/roles';
import type { Value } from '../../trace/values';

/** How a value that changes over time is read. */
type Reading = 'call' | 'value' | 'subscribe';

const SHAPES: Record<Reading, Shape> = {
  call: { is: 'function' },
  value: { is: 'object', keys: ['value'] },
  subscribe: { is: 'object', keys: ['subscribe'] },
};

function readingOf(value: Value): Reading | undefined {
  if (value.kind === 'signal' || value.kind === 'function' || (value.kind === 'mock' && !value.stubs)) return 'call';
  return value.kind === 'ref' ? 'value' : value.kind === 'stream' ? 'subscribe' : undefined;
}

function readingOfType(type: ts.Type): Reading | undefined {
  if (type.getCallSignatures().length > 0) return 'call';
  if (type.getProperty('subscribe')) return type.getProperty('value') ? undefined : 'subscribe';
  const isRef = type.getProperty('value') && type.getProperties().some(({ name }) => name.startsWith(VUE_REF_BRAND));
  return isRef ? 'value' : undefined;
}

/** The shape of a signal, ref, stream or function that stands where each original is read in another of these ways. */
export function wrongWrapper(values: readonly Value[], roles: readonly Role[]): Shape | undefined {
  const readings = new Set(values.filter((value) => value.kind !== 'real' || !value.claimed).map(readingOf));
  const [given] = readings;
  if (!given || readings.size > 1) return undefined;
  const wanted = roles.flatMap(({ type }) => alternatives(type)).map(readingOfType);
  // A subject has a `value` too, and a function may be given a `subscribe` afterwards.
  const isWrong = (reading: Reading | undefined): boolean =>
    reading !== undefined && reading !== given && !(given === 'subscribe' && reading === 'value');
  const isPlainFunction =
    given === 'call' && wanted.includes('subscribe') && values.some(({ kind }) => kind !== 'signal');
  return wanted.length > 0 && wanted.every(isWrong) && !isPlainFunction ? SHAPES[given] : undefined;
}
