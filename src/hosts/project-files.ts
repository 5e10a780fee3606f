import path from 'node:path';
import { statOf } from '../program/change-detection';
import { directoriesUpFrom } from '../program/file-paths';
import { CONFIG_NAME } from '../program/runner-config/config-files';

const SOURCE = /\.(?:[cm]?[jt]sx?|vue|svelte)$/;
const LOCK_FILE = /^(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;
const SETTINGS_FILE =
  /^(?:(?:package|angular|project|[tj]sconfig(?:[.-].+)?|\.?(?:jest|vitest|mocha|jasmine).*)\.jsonc?|\.(?:mocharc|babelrc|swcrc).*|babel\.config\..+|bunfig\.toml|pnpm-workspace\.yaml)$/;

/** Code, components included. */
export function isSourceFile(fileName: string): boolean {
  return SOURCE.test(fileName);
}

/** A file that says how a project is installed, compiled or tested. */
export function isProjectSettings(fileName: string): boolean {
  const name = path.basename(fileName);
  return SETTINGS_FILE.test(name) || CONFIG_NAME.test(name) || LOCK_FILE.test(name);
}

/** The directories at or above `start` that hold one of the names, nearest first. */
export function directoriesHolding(names: readonly string[], start: string): string[] {
  return [...directoriesUpFrom(start)].filter((directory) => names.some((name) => statOf(path.join(directory, name))));
}
