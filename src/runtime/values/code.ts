import { memberBehind, REAL_GETTER } from '../identify.js';
import { findDescriptor, sourceOf } from './reflection.js';
import { tokenize } from './tokens.js';

// What compilers turn `this.#field` into, and the WeakMap that people wrote before it.
const COMPILED_FIELD = /\S*private_?(?:field_?)?([gs])et\d* \( (?:this , (\S+)|(\S+) , this)(?: , ")?(?: \))?/gi;
const WEAK_MAP_FIELD = /(?<!\. |\S)(?!Reflect )(\S+) \. ([gs])et \( this [),]/g;

const codes = new WeakMap<object, string>();

/** The user's function behind one that this package put in its place. */
export function unwatched(code: unknown): unknown {
  const real = typeof code === 'function' && (memberBehind(code)?.models[0] ?? Reflect.get(code, REAL_GETTER));
  return typeof real === 'function' ? unwatched(real) : code;
}

/** The tokens of a function or a class with a space after each. A literal is `"`, and a private field `this . # name`. */
export function codeOf(watched: unknown): string {
  const code = unwatched(watched);
  if (typeof code !== 'function') return '';
  if (!codes.has(code)) {
    const field = (name: string, verb: string): string => `this . # ${name}${/s/i.test(verb) ? ' =' : ''}`;
    const text = tokenize(sourceOf(code))
      .map(({ text }) => (/^[`'"]|^[}/][^]/.test(text) ? '" ' : `${text} `))
      .join('')
      .replace(COMPILED_FIELD, (_, verb, second, first) => field(second ?? first, verb))
      .replace(WEAK_MAP_FIELD, (_, name, verb) => field(name, verb));
    codes.set(code, text);
  }
  return codes.get(code)!;
}

/** The code of a member of `object`, and of the members that it names through `this`. */
export function reachableCode(object: object, name: PropertyKey): string[] {
  const names = new Set([name]);
  const found: string[] = [];
  for (const each of names) {
    const descriptor = findDescriptor(object, each);
    found.push(codeOf(descriptor?.get ?? descriptor?.value));
    for (const [, next] of found.at(-1)!.matchAll(/this \. (\S+)/g)) names.add(next!);
  }
  return found;
}
