import ts from 'typescript';
import { callTaking, contains } from '../syntax/expressions';
import { append } from '../syntax/file-index';
import { enclosingFunction } from '../syntax/functions';

interface Grouped {
  /** By the function that holds the write. */
  byFunction: Map<ts.Node | undefined, ts.Node[]>;
  /** Writes in a hook or test, by the suite around it; the others under `undefined`. */
  bySuite: Map<ts.Node | undefined, ts.Node[]>;
}

const groups = new WeakMap<readonly ts.Node[], Grouped>();

function isTestCallback(callback: ts.Node): boolean {
  const call = callTaking(callback);
  return call !== undefined && /^[fx]?(it|test|specify)\b/.test(call.expression.getText());
}

function group(writes: readonly ts.Node[]): Grouped {
  const grouped: Grouped = { byFunction: new Map(), bySuite: new Map() };
  for (const write of writes) {
    const holder = enclosingFunction(write);
    append(grouped.byFunction, holder, write);
    // What one test assigns is not meant for another.
    if (holder && isTestCallback(holder)) continue;
    const call = holder && callTaking(holder);
    const isHook = call !== undefined && /^(before|after|setup|suiteSetup)/.test(call.expression.getText());
    append(grouped.bySuite, isHook ? enclosingFunction(call) : undefined, write);
  }
  return grouped;
}

/** Whether the write has surely run when the use is reached. */
function dominates(write: ts.Node, use: ts.Node): boolean {
  const statement = ts.findAncestor(write, ts.isStatement);
  const isPlain = statement && (ts.isVariableStatement(statement) || write.parent.parent === statement);
  return Boolean(isPlain && statement.end <= use.pos && contains(statement.parent, use));
}

/**
 * The writes of a variable that a use can see. Suites reuse one `let` for different doubles, so it matters which: the
 * latest sure write in the same function, else those of the enclosing tests and of the hooks that run for them.
 */
export function reachingWrites(writes: readonly ts.Node[], use: ts.Node): readonly ts.Node[] {
  let grouped = groups.get(writes);
  if (!grouped) groups.set(writes, (grouped = group(writes)));
  const home = enclosingFunction(use);
  const local = (grouped.byFunction.get(home) ?? []).filter((write) => write.pos < use.pos);
  const latest = local.findLastIndex((write) => dominates(write, use));
  if (latest !== -1) return local.slice(latest);

  const reaching = new Set(grouped.bySuite.get(undefined));
  for (let outer = home; outer; outer = enclosingFunction(outer)) {
    // A helper function can be called from anywhere.
    if (!callTaking(outer) && !ts.isExpression(outer)) return writes;
    if (ts.isVariableDeclaration(outer.parent)) return writes;
    for (const write of grouped.byFunction.get(outer) ?? []) reaching.add(write);
    for (const write of grouped.bySuite.get(outer) ?? []) reaching.add(write);
  }
  return reaching.size === 0 || reaching.size === writes.length ? writes : [...reaching];
}
