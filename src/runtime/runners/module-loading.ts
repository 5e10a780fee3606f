// A module is loaded once for a whole file, though a test may be the first to ask for it. Only the stack shows that.
import { readFileSync } from 'node:fs';
import { attempt } from '../values/reflection.js';
import { framesOf, locationOf } from './stack.js';

const MOST_FRAMES = 40;
const RUNNER_FILE = /[\\/](vitest|vite|vite-node|jest-runtime)[\\/](dist|build)[\\/]/;
const FACTORY_CALLER = /\b(callFunctionMock|resolveFunctionMock|_?requireMock\w*|importMock\w*)\b/;
const MODULE_CALLER = /\b(_?runInlinedModule|runModule|requireModule|linkAndEvaluateModule)\b/;
const MOCKING = /^([ \t]*).*\b(\w+)\s*\.(mock|doMock|unstable_mockModule)\s*[(<]/gm;

const isLoader = (name: string, file: string): boolean =>
  RUNNER_FILE.test(file) && (FACTORY_CALLER.test(name) || MODULE_CALLER.test(name));

/** The stack as `prepare` makes it. Left to the runner, that maps each frame to its source, which is slow. */
function stackBy(prepare: typeof Error.prepareStackTrace): unknown {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: prepare, stackTraceLimit: MOST_FRAMES });
  try {
    return new Error().stack;
  } finally {
    Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  }
}

const mappedFrames = (): string[] => framesOf({ stack: stackBy(Error.prepareStackTrace), message: '' } as Error);

const linesOf = (path: string): string[] => attempt(() => readFileSync(path, 'utf8').split('\n')) ?? [];

/** Whether the running code is the top level of a module, or the factory of a module mock, or was called by one. */
export const isLoadingModule = (): boolean =>
  !!stackBy((_, sites) => {
    for (const site of sites) {
      const file = site.getFileName() ?? '';
      // Jest runs the body of a `describe` while it loads the test file.
      if (file.includes('jest-circus')) return false;
      if (isLoader(site.getFunctionName() ?? '', file)) return true;
    }
    return false;
  });

/** Whether the factory that is running was registered by a test or a hook, as with `doMock`, and not for the file. */
export function isLocalFactory(): boolean {
  const frames = mappedFrames();
  const loaderAt = frames.findIndex((frame) => isLoader(frame, frame));
  if (!FACTORY_CALLER.test(frames[loaderAt] ?? '')) return false;
  const factory = frames
    .slice(0, loaderAt)
    .map(locationOf)
    .findLast((place) => place && !place.path.includes('node_modules'));
  const lines = factory ? linesOf(factory.path).slice(0, factory.line) : [];
  const [, indent, owner, verb] = [...lines.join('\n').matchAll(MOCKING)].at(-1) ?? [];
  // Vitest hoists its `mock` to the top of the file, and Jest only to the top of the block.
  return !!indent && (verb !== 'mock' || owner === 'jest');
}

const ESM_FACTORY = /^(await )?jest\.unstable_mockModule\b/;

/**
 * Once an `unstable_mockModule` factory has awaited, Jest is no longer on its stack. If the test file has any at its top
 * level, this gives a function that says whether the running code began in one.
 */
export function asyncFactoriesOf(testFile: string): (() => boolean) | undefined {
  const lines = linesOf(testFile);
  if (!lines.some((line) => ESM_FACTORY.test(line))) return undefined;
  return () => {
    const start = locationOf(mappedFrames().at(-1) ?? '');
    const statement = start?.path === testFile && lines.slice(0, start.line).findLast((line) => /^\w/.test(line));
    return !!statement && ESM_FACTORY.test(statement);
  };
}
