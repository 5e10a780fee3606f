import path from 'node:path';

export const CODE_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.d.ts', '.js', '.jsx', '.mjs', '.cjs'];

const CODE_FILE = /\.[cm]?[jt]sx?$/;

/** An absolute path with forward slashes, which is how TypeScript spells paths on every platform. */
export function absolutePath(...segments: string[]): string {
  return path.resolve(...segments).replaceAll(path.sep, '/');
}

/** The directory itself, then each one above it. */
export function* directoriesUpFrom(directory: string): Generator<string> {
  for (let current = directory; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) return;
  }
}

export function isInside(directory: string, fileName: string): boolean {
  return fileName.startsWith(directory.endsWith('/') ? directory : `${directory}/`);
}

export function isInNodeModules(fileName: string): boolean {
  return fileName.includes('/node_modules/');
}

export function isCodeFile(fileName: string): boolean {
  return CODE_FILE.test(fileName);
}

export function isComponentFile(fileName: string): boolean {
  return fileName.endsWith('.vue') || fileName.endsWith('.svelte');
}

export function isJavaScriptFile(fileName: string): boolean {
  return /\.[cm]?jsx?$/.test(fileName);
}

export function isRelativeSpecifier(specifier: string): boolean {
  return /^\.\.?(?:\/|$)/.test(specifier);
}
