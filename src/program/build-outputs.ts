import path from 'node:path';
import type ts from 'typescript';
import type { DiskSnapshot } from './disk-snapshot';
import { absolutePath, directoriesUpFrom, isInNodeModules, isInside } from './file-paths';
import { tsconfigIndex } from './tsconfig-index';

const OUTPUT_EXTENSION = /(?:\.(?:esm?|cjs|umd))?\.(?:d\.([cm]?)ts|([cm]?)jsx?)$/;
/** Bundlers do not record their output in a tsconfig, but nearly all write to one of these. */
const USUAL_OUTPUTS = ['dist', 'lib', 'build', 'out'].flatMap((folder) =>
  ['', '/esm', '/es', '/cjs', '/types', '/src'].map((format) => folder + format),
);

/** The source file that a workspace's build turns into `output`, whether or not it has been built. */
export function sourceOfOutput(disk: DiskSnapshot, output: string): string | undefined {
  const extension = OUTPUT_EXTENSION.exec(output);
  if (!extension || isInNodeModules(output)) return undefined;
  const stem = output.slice(0, extension.index);
  const extensions = [`.${extension[1] ?? extension[2]}ts`, '.ts', '.tsx'];
  for (const { outDir, rootDirs, isGuess } of buildsAround(disk, output)) {
    // A file that is there may have been written by hand.
    if (!isInside(outDir, output) || (isGuess && disk.fileExists(output))) continue;
    const stems = rootDirs.map((rootDir) => rootDir + stem.slice(outDir.length));
    const endings = isGuess ? [...extensions, '/index.ts', '/index.tsx'] : extensions;
    const source = stems.flatMap((each) => endings.map((ending) => each + ending)).find(disk.fileExists);
    if (source) return source;
  }
  return undefined;
}

/** A view of the disk on which every workspace package has been built. */
export function hostAsIfBuilt(disk: DiskSnapshot): ts.ModuleResolutionHost {
  const realpath = (fileName: string): string => {
    const existing = [...directoriesUpFrom(path.dirname(fileName))].find(disk.directoryExists) ?? fileName;
    return absolutePath(disk.realpath(existing), path.relative(existing, fileName));
  };
  const mayBeBuilt = (directory: string): boolean =>
    !isInNodeModules(`${directory}/`) &&
    buildsAround(disk, directory).some(
      ({ outDir }) => isInside(outDir, `${directory}/`) || isInside(directory, outDir),
    );
  return {
    realpath,
    readFile: disk.readFile,
    fileExists: (fileName) => disk.fileExists(fileName) || sourceOfOutput(disk, realpath(fileName)) !== undefined,
    directoryExists: (directory) => disk.directoryExists(directory) || mayBeBuilt(realpath(directory)),
  };
}

interface Build {
  readonly outDir: string;
  readonly rootDirs: readonly string[];
  readonly isGuess?: boolean;
}

/** The builds that are configured between a path and the root of its package. */
function buildsAround(disk: DiskSnapshot, fileName: string): Build[] {
  const builds: Build[] = [];
  for (const directory of directoriesUpFrom(path.dirname(fileName))) {
    const configs = tsconfigIndex().configsIn(directory);
    const usualRoots = [`${directory}/src`, directory];
    for (const { options } of configs) {
      const rootDirs = options.rootDir ? [options.rootDir] : usualRoots;
      for (const outDir of [options.declarationDir, options.outDir]) if (outDir) builds.push({ outDir, rootDirs });
    }
    if (!disk.fileExists(`${directory}/package.json`)) continue;
    const rootDirs = [`${directory}/src`];
    builds.push(...USUAL_OUTPUTS.map((folder) => ({ outDir: `${directory}/${folder}`, rootDirs, isGuess: true })));
    if (configs.length > 0) return [...builds, { outDir: `${directory}/dist`, rootDirs }];
  }
  return builds;
}
