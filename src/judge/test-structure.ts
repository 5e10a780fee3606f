import ts from '#typescript';
import { closingHooks } from '../libraries/jest-style';
import type { Model } from '../link/model';
import { labelOf } from '../recognise/handovers';
import { callTaking, contains } from '../syntax/expressions';
import { enclosingFunction } from '../syntax/functions';

interface Block {
  what: 'test' | 'hook';
  call: ts.CallExpression;
}

/** The test or hook that a node lies in. */
export function blockOf({ tracer }: Model, node: ts.Node): Block | undefined {
  for (let outer = enclosingFunction(node); outer; outer = enclosingFunction(outer)) {
    const call = callTaking(outer);
    const meaning = call && ts.isCallExpression(call) ? tracer.meaningOf(call) : undefined;
    if (meaning?.does !== 'define' || !call || !ts.isCallExpression(call)) continue;
    return meaning.what === 'test' || meaning.what === 'hook' ? { what: meaning.what, call } : undefined;
  }
  return undefined;
}

/** Whether set-up code has run by the time that a later node does: earlier in its test, or in a hook for that test. */
export function runsBefore(model: Model, setUp: ts.Node, later: ts.Node): boolean {
  const block = blockOf(model, setUp);
  if (!block) return false;
  if (contains(block.call, later)) return setUp.pos < later.pos;
  const suite = enclosingFunction(block.call) ?? model.file;
  return block.what === 'hook' && !closingHooks.has(labelOf(block.call.expression)) && contains(suite, later);
}
