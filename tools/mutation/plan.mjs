import path from 'node:path';
import ts from 'typescript';
import { shuffled } from '../seeded.mjs';
import { groupBy } from '../tables.mjs';
import { doublesIn } from './doubles.mjs';
import { usersOf } from './helper-users.mjs';
import { dropLastParameter, move, rename } from './refactorings.mjs';
import { placeOf } from './syntax.mjs';

/** A broken import turns a test's types to `any` and would hide other mutations, so those that cause one go apart. */
export const KINDS = {
  method: { refactor: rename, batch: 'members' },
  field: { refactor: rename, batch: 'members' },
  parameter: { refactor: dropLastParameter, batch: 'members' },
  export: { refactor: rename, batch: 'modules' },
  move: { refactor: move, batch: 'modules' },
};

const keyOf = (target) => (ts.isSourceFile(target) ? target.fileName : placeOf(target.name ?? target));
const nameOf = (target) => (ts.isSourceFile(target) ? path.parse(target.fileName).name : target.name?.text);
const parse = (fileName) => ts.createSourceFile(fileName, ts.sys.readFile(fileName), ts.ScriptTarget.Latest, true);

/** Reports are matched to mutations by name, and a module that has moved has no exports left to check. */
function clash(a, b) {
  if (KINDS[a.kind].batch !== KINDS[b.kind].batch) return false;
  const isMove = a.kind === 'move' || b.kind === 'move';
  return a.name === b.name || (isMove && a.target.getSourceFile() === b.target.getSourceFile());
}

function outermostLiteral(node) {
  const isInner = ({ parent }) =>
    ts.isObjectLiteralElement(parent) || ts.isObjectLiteralExpression(parent) || ts.isArrayLiteralExpression(parent);
  return ts.findAncestor(node, (each) => !isInner(each));
}

/**
 * Whether `a` renames something by which a double of `b` was traced, such as the method that gives a field, or spoils
 * the same literal, of which the compiler reports one fault only.
 */
function hides(a, b) {
  if (KINDS[a.kind].batch !== KINDS[b.kind].batch || a.kind === 'parameter') return false;
  const spoiled = new Set(a.stale.map(({ node }) => outermostLiteral(node)));
  return b.stale.some(
    ({ node, route }) =>
      spoiled.has(outermostLiteral(node)) || route.some((declaration) => a.changed.has(keyOf(declaration))),
  );
}

/** Draws up to `count` independent mutations, each kind in turn, among the targets that the tests' doubles name. */
export function planMutations({ production, testFileNames, folder, kinds, count, seed }) {
  const testFiles = testFileNames.map(parse);
  const doubles = testFiles.flatMap((file) => doublesIn(file, production));
  const queues = kinds.map((kind) => {
    const ofKind = doubles.filter((double) => double.kind === kind);
    const targets = [...groupBy(ofKind, ({ target }) => keyOf(target)).values()].map(([{ target }]) => target);
    return {
      kind,
      ofKind,
      targets: shuffled(targets, seed, (target) => `${kind} ${path.relative(folder, keyOf(target))}`),
    };
  });
  const targetCounts = Object.fromEntries(queues.map(({ kind, targets }) => [kind, targets.length]));

  const mutations = [];
  function drawFrom({ kind, ofKind, targets }) {
    while (targets.length > 0) {
      const target = targets.shift();
      const drawn = { kind, target, name: nameOf(target) };
      if (mutations.some((other) => clash(drawn, other))) continue;
      const refactoring = KINDS[kind].refactor(production, target);
      const stale = ofKind.filter((double) => refactoring?.changed.has(keyOf(double.target)));
      const mutation = { ...drawn, ...refactoring, stale };
      if (stale.length > 0 && !mutations.some((other) => hides(mutation, other) || hides(other, mutation)))
        return mutations.push(mutation);
    }
  }
  while (mutations.length < count && queues.some(({ targets }) => targets.length > 0)) {
    for (const queue of queues) if (mutations.length < count) drawFrom(queue);
  }
  for (const mutation of mutations) mutation.users = mutation.stale.flatMap(({ node }) => usersOf(node, testFiles));
  return { mutations, targetCounts };
}
