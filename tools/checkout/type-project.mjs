import path from 'node:path';
import ts from 'typescript';
import { refuse } from '../command-line.mjs';

export const PROJECT_OPTION = { help: 'the tsconfig of the tests, from the checkout; the nearest one if not given' };

function parseConfig(folder, given) {
  const fileName = given ? path.resolve(folder, given) : ts.findConfigFile(folder, ts.sys.fileExists);
  if (!fileName || !ts.sys.fileExists(fileName)) refuse(`There is no ${given ?? 'tsconfig.json'} for ${folder}.`);
  const onUnRecoverableConfigFileDiagnostic = ({ messageText }) =>
    refuse(ts.flattenDiagnosticMessageText(messageText, ' '));
  const parsed = ts.getParsedCommandLineOfConfigFile(fileName, {}, { ...ts.sys, onUnRecoverableConfigFileDiagnostic });
  if (!parsed) refuse(`Cannot read ${fileName}.`);
  if (parsed.fileNames.length === 0 && parsed.projectReferences)
    refuse(`${fileName} only refers to other configs. Name one with --project.`);
  return parsed;
}

/** The compiler's view of a checkout, with no part of the plugin in it. Edits stay in memory. */
export class TypeProject {
  #service;
  #roots = [];
  #version = 0;
  #edited = new Map();

  constructor(folder, configName) {
    const { options, fileNames } = parseConfig(folder, configName);
    // Most checkouts are written for TypeScript 5, which loads every `@types` package.
    const settings = {
      types: ['*'],
      ...options,
      allowJs: true,
      noEmit: true,
      composite: false,
      declaration: false,
      incremental: false,
    };
    const ambient = fileNames.filter((name) => name.endsWith('.d.ts'));
    this.#service = ts.createLanguageService({
      ...ts.sys,
      useCaseSensitiveFileNames: () => true,
      getCurrentDirectory: () => folder,
      getCompilationSettings: () => settings,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      getProjectVersion: () => `${this.#version}`,
      getScriptFileNames: () => [...this.#roots, ...ambient],
      getScriptVersion: (name) => `${this.#edited.get(name)?.version ?? 0}`,
      getScriptSnapshot: (name) => {
        const text = this.#edited.get(name)?.text ?? ts.sys.readFile(name);
        return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
      },
    });
  }

  /** Makes the program that of these files and what they import. */
  load(fileNames) {
    this.#roots = fileNames;
    this.#version++;
  }

  /** With no text, the file is read from the disk again. */
  setText(fileName, text) {
    this.#edited.set(fileName, { text, version: ++this.#version });
  }

  errorsIn(fileName) {
    const program = this.#service.getProgram();
    const file = program?.getSourceFile(fileName);
    if (!program || !file) throw new Error(`The compiler has not loaded ${fileName}.`);
    const describe = (breaksParsing) => (diagnostic) => ({
      breaksParsing,
      code: diagnostic.code,
      line: file.getLineAndCharacterOfPosition(diagnostic.start).line + 1,
      message: ts.flattenDiagnosticMessageText(diagnostic.messageText, ' '),
    });
    return [
      ...program.getSyntacticDiagnostics(file).map(describe(true)),
      ...program.getSemanticDiagnostics(file).map(describe(false)),
    ];
  }
}
