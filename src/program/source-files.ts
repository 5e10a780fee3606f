import ts from '#typescript';
import { isSuiteName } from './test-paths';

/** Equal for options under which a text parses and binds alike, so that programs can share its tree. */
export function syntaxKeyOf(options: ts.CompilerOptions): string {
  const { target, module, moduleDetection, jsxImportSource, importHelpers, jsx } = options;
  const importsJsxRuntime = jsx === ts.JsxEmit.ReactJSX || jsx === ts.JsxEmit.ReactJSXDev;
  return JSON.stringify([target, module, moduleDetection, jsxImportSource, importHelpers, importsJsxRuntime && jsx]);
}

/** Whether a tree that another program holds is what parsing `text` would give. */
export function canReuse(
  file: ts.SourceFile | undefined,
  fileName: string,
  text: string,
  { impliedNodeFormat }: ts.CreateSourceFileOptions,
): file is ts.SourceFile {
  return (
    file?.fileName === fileName &&
    file.impliedNodeFormat === impliedNodeFormat &&
    // A duplicate package's file is a stand-in that belongs to the program which made it.
    !('redirectInfo' in file) &&
    file.text === text
  );
}

export function parseSourceFile(
  fileName: string,
  text: string,
  options: ts.CreateSourceFileOptions,
  kind?: ts.ScriptKind,
): ts.SourceFile {
  const setExternalModuleIndicator = (file: ts.SourceFile & { externalModuleIndicator?: unknown }): void => {
    options.setExternalModuleIndicator?.(file);
    // Runners give each test file its own scope. As scripts, two tests would share their top-level names.
    if (isSuiteName(fileName)) file.externalModuleIndicator ??= true;
  };
  return ts.createSourceFile(fileName, text, { ...options, setExternalModuleIndicator }, false, kind);
}
