import path from 'node:path';
import ts from '#typescript';
import type { Model } from '../link/model';
import { occurrences } from '../syntax/file-index';
import { insertAt, quote, type TextEdit } from './edits';

export interface TypeReference {
  /** How the file writes the type. */
  text: string;
  /** The import that it needs first, if any. */
  edits: TextEdit[];
}

function relativeSpecifier({ file, project }: Model, target: ts.SourceFile): string {
  const relative = path.posix
    .relative(path.posix.dirname(file.fileName), target.fileName)
    .replace(/^(?!\.\.?\/)/, './');
  const neighbours = file.statements
    .filter(ts.isImportDeclaration)
    .map(({ moduleSpecifier }) => moduleSpecifier.getText().slice(1, -1));
  const { module = ts.ModuleKind.None } = project.program.getCompilerOptions();
  const isNodeStyle = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const hasExtensions = isNodeStyle || neighbours.some((each) => /^\..*\.[cm]?js$/.test(each));
  return relative.replace(/(?:\.d)?\.([cm]?)[jt]sx?$/, (_, flavour: string) =>
    hasExtensions || flavour ? `.${flavour}js` : '',
  );
}

/** How to name a class or interface of the project at a place in the linted file; undefined where it cannot be. */
export function referTo(model: Model, type: ts.Type, place: ts.Node): TypeReference | undefined {
  const { checker, file } = model;
  const symbol = type.aliasSymbol ?? type.getSymbol();
  const declaration = symbol?.getDeclarations()?.[0] as ts.DeclarationWithTypeParameterChildren | undefined;
  const name = declaration && ts.getNameOfDeclaration(declaration as ts.Declaration)?.getText();
  if (!symbol || !declaration || !name) return undefined;
  const parameters = ts.getEffectiveTypeParameterDeclarations(declaration);
  const typeArguments = parameters.some((each) => !each.default) ? `<${parameters.map(() => 'any').join(', ')}>` : '';
  const resolve = (each: ts.Symbol): ts.Symbol =>
    each.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(each) : each;
  const isIt = (each: ts.Symbol): boolean => resolve(each).getDeclarations()?.[0] === declaration;

  const visible = checker.resolveName(
    name,
    place,
    ts.SymbolFlags.Type | ts.SymbolFlags.Alias | ts.SymbolFlags.Value,
    false,
  );
  if (visible && isIt(visible)) return { text: name + typeArguments, edits: [] };

  const home = declaration.getSourceFile();
  const module = checker.getSymbolAtLocation(home);
  const exported = module && checker.getExportsOfModule(module).find(isIt);
  const last = file.statements.findLast(ts.isImportDeclaration);
  if (!exported || !ts.isExternalModule(file) || model.project.sideOf(home) === 'third-party') return undefined;
  // A global such as `Report` may be shadowed, unless the file means that one.
  const isTaken =
    visible !== undefined &&
    occurrences(file, name).some(
      (word) => ts.isIdentifier(word) && !(ts.isPropertyAccessExpression(word.parent) && word.parent.name === word),
    );
  const local = isTaken ? `Real${name}` : name;
  const clause =
    exported.name === 'default' ? local : `{ ${exported.name}${exported.name === local ? '' : ` as ${local}`} }`;
  const statement = `import type ${clause} from ${quote(relativeSpecifier(model, home), last?.moduleSpecifier.getText()[0])};`;
  const newline = file.text.includes('\r\n') ? '\r\n' : '\n';
  const edit = last
    ? insertAt(endOfLine(file, last.end), newline + statement)
    : insertAt(file.statements[0]?.getStart(file, true) ?? 0, statement + newline);
  return { text: local + typeArguments, edits: [edit] };
}

/** After a trailing comment, but never after another statement. */
function endOfLine({ text }: ts.SourceFile, position: number): number {
  return position + (/^[ \t]*\/\/[^\r\n]*/.exec(text.slice(position, position + 500))?.[0].length ?? 0);
}
