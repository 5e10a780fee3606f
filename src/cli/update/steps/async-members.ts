import ts from '#typescript';
import { isThenable } from '../../../compare/types';
import { describePlace } from '../../../judge/elsewhere';
import type { Model } from '../../../link/model';
import { projectIndex } from '../../../program/project-index';
import { signaturesOfRole } from '../../../recognise/roles';
import { insertAt, replace, type TextEdit } from '../../../report/edits';
import { accessOn, callOf, outermost, unwrap, walk, writtenName } from '../../../syntax/expressions';
import { indexOf, occurrences } from '../../../syntax/file-index';
import { isAsync, isFunctionNode, returnedExpressions, type FunctionNode } from '../../../syntax/functions';
import { behavioursOf, mockMethodCall } from '../../../trace/mock-methods';
import { realTypes, type Behaviour, type Mock, type Value } from '../../../trace/values';
import { mend, type Bench, type Mend, type ToDo } from '../bench';
import { placeOf } from '../change/outline';
import { modelsNaming } from '../names/models';
import { resolvingMock } from '../mock-style';

/** The methods that say the same of a promise. */
const RESOLVING_FORMS = new Map([
  ['mockReturnValue', 'mockResolvedValue'],
  ['mockReturnValueOnce', 'mockResolvedValueOnce'],
  ['mockThrow', 'mockRejectedValue'],
  ['mockThrowOnce', 'mockRejectedValueOnce'],
  ['thenReturn', 'thenResolve'],
  ['thenReturnOnce', 'thenResolveOnce'],
  ['thenThrow', 'thenReject'],
  ['thenThrowOnce', 'thenRejectOnce'],
  ['returns', 'resolves'],
  ['returnsThis', 'resolvesThis'],
  ['returnsArg', 'resolvesArg'],
  ['throws', 'rejects'],
  ['returnValue', 'resolveTo'],
]);

function isPromise({ checker, tracer }: Model, value: ts.Expression): boolean {
  const values = tracer.valuesOf(value);
  const types = [...realTypes(values), checker.getTypeAtLocation(unwrap(value))];
  return values.some(({ kind }) => kind === 'promise') || types.some((type) => isThenable(checker, type));
}

function makeAsync(model: Model, node: FunctionNode): TextEdit[] {
  const returned = returnedExpressions(node);
  // One that hands the call on to a mock gives whatever that does.
  const forwards = (value: ts.Expression): boolean =>
    ts.isCallExpression(value) && model.tracer.valuesOf(value.expression).some(({ kind }) => kind === 'mock');
  const isDone = returned.length > 0 && returned.every((value) => isPromise(model, value) || forwards(unwrap(value)));
  if (isAsync(node) || node.asteriskToken || isDone || ts.isAccessor(node) || ts.isConstructorDeclaration(node))
    return [];
  const start = ts.isMethodDeclaration(node)
    ? node.name
    : node.getChildren().find((each) => !ts.isJSDoc(each) && each.kind !== ts.SyntaxKind.SyntaxList);
  const typed = node.type && !/^(?:any|unknown|Promise\b.*)$/s.test(node.type.getText()) ? node.type : undefined;
  return [
    insertAt((start ?? node).getStart(), 'async '),
    ...(typed ? [replace(typed, `Promise<${typed.getText()}>`)] : []),
  ];
}

/** The edits that give a behaviour its resolving form, each with its place. */
function* resolving(model: Model, { gives, value, at, accessor, adapts }: Behaviour): Generator<[ts.Node, TextEdit[]]> {
  if (accessor || adapts || !value) return;
  if (gives === 'implements') {
    for (const each of model.tracer.valuesOf(value))
      if (each.kind === 'function') yield [each.node, makeAsync(model, each.node)];
  } else if (gives === 'returns' && !isPromise(model, value)) {
    const form = ts.isPropertyAccessExpression(at.parent) ? RESOLVING_FORMS.get(at.getText()) : undefined;
    const wrapped = `${ts.isShorthandPropertyAssignment(value.parent) ? `${value.getText()}: ` : ''}Promise.resolve(`;
    yield form ? [at, [replace(at, form)]] : [value, [insertAt(value.getStart(), wrapped), insertAt(value.end, ')')]];
  }
}

function* configured(model: Model, call: ts.CallExpression): Generator<[ts.Node, TextEdit[]]> {
  const found = mockMethodCall(model.tracer, call);
  const form = found?.method.does === 'replace' ? RESOLVING_FORMS.get(found.nameNode.getText()) : undefined;
  if (found && form) yield [found.nameNode, [replace(found.nameNode, form)]];
  for (const behaviour of behavioursOf(call, found)) yield* resolving(model, behaviour);
}

class AsyncFollower {
  /** The places to edit. One that also serves a function which is not async has no edits. */
  readonly places = new Map<ts.Node, TextEdit[] | string>();

