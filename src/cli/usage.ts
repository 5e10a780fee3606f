import { VERIFY_USAGE } from '../runtime/cli';

const CHECK_USAGE = `Usage: safe-doubles check [files or folders] [options]

Finds test doubles that have drifted from the code they imitate. A test's path checks that test, and a production
file's path checks every test that depends on it. With no path, it checks every test of the project.

  --new [ref]      Report only what the changes since ref (default HEAD) caused. Paths narrow the choice of tests.
  --changed [ref]  Report that, and the old findings in the tests that the changes affect
  --staged         With --new or --changed: judge what is in git's index, and not the work tree
  --config <file>  The ESLint config to use. Default: the project's settings for this plugin, or else \`recommended\`
  --format <name>  github, gitlab, sarif, or an ESLint formatter (stylish, json, …). Default: grouped by cause on a
                   terminal, and otherwise stylish
  --quiet          Report errors only
  --fix            Apply fixes
  --stats          Also print, to stderr, the time by stage and the limits that the analysis reached

Exit codes: 0 no errors, 1 errors, 2 a fault in the set-up or an unexpected failure.`;

const UPDATE_USAGE = `Usage: safe-doubles update [ref] [options]

Makes the doubles in tests and helpers follow what production code has done since ref (default HEAD): renames, moves,
removals, new calls whose result is not used, and functions that became async. It never invents a result or changes an
expected value, and lists those places as left to do.

  --dry-run        Write nothing, and print the edits as a patch
  --config <file>  The ESLint config to use. Default: as for \`check\`

Exit codes: 0 nothing is left to do, 1 something is, 2 a fault in the set-up or a file that cannot be written.`;

const EXPLAIN_USAGE = `Usage: safe-doubles explain <file>:<line> [options]

Says, for each double on a line of a test, what it stands in for and how that is known, what the code under test
does with it, and why it is or is not reported.

  --config <file>  The ESLint config to use. Default: as for \`check\``;

const COVERAGE_USAGE = `Usage: safe-doubles coverage [files or folders] [options]

Counts the test doubles that the lint rules find, and how many of them they can check. Also: safe-doubles-coverage.

  --list           List each double that has no original, with the reason
  --json           Print the counts for each file as JSON
  --min <percent>  Fail if a smaller share of the doubles is linked
  --config <file>  The ESLint config to use. Default: as for \`check\``;

export const USAGES: ReadonlyMap<string, string> = new Map([
  ['check', CHECK_USAGE],
  ['update', UPDATE_USAGE],
  ['explain', EXPLAIN_USAGE],
  ['coverage', COVERAGE_USAGE],
  ['verify', VERIFY_USAGE],
]);
