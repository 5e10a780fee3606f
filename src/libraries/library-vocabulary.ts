/** Makes a container give a double for a token. Unless `then` says otherwise, it returns the provider. */
export interface Provide {
  does: 'provide';
  /** The token is argument 0 of this call, or of the call that this one is a method of. */
  token: 'own' | 'previous';
  /** The argument that holds the double, or with `useFactory` a function that returns it. */
  at: number;
  recipe: Recipe;
  /** The argument that may name another recipe. The double is then given as it is. */
  recipeAt?: number;
  /** For a class token, each method that the double leaves out is a stub. */
  fills?: boolean;
  /** An object with one of these keys holds the library's own options, and no double. */
  optionKeys?: readonly string[];
  /** The API path that a factory gets as its first argument. */
  context?: string;
  /** The API path that the call returns. */
  then?: string;
}

export type Recipe = 'useValue' | 'useFactory' | 'useClass' | 'useExisting';

/**
 * Loads the module in argument 0 afresh and returns it, or a promise of it. The objects that follow map paths to the
 * exports that this one load sees there, on top of the real ones unless the library is told otherwise.
 */
export interface LoadWithMocks {
  does: 'load-with-mocks';
  /** What those paths are resolved from. */
  relativeTo: 'loaded' | 'test';
  /** How many such objects it takes. */
  maps: number;
  /** Keys, of a map or of the exports in it, that are directions to the library. */
  directives: readonly string[];
}

/**
 * Argument 0 is a call of a double, or a read of its getter, which does not count as one. It describes the calls to
 * stub or verify. Returns a handle that takes a mock's methods for those calls.
 */
export interface Rehearse {
  does: 'rehearse';
  purpose: 'stub' | 'expectation';
  /** The option, in argument 1, that compares leading arguments only. */
  prefixOption?: string;
  /** The handle's method that takes a callback to follow the arguments. */
  prefixMethod?: string;
  /** The option or method that gives a number of calls, and the method that stands for none. */
  times?: string;
  never?: string;
}

/** Returns, or constructs, a holder of argument 0: a `signal` is called, a `ref` has `.value`, a `stream` has `subscribe`. */
export interface Wrap {
  does: 'wrap';
  as: 'signal' | 'ref' | 'stream';
  /** Argument 0 is a function, and the holder has its result. */
  computes?: boolean;
}

/** The member of a command whose type has the command's input and output as its type arguments. */
export interface CommandTypes {
  member: string;
}

/** Applies when each condition that it has holds: the number of arguments, and which one is a string or a list. */
export interface Overload<Meaning> {
  count?: number;
  stringAt?: number;
  listAt?: number;
  means: Meaning;
}

/** Where the argument after a component has its props: under an option, at its top, or in either place. */
export type PropsAt = 'option' | 'top' | 'either';

/** The functions that mount a component, by module and name. */
export type Mounters = Readonly<Record<string, Readonly<Record<string, PropsAt>>>>;
