import ts from '#typescript';
import { isSuiteName } from '../../program/test-paths';
import { walk } from '../../syntax/expressions';
import { plainName } from '../../syntax/functions';
import { parseOutline } from './outline';

/** The statements whose declarations other files get with no import. A test of no imports still has its own scope. */
function globalStatementsOf(file: ts.SourceFile): readonly ts.Statement[] {
  const isScript = /\.tsx?$/.test(file.fileName) && !isSuiteName(file.fileName) && !ts.isExternalModule(file);
  const augments = (statement: ts.Statement): boolean =>
    ts.isModuleDeclaration(statement) &&
    (ts.isStringLiteral(statement.name) || (statement.flags & ts.NodeFlags.GlobalAugmentation) !== 0);
  return file.statements.filter((each) => (isScript ? !ts.isExpressionStatement(each) : augments(each)));
}

export function declaresGlobalTypes(fileName: string, text: string | undefined): boolean {
  return text !== undefined && globalStatementsOf(parseOutline(fileName, text)).length > 0;
}

/** The names by which other files can reach the types that those statements use. */
export function globalNamesIn(file: ts.SourceFile): string[] {
  const names: string[] = [];
  for (const statement of globalStatementsOf(file)) {
    walk(statement, (node) => {
      const isHolder = ts.isModuleDeclaration(node) || ts.isParameter(node) || ts.isTypeParameterDeclaration(node);
      const name = isHolder ? undefined : plainName(node as ts.NamedDeclaration);
      if (name) names.push(name);
      return !ts.isBlock(node);
    });
  }
  return names;
}
