import ts from '#typescript';
import { isErased } from '../../syntax/erased';
import { interned } from '../../syntax/interned';
import { Exit } from '../state/path';
import { isLooseType, rethrowing } from './context';
import { keyOf, lower, sequence, targetOf } from './expressions';
import { OPAQUE_IR, UNKNOWN_IR, type Block, type Entry, type Ir, type Target } from './nodes';
import { isHoisted, namesIn } from './variables';

/** A chain of `else if` nests as deep as it is long. */
const DEEPEST_STATEMENT = 200;

/** What `export default` and `export =` declare; no variable can have these names. */
export const DEFAULT_EXPORT = 'default';
export const WHOLE_EXPORT = 'export';

export function lowerBlock(statements: readonly ts.Statement[], depth = 0): Block {
  const kept = statements.filter((statement) => !isErased(statement));
  const inOrder = [...kept.filter(ts.isFunctionDeclaration), ...kept.filter((each) => !ts.isFunctionDeclaration(each))];
  return { is: 'block', steps: inOrder.map((each) => lowerStatement(each, depth)), names: kept.flatMap(blockScopedIn) };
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
  return declares ? [interned(node.name?.text ?? DEFAULT_EXPORT)] : [];
}

function blockScopedIn(node: ts.Node): string[] {
  const list = ts.isVariableStatement(node) ? node.declarationList : node;
  return ts.isVariableDeclarationList(list) && isHoisted(list) ? [] : namesDeclaredBy(node);
}

function declare(node: ts.Node, value: Ir): Ir {
  return { is: 'assign', target: { is: 'name', node, name: namesDeclaredBy(node)[0] ?? '' }, value, declares: true };
}

function variablesOf(list: ts.VariableDeclarationList): Ir {
  const declares = !isHoisted(list);
  const steps = list.declarations.flatMap((node): Ir | [] => {
    const target = targetOf(node.name);
    const given: Ir = node.initializer ? lower(node.initializer) : { is: 'constant', node, type: 'undefined' };
    const value: Ir = isLooseType(node.type) ? { is: 'loosen', node, of: given } : given;
    // `var a;` runs again without clearing what a hoisted factory has put there.
    return target && (declares || node.initializer) ? { is: 'assign', target, value, declares } : [];
  });
  return steps.length === 1 && steps[0] ? steps[0] : sequence(steps);
}

function enumOf(node: ts.EnumDeclaration): Ir {
  let next: number | undefined = 0;
  const entries = node.members.map((member): Entry => {
    const value: Ir = member.initializer
      ? lower(member.initializer)
      : { is: 'constant', node: member, type: 'number', value: next };
    next = value.is === 'constant' && typeof value.value === 'number' ? value.value + 1 : undefined;
    return { node: member, key: keyOf(member.name), value: value.is === 'constant' ? value : UNKNOWN_IR };
  });
  // A numeric enum also maps its values back to its names.
  return { is: 'object', node, entries: [{ node, value: UNKNOWN_IR }, ...entries] };
}

