import path from 'node:path';
import ts from '#typescript';
import { isImportedByProduction } from '../program/production-imports';
import type { Project } from '../program/project';
import type { Role } from '../recognise/roles';
import { Model } from '../link/model';
import { lineOf } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';

function topLevelStatement(node: ts.Node): ts.Node {
  return ts.findAncestor(node, (outer) => outer.parent !== undefined && ts.isSourceFile(outer.parent)) ?? node;
}

function namesDeclaredBy(statement: ts.Node): string[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.map(({ name }) => name.getText());
  return (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement)) && statement.name
    ? [statement.name.text]
    : [];
}

export function exportsAnything(project: Project, file: ts.SourceFile): boolean {
  return project.memo('exports anything', file, () => /^[ \t]*(export\b|(module\.)?exports\b)/m.test(file.text));
}

/** The test files that name what a helper's statement declares, directly or through other helpers. */
function filesReaching(project: Project, start: ts.Node): ts.SourceFile[] {
  const files = new Set<ts.SourceFile>();
  const statements = new Set([start]);
  for (const statement of statements) {
    const home = statement.getSourceFile();
    files.add(home);
    if (!exportsAnything(project, home)) continue;
    for (const name of namesDeclaredBy(statement)) {
      for (const file of project.files('test')) {
        const words = occurrences(file, name);
        const isImported = words.some(
          ({ parent }) =>
            !ts.isVariableDeclaration(parent) && /Import|Binding|PropertyAccess/.test(ts.SyntaxKind[parent.kind]),
        );
        if (file === home || isImported) for (const word of words) statements.add(topLevelStatement(word));
      }
    }
  }
  return [...files];
}

/** The models of the other files that may give a role to, or make use of, a value in a helper file; of those that hold some text. */
export function* modelsReaching(model: Model, node: ts.Node, text = ''): Generator<Model> {
  const { project } = model;
  const statement = topLevelStatement(node);
  for (const file of project.memo('reaching', statement, () => filesReaching(project, statement))) {
    if (file !== model.file && file.text.includes(text))
      yield project.memo('model', file, () => new Model(project, file));
  }
}

/** Whether production code imports the helper that a node is part of, and so may give it roles that no test shows. */
export function servesProduction({ project }: Model, node: ts.Node): boolean {
  const home = node.getSourceFile();
  return (
    exportsAnything(project, home) &&
    namesDeclaredBy(topLevelStatement(node)).some((name) => isImportedByProduction(project, home, name))
  );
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
