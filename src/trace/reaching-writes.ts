import ts from '#typescript';
import { callTaking, contains } from '../syntax/expressions';
import { append } from '../syntax/file-index';
import { enclosingFunction } from '../syntax/functions';
import type { Tracer } from './tracer';

interface Grouped {
  /** By the function that holds the write. */
  byFunction: Map<ts.Node | undefined, ts.Node[]>;
  /** Writes in a hook or test, by the suite around it; the others under `undefined`. */
  bySuite: Map<ts.Node | undefined, ts.Node[]>;
}

const groups = new WeakMap<readonly ts.Node[], Grouped>();

/** Whether a call defines a test, a hook or a suite. */
function definedBy(tracer: Tracer, call: ts.Node | undefined): string | undefined {
  const meaning = call && ts.isCallExpression(call) ? tracer.meaningOf(call) : undefined;
  return meaning?.does === 'define' ? meaning.what : undefined;
}

function group(tracer: Tracer, writes: readonly ts.Node[]): Grouped {
  const grouped: Grouped = { byFunction: new Map(), bySuite: new Map() };
  for (const write of writes) {
    const holder = enclosingFunction(write);
    append(grouped.byFunction, holder, write);
    const call = holder && callTaking(holder);
    const what = definedBy(tracer, call);
    // What one test assigns is not meant for another.
    if (what !== 'test') append(grouped.bySuite, call && what === 'hook' ? enclosingFunction(call) : undefined, write);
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
export function reachingWrites(tracer: Tracer, writes: readonly ts.Node[], use: ts.Node): readonly ts.Node[] {
  let grouped = groups.get(writes);
  if (!grouped) groups.set(writes, (grouped = group(tracer, writes)));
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
