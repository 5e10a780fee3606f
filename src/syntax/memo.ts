import type ts from 'typescript';

/** Keeps each answer for as long as its node lives. */
export function perNode<Node extends ts.Node, Answer>(ask: (node: Node) => Answer): (node: Node) => Answer {
  const answers = new WeakMap<Node, Answer>();
  return (node) => {
    let answer = answers.get(node);
    if (answer === undefined) answers.set(node, (answer = ask(node)));
    return answer;
  };
}

export function once<Result>(compute: () => Result): () => Result {
  let result: { value: Result } | undefined;
  return () => (result ??= { value: compute() }).value;
}
