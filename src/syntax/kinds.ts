import type ts from 'typescript';

/** A test for several kinds of node that reads `kind` once. Nodes have too many shapes for V8 to make that read cheap. */
export function isOneOf<Node extends ts.Node>(...kinds: Node['kind'][]): (node: ts.Node) => node is Node {
  const table = new Uint8Array(1024);
  for (const kind of kinds) table[kind] = 1;
  return (node): node is Node => table[node.kind] === 1;
}
