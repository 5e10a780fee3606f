import ts from 'typescript';
import { linksOf } from '../../program/imports/import-bindings';
import { collectUse, type ImportUse } from '../../program/imports/import-uses';
import { isErased } from '../../syntax/erased';
import { unwrap, walk } from '../../syntax/expressions';
import { hasModifier, isFunctionNode } from '../../syntax/functions';

const SHORT_CIRCUITS = new Set([
  ts.SyntaxKind.AmpersandAmpersandToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.QuestionQuestionToken,
  ts.SyntaxKind.AmpersandAmpersandEqualsToken,
  ts.SyntaxKind.BarBarEqualsToken,
  ts.SyntaxKind.QuestionQuestionEqualsToken,
]);

/** Visits what is evaluated whenever `root` is, and whose exception nothing inside `root` would catch. */
export function walkCertain(root: ts.Node, visit: (node: ts.Node) => void): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isErased(node)) continue;
    visit(node);
    for (const child of certainChildren(node).reverse()) if (child) pending.push(child);
  }
}

function certainChildren(node: ts.Node): (ts.Node | undefined)[] {
  if (ts.isSourceFile(node) || ts.isBlock(node)) {
    const exit = node.statements.findIndex(mayJump);
    return node.statements.slice(0, exit === -1 ? undefined : exit + 1);
  }
  if (ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isWhileStatement(node)) return [node.expression];
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return [node.expression];
  if (ts.isForStatement(node)) return [node.initializer, node.condition];
  if (ts.isConditionalExpression(node)) return [node.condition];
  if (ts.isTryStatement(node)) return [node.catchClause ? undefined : node.tryBlock, node.finallyBlock];
  if (ts.isBinaryExpression(node) && SHORT_CIRCUITS.has(node.operatorToken.kind)) return [node.left];
  if (ts.isOptionalChain(node)) return [node.expression];
  if (ts.isBindingElement(node) || ts.isEnumDeclaration(node)) return [];
  if (isFunctionNode(node)) return [...definitionParts(node), ...node.parameters.flatMap(definitionParts)];
  if (ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword)) return definitionParts(node);
  const children: ts.Node[] = [];
  ts.forEachChild(node, (child) => void children.push(child));
  return children;
}

/** Decorators and a computed name are evaluated where a member is defined, not where it runs. */
function definitionParts(node: ts.NamedDeclaration): ts.Node[] {
  const decorators = (ts.canHaveDecorators(node) && ts.getDecorators(node)) || [];
  return node.name && ts.isComputedPropertyName(node.name) ? [...decorators, node.name] : [...decorators];
}

function mayJump(statement: ts.Statement): boolean {
  let jumps = false;
  walk(statement, (node) => {
    // A `break` ends only the loop or switch around it, whose body is not certain to run anyway.
    jumps ||= ts.isReturnStatement(node) || (ts.isBreakOrContinueStatement(node) && node.label !== undefined);
    return !jumps && !ts.isExpression(node) && !isFunctionNode(node) && !ts.isClassLike(node);
  });
  return jumps;
}

/** The code that a call certainly starts, where the callee is a known function, static method or class. */
export function codeRunBy(call: ts.CallExpression | ts.NewExpression, checker: ts.TypeChecker): ts.Node[] {
  const callee = definitionOf(unwrap(call.expression), checker);
  if (!callee || callee.getSourceFile().isDeclarationFile) return [];
  if (ts.isClassLike(callee)) {
    return callee.members.flatMap((member) => {
      if (ts.isConstructorDeclaration(member)) return member.body ?? [];
      const isField = ts.isPropertyDeclaration(member) && !hasModifier(member, ts.SyntaxKind.StaticKeyword);
      return (isField && member.initializer) || [];
    });
  }
  if (!isFunctionNode(callee) || !callee.body || callee.asteriskToken) return [];
  // An async function turns the exception into a rejection, which fails the load only if it is awaited.
  return hasModifier(callee, ts.SyntaxKind.AsyncKeyword) && !ts.isAwaitExpression(call.parent) ? [] : [callee.body];
}

/** Follows names only: asking for the type of every top-level callee would infer whole schemas. */
function definitionOf(callee: ts.Expression, checker: ts.TypeChecker): ts.Node | undefined {
  if (ts.isPropertyAccessExpression(callee)) {
    const owner = ts.isIdentifier(callee.expression) ? definitionOf(callee.expression, checker) : undefined;
    if (!owner || !ts.isClassLike(owner)) return undefined;
    return owner.members
      .filter(ts.isMethodDeclaration)
      .find(
        (each) =>
          each.body && hasModifier(each, ts.SyntaxKind.StaticKeyword) && each.name.getText() === callee.name.text,
      );
  }
  if (!ts.isIdentifier(callee)) return callee;
  const symbol = checker.getSymbolAtLocation(callee);
  const target = symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const declaration = target?.declarations?.findLast(ts.isFunctionDeclaration) ?? target?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return declaration;
  const isConstant = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
  return isConstant && declaration.initializer ? unwrap(declaration.initializer) : undefined;
}

export interface CertainEffects {
  readonly uses: readonly ImportUse[];
  readonly calls: readonly (ts.CallExpression | ts.NewExpression)[];
}

const effectsByNode = new WeakMap<ts.Node, CertainEffects>();

/** The uses and calls that evaluating a file, a function's body or an initializer is certain to reach. */
export function certainEffectsOf(code: ts.Node): CertainEffects {
  let effects = effectsByNode.get(code);
  if (!effects) {
    const uses: ImportUse[] = [];
    const calls: (ts.CallExpression | ts.NewExpression)[] = [];
    const { bindings } = linksOf(code.getSourceFile());
    walkCertain(code, (node) => {
      if (ts.isIdentifier(node)) collectUse(node, bindings, uses);
      else if (ts.isCallExpression(node) || ts.isNewExpression(node)) calls.push(node);
    });
    effectsByNode.set(code, (effects = { uses, calls }));
  }
  return effects;
}
