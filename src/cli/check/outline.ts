import ts from '#typescript';
import { componentTextOf } from '../../program/components/component-text';
import { isComponentFile } from '../../program/file-paths';

/** A tree for questions that need no types. The rules' own may come from another copy of TypeScript. */
export function parseOutline(fileName: string, source: string): ts.SourceFile {
  const { text = source, kind } = (isComponentFile(fileName) && componentTextOf(fileName, source)) || {};
  const options = { languageVersion: ts.ScriptTarget.Latest, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };
  try {
    return ts.createSourceFile(fileName, text.replace(/^\uFEFF/, ''), options, true, kind);
  } catch (error) {
    // Linting says so if a file is nested too deeply.
    if (error instanceof RangeError) return ts.createSourceFile(fileName, '', options, true);
    throw error;
  }
}

/** Code without what a formatter may change. */
export function unformatted(code: string): string {
  return code.replace(/[\s;,]+/g, '').replaceAll('"', "'");
}

export function linesOf(file: ts.SourceFile): string[] {
  return file.getLineStarts().map((start, index, starts) => unformatted(file.text.slice(start, starts[index + 1])));
}
