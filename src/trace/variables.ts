import ts from '#typescript';
import { apiMember, globalApis, meaningOf, typeApis } from '../libraries';
import { accessOn, assignmentTo, calledName, callTaking, contains, outermost, unwrap } from '../syntax/expressions';
import { assignedNames, indexOf, occurrences } from '../syntax/file-index';
import {
  declaredName,
  isFunctionNode,
  plainName,
  realParameters,
  returnedExpressions,
  type FunctionNode,
} from '../syntax/functions';
import { contextOfFixture } from './fixtures';
import { traceAlias, traceImportMeta, traceModule } from './imports';
import { claimedTypes, originalsOfType } from './originals';
import { givenToThen } from './promise-chains';
import { reachingWrites } from './reaching-writes';
import type { Tracer } from './tracer';
import { real, UNKNOWN, type Value } from './values';
import { libraryTypeName, mentionsMockType } from './wrapper-types';

function isAmbient(declaration: ts.Node): boolean {
  const flags = ts.getCombinedModifierFlags(declaration as ts.Declaration);
  return declaration.getSourceFile().isDeclarationFile || (flags & ts.ModifierFlags.Ambient) !== 0;
}

export function traceIdentifier(tracer: Tracer, name: ts.Identifier): readonly Value[] {
  if (name.text === 'undefined') return [{ kind: 'primitive', node: name, type: 'undefined' }];
  const symbol = tracer.symbolOf(name);
  const declarations = symbol?.getDeclarations() ?? [];
  if (isCommonJsVariable(name, declarations)) return [UNKNOWN];
  const global = globalApis.get(name.text);
  // In JavaScript, `jest.x = …` is itself taken for a declaration.
  if (global && declarations.every((node) => isAmbient(node) || ts.isIdentifier(node))) return [global];
  return symbol ? traceSymbol(tracer, symbol, name) : [UNKNOWN];
}

/** The compiler gives `module` and `exports` the type of whatever the file exports. Writing to them stubs nothing. */
function isCommonJsVariable({ text }: ts.Identifier, declarations: readonly ts.Declaration[]): boolean {
  const isLocal = (node: ts.Declaration): boolean =>
    ts.getNameOfDeclaration(node)?.parent === node && !isAmbient(node) && !ts.isExpression(node);
  return (text === 'module' || text === 'exports') && !declarations.some(isLocal);
}

export function traceSymbol(tracer: Tracer, symbol: ts.Symbol, use?: ts.Node): readonly Value[] {
  const declaration = symbol.valueDeclaration ?? symbol.getDeclarations()?.[0];
  if (!declaration)
    return [symbol.name === 'globalThis' ? real(() => [tracer.checker.getTypeOfSymbol(symbol)]) : UNKNOWN];
  if (use && ts.isVariableDeclaration(declaration) && tracer.isTestCode(declaration)) {
    const writes = writesTo(tracer, symbol, declaration);
    const reaching = writes.length > 1 ? reachingWrites(tracer, writes, use) : writes;
    if (reaching !== writes) return traceVariable(tracer, declaration, reaching);
  }
  return tracer.remember(symbol, () => traceDeclaration(tracer, symbol, declaration));
}

function traceDeclaration(tracer: Tracer, symbol: ts.Symbol, declaration: ts.Declaration): readonly Value[] {
  const { checker } = tracer;
  const isLocal = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  if (symbol.flags & ts.SymbolFlags.Alias && !isLocal) return traceAlias(tracer, symbol, declaration);
  if (!tracer.isTestCode(declaration)) return [real(() => originalsOfType(checker, checker.getTypeOfSymbol(symbol)))];
  if (ts.isSourceFile(declaration)) return [{ kind: 'helper-module', symbol }];
  const statement = ts.findAncestor(declaration, (node) => ts.isSourceFile(node.parent));
  if (statement && statement.parent !== tracer.file) tracer.helperStatements.add(statement);

  if (ts.isVariableDeclaration(declaration))
    return traceVariable(tracer, declaration, writesTo(tracer, symbol, declaration));
  if (ts.isBindingElement(declaration)) return traceBinding(tracer, declaration);
  if (ts.isParameter(declaration)) return traceParameter(tracer, declaration);
  if (isFunctionNode(declaration)) {
    return tracer.valuesOf(symbol.getDeclarations()?.find((node) => isFunctionNode(node) && node.body) ?? declaration);
  }
  if (ts.isClassLike(declaration)) return tracer.valuesOf(declaration);
  if (ts.isExportAssignment(declaration)) return tracer.valuesOf(declaration.expression);
  if (ts.isPropertyAssignment(declaration)) return tracer.valuesOf(declaration.initializer);
  if (ts.isShorthandPropertyAssignment(declaration)) return tracer.valuesOf(declaration.name);
  const assigned = assignmentTo(declaration)?.right;
  return assigned ? tracer.valuesOf(assigned) : [real(() => originalsOfType(checker, checker.getTypeOfSymbol(symbol)))];
}

