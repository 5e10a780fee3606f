import { manifest } from '../report/docs-url';
import { verify } from '../runtime/cli';
import { describeFailure } from './failure';
import { USAGES } from './usage';

const FULL_USAGE = [...USAGES.values()].join('\n\n\n');

// A reader such as `head` may stop early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

// ESLint's advice on migrating its own files is of no use to a project that does not run it.
const warners = process.listeners('warning');
process.removeAllListeners('warning').on('warning', (warning) => {
  if (warning.name !== 'ESLintIgnoreWarning') for (const warn of warners) warn(warning);
});

async function dispatch(args: string[]): Promise<number> {
  const [command = '', ...rest] = args;
  const options = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
  if (command === 'help' || options.includes('--help') || options.includes('-h')) {
    console.log(USAGES.get(command) ?? FULL_USAGE);
    return 0;
  }
  if (command === '--version') {
    console.log(manifest.version);
    return 0;
  }
  if (!USAGES.has(command)) {
    console.error(command ? `There is no command \`${command}\`.\n\n${FULL_USAGE}` : FULL_USAGE);
    return 2;
  }
  if (command === 'verify') return verify(args);
  // The compiler takes a second to load, and this module must be the first to do it.
  await import('../hosts/compiler-users.js');
  if (command === 'check') return (await import('./check/command.js')).check(rest);
  if (command === 'update') return (await import('./update/command.js')).update(rest);
  if (command === 'explain') return (await import('./explain/command.js')).explain(rest);
  return (await import('./coverage/command.js')).coverage(rest);
}

/** Runs a command line, and sets the exit code. */
export async function run(args: string[]): Promise<void> {
  try {
    process.exitCode = await dispatch(args);
  } catch (error) {
    console.error(describeFailure(error, args[0] ?? ''));
    process.exitCode = 2;
  }
}
