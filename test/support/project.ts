import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ESLint } from 'eslint';
import ts from 'typescript';
import { afterAll } from 'vitest';

export const repository = path.resolve(import.meta.dirname, '../..');
export const plugin = createRequire(import.meta.url)('eslint-plugin-safe-doubles');

export const compilerOptions = {
  target: 'es2022',
  module: 'preserve',
  moduleResolution: 'bundler',
  strict: true,
  allowJs: true,
  jsx: 'preserve',
  noEmit: true,
  skipLibCheck: true,
  types: ['node'],
};

const parsedTypings = new Map<string, ts.SourceFile | undefined>();

/** Parses the typings outside `root` once for all projects, since that costs more than checking a project's few files. */
function hostFor(root: string, options: ts.CompilerOptions): ts.CompilerHost {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  host.getSourceFile = (name, how: ts.CreateSourceFileOptions) => {
    if (path.resolve(name).startsWith(root) || !/\.d\.[cm]?ts$/.test(name)) return getSourceFile(name, how);
    const key = `${name} ${how.languageVersion} ${how.impliedNodeFormat}`;
    if (!parsedTypings.has(key)) parsedTypings.set(key, getSourceFile(name, how));
    return parsedTypings.get(key);
  };
  return host;
}

/**
 * A project on disk, with the production code of `test/fixtures/shop` under `src`. It lies inside the repository so
 * that the frameworks' real typings resolve. Call it while a suite is being defined.
 */
export function createProject(files: Record<string, string> = {}, options: object = {}) {
  fs.mkdirSync(path.join(repository, '.tmp'), { recursive: true });
  const root = fs.mkdtempSync(path.join(repository, '.tmp', 'project-'));
  afterAll(() => fs.rmSync(root, { recursive: true, force: true }));
  fs.cpSync(path.join(repository, 'test/fixtures/shop'), root, { recursive: true });

  const write = (more: Record<string, string>) => {
    for (const [name, text] of Object.entries(more)) {
      fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      fs.writeFileSync(path.join(root, name), text);
    }
  };
  write({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, ...options } }),
    ...files,
  });

  /** ESLint with the given rules alone, named without their prefix. */
  const eslint = (rules: Record<string, unknown>, config: object = {}) =>
    new ESLint({
      cwd: root,
      overrideConfigFile: true,
      overrideConfig: [
        {
          ...plugin.configs.correctness,
          rules: Object.fromEntries(Object.entries(rules).map(([name, entry]) => [`safe-doubles/${name}`, entry])),
        },
        config,
      ],
    });

  /** The compiler's complaints about each file. */
  const typeErrors = (names: string[]) => {
    const parsed = ts.convertCompilerOptionsFromJson({ ...compilerOptions, ...options }, root).options;
    const paths = names.map((name) => path.join(root, name));
    const program = ts.createProgram(
      [...paths, ...ts.sys.readDirectory(root, ['.d.ts'])],
      parsed,
      hostFor(root, parsed),
    );
    return paths.map((each) => {
      const file = program.getSourceFile(each);
      return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        ({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '),
      );
    });
  };

  return { root, write, eslint, typeErrors };
}

export function applySuggestion(text: string, { fix }) {
  return text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]);
}
