import ts from '#typescript';
import { mockQuestions } from '../../libraries';
import { mockMethodCall } from '../../trace/mock-methods';
import type { Model } from '../../link/model';
import type { Value } from '../../trace/values';
import { symbolOf } from '../../trace/symbols';
import {
  accessOn,
  assignmentTo,
  callOf,
  callTaking,
  isAccess,
  isAssignment,
  outermost,
  unwrap,
  writtenName,
} from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { declaredName, enclosingFunction, hasModifier, isAsync, mentionsReceiver } from '../../syntax/functions';
import { verdict, type Verdict } from '../verdict';

/** A step of a path that is a call, not a member. */
const CALL = '()';

/** Follows a mock forwards from where it is made, to see whether anything but the test can reach it. */
class EscapeSearch {
  private readonly visited = new Map<ts.Node, Set<string>>();

  constructor(private readonly model: Model) {}

  /** `path` holds the member names that lead from the expression's value to the mock. */
  escapes(expression: ts.Node, path: readonly string[]): boolean {
    const node = outermost(expression);
    const { parent } = node;
    if (path[0] === CALL) {
      const call = callOf(node);
      return !call || this.escapes(call, path.slice(1));
    }
    const access = accessOn(node);
    if (access) return this.escapesByAccess(access, path);
    if (ts.isExpressionStatement(parent) || ts.isTypeQueryNode(parent)) return false;
    if (ts.isReturnStatement(parent) || (ts.isArrowFunction(parent) && parent.body === node))
      return this.escapesByReturn(node, path);
    if (ts.isVariableDeclaration(parent)) return this.escapesByVariable(parent.name, path);
    if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent)) {
      const name = this.model.tracer.members.nameOf(parent.name);
      return name === undefined || mentionsReceiver(parent.parent) || this.escapes(parent.parent, [name, ...path]);
    }
    if (isAssignment(parent) && parent.right === node) {
      return (
        !ts.isIdentifier(parent.left) ||
        !ts.isExpressionStatement(parent.parent) ||
        this.escapesByVariable(parent.left, path)
      );
    }
    const call = callTaking(node);
    return !call || !ts.isCallExpression(call) || call.arguments[0] !== node || this.escapesByCall(call, path);
  }

  /** A factory of the test's own gives the mock to its callers. */
  private escapesByReturn(returned: ts.Node, path: readonly string[]): boolean {
    const factory = enclosingFunction(returned);
    const name = factory && !isAsync(factory) ? declaredName(factory) : undefined;
    return !name || this.escapesByVariable(name, [CALL, ...path]);
  }

  private escapesByAccess(
    access: ts.PropertyAccessExpression | ts.ElementAccessExpression,
    path: readonly string[],
  ): boolean {
    const name = writtenName(access);
    if (name === undefined) return true;
    if (path.length > 0) return name === path[0] && !assignmentTo(access) && this.escapes(access, path.slice(1));
    const next = name === 'and' ? accessOn(access) : access;
    const call = next && callOf(next);
    return call && mockMethodCall(this.model.tracer, call) ? this.escapes(call, path) : !mockQuestions.has(name);
  }

  private escapesByCall(call: ts.CallExpression, path: readonly string[]): boolean {
    const { tracer } = this.model;
    const does = tracer.meaningOf(call)?.does;
    if (does === 'pass-through') return this.escapes(call, path);
    if (does === 'stub-member') return this.escapes(call, []);
    return does !== 'expect' && does !== 'assert-on-call' && does !== 'describe-call';
  }

  private escapesByVariable(name: ts.BindingName, path: readonly string[]): boolean {
    const { checker, file } = this.model;
    if (ts.isObjectBindingPattern(name) && path.length > 0) {
      const takers = name.elements.filter(
        (each) => each.dotDotDotToken ?? (each.propertyName ?? each.name).getText() === path[0],
      );
      return takers.some(
        (each) => each.dotDotDotToken !== undefined || this.escapesByVariable(each.name, path.slice(1)),
      );
    }
    const declaration = ts.isIdentifier(name) ? symbolOf(checker, name)?.valueDeclaration : undefined;
    const statement =
      declaration && ts.findAncestor(declaration, (node) => ts.isStatement(node) || ts.isParameter(node));
    if (!declaration || !statement || !this.model.owns(declaration) || path.length > 16) return true;
    const isLocal =
      (ts.isVariableStatement(statement) || ts.isFunctionDeclaration(statement)) &&
      !hasModifier(statement, ts.SyntaxKind.ExportKeyword);
    if (!isLocal || hasModifier(statement, ts.SyntaxKind.DeclareKeyword)) return true;
    const paths = this.visited.get(declaration) ?? new Set<string>();
    if (paths.has(path.join('.'))) return false;
    this.visited.set(declaration, paths.add(path.join('.')));
    const scope = ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped ? statement.parent : file;
    return occurrences(file, name.getText()).some((word) => {
      if (
        word.pos < scope.pos ||
        word.end > scope.end ||
        word === ts.getNameOfDeclaration(declaration) ||
        !ts.isIdentifier(word)
      )
        return false;
      if (ts.isExportSpecifier(word.parent)) return true;
      return (
        symbolOf(checker, word)?.valueDeclaration === declaration && !assignmentTo(word) && this.escapes(word, path)
      );
    });
  }
}

