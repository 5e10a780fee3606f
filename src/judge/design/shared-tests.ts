import ts from '#typescript';
import { isMethod } from '../../compare/members';
import { awaitedTypeOf } from '../../compare/types';
import type { Model } from '../../link/model';
import type { Project } from '../../program/project';
import { accessOn, calledName, calledPath, callOf, contains, outermost, unwrap, walk } from '../../syntax/expressions';
import { FileTracer } from '../../trace/file-tracer';
import { symbolOf } from '../../trace/symbols';
import { realTypes } from '../../trace/values';
import { referencesTo } from '../elsewhere';
import type { HandRolled } from './hand-rolled';

const MOST_HOLDERS = 50;
const MOST_FACTORIES = 20;

function tracerAt(project: Project, node: ts.Node): FileTracer {
  const file = node.getSourceFile();
  return project.memo('tracer', file, () => new FileTracer(project, file));
}

/** Whether some code defines tests or asserts. */
function holdsTests(project: Project, code: ts.Node): boolean {
  return project.memo('holds tests', code, () => {
    let found = false;
    walk(code, (node) => {
      const does = !found && ts.isCallExpression(node) ? tracerAt(project, code).meaningOf(node)?.does : undefined;
      found ||= does === 'define' || does === 'expect' || does === 'assert' || does === 'assert-equal';
      return !found;
    });
    return found;
  });
}

/** The declaration of the shared suite that a call runs, if it runs one. */
function suiteRunBy({ checker, project }: Model, call: ts.CallExpression): ts.Declaration | undefined {
  const named = symbolOf(checker, unwrap(call.expression));
  const suite = (named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named)
    ?.valueDeclaration;
  const isOwn = suite && project.sideOf(suite.getSourceFile()) !== 'third-party';
  const body = isOwn && (ts.isVariableDeclaration(suite) ? suite.initializer && unwrap(suite.initializer) : suite);
  return body && (ts.isFunctionLike(body) || ts.isCallExpression(body)) && holdsTests(project, body)
    ? suite
    : undefined;
}

/** Whether a list or an object is the table of `describe.each`, or of a loop that runs tests. */
function isTableOfTests(model: Model, table: ts.Node, isNamed = false): boolean {
  const { parent } = outermost(table);
  if (ts.isForOfStatement(parent)) return true;
  if (ts.isCallExpression(parent)) {
    const isListed = ['Object.entries', 'Object.values'].includes(calledPath(parent) ?? '');
    return isListed ? isTableOfTests(model, parent, isNamed) : ['each', 'for'].includes(calledName(parent) ?? '');
  }
  const loop = callOf(accessOn(table) ?? table);
  if (loop) return calledName(loop) === 'forEach' && loop.arguments.some((body) => holdsTests(model.project, body));
  const names = ts.isVariableDeclaration(parent) && !isNamed ? referencesTo(model.project, parent) : [];
  return names.some((name) => isTableOfTests(model, name, true));
}

/** What else is put through the suites that a mention of the double is: the rows of a table, or another run's arguments. */
function fellowSubjects(model: Model, mention: ts.Node): ts.Node[] {
  const fellows: ts.Node[] = [];
  for (let node = mention; node.parent; node = node.parent) {
    const { parent } = node;
    const isList = ts.isArrayLiteralExpression(parent);
    if ((isList || ts.isObjectLiteralExpression(parent)) && isTableOfTests(model, parent))
      fellows.push(...[...(isList ? parent.elements : parent.properties)].filter((row) => row !== node));
    const suite = ts.isCallExpression(parent) && parent.expression !== node ? suiteRunBy(model, parent) : undefined;
    for (const run of suite ? referencesTo(model.project, suite).map(callOf) : [])
      if (run && run !== parent) fellows.push(...run.arguments);
  }
  return fellows;
}

/** Whether a subject is, or makes, something of production code that has the role's methods. */
function isRealImplementation({ checker, project }: Model, subject: ts.Node, original: ts.Type): boolean {
  const tracer = tracerAt(project, subject);
  const methods = original.getProperties().filter((each) => isMethod(each) && !(each.flags & ts.SymbolFlags.Optional));
  const plays = (type: ts.Type): boolean => methods.every(({ name }) => checker.getPropertyOfType(type, name));
  const made = (type: ts.Type): ts.Type[] =>
    [...type.getConstructSignatures(), ...type.getCallSignatures()].map(
      (each) => awaitedTypeOf(checker, each.getReturnType()) ?? type,
    );
  const roots = new Set([subject]);
  let found = false;
  for (const root of roots) {
    walk(root, (node) => {
      if (found || !ts.isIdentifier(node)) return !found && !ts.isTypeNode(node);
      const values = tracer.valuesOf(node);
      for (const value of values) if (value.kind === 'function' && roots.size < MOST_FACTORIES) roots.add(value.node);
      found =
        values.every(({ kind }) => kind === 'real') &&
        realTypes(values.filter((value) => value.kind === 'real' && !value.claimed)).some(
          (type) => plays(type) || made(type).some(plays),
        );
    });
  }
  return found;
}

/** Whether one suite, in any file, runs against both the double and a real implementation of its role. */
export function hasSharedTest(model: Model, { double, original }: HandRolled): boolean {
  // The double itself, the variable or function that holds it, and so on outwards.
  const mentions = new Set<ts.Node>([double.node]);
  const holders = new Set<ts.Node>();
  for (const mention of mentions) {
    if (fellowSubjects(model, mention).some((subject) => isRealImplementation(model, subject, original))) return true;
    const holder = ts.findAncestor(
      mention,
      (node) => ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node),
    );
    if (!holder || holders.has(holder) || holders.add(holder).size > MOST_HOLDERS) continue;
    for (const each of referencesTo(model.project, holder)) if (!contains(holder, each)) mentions.add(each);
  }
  return false;
}