/** The declaration, if it gives a value, and each name that is assigned to. */
function writesTo(tracer: Tracer, symbol: ts.Symbol, declaration: ts.VariableDeclaration): readonly ts.Node[] {
  let writes = tracer.variableWrites.get(declaration);
  if (writes) return writes;
  const isConstant = (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
  const name = plainName(declaration) ?? '';
  const assignments = isConstant ? [] : (indexOf(declaration.getSourceFile()).variableWrites.get(name) ?? []);
  const isBlockScoped = (declaration.parent.flags & ts.NodeFlags.BlockScoped) !== 0;
  const scope = declaration.parent.parent.parent;
  const targets = assignments
    .filter((assignment) => !isBlockScoped || contains(scope, assignment))
    .flatMap(({ left }) => assignedNames(unwrap(left)))
    .filter((target) => target.text === name)
    .filter((target) => (tracer.symbolOf(target) ?? symbol).valueDeclaration === declaration);
  writes = declaration.initializer ? [declaration, ...targets] : targets;
  tracer.variableWrites.set(declaration, writes);
  return writes;
}

function traceVariable(
  tracer: Tracer,
  declaration: ts.VariableDeclaration,
  writes: readonly ts.Node[],
): readonly Value[] {
  const loop = declaration.parent.parent;
  if (ts.isForOfStatement(loop)) return tracer.elementValues(tracer.valuesOf(loop.expression));
  const written = writes.flatMap((write) =>
    write === declaration && declaration.initializer
      ? tracer.valuesOf(declaration.initializer)
      : traceTarget(tracer, write),
  );
  return [
    ...(written.length > 0 ? written : [apiByType(tracer, declaration.type) ?? UNKNOWN]),
    ...declaredAs(tracer, declaration),
  ];
}

function declaredAs(tracer: Tracer, declaration: ts.VariableDeclaration | ts.ParameterDeclaration): readonly Value[] {
  const { type } = declaration;
  return type ? tracer.remember(type, () => tracer.claim(type)) : [];
}

/** What an assignment gives to one of its targets, which may lie inside a destructuring pattern. */
function traceTarget(tracer: Tracer, target: ts.Node): readonly Value[] {
  const assignment = assignmentTo(target);
  if (assignment)
    return tracer.valuesOf(assignment.operatorToken.kind === ts.SyntaxKind.EqualsToken ? assignment.right : assignment);
  const { parent } = target;
  if (ts.isArrayLiteralExpression(parent)) {
    return tracer.elementValues(traceTarget(tracer, parent), parent.elements.indexOf(target as ts.Expression));
  }
  const isProperty = ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent);
  const name = isProperty ? tracer.members.nameOf(parent.name) : undefined;
  return name === undefined ? [UNKNOWN] : tracer.memberValues(traceTarget(tracer, parent.parent), name);
}

/** What a destructuring pattern takes apart. */
export function tracePattern(tracer: Tracer, pattern: ts.BindingPattern): readonly Value[] {
  const holder = pattern.parent;
  return tracer.remember(pattern, () => {
    if (ts.isBindingElement(holder)) return traceBinding(tracer, holder);
    if (ts.isParameter(holder)) return traceParameter(tracer, holder);
    return traceVariable(tracer, holder, holder.initializer ? [holder] : []);
  });
}

function traceBinding(tracer: Tracer, element: ts.BindingElement): readonly Value[] {
  if (element.dotDotDotToken) return [UNKNOWN];
  const pattern = element.parent;
  const whole = tracePattern(tracer, pattern);
  const fallback = element.initializer ? tracer.valuesOf(element.initializer) : [];
  if (ts.isArrayBindingPattern(pattern))
    return [...tracer.elementValues(whole, pattern.elements.indexOf(element)), ...fallback];
  const name = tracer.members.nameOf(element.propertyName ?? element.name);
  const source = pattern.parent.initializer;
  if (source && ts.isMetaProperty(unwrap(source))) return traceImportMeta(name);
  return name === undefined ? [UNKNOWN] : [...tracer.memberValues(whole, name), ...fallback];
}

function apiByType({ checker }: Tracer, type: ts.TypeNode | undefined): Value | undefined {
  return type && typeApis.get(libraryTypeName(checker, type) ?? '');
}