/** Where a double was made, if nothing outside the test holds it from the start. */
function madeAt(model: Model, value: Value, mock: ts.Expression): { node: ts.Node; path: string[] }[] | undefined {
  if (value.kind === 'spy-object' || value.kind === 'object') return [{ node: value.node, path: [] }];
  if (value.kind !== 'mock') return undefined;
  const stubbed = value.stubs && unwrap(value.stubs.nameNode);
  if (value.stubs) {
    const name = stubbed && ts.isStringLiteralLike(stubbed) ? stubbed.text : undefined;
    const owners = model.tracer
      .valuesOf(value.stubs.receiver)
      .filter((owner) => owner.kind !== 'real' || !owner.claimed);
    const literals = owners.flatMap((owner) =>
      owner.kind === 'object' && name !== undefined ? [{ node: owner.node, path: [name] }] : [],
    );
    return literals.length > 0 && literals.length === owners.length
      ? [{ node: value.node, path: [] }, ...literals]
      : undefined;
  }
  if (ts.isCallExpression(value.node)) return [{ node: value.node, path: [] }];
  return madeWithItsObject(model, mock);
}

/** An entry of a spy object, or a member of an automatic double, is made along with that object. */
function madeWithItsObject(model: Model, mock: ts.Expression): { node: ts.Node; path: string[] }[] | undefined {
  const access = unwrap(mock);
  const name = isAccess(access) ? writtenName(access) : undefined;
  const all = isAccess(access)
    ? model.tracer.valuesOf(access.expression).filter((owner) => owner.kind !== 'real' || !owner.claimed)
    : [];
  const owners = all.filter((owner) => owner.kind === 'spy-object');
  return name !== undefined && owners.length > 0 && owners.length === all.length
    ? owners.map(({ node }) => ({ node, path: [name] }))
    : undefined;
}

/** Whether a mock stays inside the test, so that nothing could ever call it. */
function isDetached(model: Model, mock: ts.Expression): boolean {
  const values = model.tracer.valuesOf(mock).filter((value) => value.kind !== 'real' || !value.claimed);
  const search = new EscapeSearch(model);
  const origins =
    values.length > 0 ? values.map((value) => madeAt(model, value, mock)) : [madeWithItsObject(model, mock)];
  return origins.every((each) => each?.every(({ node, path }) => model.owns(node) && !search.escapes(node, path)));
}

/** For each mock that an assertion holds to be uncalled. */
export function detachedDoubles(model: Model): Verdict<ts.Expression>[] {
  return model.facts.assertions.flatMap(({ uncalled: mock }) =>
    mock
      ? verdict(mock, 'The assertion cannot fail.', { 'leaves-the-test': () => !isDetached(model, mock) }, () => mock)
      : [],
  );
}
