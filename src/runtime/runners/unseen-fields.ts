// A class does not list its fields, so its fake lacks them. A test that calls one is told how to supply it.
import { readFileSync } from 'node:fs';
import { callSite, failure, located } from '../failure.js';
import type { FakeRecord } from '../identify.js';
import type { AnyFunction, Constructor } from '../types.js';
import { codeOf } from '../values/code.js';
import { attempt, isObject, lineage, sourceOf } from '../values/reflection.js';
import { tokenize } from '../values/tokens.js';
import { topLocation } from './stack.js';

const NAME = /^[a-z_]\w*$/i;

const adviceOn = (label: string, key: string): string =>
  `${label}.${key} is not a method of the class, so a fake lacks it. Supply a field or an abstract method like this:\n` +
  `  fake(${label}, {}, { fields: { ${key}: spy() } })`;

/** Whether the tokens from `at` on begin a function. */
function beginsFunction(tokens: ReturnType<typeof tokenize>, at: number): boolean {
  const next = tokens
    .slice(at, at + 6)
    .map(({ text }) => text)
    .join(' ');
  // esbuild wraps a function in order to keep its name.
  if (/^__name\d* \(/.test(next)) return beginsFunction(tokens, at + 2);
  if (next[0] !== '(') return /^(async |function |\S+ => |this \. (# )?\S+ \. bind\b)/.test(next);
  const closing = tokens.findIndex(({ depth }, index) => index > at && depth === tokens[at]!.depth);
  return tokens[closing + 1]?.text === '=>';
}

/** Whether the class gives each instance a function under `key`: as a field, or in its constructor. */
function initialises(original: Constructor, key: string): boolean {
  const tokens = tokenize(sourceOf(original));
  let member = '';
  return tokens.some(({ text, depth }, at) => {
    const [before, after] = [tokens[at - 1]?.text, tokens[at + 1]?.text];
    if (depth === 1 && after === '(') member = text;
    if (depth === 1)
      return text === key && after === '=' && !/^(static|#|\.)$/.test(before!) && beginsFunction(tokens, at + 2);
    // Compilers turn a field into `this.key = …` or `define(this, 'key', …)`.
    const isAssigned =
      depth === 2 ? text === key && after === '=' : depth === 3 && text.slice(1, -1) === key && after === ',';
    return member === 'constructor' && isAssigned && tokens[at - 2]?.text === 'this' && beginsFunction(tokens, at + 2);
  });
}

/** Whether the class calls `this.key` and never asks whether it is there. */
function reliesOn(original: Constructor, key: string): boolean {
  const uses = [...codeOf(original).matchAll(new RegExp(`this \\. ${key} (\\(|= (?!=))?`, 'g'))].map((use) => use[1]);
  return uses.includes('(') && !uses.includes(undefined);
}

const functionFields = new WeakMap<Constructor, Map<string, boolean>>();

function isFunctionField(original: Constructor, key: string): boolean {
  const known = functionFields.get(original) ?? new Map<string, boolean>();
  functionFields.set(original, known);
  if (!known.has(key)) {
    const classes = lineage(original.prototype)
      .map((link) => link.constructor)
      .filter((one) => sourceOf(one).includes(key));
    known.set(
      key,
      classes.some((one) => initialises(one, key) || reliesOn(one, key)),
    );
  }
  return known.get(key)!;
}

/** Whether the code at `site` first asks if the field is there, and so would do without it. */
function isGuarded(site: Error, key: string): boolean {
  const place = topLocation(site);
  const lines =
    place &&
    attempt(() =>
      readFileSync(place.path, 'utf8')
        .split('\n')
        .slice(Math.max(place.line - 3, 0), place.line),
    );
  return new RegExp(`\\b${key}\\s*(\\?\\.|&&|[!=]==?)|\\bif \\(.*\\.${key}\\)`).test(lines?.join('\n') ?? '');
}

function standInFor(label: string, key: string): AnyFunction {
  function standIn(): void {
    if (!isGuarded(callSite(standIn), key)) throw located(failure(adviceOn(label, key)), standIn);
  }
  // `vi.mocked(fake.key).mockReturnValue(…)` needs the same advice.
  return new Proxy(standIn, {
    get: (target, name) => (/^mock[A-Z]/.test(String(name)) ? target : Reflect.get(target, name)),
  });
}

const standIns = new WeakMap<FakeRecord, Map<string, AnyFunction>>();

/** A function that gives the advice, if the source shows that `key` holds one. Otherwise the read is noted in `missed`. */
export function unseenField(fake: FakeRecord, key: PropertyKey, missed: Map<string, string>): AnyFunction | undefined {
  const { originals, isStatic } = fake.imitation;
  if (typeof key !== 'string' || !NAME.test(key) || key === 'then' || typeof originals[0] === 'string' || isStatic)
    return undefined;
  if (!originals.every((original) => isFunctionField(original as Constructor, key)))
    return void missed.set(key, fake.label);
  const known = standIns.get(fake) ?? new Map<string, AnyFunction>();
  standIns.set(fake, known);
  return known.get(key) ?? known.set(key, standInFor(fake.label, key)).get(key);
}

/** Adds the advice to the errors of a test that called one of the fields in `missed`. A runner may wrap or pair them. */
export function explainMissedFields(errors: unknown[], missed: Map<string, string>): void {
  for (const error of errors
    .flat()
    .flatMap((one) => [one, Object(one).cause])
    .filter(isObject) as Error[]) {
    const [complaint, key] = /^.*?(\w+) is not a function$/.exec(error.message) ?? [];
    if (!complaint || !missed.has(key!)) continue;
    const message = `${complaint}\n${adviceOn(missed.get(key!)!, key!)}`;
    attempt(() => Object.assign(error, { stack: error.stack?.replace(complaint, () => message), message }));
  }
}
