import { parsePosition } from './claims/recording.mjs';
import { readCommandLine, readJson, refuse } from './command-line.mjs';
import { groupBy } from './tables.mjs';

const USAGE = `
Usage: node tools/harvest.mjs <recording>

Lists where passing tests may pass for the wrong reason, from a run of tools/record-run.mjs --errors:
TypeErrors that production code throws and something swallows, and mocks that no test of a file calls.
Many are deliberate, so each needs judging.`;

const { operands } = readCommandLine(USAGE, {});
const recording = readJson(operands[0]);
if (!Array.isArray(recording?.files)) refuse(`${operands[0]} is not a recording.`);

const totals = { swallowed: 0, uncalled: 0 };
for (const { file, made, tests } of recording.files) {
  const swallowed = tests.flatMap(({ passed, errors = [], at: test }) =>
    errors.flatMap((error) => (passed && parsePosition(error.at).file !== file ? { ...error, test } : [])),
  );
  for (const [error, group] of groupBy(swallowed, ({ at, message }) => `${at}  ${message}`)) {
    const places = new Set(group.map(({ test }) => test ?? file));
    console.log(`swallowed  ${error}  in ${[...places][0]}${places.size > 1 ? ` and ${places.size - 1} more` : ''}`);
    totals.swallowed += 1;
  }
  // A test that fails or is skipped might have called any of them.
  if (!tests.every(({ passed }) => passed)) continue;
  const called = new Set(tests.flatMap(({ calls }) => calls.flatMap(({ sites }) => sites)));
  for (const site of made.filter((each) => parsePosition(each).file === file && !called.has(each))) {
    console.log(`uncalled  ${site}`);
    totals.uncalled += 1;
  }
}
console.log(`\n${recording.files.length} files: ${totals.swallowed} swallowed, ${totals.uncalled} uncalled`);
