import path from 'node:path';
import ts from '#typescript';
import type { AliasSettings } from '../../program/aliases';
import { statOf } from '../../program/change-detection';
import { absolutePath, isInNodeModules, isRelativeSpecifier } from '../../program/file-paths';
import { ModuleResolver } from '../../program/module-resolver';
import { indexOf } from '../../syntax/file-index';
import { closure } from './closure';
import { parseOutline } from './outline';

export const ESLINT_CONFIGS = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `eslint.config.${extension}`);
export const OXLINT_CONFIGS = ['.oxlintrc.json', '.oxlintrc.jsonc', 'oxlint.config.ts', 'oxlint.config.mts'];
export const SUPPRESSION_FILES = ['eslint-suppressions.json', 'oxlint-suppressions.json'];

/** Whether a linter looks for a file of this name. */
export function isLintSettings(fileName: string): boolean {
  return [...ESLINT_CONFIGS, ...OXLINT_CONFIGS, ...SUPPRESSION_FILES].includes(path.basename(fileName));
}

/** A lint config, and the project's files that it imports, extends or names in a string. */
export function configSourcesOf(config: string, settings: AliasSettings): string[] {
  const resolver = new ModuleResolver({}, settings);
  const namedIn = (fileName: string): string[] => {
    const text = ts.sys.readFile(fileName) ?? '';
    const imported = ts
      .preProcessFile(text, true, true)
      .importedFiles.flatMap((each) => resolver.filesBehind(each.fileName, fileName));
    const file = parseOutline(`${fileName}.ts`, /\.jsonc?$/.test(fileName) ? `(${text}\n)` : text);
    const paths = [...indexOf(file).names.keys()].filter(
      (name) => isRelativeSpecifier(name) || /\.(?:jsonc?|ya?ml|\w*ignore)$/.test(name),
    );
    const named = paths.map((name) => absolutePath(fileName, '..', name)).filter((name) => statOf(name)?.isFile());
    return [...imported, ...named].filter((name) => !isInNodeModules(name));
  };
  return [...closure([config], namedIn)];
}
