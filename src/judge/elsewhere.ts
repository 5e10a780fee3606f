import path from 'node:path';
import ts from '#typescript';
import type { Project } from '../program/project';
import { exportsAnything, projectIndex, type ExportUser } from '../program/project-index';
import type { Role } from '../recognise/roles';
import { Model } from '../link/model';
import { isAccess, isAssignment, lineOf, unwrap, writtenName } from '../syntax/expressions';
import { mayHold, occurrences } from '../syntax/file-index';
import { hasModifier, plainName } from '../syntax/functions';
import { symbolOf } from '../trace/symbols';

function topLevelStatement(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (outer) => outer.parent !== undefined && ts.isSourceFile(outer.parent)) ?? node;
}

function namesDeclaredBy(statement: ts.Node): string[] {
  const namesIn = (name: ts.BindingName): string[] =>
    ts.isIdentifier(name) ? [name.text] : name.elements.flatMap((each) => ('name' in each ? namesIn(each.name) : []));
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => namesIn(name));
  return (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) && statement.name
    ? [statement.name.text]
    : [];
}

/** The names under which other files may take what a statement holds. */
function namesExportedBy(statement: ts.Node): string[] {
  if (ts.isExportAssignment(statement) || hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) return ['default'];
  // CommonJS is taken to export a variable under its own name, as well as under any that is assigned.
  const assigned = ts.isExpressionStatement(statement) && isAssignment(statement.expression) && statement.expression;
  if (assigned && isAccess(assigned.left)) {
    const value = unwrap(assigned.right);
    const keys = ts.isObjectLiteralExpression(value) ? value.properties.map(plainName) : [];
    return [writtenName(assigned.left), ...keys].filter((name) => name !== undefined);
  }
  const declared = namesDeclaredBy(statement);
  const renamed = declared
    .flatMap((name) => occurrences(statement.getSourceFile(), name))
    .flatMap(({ parent }) => (ts.isExportSpecifier(parent) ? parent.name.text : []));
  return [...new Set([...declared, ...renamed])];
}

function importsOf(project: Project, statement: ts.Node): ExportUser[] {
  const home = statement.getSourceFile();
  const names = exportsAnything(home) ? namesExportedBy(statement) : [];
  return names.flatMap((name) => projectIndex(project).usersOf(home, name));
}

/** Where a variable, function or class is named: in its own file, and in those that import it. */
export function referencesTo(project: Project, declaration: ts.Declaration): ts.Node[] {
  const own = occurrences(declaration.getSourceFile(), plainName(declaration) ?? '').filter(
    (word) => word.parent !== declaration && symbolOf(project.checker, word)?.valueDeclaration === declaration,
  );
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  const users = ts.isSourceFile(statement.parent) ? importsOf(project, statement) : [];
  return [...own, ...users.flatMap(({ references }) => references)];
}

/** The test files that name what a helper's statement declares, directly or through other helpers. */
function filesReaching(project: Project, start: ts.Node): ts.SourceFile[] {
  const statements = new Set([start]);
  for (const statement of statements) {
    const home = statement.getSourceFile();
    const mentions = [
      ...(exportsAnything(home) ? namesDeclaredBy(statement) : []).flatMap((name) => occurrences(home, name)),
      ...importsOf(project, statement).flatMap(({ file, references }) =>
        project.sideOf(file) === 'test' ? references : [],
      ),
    ];
    for (const mention of mentions) statements.add(topLevelStatement(mention));
  }
  return [...new Set([...statements].map((statement) => statement.getSourceFile()))];
}

/** The models of the other files that may give a role to, or make use of, a value in a helper file; of those that hold some text. */
export function* modelsReaching(model: Model, node: ts.Node, text = ''): Generator<Model> {
  const { project } = model;
  const statement = topLevelStatement(node);
  for (const file of project.memo('reaching', statement, () => filesReaching(project, statement))) {
    if (file !== model.file && mayHold(file, text)) yield project.memo('model', file, () => new Model(project, file));
  }
}

/** Whether production code imports the helper that a node is part of, and so may give it roles that no test shows. */
export function servesProduction({ project }: Model, node: ts.Node): boolean {
  const home = node.getSourceFile();
  const names = exportsAnything(home) ? namesExportedBy(topLevelStatement(node)) : [];
  return names.some((name) => projectIndex(project).isUsedByProduction(home, name));
}

export interface Place {
  /** A node of the linted file. */
  at: ts.Node;
  /** For the message: empty, or where in a helper the mistake is written. */
  origin: string;
}

/**
 * Where the linted file reports a mistake: at the mistake, or at the link if the mistake lies in a helper. Nowhere if a
 * helper makes the link, since linting that helper reports it.
 */
export function placeOf(model: Model, node: ts.Node, roles: readonly Role[]): Place | undefined {
  if (model.owns(node)) return { at: node, origin: '' };
  const [first] = roles;
  if (!first || roles.some(({ site }) => !model.owns(site))) return undefined;
  return { at: first.site, origin: ` It is written in ${describePlace(model, node)}.` };
}

export function describePlace({ project }: Model, node: ts.Node): string {
  return `${path.relative(project.options.cwd, node.getSourceFile().fileName).replaceAll('\\', '/')}:${lineOf(node)}`;
}