  constructor(
    private readonly bench: Bench,
    private readonly name: string,
  ) {}

  visit(model: Model): void {
    const { tracer, links, facts, file } = model;
    for (const [value, roles] of links.roles) {
      const signatures = roles.flatMap((role) =>
        role.context === 'expected' ? [] : signaturesOfRole(model.checker, role),
      );
      if (!signatures.some((each) => this.isNowAsync(each))) continue;
      const obstacle = this.obstacleFor(model, value, signatures);
      if (value.kind === 'function') this.note([[value.node, makeAsync(model, value.node)]], obstacle);
      if (value.kind !== 'mock') continue;
      const calls = facts.replacements.get(value) ?? [];
      for (const behaviour of value.behaviours) this.note(resolving(model, behaviour), obstacle);
      for (const call of calls) this.note(configured(model, call), obstacle);
      if (value.behaviours.length + calls.length === 0) this.noteBare(model, value, signatures);
    }
    // An automatic mock has only the original's type.
    walk(file, (node) => {
      const found = ts.isCallExpression(node) ? mockMethodCall(tracer, node) : undefined;
      const types = found ? realTypes(tracer.valuesOf(found.target)) : [];
      if (types.some((type) => type.getCallSignatures().some((each) => this.isNowAsync(each))))
        this.note(configured(model, node as ts.CallExpression), undefined);
    });
  }

  private isNowAsync({ declaration }: ts.Signature): boolean {
    return declaration !== undefined && this.bench.change.nowAsync.get(placeOf(declaration)) === this.name;
  }

  private obstacleFor(model: Model, value: Value, signatures: readonly ts.Signature[]): string | undefined {
    const { checker, tracer, file } = model;
    if (signatures.some((each) => !isThenable(checker, each.getReturnType())))
      return 'it also stands for a function that is not async';
    const isImmediate = (word: ts.Node): boolean => {
      const callee = ts.isPropertyAccessExpression(word.parent) && word.parent.name === word ? word.parent : word;
      const call = callOf(callee);
      const user = call && outermost(call).parent;
      const isAwaited =
        user && (ts.isAwaitExpression(user) || ts.isReturnStatement(user) || ts.isExpressionStatement(user));
      return user !== undefined && !isAwaited && tracer.valuesOf(callee).includes(value);
    };
    const names = [...indexOf(file).names.keys()].filter((text) =>
      /^to(?:Have)?\w*ReturnedWith$|^toReturnWith$/.test(text),
    );
    const expectation = names
      .flatMap((text) => occurrences(file, text))
      .find((word) =>
        model.facts.assertions.some(
          ({ node, subjects }) =>
            node.pos === word.parent.pos && subjects.some((each) => tracer.valuesOf(each).includes(value)),
        ),
      );
    const user = occurrences(file, this.name).find(isImmediate) ?? expectation;
    return user && `${describePlace(model, user)} takes its result without waiting`;
  }

  /** A bare mock gives `undefined`, which does for `await` but not for `.then`. */
  private noteBare(model: Model, mock: Mock, signatures: readonly ts.Signature[]): void {
    const isChained = projectIndex(model.project)
      .mentionsOf(this.name)
      .map((word) => callOf(ts.isPropertyAccessExpression(word.parent) ? word.parent : word))
      .map((call) => call && accessOn(call))
      .some((link) => link && ['then', 'catch', 'finally'].includes(writtenName(link) ?? ''));
    const isVoid = signatures.every(
      (each) => (model.checker.getAwaitedType(each.getReturnType())?.flags ?? 0) & ts.TypeFlags.VoidLike,
    );
    const suffix =
      isChained &&
      isVoid &&
      mock.stubs?.replaces !== false &&
      ts.isCallExpression(mock.node) &&
      resolvingMock(mock.framework);
    if (suffix) this.note([[mock.node, [insertAt(mock.node.end, suffix)]]], undefined);
  }

  private note(found: Iterable<[ts.Node, TextEdit[]]>, obstacle: string | undefined): void {
    for (const [node, edits] of found)
      if (edits.length > 0 && typeof this.places.get(node) !== 'string') this.places.set(node, obstacle ?? edits);
  }
}

/** Gives the doubles of a function that became async the resolving form of the results that they had. */
export function* followAsync(bench: Bench): Generator<Mend | ToDo> {
  for (const name of new Set(bench.change.nowAsync.values())) {
    const follower = new AsyncFollower(bench, name);
    for (const model of modelsNaming(bench, name)) follower.visit(model);
    const deed = `\`${name}\` is now async`;
    for (const [at, edits] of follower.places) {
      if (isFunctionNode(at) && !bench.mayEdit(at)) continue;
      yield typeof edits === 'string' ? { at, reason: `${deed}. This stays, since ${edits}.` } : mend(at, deed, edits);
    }
  }
}
