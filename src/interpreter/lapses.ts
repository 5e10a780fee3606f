import type ts from '#typescript';

/** What takes doubles away between tests: a call in a hook, or the name of one of the runner's options. */
export type Undoer = ts.Node | string;

/** Why code that would call a mock never runs. */
export type Obstacle =
  /** It is in a function that another mock was given at `call`, and that does not call it. */
  | { readonly is: 'dropped-callback'; readonly call: ts.Node; readonly position: number; readonly isTold: boolean }
  /** It follows a call whose `undefined` throws into a `catch`. */
  | { readonly is: 'failure'; readonly mock: ts.Node; readonly call: ts.Node };

/** A test asserts on a mock's calls, or gives it a result. */
export interface Reliance {
  /** A `denial` holds if there was no call. */
  readonly how: 'denial' | 'assertion' | 'result';
  /** The mock as the assertion names it, or the name of the method that gives the result. */
  readonly at: ts.Node;
  /** The call that makes the mock, unless a runner or a library does. */
  readonly maker: ts.Node | undefined;
  /** Something may call it. */
  readonly isCalled: boolean;
  /** What stands before each of its calls. */
  readonly obstacle: Obstacle | undefined;
  /** It was put in place once for many tests, and has been taken away. */
  readonly removedBy: Undoer | undefined;
}

/** A call by production code. */
export interface Witness {
  readonly at: ts.Node;
  readonly sure: boolean;
}

/** A way in which a double fails to take effect. */
export type Lapse =
  /** The code calls the original, while the spy that `maker` makes stands in its place. */
  | { readonly is: 'passed-by'; readonly maker: ts.Node; readonly name: string; readonly call: Witness }
  /** The same, after that spy or global was taken away. */
  | {
      readonly is: 'removed';
      readonly maker: ts.Node;
      readonly name: string;
      readonly call: Witness;
      readonly by: Undoer;
      readonly isGlobal: boolean;
    }
  /** The code surely calls a mock that has lost the result given at `told`. */
  | { readonly is: 'wiped'; readonly told: ts.Node; readonly call: ts.Node; readonly by: Undoer }
  /** The result for one call that is given at `told` outlasts its test, and `taker`, a later test, calls the mock. */
  | { readonly is: 'left-over'; readonly told: ts.Node; readonly call: ts.Node; readonly taker: ts.Node }
  /** The test runs no production code, and asserts on nothing but its own `calls` of mocks. */
  | { readonly is: 'echo'; readonly assertion: ts.Node; readonly calls: readonly ts.Node[] };
