import ts from '#typescript';
import { awaitedTypeOf, isThenable } from '../../../compare/types';
import { describePlace } from '../../../judge/elsewhere';
import type { Need } from '../../../interpreter/ledger';
import type { Model } from '../../../link/model';
import type { Checker } from '../../../program/checker';
import { insertAt, isIdentifierName, type TextEdit } from '../../../report/edits';
import { accessOn, callOf, isAccess, outermost, unwrap, writtenName } from '../../../syntax/expressions';
import { addAfter, addEntries, quoteLike } from '../layout';
import { bareMock } from '../mock-style';

/** A member or export that a double lacks, and one place where the code needs it. */
export interface Lack {
  readonly name: string;
  readonly neededAt: ts.Node;
  readonly how: Need['how'];
}

/** `nothing`: a mock that gives `undefined` will do. `promise`: an empty promise will. */
export type Wanted = 'nothing' | 'promise' | 'result';

const PROMISE_METHODS = ['then', 'catch', 'finally'];
const SHORT_CIRCUITS = [
  ts.SyntaxKind.AmpersandAmpersandToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.QuestionQuestionToken,
];

function isDiscarded(value: ts.Node): boolean {
  const node = outermost(value);
  const { parent } = node;
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return true;
  const passesOn =
    ts.isAwaitExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    (ts.isBinaryExpression(parent) && parent.right === node && SHORT_CIRCUITS.includes(parent.operatorToken.kind));
  return passesOn && isDiscarded(parent);
}

/** Vitest fails at the read of a missing export, before it comes to the call. */
function callAt({ neededAt, how }: Lack): ts.CallExpression | undefined {
  if (ts.isCallExpression(neededAt)) return how === 'calls' ? neededAt : undefined;
  const isName = isAccess(neededAt.parent) && neededAt.parent.expression !== neededAt;
  return how === 'reads-through' ? undefined : callOf(isName ? neededAt.parent : neededAt);
}

/** What the code wants from the call. An original that gives nothing leaves no result to invent. */
export function wantedBy(checker: Checker, lack: Lack): Wanted {
  const call = callAt(lack);
  if (!call) return 'result';
  if (isDiscarded(call)) return 'nothing';
  const type = checker.getTypeAtLocation(call).getNonNullableType();
  const isEmpty = (each: ts.Type | undefined): boolean =>
    Boolean(each && each.flags & (ts.TypeFlags.VoidLike | ts.TypeFlags.Never));
  if (!isThenable(checker, type)) return isEmpty(type) ? 'nothing' : 'result';
  const link = accessOn(call);
  const handled = link && PROMISE_METHODS.includes(writtenName(link) ?? '') ? callOf(link) : undefined;
  if (isEmpty(awaitedTypeOf(checker, type))) return 'promise';
  return handled && link && writtenName(link) !== 'then' && isDiscarded(handled) ? 'promise' : 'result';
}

export function describeResultUse(model: Model, lack: Lack): string {
  const { name, neededAt } = lack;
  const use = callAt(lack) ? `uses the result of \`${name}\`` : `uses the value of \`${name}\``;
  return `${describePlace(model, neededAt)} now ${use}, which this double lacks. Give it one: a result is never invented.`;
}

/** Adds a bare mock for each name, where the double is a literal, a class or a list of names. */
export function addBareMocks(
  model: Model,
  double: ts.Node,
  wanted: ReadonlyMap<string, Wanted>,
): TextEdit[] | undefined {
  const keyOf = (name: string): string => (isIdentifierName(name) ? name : quoteLike(double, name));
  const additions = [...wanted].map(([name, wants]) => ({
    key: keyOf(name),
    mock: bareMock(model, double, name, wants === 'promise'),
    async: wants === 'promise' ? 'async ' : '',
  }));
  if (ts.isObjectLiteralExpression(double))
    return addEntries(
      double,
      additions.map(({ key, mock, async }) => `${key}: ${mock ?? `${async}() => {}`}`),
    );
  if (ts.isClassLike(double)) {
    const members = additions.map(({ key, mock, async }) => (mock ? `${key} = ${mock}` : `${async}${key}() {}`));
    const last = double.members.at(-1);
    return [last ? addAfter(last, members) : insertAt(double.members.pos, ` ${members.join('; ')} `)];
  }
  const list = (ts.isCallExpression(double) ? double.arguments : [])
    .map(unwrap)
    .find((each) => ts.isArrayLiteralExpression(each) || ts.isObjectLiteralExpression(each));
  const makesSpies = model.tracer.made('spy-object').some(({ node, holds }) => node === double && holds === 'names');
  if (!list || !makesSpies) return undefined;
  if (ts.isObjectLiteralExpression(list))
    return addEntries(
      list,
      additions.map(({ key, async }) => `${key}: ${async ? 'Promise.resolve()' : 'undefined'}`),
    );
  const isBare = additions.every(({ async }) => !async);
  return isBare
    ? addEntries(
        list,
        [...wanted.keys()].map((name) => quoteLike(list.elements[0] ?? list, name)),
      )
    : undefined;
}
