import type ts from 'typescript';
import type { Interpreter } from './interpreter';
import { UNDEFINED } from './state/lattice';
import { Trait } from './state/trait';
import { TOP, type Call, type HeapObject, type Value } from './state/values';

/** What a function of the platform or of a library does. Undefined leaves it to be taken as out of sight. */
export type FunctionModel = (interpreter: Interpreter, call: Call) => Value | undefined;

/**
 * What the interpreter knows of a library. Functions go by `name` for a global and `module:name` for an import, and in
 * the lists a last `*` stands for any rest. Whatever is not here is a call out of sight: it may throw, call the
 * functions that it is given, and change all that its arguments reach.
 */
export interface LibraryModel {
  readonly functions?: Readonly<Record<string, FunctionModel>>;
  /** They neither throw, nor call or change what they are given. */
  readonly harmless?: readonly string[];
  /** They do not throw or change anything, but may call what they are given, at any time. */
  readonly schedulers?: readonly string[];
  /** They may throw and call what they are given, but change nothing. */
  readonly readOnly?: readonly string[];
  /** Decorators that only record metadata. */
  readonly inertDecorators?: readonly string[];
  /** Macros whose arguments are evaluated only when something needs the result. */
  readonly lazy?: readonly string[];
}

/** Space-separated names, as each of some modules exports them. */
export function exportsOf(modules: string, names: string): string[] {
  return modules.split(' ').flatMap((module) => names.split(' ').map((name) => `${module}:${name}`));
}

/** One model for several functions. */
export function modelFor(paths: string | readonly string[], model: FunctionModel): Record<string, FunctionModel> {
  return Object.fromEntries((typeof paths === 'string' ? paths.split(' ') : paths).map((path) => [path, model]));
}

export const givesFirstArgument: FunctionModel = (_, { given: [value = UNDEFINED] }) => value;

/** Calls its last argument at once, and gives what that gives. */
export const callsAtOnce: FunctionModel = (interpreter, { given, node, fate }) =>
  interpreter.call(given.at(-1) ?? TOP, { node, given: [], fate });

/** Marks a foreign function as one of a model's `lazy` ones. */
export const laziness = new Trait<true>();

/** What a foreign object was made from. Two tokens that a library derives from one class are the same. */
export const firstArguments = new Trait<Value>();

/** An object that answers to any name with a mock. */
export function automatic({ heap }: Interpreter, origin?: ts.Node): HeapObject {
  const double = heap.foreign({}, origin);
  double.isDouble = true;
  return double;
}
