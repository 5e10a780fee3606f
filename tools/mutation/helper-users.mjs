import ts from 'typescript';
import { isSuite } from '../checkout/test-names.mjs';
import { descendants, wordPattern } from './syntax.mjs';

function namesDeclaredAround(node) {
  const statement = ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent));
  return (statement.declarationList?.declarations ?? [statement]).flatMap(({ name }) => name?.text ?? []);
}

/** The test files that name a shared helper's double, directly or through other helpers. */
export function usersOf(double, testFiles) {
  if (isSuite(double.getSourceFile().fileName)) return [];
  const users = new Set();
  const names = new Set(namesDeclaredAround(double));
  for (const name of names) {
    for (const file of testFiles.filter(({ text }) => wordPattern(name).test(text))) {
      users.add(file);
      if (isSuite(file.fileName)) continue;
      const uses = descendants(file, (node) => ts.isIdentifier(node) && node.text === name);
      for (const outer of uses.flatMap(namesDeclaredAround)) names.add(outer);
    }
  }
  return [...users];
}
