import { verifyMerged } from './contracts/merge.js';
import { RecordError } from './contracts/record.js';
import { DEFAULT_FOLDER, keptFolder } from './contracts/run.js';
import { countClaims, failureOf } from './contracts/verify.js';

export const VERIFY_USAGE = `Usage: safe-doubles verify [file or folder ...]

Merges the contract records that the shards of a test run left, and verifies them.
The default folder is $SAFE_DOUBLES_DIR, or else ${DEFAULT_FOLDER}.

Exit codes: 0 no claim is unproven, 1 some are, 2 the records or the command are unusable.`;

/** The `verify` command, which needs nothing but the runtime helper. */
export function verify(args: string[]): number {
  const [command, ...paths] = args;
  if (args.includes('--help') || args.includes('-h')) {
    console.log(VERIFY_USAGE);
    return 0;
  }
  if (command !== 'verify' || paths.some((path) => path.startsWith('-'))) {
    console.error(VERIFY_USAGE);
    return 2;
  }
  try {
    const verdict = verifyMerged(paths.length ? paths : [keptFolder()], process.cwd());
    for (const note of verdict.notes) console.error(`Contracts: ${note}`);
    const failure = failureOf(verdict);
    if (failure) console.error(failure);
    else console.log(`Contracts: ${countClaims(verdict.proven)} proven.`);
    return failure ? 1 : 0;
  } catch (error) {
    console.error(error instanceof RecordError ? error.message : error);
    return 2;
  }
}

if (require.main === module) process.exitCode = verify(process.argv.slice(2));
