// The rules, the commands and all the stages are built into this one module. Each part loads when it is asked for, so
// that linting does not load the commands, nor `--help` the compiler.
/* eslint-disable @typescript-eslint/no-require-imports -- An import would load at once. */
import type * as Run from './cli/run';
import type * as Internals from './internals';
import type * as Plugin from './plugin';

export const loadPlugin = (): typeof Plugin.plugin => (require('./plugin') as typeof Plugin).plugin;

export const run: typeof Run.run = (args) => (require('./cli/run') as typeof Run).run(args);

export function loadInternals(): typeof Internals {
  loadPlugin();
  return require('./internals') as typeof Internals;
}
