import { isCodeFile } from './file-paths';
import type { TsconfigIndex } from './tsconfig-index';

const CODE_OR_DIRECTORY = /^(?!\.|(?:node_modules|bower_components|dist|coverage)\/).*(?:\/|\.[cm]?[jt]sx?)$/;

/** Ends the search when a stray file makes a home directory its project. */
const MOST_DIRECTORIES = 20_000;

/** The paths of a directory's source files and, with a trailing slash, of its subdirectories. */
export function codeIn(index: TsconfigIndex, directory: string): string[] {
  const prefix = directory.endsWith('/') ? directory : `${directory}/`;
  return index.disk.namesIn(directory, CODE_OR_DIRECTORY).map((name) => prefix + name);
}

/** The source files below a directory, leaving out hidden folders, installed packages and build output. */
export function filesUnder(
  index: TsconfigIndex,
  root: string,
  enters: (directory: string) => boolean = () => true,
): string[] {
  const files: string[] = [];
  const directories = [root];
  for (const directory of directories) {
    for (const name of codeIn(index, directory)) {
      if (isCodeFile(name)) files.push(name);
      else if (directories.length < MOST_DIRECTORIES && enters(name.slice(0, -1))) directories.push(name.slice(0, -1));
    }
  }
  return files;
}
