import ts from 'typescript';
import {
  accessOn,
  callOf,
  callTaking,
  isAssignment,
  outermost,
  unwrap,
  walk,
  writtenName,
} from '../../syntax/expressions';
import { isFunctionNode, realParameters, type FunctionNode } from '../../syntax/functions';
import { bodyOfMember, ownMemberName } from '../production-code';

/** A member that production code calls, or reads through, whenever it runs. */
export interface Need {
  /** The names that lead from the argument to the member. */
  path: readonly string[];
  at: ts.Node;
  isCalled: boolean;
}

const DEEPEST_CALL_CHAIN = 6;

/** What the test tells about the run. */
export interface Run {
  /** It expects no error, so that a guard which throws is passed. */
  succeeds: boolean;
  isMocked: (body: ts.Node) => boolean;
}

function mayLeave(statement: ts.Node, { succeeds }: Run): boolean {
  let leaves = false;
  walk(statement, (node) => {
    leaves ||=
      ts.isReturnStatement(node) ||
      (ts.isThrowStatement(node) && (!succeeds || ts.findAncestor(node, ts.isTryStatement) !== undefined));
    return !leaves && !isFunctionNode(node);
  });
  return leaves;
}

/** Visits what is sure to run: nothing under a condition, in a loop or a callback, or after a possible exit. */
function walkSurePath(body: ts.Node, run: Run, visit: (node: ts.Node) => void): void {
  let stopped = false;
  const enter = (node: ts.Node): boolean => {
    const { parent } = node;
    if (node === body) return true;
    if (stopped || isFunctionNode(node) || ts.isClassLike(node) || ts.isCatchClause(node)) return false;
    const isShortCircuit =
      ts.isBinaryExpression(parent) && parent.right === node && /^(&&|\|\||\?\?)/.test(parent.operatorToken.getText());
    const isBranch =
      (ts.isIfStatement(parent) && parent.expression !== node) ||
      (ts.isConditionalExpression(parent) && parent.condition !== node) ||
      (ts.isIterationStatement(parent, false) && parent.statement === node) ||
      (ts.isCallChain(parent) && parent.expression !== node) ||
      ts.isCaseBlock(node);
    if (isBranch && mayLeave(node, run)) stopped = true;
    if (isBranch || isShortCircuit) return false;
    visit(node);
    return true;
  };
  walk(body, enter);
}

/** Finds what production code needs of the arguments that it is given. */
export class NeedFinder {
  readonly needs: Need[] = [];
  /** Fields of the object under test that hold the argument, each with the path to what it holds. */
  readonly fields = new Map<string, readonly string[]>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly run: Run,
    private readonly subject?: ts.Type,
  ) {}

  followParameter(owner: FunctionNode, index: number, path: readonly string[] = [], depth = 0): void {
    const parameter = realParameters(owner)[index];
    if (!parameter || parameter.dotDotDotToken) return;
    if (ts.isParameterPropertyDeclaration(parameter, owner) && depth === 0) this.fields.set(parameter.name.text, path);
    const variables = new Map<ts.Node, readonly string[]>();
    bind(variables, parameter, path);
    this.follow(owner, variables, depth);
  }

  followMember(name: string, depth = 0, seen = new Set<string>()): void {
    const body = this.subject && !seen.has(name) ? bodyOfMember(this.checker, this.subject, name) : undefined;
    if (body) this.follow(body, new Map(), depth, seen.add(name));
  }

  private follow(
    owner: FunctionNode,
    variables: Map<ts.Node, readonly string[]>,
    depth: number,
    seen = new Set<string>(),
  ): void {
    if (!owner.body || owner.asteriskToken || depth > DEEPEST_CALL_CHAIN) return;
    const isOwn = this.subject !== undefined && (depth === 0 || seen.size > 0);
    walkSurePath(owner.body, this.run, (node) => {
      const field = isOwn ? ownMemberName(node) : undefined;
      if (field !== undefined && callOf(node) && !this.fields.has(field)) this.followMember(field, depth + 1, seen);
      const isVariable =
        variables.size > 0 &&
        ts.isIdentifier(node) &&
        !(ts.isPropertyAccessExpression(node.parent) && node.parent.name === node);
      const declaration = isVariable ? this.checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
      const path = field === undefined ? declaration && variables.get(declaration) : this.fields.get(field);
      if (path) this.use(node, path, variables, depth, ts.isConstructorDeclaration(owner) && depth === 0);
    });
  }

  private use(
    start: ts.Node,
    from: readonly string[],
    variables: Map<ts.Node, readonly string[]>,
    depth: number,
    constructs: boolean,
  ): void {
    let [node, path] = [start, from];
    for (let access = accessOn(node); access; access = accessOn(node)) {
      const name = writtenName(access);
      if (name === undefined) return;
      [node, path] = [access, [...path, name]];
      const next = accessOn(node) ?? callOf(node);
      if (next && !next.questionDotToken) this.needs.push({ path, at: access, isCalled: ts.isCallExpression(next) });
    }
    const outer = outermost(node);
    const { parent } = outer;
    if (ts.isVariableDeclaration(parent) && parent.initializer === outer) bind(variables, parent, path);
    const field = constructs && isAssignment(parent) && parent.right === outer ? ownMemberName(parent.left) : undefined;
    if (field !== undefined) this.fields.set(field, path);
    const call = callTaking(node);
    const callee = call && ts.isCallExpression(call) ? bodyOfCallee(this.checker, call) : undefined;
    if (call && callee && !this.run.isMocked(callee))
      new NeedFinder(this.checker, this.run).into(
        this.needs,
        callee,
        call.arguments?.indexOf(outer as ts.Expression) ?? -1,
        path,
        depth + 1,
      );
  }

  private into(needs: Need[], callee: FunctionNode, index: number, path: readonly string[], depth: number): void {
    this.followParameter(callee, index, path, depth);
    needs.push(...this.needs);
  }
}

function bind(
  variables: Map<ts.Node, readonly string[]>,
  declaration: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
  path: readonly string[],
): void {
  if (!ts.isObjectBindingPattern(declaration.name)) return void variables.set(declaration, path);
  for (const element of declaration.name.elements) {
    const key = element.propertyName ?? element.name;
    if (!element.dotDotDotToken && !element.initializer && ts.isIdentifier(key))
      bind(variables, element, [...path, key.text]);
  }
}

/** The function that a plain call in production code runs. A method may be overridden, so it is not followed. */
function bodyOfCallee(checker: ts.TypeChecker, call: ts.CallExpression): FunctionNode | undefined {
  const callee = unwrap(call.expression);
  if (!ts.isIdentifier(callee)) return undefined;
  return bodyOfSignatures(checker.getTypeAtLocation(callee).getCallSignatures());
}

export function bodyOfSignatures([only, other]: readonly ts.Signature[]): FunctionNode | undefined {
  const node = only && !other ? only.declaration : undefined;
  return node && isFunctionNode(node) && node.body ? node : undefined;
}
