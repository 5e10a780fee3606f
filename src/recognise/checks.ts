import ts from '#typescript';
import { SHOULD } from '../libraries/chai';
import { callMatchers, valueChecks } from '../libraries';
import type { CallAssertion, ValueCheck } from '../libraries/vocabulary';
import {
  accessOn,
  callOf,
  callTaking,
  isAccess,
  nameNodeOf,
  outermost,
  unwrap,
  writtenName,
} from '../syntax/expressions';
import { usesOf } from '../trace/symbols';
import type { Tracer } from '../trace/tracer';

/** One thing that an assertion says of its subject, in whichever style it is written. */
export type Check = {
  /** The matcher's name, and the whole of its link or call. */
  at: ts.Node;
  node: ts.Node;
  given: readonly ts.Expression[];
  /** With `not` and the matcher's own sense taken together. */
  negated: boolean;
} & ({ ofCalls: CallAssertion; name: string; ofValue?: never } | { ofValue: ValueCheck; ofCalls?: never });

/** Reads `.not.toHaveBeenCalledWith(…)` or `.to.have.been.calledWith(…)` after a node. */
export function checksAfter(start: ts.Node): Check[] {
  const checks: Check[] = [];
  let not = false;
  for (let link = accessOn(start); link; link = accessOn(callOf(link) ?? link)) {
    const name = writtenName(link) ?? '';
    // What follows is about another value than the subject.
    if (name === 'resolves' || name === 'rejects' || name === 'eventually') break;
    not ||= name === 'not';
    const ofCalls = callMatchers.get(name);
    const ofValue = valueChecks.get(name);
    const negated = not !== ((ofCalls ?? ofValue)?.never ?? false);
    const base = { at: nameNodeOf(link), node: link, given: callOf(link)?.arguments ?? [], negated };
    if (ofCalls) checks.push({ ...base, ofCalls, name });
    else if (ofValue) checks.push({ ...base, ofValue });
    if (ofValue?.is === 'property') break;
  }
  return checks;
}

/** What a call of `expect` or of an `assert` function says of its first argument. */
export function checksOf(tracer: Tracer, call: ts.CallExpression): Check[] {
  const meaning = tracer.meaningOf(call);
  if (meaning?.does === 'expect') return checksAfter(call);
  const callee = unwrap(call.expression);
  const base = { at: isAccess(callee) ? nameNodeOf(callee) : callee, node: call, given: call.arguments.slice(1) };
  if (meaning?.does === 'assert-on-call')
    return [{ ...base, ofCalls: meaning, name: '', negated: meaning.never ?? false }];
  if (meaning?.does !== 'assert' && meaning?.does !== 'assert-equal') return [];
  const ofValue = meaning.check ?? (meaning.does === 'assert-equal' ? { is: 'equal' } : undefined);
  return ofValue ? [{ ...base, ofValue, negated: ofValue.never ?? false }] : [];
}

/** Whether a check wants its subject true or false; undefined if it wants something else. */
export function truthWanted({ ofValue, given: [expected], negated }: Check): boolean | undefined {
  if (ofValue?.is === 'truthy') return !negated;
  const kind = ofValue?.is === 'equal' && expected ? unwrap(expected).kind : undefined;
  return kind === ts.SyntaxKind.TrueKeyword ? !negated : kind === ts.SyntaxKind.FalseKeyword ? negated : undefined;
}

export function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

/** Whether the assertion around an expression, or around the constant that takes it, wants it to be false. */
export function isAssertedFalse(tracer: Tracer, expression: ts.Node): boolean {
  let node = outermost(expression);
  let flipped = false;
  for (; isNegation(node.parent); node = outermost(node.parent)) flipped = !flipped;
  const { parent } = node;
  const subjects =
    ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? usesOf(tracer, parent.name) : [node];
  const checks = subjects.flatMap((subject) => {
    const should = accessOn(subject);
    if (should && writtenName(should) === SHOULD) return checksAfter(should);
    const call = callTaking(subject);
    return call && ts.isCallExpression(call) && call.arguments[0] === outermost(subject) ? checksOf(tracer, call) : [];
  });
  return checks.some((check) => truthWanted(check) === flipped);
}
