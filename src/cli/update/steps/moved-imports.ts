import ts from '#typescript';
import { memberOf } from '../../../compare/members';
import type { Model } from '../../../link/model';
import { insertAt, isIdentifierName, replace, type TextEdit } from '../../../report/edits';
import { removalOf } from '../../../report/removals';
import { typeOfModule } from '../../../trace/imports';
import { accessOn, callTaking, outermost, writtenName } from '../../../syntax/expressions';
import { occurrences } from '../../../syntax/file-index';
import { symbolOf } from '../../../trace/symbols';
import { mend, type Bench, type Mend, type ToDo } from '../bench';
import { addAfter, quoteLike } from '../layout';
import { removeAll } from '../removing';
import { fileNamed, spell } from '../specifiers';

/** The file that a test should now take a name from, if that is not the one behind the specifier. */
export type Destination = (specifier: string, name: string) => string | undefined;

/** One name that a statement takes from a module. */
interface Taking {
  readonly name: string | undefined;
  readonly node: ts.Node;
}

export function exportsName({ checker }: Model, module: ts.Symbol | undefined, name: string): boolean {
  if (!module) return false;
  return Boolean(
    checker.tryGetMemberInModuleExports(name, module) ?? memberOf(checker, typeOfModule(checker, module), name),
  );
}

/** The names in `ns.name`, `typeof ns.name` and `spyOn(ns, 'name')`. */
function takenThrough({ checker, tracer, file }: Model, namespace: ts.Identifier): Taking[] {
  const symbol = checker.getSymbolAtLocation(namespace);
  const uses = occurrences(file, namespace.text).filter(
    (word) => word !== namespace && symbolOf(checker, word) === symbol,
  );
  return uses.map((node) => {
    const wrapper = callTaking(node);
    const isWrapped = wrapper && ts.isCallExpression(wrapper) && tracer.meaningOf(wrapper)?.does === 'pass-through';
    const access = accessOn(isWrapped ? wrapper : node);
    const key = wrapper?.arguments?.[0] === outermost(node) ? wrapper.arguments[1] : undefined;
    if (ts.isQualifiedName(node.parent)) return { node, name: node.parent.right.text };
    return { node, name: access ? writtenName(access) : key && tracer.stringOf(key) };
  });
}

function freshName(file: ts.SourceFile, target: string): string {
  const stem = /([^/.]+)[^/]*$/.exec(target.replace(/\/index\.\w+$/, ''))?.[1] ?? '';
  const camel = stem.replace(/[^\p{ID_Continue}]+(.?)/gu, (_, letter: string) => letter.toUpperCase());
  const base = `${isIdentifierName(camel) ? camel : 'moved'}Module`;
  let name = base;
  for (let count = 2; occurrences(file, name).length > 0; count += 1) name = `${base}${count}`;
  return name;
}

/** What binds the module's names: an import's clause, or the variable that a `require` or `import()` fills. */
function bindingOf(specifier: ts.StringLiteralLike): ts.Node | undefined {
  const { parent } = specifier;
  if (ts.isImportDeclaration(parent)) return parent.importClause?.namedBindings;
  if (ts.isExportDeclaration(parent)) return parent.exportClause;
  if (ts.isExternalModuleReference(parent)) return parent.parent.name;
  if (!ts.isCallExpression(parent)) return undefined;
  const value = outermost(ts.isAwaitExpression(parent.parent) ? parent.parent : parent);
  return ts.isVariableDeclaration(value.parent) ? value.parent.name : undefined;
}

function takingsOf(model: Model, specifier: ts.StringLiteralLike): { takings: Taking[]; namespace?: ts.Identifier } {
  const binding = bindingOf(specifier);
  const namespace = binding && ts.isNamespaceImport(binding) ? binding.name : binding;
  if (namespace && ts.isIdentifier(namespace)) return { takings: takenThrough(model, namespace), namespace };
  const isList =
    binding && (ts.isNamedImports(binding) || ts.isNamedExports(binding) || ts.isObjectBindingPattern(binding));
  const elements: readonly (ts.ImportOrExportSpecifier | ts.BindingElement)[] = isList ? binding.elements : [];
  const takings = elements.map((node): Taking => {
    const key = node.propertyName ?? node.name;
    return { node, name: 'text' in key ? key.text : undefined };
  });
  const { parent } = specifier;
  const main = ts.isImportDeclaration(parent) ? parent.importClause?.name : undefined;
  const access = ts.isCallExpression(parent) ? accessOn(parent) : undefined;
  if (access) takings.push({ node: access, name: writtenName(access) });
  return { takings: main ? [...takings, { node: main, name: 'default' }] : takings };
}

