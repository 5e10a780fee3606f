import { convert, share } from '../evaluation/escapes';
import { truthOf } from '../evaluation/operations';
import type { Interpreter } from '../interpreter';
import { exportsOf, modelFor, type FunctionModel, type LibraryModel } from '../library-model';
import { boolean, derived, SOME_NUMBER, SOME_STRING, UNDEFINED } from '../state/lattice';
import { peek } from '../state/lookup';
import { TOP, type Call, type Scalar, type Value } from '../state/values';
import { clones, parses, responseFunctions } from './copies';
import { objectFunctions } from './objects';
import { promiseFunctions } from './promises';

/** Takes anything, and gives a value of one type. */
function converts(result: Value): FunctionModel {
  return (interpreter, { given, node }) => {
    for (const value of given) convert(interpreter, value, node);
    return given.reduce(derived, result);
  };
}

const STRING_RESULTS = new Map<string, Value>([
  ...'trim trimStart trimEnd toLowerCase toUpperCase slice substring replace replaceAll padStart padEnd charAt repeat toString toFixed'
    .split(' ')
    .map((name): [string, Value] => [name, SOME_STRING]),
  ...['includes', 'startsWith', 'endsWith'].map((name): [string, Value] => [name, boolean(undefined)]),
  ...['indexOf', 'lastIndexOf'].map((name): [string, Value] => [name, SOME_NUMBER]),
]);

/** A method of a string or a number. */
export function callScalarMethod(
  interpreter: Interpreter,
  receiver: Scalar,
  name: string,
  call: Call,
): Value | undefined {
  if (!peek(receiver, name)) return undefined;
  share(interpreter, call.given, call.node);
  return name === 'split' ? interpreter.heap.list(undefined, SOME_STRING).value : (STRING_RESULTS.get(name) ?? TOP);
}

const EMITTERS = ['EventEmitter', 'default'].flatMap((name) => exportsOf('node:events', `${name} ${name}.*`));

/** The language, Node and the browser. */
export const platform: LibraryModel = {
  functions: {
    ...objectFunctions,
    ...promiseFunctions,
    ...responseFunctions,
    ...modelFor('String encodeURIComponent encodeURI', converts(SOME_STRING)),
    ...modelFor('Number parseInt parseFloat Date.now performance.now', converts(SOME_NUMBER)),
    Boolean: (interpreter, { given: [value = UNDEFINED], node }) => boolean(truthOf(interpreter, value, node)),
    structuredClone: clones,
    'JSON.parse': parses,
  },
  harmless: [
    ...'console.* Math.* Date Date.* Symbol Symbol.* JSON.stringify Number.is* isNaN isFinite Object.is Object.hasOwn'.split(
      ' ',
    ),
    ...'Error Error.* TypeError RangeError SyntaxError AbortController Object.prototype.*'.split(' '),
    ...'clearTimeout clearInterval clearImmediate process.cwd'.split(' '),
    ...exportsOf('node:path node:os', '*'),
  ],
  schedulers: 'setTimeout setInterval setImmediate queueMicrotask process.nextTick requestAnimationFrame'.split(' '),
  readOnly: [
    ...'JSON.parse structuredClone URL URLSearchParams RegExp Buffer.from fetch Object.getOwnProperty* Reflect.has Reflect.ownKeys'.split(
      ' ',
    ),
    ...exportsOf('node:assert node:assert/strict', '*'),
    ...exportsOf('node:util', 'inspect format isDeepStrictEqual promisify'),
    ...EMITTERS,
    ...exportsOf('node:events', 'prototype.*'),
    'node:events:',
  ],
};