export function traceParameter(tracer: Tracer, parameter: ts.ParameterDeclaration): readonly Value[] {
  const owner = parameter.parent;
  if (!isFunctionNode(owner) || parameter.dotDotDotToken) return [tracer.typed(parameter)];
  const index = realParameters(owner).indexOf(parameter);
  const given = givenByTable(tracer, owner, index) ?? (index === 0 ? givenByFramework(tracer, owner) : undefined);
  if (given) return given;
  const passed = callsTo(tracer, owner).flatMap(({ arguments: list = [] }) => {
    if (list.slice(0, index + 1).some(ts.isSpreadElement)) return [UNKNOWN];
    return list[index] ? tracer.valuesOf(list[index]) : [];
  });
  if (parameter.initializer) passed.push(...tracer.valuesOf(parameter.initializer));
  if (passed.length > 0) return [...passed, ...declaredAs(tracer, parameter)];
  const isBag =
    parameter.type &&
    claimedTypes(tracer, parameter.type).length === 0 &&
    !mentionsMockType(tracer.checker, parameter.type);
  // A bag of options that the test declares may hold real things.
  if (!parameter.type || isBag) return [apiByType(tracer, parameter.type) ?? tracer.typed(parameter)];
  return [apiByType(tracer, parameter.type) ?? UNKNOWN, ...declaredAs(tracer, parameter)];
}

/** What `it.each(rows)` passes to its callback: each row, or its cells if it is a list. */
function givenByTable(tracer: Tracer, callback: FunctionNode, index: number): readonly Value[] | undefined {
  const each = callTaking(callback)?.expression;
  const table = each && ts.isCallExpression(each) && calledName(each) === 'each' ? each.arguments[0] : undefined;
  const rows = table ? tracer.elementValues(tracer.valuesOf(table)) : [];
  if (rows.length === 0 || rows.some(({ kind }) => kind === 'real')) return undefined;
  return rows.flatMap((row) =>
    row.kind === 'array' ? tracer.elementValues([row], index) : index === 0 ? [row] : [UNKNOWN],
  );
}

/** The first argument of a callback: a test's context, a factory's `importOriginal`, or an element of a list. */
function givenByFramework(tracer: Tracer, callback: FunctionNode): readonly Value[] | undefined {
  const context = contextOfFixture(tracer, callback);
  if (context) return [context];
  const call = callTaking(callback);
  if (!call || !ts.isCallExpression(call)) return undefined;
  const api = tracer.apiOf(call.expression);
  const meaning = api && meaningOf(api);
  if (api && meaning?.does === 'define' && meaning.what !== 'suite' && meaning.what !== 'shared-suite') {
    if (meaning.context) return [apiMember({ ...api, path: '' }, meaning.context)];
    return api.path.endsWith('.each') ? undefined : [{ ...api, path: '' }];
  }
  if (api && meaning?.does === 'provide' && meaning.context) return [{ ...api, path: meaning.context }];
  const callee = unwrap(call.expression);
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  if (callee.name.text !== 'forEach' && callee.name.text !== 'map') return givenToThen(tracer, call);
  const lists = tracer.valuesOf(callee.expression);
  return lists.some((list) => list.kind === 'array') ? tracer.elementValues(lists) : undefined;
}

/** The calls of a test function in its own file and in the file being linted. */
export function callsTo(tracer: Tracer, callee: FunctionNode): (ts.CallExpression | ts.NewExpression)[] {
  const target = ts.isConstructorDeclaration(callee) ? callee.parent : callee;
  const name = ts.isMethodDeclaration(target) ? plainName(target) : declaredName(target)?.text;
  if (name === undefined) return [];
  return [...new Set([callee.getSourceFile(), tracer.file])]
    .flatMap((file) => occurrences(file, name))
    .flatMap((word) => {
      const reference = outermost(ts.isPropertyAccessExpression(word.parent) && !accessOn(word) ? word.parent : word);
      const call = reference.parent;
      if (!(ts.isCallExpression(call) || ts.isNewExpression(call)) || call.expression !== reference) return [];
      return tracer.valuesOf(reference).some((value) => 'node' in value && value.node === target) ? [call] : [];
    });
}

/** The argument that a helper such as `asMock(fn)` hands straight back. */
export function returnedArgument(
  tracer: Tracer,
  helper: FunctionNode,
  call: ts.CallExpression,
): ts.Expression | undefined {
  const [returned, other] = returnedExpressions(helper).map(unwrap);
  if (!returned || other || !ts.isIdentifier(returned)) return undefined;
  const declaration = tracer.symbolOf(returned)?.valueDeclaration;
  const index = realParameters(helper).findIndex((parameter) => parameter === declaration);
  return call.arguments[index] ?? realParameters(helper)[index]?.initializer;
}

/** `importOriginal()` in a factory gives the module that is being mocked. */
export function originalModule(tracer: Tracer, callee: ts.Expression): readonly Value[] | undefined {
  const parameter = ts.isIdentifier(callee) ? tracer.symbolOf(callee)?.valueDeclaration : undefined;
  const call = parameter && ts.isParameter(parameter) ? callTaking(parameter.parent) : undefined;
  if (!call || !ts.isCallExpression(call) || tracer.meaningOf(call)?.does !== 'mock-module') return undefined;
  const path = call.arguments[0] && unwrap(call.arguments[0]);
  return traceModule(tracer, path && ts.isCallExpression(path) ? path.arguments[0] : path);
}
