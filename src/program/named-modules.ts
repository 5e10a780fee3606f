import path from 'node:path';
import { CODE_EXTENSIONS, isInNodeModules } from './file-paths';
import type { ModuleResolver } from './module-resolver';

const LOADERS =
  'mock|doMock|setMock|unstable_mockModule|module|require|(?:require|import)(?:Actual|Mock)|\\w+FromModule';
const LOADER_CALL = new RegExp(
  `\\b(?:${LOADERS})\\s*(?:<[^;]{0,200}?>\\s*)?\\((?:\\s|/\\*[^*]*\\*/|//.*\\n)*(?:(['"\`])([^'"\`\\n]+)\\1|([\\w$]+)\\s*[,)])`,
  'g',
);
const STRING_CONSTANT = /\bconst\s+([\w$]+)(?:\s*:\s*string)?\s*=\s*(['"`])([^'"`\n]+)\2/g;

/**
 * The specifiers that a file passes to `vi.mock`, `require` and their kin, which TypeScript does not follow.
 * Text is enough here: a wrong guess only adds a file to the program.
 */
export function specifiersInCalls(text: string): Set<string> {
  const specifiers = new Set<string>();
  const variables = new Set<string | undefined>();
  for (const [, , specifier, variable] of text.matchAll(LOADER_CALL)) {
    if (specifier) specifiers.add(specifier);
    else variables.add(variable);
  }
  if (variables.size === 0) return specifiers;
  for (const [, name, , value] of text.matchAll(STRING_CONSTANT))
    if (value && variables.has(name)) specifiers.add(value);
  return specifiers;
}

/** The specifier, relative to a file in `__mocks__`, of the module that the file stands in for. */
export function specifierBesideManualMock(fileName: string): string | undefined {
  if (path.basename(path.dirname(fileName)) !== '__mocks__') return undefined;
  return `../${path.basename(fileName).replace(/\.([cm]?)[jt]sx?$/, '.$1js')}`;
}

/** For each module that the file names without importing it, the files that can supply its types. */
export function modulesNamedIn(resolver: ModuleResolver, fileName: string, text: string): string[][] {
  const specifiers = specifiersInCalls(text);
  const beside = specifierBesideManualMock(fileName);
  if (beside) specifiers.add(beside);
  const modules = [...specifiers]
    .map((specifier) => [...resolver.typedFilesFor(specifier, fileName)])
    .filter((files) => files.length > 0);
  const manualMocks = modules.flatMap(([module = '']) => manualMockOf(resolver, module) ?? []);
  return [...modules, ...manualMocks.map((mock) => [mock])];
}

/** The file in a `__mocks__` folder beside one of the project's modules. */
export function manualMockOf({ disk }: ModuleResolver, module: string): string | undefined {
  const folder = `${path.dirname(module)}/__mocks__`;
  if (isInNodeModules(module) || !disk.directoryExists(folder)) return undefined;
  const stem = `${folder}/${path.parse(module).name}`;
  return CODE_EXTENSIONS.map((extension) => stem + extension).find(disk.fileExists);
}
