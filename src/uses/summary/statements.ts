import ts from '#typescript';
import { isErased } from '../../syntax/erased';
import { endsInThrow, isLooseType } from './context';
import { keyOf, sequence, stepOf, targetOf } from './expressions';
import { UNKNOWN_STEP, type Block, type Entry, type Step, type Target } from './steps';

/** A chain of `else if` nests as deep as it is long. */
const DEEPEST_STATEMENT = 200;

/** What `export default` and `export =` declare; no variable can have these names. */
export const DEFAULT_EXPORT = 'default';
export const WHOLE_EXPORT = 'export';

export function blockOf(statements: readonly ts.Statement[], depth = 0): Block {
  const kept = statements.filter((statement) => !isErased(statement));
  const inOrder = [...kept.filter(ts.isFunctionDeclaration), ...kept.filter((each) => !ts.isFunctionDeclaration(each))];
  return { is: 'block', steps: inOrder.map((each) => statementOf(each, depth)), names: kept.flatMap(namesDeclaredBy) };
}

function namesIn(name: ts.BindingName): string[] {
  if (ts.isIdentifier(name)) return [name.text];
  return [...name.elements].flatMap((element) => (ts.isOmittedExpression(element) ? [] : namesIn(element.name)));
}

export function namesDeclaredBy(node: ts.Node): string[] {
  if (ts.isVariableStatement(node)) return namesDeclaredBy(node.declarationList);
  if (ts.isVariableDeclarationList(node)) return node.declarations.flatMap(({ name }) => namesIn(name));
  if (ts.isExportAssignment(node)) return [node.isExportEquals ? WHOLE_EXPORT : DEFAULT_EXPORT];
  const declares =
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isModuleDeclaration(node);
  return declares ? [node.name?.text ?? DEFAULT_EXPORT] : [];
}

function declare(node: ts.Node, value: Step): Step {
  return { is: 'assign', target: { is: 'name', node, name: namesDeclaredBy(node)[0] ?? '' }, value, declares: true };
}

function variablesOf({ declarations }: ts.VariableDeclarationList): Step {
  const steps = declarations.flatMap((node): Step | [] => {
    const target = targetOf(node.name);
    const given: Step = node.initializer ? stepOf(node.initializer) : { is: 'constant', node, type: 'undefined' };
    const value: Step = isLooseType(node.type) ? { is: 'loosen', node, of: given } : given;
    // `var a;` runs again without clearing what a hoisted factory has put there.
    const isBareVar = !node.initializer && !(node.parent.flags & ts.NodeFlags.BlockScoped);
    return target && !isBareVar ? { is: 'assign', target, value, declares: true } : [];
  });
  return steps.length === 1 && steps[0] ? steps[0] : sequence(steps);
}

function enumOf(node: ts.EnumDeclaration): Step {
  let next: number | undefined = 0;
  const entries = node.members.map((member): Entry => {
    const value: Step = member.initializer
      ? stepOf(member.initializer)
      : { is: 'constant', node: member, type: 'number', value: next };
    next = value.is === 'constant' && typeof value.value === 'number' ? value.value + 1 : undefined;
    return { node: member, key: keyOf(member.name), value: value.is === 'constant' ? value : UNKNOWN_STEP };
  });
  // A numeric enum also maps its values back to its names.
  return { is: 'object', node, entries: [{ node, value: UNKNOWN_STEP }, ...entries] };
}

export function statementOf(node: ts.Statement, depth = 0): Step {
  if (depth > DEEPEST_STATEMENT) return UNKNOWN_STEP;
  const inner = (statement: ts.Statement): Step => statementOf(statement, depth + 1);
  if (ts.isExpressionStatement(node)) return stepOf(node.expression);
  if (ts.isVariableStatement(node)) return variablesOf(node.declarationList);
  if (ts.isReturnStatement(node)) return { is: 'return', value: node.expression && stepOf(node.expression) };
  if (ts.isThrowStatement(node)) return { is: 'throw', value: stepOf(node.expression) };
  if (ts.isBlock(node)) return blockOf(node.statements, depth + 1);
  if (ts.isIfStatement(node)) {
    const otherwise = node.elseStatement && inner(node.elseStatement);
    return {
      is: 'branch',
      node: node.expression,
      test: stepOf(node.expression),
      then: inner(node.thenStatement),
      otherwise,
    };
  }
  if (ts.isFunctionDeclaration(node)) return node.body ? declare(node, stepOf(node)) : UNKNOWN_STEP;
  if (ts.isClassDeclaration(node)) return declare(node, stepOf(node));
  if (ts.isEnumDeclaration(node)) return declare(node, enumOf(node));
  if (ts.isExportAssignment(node)) return declare(node, stepOf(node.expression));
  if (ts.isIterationStatement(node, false)) return loopOf(node, inner(node.statement));
  if (ts.isLabeledStatement(node)) return inner(node.statement);
  // A jump to a label may skip any amount of the function, as a return would.
  if (ts.isBreakOrContinueStatement(node))
    return node.label
      ? { is: 'return', value: UNKNOWN_STEP }
      : { is: ts.isBreakStatement(node) ? 'break' : 'continue' };
  if (ts.isSwitchStatement(node)) {
    const cases = node.caseBlock.clauses.map((clause) => ({
      node: clause,
      test: ts.isCaseClause(clause) ? stepOf(clause.expression) : undefined,
      body: blockOf(clause.statements, depth + 1),
    }));
    return { is: 'switch', of: stepOf(node.expression), cases };
  }
  if (!ts.isTryStatement(node)) return UNKNOWN_STEP;
  const { tryBlock, catchClause, finallyBlock } = node;
  const handler = catchClause && {
    target: catchClause.variableDeclaration && targetOf(catchClause.variableDeclaration.name),
    body: inner(catchClause.block),
    rethrows: endsInThrow(catchClause.block),
  };
  return { is: 'try', node, body: inner(tryBlock), handler, last: finallyBlock && inner(finallyBlock) };
}

function loopOf(node: ts.IterationStatement, body: Step): Step {
  if (ts.isWhileStatement(node)) return { is: 'repeat', test: stepOf(node.expression), body };
  if (ts.isDoStatement(node)) return { is: 'repeat', body, next: stepOf(node.expression) };
  if (ts.isForStatement(node)) {
    const { initializer, condition, incrementor } = node;
    const start = !initializer
      ? []
      : ts.isVariableDeclarationList(initializer)
        ? [variablesOf(initializer)]
        : [stepOf(initializer)];
    const loop: Step = {
      is: 'repeat',
      test: condition && stepOf(condition),
      body,
      next: incrementor && stepOf(incrementor),
    };
    return { is: 'block', steps: [...start, loop], names: initializer ? namesDeclaredBy(initializer) : [] };
  }
  const { initializer, expression } = node as ts.ForInOrOfStatement;
  const written = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name : initializer;
  const target: Target | undefined = written && targetOf(written);
  return { is: 'each', node: expression, of: stepOf(expression), target, keys: ts.isForInStatement(node), body };
}
