import type ts from 'typescript';

type ChangeTest = (node: ts.Node) => boolean;

let isChanged: ChangeTest | undefined;

/** Tells the rules which code is new, for a run that checks a diff. ESLint's settings cannot carry a whole diff. */
export function setChangedCode(test: ChangeTest | undefined): void {
  isChanged = test;
}

/** Whether this run checks a diff, and the node is new in it. */
export function isNewCode(node: ts.Node): boolean {
  return isChanged?.(node) ?? false;
}
