import type ts from 'typescript';

type ChangeTest = (node: ts.Node) => boolean;

/** On the global object, since the project's config may load another copy of the plugin than the command's own. */
const SLOT: unique symbol = Symbol.for('safe-doubles.changed-code');
const shared = globalThis as { [SLOT]?: ChangeTest };

/** Tells the rules which code is new, for a run that checks a diff. ESLint's settings cannot carry a whole diff. */
export function setChangedCode(test: ChangeTest | undefined): void {
  shared[SLOT] = test;
}

/** Whether this run checks a diff, and the node is new in it. */
export function isNewCode(node: ts.Node): boolean {
  return shared[SLOT]?.(node) ?? false;
}

export function isCheckingChanges(): boolean {
  return shared[SLOT] !== undefined;
}
