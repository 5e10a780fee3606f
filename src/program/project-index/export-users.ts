import ts from '#typescript';
import { accessOn, outermost, unwrap, writtenName } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import { hasModifier } from '../../syntax/functions';
import { perNode } from '../../syntax/memo';
import { linksOf, WHOLE_MODULE } from '../imports/import-bindings';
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

/** What one import takes of an export. A default import counts as the whole module, which it is under CommonJS. */
export function userOf({ file, specifier, form }: Import, name: string): ExportUser | undefined {
  if (form === 'mocks') return undefined;
  const bindings = [...linksOf(file).bindings.values()].filter(({ request }) => request.specifier === specifier);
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
export function passedOnAs({ file, specifier }: Import, name: string): string[] {
  const { reexports, stars } = linksOf(file);
  const names = [...reexports].flatMap(([exported, { request, imported }]) =>
    request.specifier === specifier && (imported === name || imported === WHOLE_MODULE) ? exported : [],
  );
  const clause = ts.isExportDeclaration(specifier.parent) ? specifier.parent.exportClause : undefined;
  if (clause && ts.isNamespaceExport(clause)) names.push(clause.name.text);
  if (name !== 'default' && stars.some((star) => star.specifier === specifier)) names.push(name);
  return names;
}