/** The statement again, for another module and with another binding. */
function copyOf(statement: ts.Node, specifier: ts.Node, path: string, binding: ts.Node, names: string): string {
  const { text } = statement.getSourceFile();
  const bound = ts.isImportClause(binding.parent) ? (binding.parent.name ?? binding) : binding;
  const parts = [
    text.slice(statement.getStart(), bound.getStart()),
    names,
    text.slice(binding.end, specifier.getStart()),
  ];
  return `${parts.join('')}${path}${text.slice(specifier.end, statement.end)}`.replace(/\s*;$/, '');
}

/** Adds the names to the file's import of the new module, if it has one with a list of names. */
function mergeImports(
  bench: Bench,
  { parent }: ts.Node,
  target: string,
  moved: readonly Taking[],
  isWhole: boolean,
): TextEdit[] | undefined {
  const file = parent.getSourceFile();
  const nodes = moved.map(({ node }) => node);
  if (!ts.isImportDeclaration(parent) || !nodes.every(ts.isImportSpecifier)) return undefined;
  const last = file.statements
    .filter(ts.isImportDeclaration)
    .filter(({ importClause }) => importClause?.isTypeOnly === parent.importClause?.isTypeOnly)
    .filter(
      ({ moduleSpecifier: path }) =>
        ts.isStringLiteral(path) && fileNamed(bench.resolver, path.text, file.fileName) === target,
    )
    .map(({ importClause }) => importClause?.namedBindings)
    .flatMap((list) => (list && ts.isNamedImports(list) ? list.elements.slice(-1) : []))[0];
  const removals = last && (isWhole ? removalOf(parent) : removeAll(nodes));
  if (!last || !removals || typeof removals === 'string') return undefined;
  const gap = /\r?\n[ \t]*$/.exec(file.text.slice(last.pos, last.getStart()))?.[0] ?? ' ';
  return [...removals, insertAt(last.end, nodes.map((node) => `,${gap}${node.getText()}`).join(''))];
}

/** Makes an import, a `require` or an `import()` take each moved name from its new module. */
export function followImport(
  bench: Bench,
  model: Model,
  specifier: ts.StringLiteralLike,
  destinationOf: Destination,
): Mend | ToDo | undefined {
  const { takings, namespace } = takingsOf(model, specifier);
  const targetOf = ({ name }: Taking): string | undefined => name && destinationOf(specifier.text, name);
  const target = takings.map(targetOf).find(Boolean);
  if (!target) return undefined;
  const moved = takings.filter((each) => targetOf(each) === target);
  const written = spell(bench, target, model.file.fileName, specifier.text);
  const path = quoteLike(specifier, written);
  const deed = `\`${moved[0]?.name}\` now comes from \`${written}\``;
  const merged = mergeImports(bench, specifier, target, moved, moved.length === takings.length);
  if (merged) return mend(specifier, deed, merged);
  if (moved.length === takings.length) return mend(specifier, deed, [replace(specifier, path)]);

  const left = (cause: string): ToDo => ({ at: specifier, reason: `${deed}. The import stays, since ${cause}.` });
  const binding = bindingOf(specifier);
  const statement = ts.findAncestor(specifier, ts.isStatement);
  const isShared = statement && ts.isVariableStatement(statement) && statement.declarationList.declarations.length > 1;
  if (!binding || !statement || isShared || moved.some(({ node }) => ts.isImportClause(node.parent)))
    return left('its statement does more');
  if (namespace) {
    const name = freshName(model.file, target);
    const copy = copyOf(statement, specifier, path, binding, binding === namespace ? name : `* as ${name}`);
    return mend(specifier, deed, [addAfter(statement, [copy]), ...moved.map(({ node }) => replace(node, name))]);
  }
  const removals = removeAll(moved.map(({ node }) => node));
  if (typeof removals === 'string') return left(removals);
  const space = /^{\s/.test(binding.getText()) ? ' ' : '';
  const names = `{${space}${moved.map(({ node }) => node.getText()).join(', ')}${space}}`;
  return mend(specifier, deed, [
    ...removals,
    addAfter(statement, [copyOf(statement, specifier, path, binding, names)]),
  ]);
}
