import ts from '#typescript';
import { propertyName } from './expressions';
import { inDoubt, type Scope } from './scope';
import { Callable, either, fieldOf, isOpen, List, Table, truthOf, UNKNOWN, Unknown, type Static } from './values';

/** Whether the code after a statement runs. */
type Flow = 'goes-on' | 'may-leave' | 'leaves';

export function functionOf(node: ts.FunctionLikeDeclaration, outer: Scope): Callable {
  return new Callable((...given) => {
    const scope = outer.inner();
    node.parameters.forEach((parameter, index) =>
      bindElement(parameter, parameter.dotDotDotToken ? new List(given.slice(index)) : given[index], scope),
    );
    const { body } = node;
    if (!body || node.asteriskToken) return UNKNOWN;
    if (!ts.isBlock(body)) return scope.evaluate(body);
    const results: Static[] = [];
    if (executeAll(body.statements, scope, results) !== 'leaves' || results.length === 0) results.push(undefined);
    return results.reduce((one, other) => either(one, other));
  });
}

/** Follows statements in order, adding what they may return to `results`. */
export function executeAll(statements: readonly ts.Statement[], scope: Scope, results: Static[]): Flow {
  for (const each of statements.filter(ts.isFunctionDeclaration))
    if (each.name) scope.declare(each.name.text, functionOf(each, scope));
  let flow: Flow = 'goes-on';
  for (const statement of statements) {
    const run = (): Flow => execute(statement, scope, results);
    const next: Flow = flow === 'goes-on' ? run() : inDoubt(scope.reading, run);
    if (next === 'leaves') return next;
    if (next === 'may-leave') flow = next;
  }
  return flow;
}

function execute(node: ts.Statement, scope: Scope, results: Static[]): Flow {
  const run = (inner: ts.Statement | undefined): Flow => (inner ? execute(inner, scope, results) : 'goes-on');
  const mayRun = (branches: readonly (ts.Statement | undefined)[]): Flow[] =>
    inDoubt(scope.reading, () => branches.map(run));
  const weakened = (flows: Flow[]): Flow => (flows.every((flow) => flow === 'goes-on') ? 'goes-on' : 'may-leave');

  if (ts.isBlock(node)) return executeAll(node.statements, scope.inner(), results);
  if (ts.isReturnStatement(node)) results.push(node.expression && scope.evaluate(node.expression));
  if (ts.isReturnStatement(node) || ts.isBreakOrContinueStatement(node)) return 'leaves';
  if (ts.isIfStatement(node)) {
    const truth = truthOf(scope.evaluate(node.expression));
    if (truth !== undefined) return run(truth ? node.thenStatement : node.elseStatement);
    const flows = mayRun([node.thenStatement, node.elseStatement]);
    return flows.every((flow) => flow === 'leaves') ? 'leaves' : weakened(flows);
  }
  if (ts.isTryStatement(node)) return weakened(mayRun([node.tryBlock, node.catchClause?.block, node.finallyBlock]));
  if (ts.isSwitchStatement(node)) return weakened(mayRun(node.caseBlock.clauses.flatMap((each) => each.statements)));
  if (ts.isIterationStatement(node, false)) return weakened(loop(node, scope, results));
  if (ts.isExpressionStatement(node)) scope.evaluate(node.expression);
  if (ts.isVariableStatement(node))
    for (const each of node.declarationList.declarations) bindElement(each, undefined, scope);
  return 'goes-on';
}

/** Goes through a known list item by item, and through any other loop once, with unknown variables. */
function loop(node: ts.IterationStatement, outer: Scope, results: Static[]): Flow[] {
  const list = ts.isForOfStatement(node) ? outer.evaluate(node.expression) : UNKNOWN;
  const { initializer } = node as Partial<ts.ForStatement>;
  const turn = (item: Static): Flow => {
    const scope = outer.inner();
    if (initializer && ts.isVariableDeclarationList(initializer))
      for (const { name } of initializer.declarations) bind(name, item, scope);
    return execute(node.statement, scope, results);
  };
  const flows: Flow[] = [];
  for (const item of list instanceof List ? list.items : []) {
    const isSure = flows.every((flow) => flow === 'goes-on');
    flows.push(isSure ? turn(item) : inDoubt(outer.reading, () => turn(item)));
  }
  if (!(list instanceof List) || list.open) flows.push(inDoubt(outer.reading, () => turn(UNKNOWN)));
  return flows;
}

function bindElement(
  { name, initializer }: ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement,
  value: Static,
  scope: Scope,
): void {
  bind(name, value === undefined && initializer ? scope.evaluate(initializer) : value, scope);
}

function bind(name: ts.BindingName, value: Static, scope: Scope): void {
  if (ts.isIdentifier(name)) return scope.declare(name.text, value);
  const taken = new Set<string | undefined>();
  name.elements.forEach((element, index) => {
    if (ts.isOmittedExpression(element)) return;
    if (element.dotDotDotToken) return bindElement(element, restOf(value, taken), scope);
    const key = ts.isArrayBindingPattern(name)
      ? String(index)
      : propertyName(element.propertyName ?? (element.name as ts.Identifier), scope);
    taken.add(key);
    bindElement(element, key === undefined ? UNKNOWN : fieldOf(value, key), scope);
  });
}

function restOf(value: Static, taken: ReadonlySet<string | undefined>): Static {
  if (!(value instanceof Table) || taken.has(undefined)) return new Unknown([value]);
  const others = [...value.fields].filter(([name]) => !taken.has(name));
  return new Table(others, isOpen(value));
}
