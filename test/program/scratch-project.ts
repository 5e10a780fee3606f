import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as parser from '@typescript-eslint/parser';
import { Linter, type Rule } from 'eslint';
import ts from 'typescript';
import { onTestFinished } from 'vitest';
import { typedFileOf, type TypedFile } from '../../src/program/typed-file';

export const REPOSITORY = path.resolve(__dirname, '../..');

/** By path. An object is written as JSON. */
export type Files = Record<string, string | object>;

/** The smallest library that keeps these programs quick to build. */
export const SMALL = { lib: ['es5'], types: [], strict: true, module: 'preserve', moduleResolution: 'bundler' };

export interface ProbeOptions {
  text?: string;
  parserOptions?: Record<string, unknown>;
  aliases?: Record<string, string>;
}

export interface Probed extends TypedFile {
  parserProgram: ts.Program | undefined;
}

/** A project in a temporary folder. */
export class ScratchProject {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'safe-doubles-')));

  constructor(files: Files, removal: 'after-test' | 'manual' = 'after-test') {
    if (removal === 'after-test') onTestFinished(() => this.remove());
    this.write(files);
  }

  remove(): void {
    fs.rmSync(this.root, { recursive: true, force: true });
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      fs.writeFileSync(this.path(name), typeof content === 'string' ? content : JSON.stringify(content));
    }
  }

  link(name: string, target: string): void {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.symlinkSync(this.path(target), this.path(name), 'junction');
  }

  path(name: string): string {
    return path.resolve(this.root, name);
  }

  /** What `typedFileOf` gives a rule when ESLint lints the file. */
  probe(name: string, { text, parserOptions, aliases = {} }: ProbeOptions = {}): Probed {
    let probed: Probed | undefined;
    const probe: Rule.RuleModule = {
      create({ filename, sourceCode, cwd }) {
        const parserProgram = (sourceCode.parserServices as { program: ts.Program | null }).program ?? undefined;
        probed = {
          ...typedFileOf({ fileName: filename, text: sourceCode.text, cwd, parserProgram, aliases }),
          parserProgram,
        };
        return {};
      },
    };
    const config: Linter.Config = {
      files: ['**/*.*'],
      plugins: { test: { rules: { probe } } },
      rules: { 'test/probe': 'error' },
      languageOptions: {
        parser,
        parserOptions: { tsconfigRootDir: this.root, disallowAutomaticSingleRunInference: true, ...parserOptions },
      },
    };
    const source = text ?? fs.readFileSync(this.path(name), 'utf8');
    const messages = new Linter({ cwd: this.root }).verify(source, [config], this.path(name));
    if (!probed) throw new Error(`The rule did not run: ${messages[0]?.message}`);
    return probed;
  }
}

export function typeOfVariable({ program, sourceFile }: TypedFile, name: string): ts.Type {
  const checker = program.getTypeChecker();
  const symbol = checker.resolveName(name, sourceFile.endOfFileToken, ts.SymbolFlags.Value, false);
  if (!symbol) throw new Error(`${sourceFile.fileName} declares no ${name}`);
  return checker.getTypeOfSymbol(symbol);
}

/** The type of the file's variable `probe`, as text. */
export function probedType(file: TypedFile): string {
  return file.program.getTypeChecker().typeToString(typeOfVariable(file, 'probe'));
}
