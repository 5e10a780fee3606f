import ts from '#typescript';
import { accessOn, outermost, unwrap, writtenName } from '../../syntax/expressions';
import { append, occurrences } from '../../syntax/file-index';
import { hasModifier } from '../../syntax/functions';
import { perNode } from '../../syntax/memo';
import { linksOf, WHOLE_MODULE, type Binding } from '../imports/import-bindings';
import { allUsesIn } from '../imports/import-uses';
import type { Import } from './import-table';
import { memberReferenceAt } from './member-references';

/** A file that takes an export, directly or through barrels. */
export interface ExportUser {
  readonly file: ts.SourceFile;
  /** Where it may read the export: variables, members of the module's object, or that object where it is handed on. */
  readonly references: readonly ts.Node[];
  /** Whether it names the export. If not, it only hands on the whole module. */
  readonly isNamed: boolean;
}

/** `module.exports` or `exports`. */
function isExportsObject(node: ts.Expression): boolean {
  const inner = unwrap(node);
  if (ts.isIdentifier(inner)) return inner.text === 'exports';
  return (
    ts.isPropertyAccessExpression(inner) &&
    inner.name.text === 'exports' &&
    ts.isIdentifier(inner.expression) &&
    inner.expression.text === 'module'
  );
}

/** Whether other files can take anything from this one. */
export const exportsAnything = perNode(
  (file: ts.SourceFile): boolean =>
    file.statements.some(
      (each) =>
        ts.isExportDeclaration(each) || ts.isExportAssignment(each) || hasModifier(each, ts.SyntaxKind.ExportKeyword),
    ) ||
    occurrences(file, 'exports').some((word) => {
      const reference = memberReferenceAt(word)?.node ?? word;
      return ts.isExpression(reference) && isExportsObject(reference) && !ts.isPropertyAssignment(word.parent);
    }),
);

const variablesIn = perNode((file: ts.SourceFile): ReadonlyMap<ts.Node, ts.Identifier[]> => {
  const byLocal = new Map<ts.Node, ts.Identifier[]>();
  for (const { local } of linksOf(file).bindings.values()) byLocal.set(local, []);
  for (const { binding, variable } of allUsesIn(file)) byLocal.get(binding.local)?.push(variable);
  return byLocal;
});

/** What a file takes through one path: into a variable, or to export it under a name. */
type Taken = Binding & { readonly exportedAs?: string };

const takenBySpecifier = perNode((file: ts.SourceFile): ReadonlyMap<ts.Node, readonly Taken[]> => {
  const { bindings, reexports } = linksOf(file);
  const taken = new Map<ts.Node, Taken[]>();
  for (const binding of bindings.values()) append(taken, binding.request.specifier, binding);
  for (const [exportedAs, binding] of reexports) append(taken, binding.request.specifier, { ...binding, exportedAs });
  return taken;
});

function takenBy({ file, specifier }: Import): readonly Taken[] {
  return takenBySpecifier(file).get(specifier) ?? [];
}

function membersNamed(file: ts.SourceFile, name: string): { node: ts.Node; receiver: ts.Node }[] {
  return occurrences(file, name).flatMap((word) => memberReferenceAt(word) ?? []);
}

/** Whether the code does more with a module's object than take named members from it. */
function isHandedOn(object: ts.Node): boolean {
  const access = accessOn(object);
  if (access) return writtenName(access) === undefined;
  const { parent } = outermost(object);
  const pattern = ts.isVariableDeclaration(parent) ? parent.name : undefined;
  return !pattern || !ts.isObjectBindingPattern(pattern) || pattern.elements.some((each) => each.dotDotDotToken);
}

/** Imports by each export that they name, and under `WHOLE_MODULE` if they may take any. */
export function groupByExport(imports: readonly Import[]): ReadonlyMap<string, readonly Import[]> {
  const groups = new Map<string, Import[]>();
  for (const each of imports) {
    const names = new Set(takenBy(each).map(({ imported }) => imported));
    const takesAny =
      names.size === 0 || names.has(WHOLE_MODULE) || names.has('default') || ts.isCallExpression(each.specifier.parent);
    for (const name of takesAny ? [WHOLE_MODULE] : names) append(groups, name, each);
  }
  return groups;
}

/** What one import takes of an export. A default import counts as the whole module, which it is under CommonJS. */
export function userOf(link: Import, name: string): ExportUser | undefined {
  const { file, specifier, form } = link;
  if (form === 'mocks') return undefined;
  const bindings = takenBy(link).filter(({ exportedAs }) => exportedAs === undefined);
  const variablesOf = (...names: string[]): ts.Identifier[] =>
    bindings.flatMap(({ imported, local }) => (names.includes(imported) && variablesIn(file).get(local)) || []);
  const objects = new Set<ts.Node>(variablesOf(WHOLE_MODULE, 'default'));
  const handedOn = variablesOf(WHOLE_MODULE).filter(isHandedOn);
  // What a call loads, or a statement binds in some other way, is not followed to its variable.
  const isLoose = form === 'loads' || handedOn.length > 0 || ts.isCallExpression(specifier.parent);
  const members = membersNamed(file, name).filter(
    ({ receiver }) => isLoose || (ts.isExpression(receiver) && objects.has(unwrap(receiver))),
  );
  const references = [...variablesOf(name), ...members.map(({ node }) => node), ...handedOn];
  const isNamed = members.length > 0 || bindings.some(({ imported }) => imported === name);
  return isNamed || references.length > 0 ? { file, references, isNamed } : undefined;
}

/** The names under which an import passes an export on. */
export function passedOnAs(link: Import, name: string): string[] {
  const { parent } = link.specifier;
  if (ts.isExportDeclaration(parent)) {
    const { exportClause: clause } = parent;
    if (!clause) return name === 'default' ? [] : [name];
    if (ts.isNamespaceExport(clause)) return [clause.name.text];
  }
  return takenBy(link).flatMap(({ imported, exportedAs }) =>
    imported === name || imported === WHOLE_MODULE ? (exportedAs ?? []) : [],
  );
}