export function lowerStatement(node: ts.Statement, depth = 0): Ir {
  if (depth > DEEPEST_STATEMENT) return OPAQUE_IR;
  const inner = (statement: ts.Statement): Ir => lowerStatement(statement, depth + 1);
  if (ts.isExpressionStatement(node)) return lower(node.expression);
  if (ts.isVariableStatement(node)) return variablesOf(node.declarationList);
  if (ts.isReturnStatement(node)) return { is: 'return', value: node.expression && lower(node.expression) };
  if (ts.isThrowStatement(node)) return { is: 'throw', value: lower(node.expression) };
  if (ts.isBlock(node)) return lowerBlock(node.statements, depth + 1);
  if (ts.isIfStatement(node)) {
    const otherwise = node.elseStatement && inner(node.elseStatement);
    return {
      is: 'branch',
      node: node.expression,
      test: lower(node.expression),
      then: inner(node.thenStatement),
      otherwise,
    };
  }
  if (ts.isFunctionDeclaration(node)) return node.body ? declare(node, lower(node)) : UNKNOWN_IR;
  if (ts.isClassDeclaration(node)) return declare(node, lower(node));
  if (ts.isEnumDeclaration(node)) return declare(node, enumOf(node));
  if (ts.isExportAssignment(node)) return declare(node, lower(node.expression));
  if (ts.isModuleDeclaration(node)) return declare(node, OPAQUE_IR);
  if (ts.isWithStatement(node)) return OPAQUE_IR;
  if (ts.isIterationStatement(node, false))
    return loopOf(node, labelled(node.parent, 'continue', inner(node.statement)));
  if (ts.isLabeledStatement(node)) return labelled(node, 'break', inner(node.statement));
  if (ts.isBreakOrContinueStatement(node)) return jumpOf(node);
  if (ts.isSwitchStatement(node)) {
    const cases = node.caseBlock.clauses.map((clause) => ({
      node: clause,
      test: ts.isCaseClause(clause) ? lower(clause.expression) : undefined,
      body: lowerBlock(clause.statements, depth + 1),
    }));
    return { is: 'switch', of: lower(node.expression), cases };
  }
  if (!ts.isTryStatement(node)) return UNKNOWN_IR;
  const { tryBlock, catchClause, finallyBlock } = node;
  const handler = catchClause && {
    target: catchClause.variableDeclaration && targetOf(catchClause.variableDeclaration.name),
    body: inner(catchClause.block),
    rethrows: rethrowing(catchClause.block),
  };
  return { is: 'try', body: inner(tryBlock), handler, last: finallyBlock && inner(finallyBlock) };
}

/** Labels inside each other that have exits of their own. */
const DEEPEST_LABEL = 10;

function exitOf(label: ts.LabeledStatement, how: 'break' | 'continue'): number | undefined {
  let depth = 0;
  for (let outer = label.parent; outer; outer = outer.parent) if (ts.isLabeledStatement(outer)) depth += 1;
  return depth < DEEPEST_LABEL ? Exit.Label << (depth * 2 + Number(how === 'continue')) : undefined;
}

function labelled(label: ts.Node, how: 'break' | 'continue', body: Ir): Ir {
  if (!ts.isLabeledStatement(label)) return body;
  const exit = exitOf(label, how);
  if (exit === undefined) return OPAQUE_IR;
  const inner: Ir = { is: 'labelled', exit, body };
  return how === 'continue' ? labelled(label.parent, how, inner) : inner;
}

function jumpOf(node: ts.BreakOrContinueStatement): Ir {
  const breaks = ts.isBreakStatement(node);
  if (!node.label) return { is: 'jump', exit: breaks ? Exit.Break : Exit.Continue };
  const isTarget = (outer: ts.Node): outer is ts.LabeledStatement =>
    ts.isLabeledStatement(outer) && outer.label.text === node.label?.text;
  const label = ts.findAncestor(node, isTarget);
  const exit = label && exitOf(label, breaks ? 'break' : 'continue');
  return exit ? { is: 'jump', exit } : OPAQUE_IR;
}

function loopOf(node: ts.IterationStatement, body: Ir): Ir {
  if (ts.isWhileStatement(node)) return { is: 'repeat', test: lower(node.expression), body };
  if (ts.isDoStatement(node)) return { is: 'repeat', test: lower(node.expression), body, startsWithBody: true };
  if (ts.isForStatement(node)) {
    const { initializer, condition, incrementor } = node;
    const start = !initializer
      ? []
      : ts.isVariableDeclarationList(initializer)
        ? [variablesOf(initializer)]
        : [lower(initializer)];
    const loop: Ir = {
      is: 'repeat',
      test: condition && lower(condition),
      body,
      next: incrementor && lower(incrementor),
    };
    return { is: 'block', steps: [...start, loop], names: initializer ? blockScopedIn(initializer) : [] };
  }
  const { initializer, expression } = node as ts.ForInOrOfStatement;
  const written = ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name : initializer;
  const target: Target | undefined = written && targetOf(written);
  const declares = ts.isVariableDeclarationList(initializer) && !isHoisted(initializer);
  const [keys, awaits] = [ts.isForInStatement(node), ts.isForOfStatement(node) && node.awaitModifier !== undefined];
  return { is: 'each', node: expression, of: lower(expression), target, declares, keys, awaits, body };
}
