import { fakeRecordOf } from '../identify.js';
import { anyArgs } from './any-args.js';
import type { Difference } from './difference.js';
import { isMatcher } from './matchers.js';
import { IDENTITY, partsOf, unorderedItems } from './parts.js';
import { attempt, className, isObject, tagOf } from './reflection.js';

const MOST_ITEMS = 10;
const MOST_DEPTH = 4;

/** A value with a method of this name prints as what the method returns, here and in `console.log`. */
export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

const isIdentifier = (key: PropertyKey): key is string => typeof key === 'string' && /^[a-z_$][\w$]*$/i.test(key);

export const formatAccess = (key: PropertyKey): string =>
  isIdentifier(key) ? `.${key}` : `[${typeof key === 'string' && /^\d+$/.test(key) ? key : format(key)}]`;

function list<T>(items: T[], show: (item: T) => string): string[] {
  const shown = items.slice(0, MOST_ITEMS).map(show);
  return items.length > MOST_ITEMS ? [...shown, `… ${items.length - MOST_ITEMS} more`] : shown;
}

/** A value as one line of code. */
export function format(value: unknown, ancestors: unknown[] = []): string {
  if (value === anyArgs) return 'anyArgs';
  if (typeof value === 'string')
    return `'${JSON.stringify(value)
      .slice(1, -1)
      .replace(/\\"|'/g, (quote) => (quote === "'" ? "\\'" : '"'))}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (!isObject(value)) return String(value);
  const fake = fakeRecordOf(value);
  if (fake) return `[fake ${fake.label}]`;
  if (typeof value === 'function')
    return attempt(() => Reflect.get(value, INSPECT)()) ?? `[Function ${value.name || 'anonymous'}]`;
  if (ancestors.includes(value)) return '[Circular]';

  const show = (item: unknown): string => format(item, [...ancestors, value]);
  if (isMatcher(value)) {
    return (
      attempt(() => value.toAsymmetricMatcher!()) ?? `${value}(${value.sample === undefined ? '' : show(value.sample)})`
    );
  }
  const tag = tagOf(value);
  const name = className(value);
  if (tag === 'Date') return `new Date(${show((value as Date).toJSON() ?? NaN)})`;
  if (tag === 'RegExp') return String(value);
  if (tag === 'Error') {
    const { message, cause, errors } = value as AggregateError;
    const given = [...(errors ? [errors] : []), message, ...(cause === undefined ? [] : [{ cause }])];
    return `new ${name}(${given.map(show).join(', ')})`;
  }
  if (ancestors.length >= MOST_DEPTH) return `[${name}]`;
  if (Array.isArray(value)) return `[${list(value, show).join(', ')}]`;
  const items = unorderedItems(value);
  if (items) return `new ${name}([${list(items, show).join(', ')}])`;
  const parts = partsOf(value);
  delete parts[IDENTITY];
  const fields = list(Reflect.ownKeys(parts), (key) => `${isIdentifier(key) ? key : show(key)}: ${show(parts[key])}`);
  return `${name === 'Object' ? '' : `${name} `}{${fields.length ? ` ${fields.join(', ')} ` : ''}}`;
}

export const formatArguments = (args: unknown[]): string => `(${args.map((arg) => format(arg)).join(', ')})`;

export const UNSEEN = 'Its state cannot be read, so it equals only itself. Say what matters about it with argThat().';

/** The lines of a diff for one difference under `root`. */
export function formatDifference(root: string, { path, expected, actual, isUnseen }: Difference): string[] {
  const place = root + path.map(formatAccess).join('');
  return [`  - ${place}: ${format(expected)}`, `  + ${place}: ${format(actual)}`, ...(isUnseen ? [`  ${UNSEEN}`] : [])];
}
