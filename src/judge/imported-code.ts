import ts from 'typescript';
import type { Model } from '../link/model';
import { assignmentTo, isAccess } from '../syntax/expressions';
import { occurrences } from '../syntax/file-index';

function importedFiles({ checker, file, project }: Model): ts.SourceFile[] {
  return file.statements.filter(ts.isImportDeclaration).flatMap(({ moduleSpecifier }) => {
    const source = checker.getSymbolAtLocation(moduleSpecifier)?.valueDeclaration;
    return source && ts.isSourceFile(source) && project.sideOf(source) === 'production' ? source : [];
  });
}

/** Where the production code that the test imports directly writes a name. */
export function importedWords(model: Model, name: string): ts.Node[] {
  return model.shared(importedFiles).flatMap((file) => occurrences(file, name));
}

/** Whether the word is a member that is assigned where no type knows of it. */
export function isUntypedWrite(checker: ts.TypeChecker, word: ts.Node): boolean {
  const { parent } = word;
  return (
    isAccess(parent) &&
    parent.expression !== word &&
    assignmentTo(parent) !== undefined &&
    !checker.getSymbolAtLocation(word)
  );
}
