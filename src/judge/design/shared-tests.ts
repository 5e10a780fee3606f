import ts from '#typescript';
import { isMethod } from '../../compare/members';
import type { Model } from '../../link/model';
import type { Project } from '../../program/project';
import { FileTracer } from '../../trace/file-tracer';
import { realTypes } from '../../trace/values';
import { symbolOf } from '../../trace/symbols';
import { accessOn, callOf, contains, outermost, unwrap, walk } from '../../syntax/expressions';
import { indexOf, occurrences } from '../../syntax/file-index';
import { declaredName } from '../../syntax/functions';
import { exportsAnything } from '../elsewhere';
import type { HandRolled } from './hand-rolled';
import { awaitedTypeOf } from '../../compare/types';

/** The things that one suite is run against: the arguments of each of its calls, or the rows of its table. */
type Subjects = readonly ts.Node[];

const DEFINES_TESTS = /(?<![.\w])(it|test|specify|expect|assert)[.(]/;

/** The declaration of the shared suite that a call runs, if it runs one. */
function suiteRunBy({ checker, project }: Model, call: ts.CallExpression): ts.Node | undefined {
  const callee = unwrap(call.expression);
  const isOfHelper =
    ts.isPropertyAccessExpression(callee) &&
    ts.isIdentifier(callee.expression) &&
    (symbolOf(checker, callee.expression)?.getDeclarations() ?? []).some(ts.isNamespaceImport);
  const name = isOfHelper ? callee.name : callee;
  const named =
    ts.isIdentifier(name) && !/^(describe|it|test|expect|before\w*|after\w*)$/.test(name.text)
      ? symbolOf(checker, name)
      : undefined;
  const declaration = (named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named)
    ?.valueDeclaration;
  if (!declaration || project.sideOf(declaration.getSourceFile()) === 'third-party') return undefined;
  return project.memo('is a suite', declaration, () => isSuite(project, declaration)) ? declaration : undefined;
}

function isSuite(project: Project, declaration: ts.Declaration): boolean {
  const body = ts.isVariableDeclaration(declaration)
    ? declaration.initializer && unwrap(declaration.initializer)
    : declaration;
  if (body && ts.isCallExpression(body)) {
    const meaning = new FileTracer(project, body.getSourceFile()).meaningOf(body);
    return meaning?.does === 'define' && meaning.what === 'shared-suite';
  }
  return body !== undefined && ts.isFunctionLike(body) && DEFINES_TESTS.test(body.getText());
}

/** Whether a list or an object is the table of `describe.each`, or of a loop that defines tests. */
function isTableOfTests(table: ts.Node, depth = 0): boolean {
  const { parent } = outermost(table);
  if (ts.isForOfStatement(parent))
    return DEFINES_TESTS.test(parent.statement.getText()) || parent.statement.getText().includes('(');
  if (ts.isCallExpression(parent)) {
    const callee = parent.expression.getText();
    return /\.(each|for)$/.test(callee) || (/^Object\.(entries|values)$/.test(callee) && isTableOfTests(parent, depth));
  }
  const access = accessOn(table);
  if (access)
    return (
      /\.forEach$/.test(access.getText().slice(-8)) && DEFINES_TESTS.test(callOf(access)?.arguments[0]?.getText() ?? '')
    );
  if (!ts.isVariableDeclaration(parent) || depth > 0) return false;
  return occurrences(table.getSourceFile(), parent.name.getText()).some(
    (word) => word !== parent.name && isTableOfTests(word, 1),
  );
}

/** What else is put through the suites that a mention of the double is put through. */
function fellowSubjects(model: Model, mention: ts.Node): Subjects {
  const fellows: ts.Node[] = [];
  for (let node = mention; node.parent; node = node.parent) {
    const { parent } = node;
    if ((ts.isArrayLiteralExpression(parent) || ts.isObjectLiteralExpression(parent)) && isTableOfTests(parent)) {
      const rows: readonly ts.Node[] = ts.isArrayLiteralExpression(parent) ? parent.elements : parent.properties;
      fellows.push(...rows.filter((row) => row !== node));
    }
    const suite = ts.isCallExpression(parent) && parent.expression !== node ? suiteRunBy(model, parent) : undefined;
    if (!suite) continue;
    const name = ts.getNameOfDeclaration(suite as ts.Declaration)?.getText() ?? '';
    const files = [model.file, ...model.project.files('test')].filter((file) => occurrences(file, name).length > 0);
    const sites = [...new Set(files)].flatMap((file) => [...indexOf(file).sites.values()].flat());
    const runs = sites.filter(
      (site): site is ts.CallExpression => ts.isCallExpression(site) && site !== parent && site.arguments.length > 0,
    );
    fellows.push(...runs.filter((run) => suiteRunBy(model, run) === suite).flatMap((run) => [...run.arguments]));
  }
  return fellows;
}

/** Whether a subject is, or makes, something of production code that has the role's methods. */
function isRealImplementation({ checker, project }: Model, subject: ts.Node, original: ts.Type): boolean {
  const tracer = new FileTracer(project, subject.getSourceFile());
  const methods = checker
    .getPropertiesOfType(original)
    .filter((member) => isMethod(member) && !(member.flags & ts.SymbolFlags.Optional));
  const plays = (type: ts.Type): boolean => methods.every(({ name }) => checker.getPropertyOfType(type, name));
  const made = (type: ts.Type): ts.Type[] =>
    [...type.getConstructSignatures(), ...type.getCallSignatures()].map(
      (each) => awaitedTypeOf(checker, each.getReturnType()) ?? type,
    );
  const pending = new Set([subject]);
  for (const root of pending) {
    let found = false;
    walk(root, (node) => {
      if (found || ts.isTypeNode(node)) return false;
      if (!ts.isIdentifier(node)) return true;
      const values = tracer.valuesOf(node);
      for (const value of values) if (value.kind === 'function' && pending.size < 20) pending.add(value.node);
      if (values.some(({ kind }) => kind !== 'real')) return false;
      found = realTypes(values.filter((value) => value.kind === 'real' && !value.claimed)).some(
        (type) => plays(type) || made(type).some(plays),
      );
      return false;
    });
    if (found) return true;
  }
  return false;
}

/** The places that name the double: itself, the variable or function that holds it, and so on outwards. */
function mentionsOf({ project, checker, file }: Model, double: ts.Node): ts.Node[] {
  const mentions = new Set([double]);
  const named = new Set<ts.Node>();
  for (const mention of mentions) {
    const holder = ts.findAncestor(
      mention,
      (node) => ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node),
    );
    const name = holder && (ts.isVariableDeclaration(holder) ? holder.name : declaredName(holder));
    if (!name || named.has(name) || named.size > 50) continue;
    named.add(name);
    const home = name.getSourceFile();
    const scope = ts.findAncestor(holder, (node) => ts.isBlock(node) || ts.isSourceFile(node)) ?? home;
    const others = scope === home && exportsAnything(project, home) ? [file, ...project.files('test')] : [];
    for (const each of new Set([home, ...others])) {
      for (const word of occurrences(each, name.getText())) {
        const isInScope: boolean =
          each !== home || (scope.pos <= word.pos && word.end <= scope.end && !contains(holder, word));
        const isMemberName = each === home && ts.isPropertyAccessExpression(word.parent) && word.parent.name === word;
        const symbol: ts.Symbol | undefined =
          isInScope && !isMemberName && ts.isIdentifier(word) ? symbolOf(checker, word) : undefined;
        const target: ts.Symbol | undefined =
          symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
        if (target?.valueDeclaration === holder) mentions.add(word);
      }
    }
  }
  return [...mentions];
}

/** Whether one suite, in any file, runs against both the double and a real implementation of its role. */
export function hasSharedTest(model: Model, { double, original }: HandRolled): boolean {
  return mentionsOf(model, double.node).some((mention) =>
    fellowSubjects(model, mention).some((subject) => isRealImplementation(model, subject, original)),
  );
}
