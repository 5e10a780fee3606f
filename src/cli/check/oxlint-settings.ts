import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Linter } from 'eslint';
import ts from '#typescript';
import { TEST_GLOBS } from '../../program/test-paths';
import { PLUGIN_NAME } from '../../report/settings';

type Rules = Record<string, unknown>;

interface OxlintConfig {
  extends?: (string | OxlintConfig)[];
  rules?: Rules;
  overrides?: { files: string[]; excludeFiles?: string[]; rules?: Rules }[];
  settings?: Record<string, unknown>;
  ignorePatterns?: string[];
}

const LEVELS = new Map<unknown, string>([
  ['allow', 'off'],
  ['deny', 'error'],
]);

/** What an oxlint config says of this plugin, as ESLint configs. */
export async function readOxlintSettings(fileName: string): Promise<Linter.Config[]> {
  const config = /\.jsonc?$/.test(fileName)
    ? readJson(fileName)
    : ((await import(pathToFileURL(fileName).href)) as { default: OxlintConfig }).default;
  const layers = layersOf(config, [fileName]);
  const settings = config.settings?.[PLUGIN_NAME];
  const overrides = layers.flatMap((layer) => layer.overrides ?? []);
  return [
    { languageOptions: { parserOptions: { isUnderOxlint: true } } },
    ...(config.ignorePatterns?.length ? [{ ignores: config.ignorePatterns.map(asGlob) }] : []),
    ...(settings === undefined ? [] : [{ settings: { [PLUGIN_NAME]: settings } }]),
    // Every override comes after every top-level rule, whichever file it is from.
    ...layers.map(({ rules }) => ({ files: TEST_GLOBS, rules: ownRules(rules) })),
    ...overrides.map(({ files, excludeFiles = [], rules }) => ({
      files: files.map(asGlob),
      ignores: excludeFiles.map(asGlob),
      rules: ownRules(rules),
    })),
  ].filter((each) => !('rules' in each) || Object.keys(each.rules).length > 0);
}

function readJson(fileName: string): OxlintConfig {
  const { config, error } = ts.readConfigFile(fileName, ts.sys.readFile);
  if (error) throw new Error(ts.flattenDiagnosticMessageText(error.messageText, ' '));
  return config as OxlintConfig;
}

/** `trail` starts with the config's own file, and goes on with those that extend it. */
function layersOf(config: OxlintConfig, trail: readonly string[]): OxlintConfig[] {
  const bases = (config.extends ?? []).flatMap((base) => {
    if (typeof base !== 'string') return layersOf(base, trail);
    const fileName = path.resolve(path.dirname(trail[0] ?? ''), base);
    return trail.includes(fileName) ? [] : layersOf(readJson(fileName), [fileName, ...trail]);
  });
  return [...bases, config];
}

/** In oxlint, a pattern with no folder in it matches at any depth. */
function asGlob(pattern: string): string {
  const [, negation = '', glob = ''] = /^(!?)(.*)$/s.exec(pattern) ?? [];
  return negation + (glob.slice(0, -1).includes('/') ? glob.replace(/^\.?\//, '') : `**/${glob}`);
}

function ownRules(rules: Rules = {}): Linter.RulesRecord {
  const own = Object.entries(rules).filter(([name]) => name.startsWith(`${PLUGIN_NAME}/`));
  return Object.fromEntries(
    own.map(([name, entry]) => {
      const [level, ...options] = [entry].flat();
      return [name, [LEVELS.get(level) ?? level, ...options] as Linter.RuleEntry];
    }),
  );
}
