import path from 'node:path';
import type { DiskSnapshot } from './disk-snapshot';

const PLATFORM = '\\.(?:ios|android|native|web|windows|macos)';
const PLATFORM_FILE = new RegExp(`${PLATFORM}\\.[cm]?[jt]sx?$`);
const ENDING = new RegExp(`(?:${PLATFORM}|\\.d)?\\.[cm]?[jt]sx?$`);
const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx'];

/** The files that are the same module on other platforms: `storage.ts` and `storage.ios.ts` for `storage.web.ts`. */
export function platformSiblingsOf(disk: DiskSnapshot, fileName: string): string[] {
  const folder = path.dirname(fileName);
  const stem = fileName.replace(ENDING, '');
  const specific = disk
    .namesIn(folder, PLATFORM_FILE)
    .map((name) => `${folder}/${name}`)
    .filter((name) => name.replace(ENDING, '') === stem);
  const general = specific.length > 0 ? EXTENSIONS.map((extension) => stem + extension).filter(disk.fileExists) : [];
  return [...general, ...specific].filter((name) => name !== fileName);
}

/** The file that a runner takes in place of `fileName` when it tries the given platforms first. */
export function fileForPlatforms(disk: DiskSnapshot, fileName: string, platforms: readonly string[]): string {
  const stem = fileName.replace(/(?:\.d)?\.[cm]?[jt]sx?$/, '');
  const names = platforms.flatMap((platform) => EXTENSIONS.map((extension) => stem + platform + extension));
  return names.find(disk.fileExists) ?? fileName;
}
