// Loads all that reads the compiler's objects, in such a way that it agrees on which copy of TypeScript made them.
/* eslint-disable @typescript-eslint/no-require-imports -- An import could not be wrapped. */
import { createRequire } from 'node:module';
import path from 'node:path';
import type { Linter } from 'eslint';
import ts from 'typescript';
import type * as RuleGroups from '../../rules';
import { assertSupportedTypeScript } from '../program/typescript-version';

const PARSER = '@typescript-eslint/parser';
const CONVERTER = '@typescript-eslint/typescript-estree';

type FullParser = Extract<Linter.Parser, { parseForESLint: unknown }>;

/** Throws if the node breaks a rule of grammar that TypeScript's parser lets pass. */
type GrammarCheck = (node: ts.Node, parent: ts.Node, isPattern: boolean) => void;

function resolveFrom(file: string | undefined, name: string): string | undefined {
  try {
    return file && createRequire(file).resolve(name);
  } catch {
    return undefined;
  }
}

function lacksCompilerApi(compiler: string): boolean {
  return !('createProgram' in (require(compiler) as object));
}

/**
 * Beside a TypeScript that it cannot use, the plugin gets its own. But ts-api-utils accepts any version, so npm puts it
 * next to the project's. While `load` runs, that name leads to the plugin's copy; then the module cache is put back.
 */
function withOwnTypeScript<Loaded>(load: () => Loaded): Loaded {
  const own = require.resolve('typescript');
  const converter = resolveFrom(require.resolve(PARSER), CONVERTER);
  const replaced = new Map<string, NodeJS.Module | undefined>();
  const put = (file: string, loaded: NodeJS.Module | undefined): void => {
    if (loaded) require.cache[file] = loaded;
    else delete require.cache[file];
  };
  const misplaced = [__filename, converter].flatMap((user) => {
    const helpers = resolveFrom(user, 'ts-api-utils');
    const compiler = resolveFrom(helpers, 'typescript');
    return helpers && compiler && compiler !== own ? { helpers, compiler } : [];
  });
  for (const { helpers, compiler } of misplaced) {
    // Nothing can use ts-api-utils with TypeScript 7, so there it stays as it is loaded here, for the parser's later needs.
    if (!lacksCompilerApi(compiler)) replaced.set(helpers, require.cache[helpers]);
    replaced.set(compiler, require.cache[compiler]);
  }
  for (const { helpers, compiler } of misplaced) {
    put(helpers, undefined);
    put(compiler, require.cache[own]);
  }
  try {
    return load();
  } finally {
    for (const [file, loaded] of replaced) put(file, loaded);
  }
}

// The modules that load next would fail with no word of the cure.
if (lacksCompilerApi('typescript')) assertSupportedTypeScript(ts.version);

export const { ruleGroups, ownParser } = withOwnTypeScript(() => ({
  ruleGroups: require('../../rules') as typeof RuleGroups,
  ownParser: require(PARSER) as FullParser,
}));

/** The check that `ownParser` makes of each node. It is not exported, so another version may have none to find. */
export function loadGrammarCheck(): GrammarCheck | undefined {
  const file = resolveFrom(resolveFrom(require.resolve(PARSER), CONVERTER), './check-syntax-errors');
  return file === undefined ? undefined : (require(file) as { checkSyntaxError?: GrammarCheck }).checkSyntaxError;
}

/**
 * The parser of the project that installed the plugin, if it has one that works. Its typed rules must go on getting
 * programs from their own TypeScript, and a second parser would build each of them again.
 */
export function presetParser(): Linter.Parser {
  const installed = __dirname.indexOf(`${path.sep}node_modules${path.sep}`);
  const project = installed === -1 ? undefined : path.join(__dirname.slice(0, installed), 'package.json');
  const parser = resolveFrom(resolveFrom(project, 'typescript-eslint') ?? project, PARSER);
  const compiler = resolveFrom(parser, 'typescript');
  if (!parser || !compiler || parser === require.resolve(PARSER)) return ownParser;
  if (lacksCompilerApi(compiler)) return ownParser;
  const loaded = require(parser) as Linter.Parser;
  // Earlier ones do not support ESLint 9.
  return Number.parseInt(loaded.meta?.version ?? '', 10) >= 8 ? loaded : ownParser;
}
