import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** Positions hold only for the text that ran. */
export function digestOf(fileName) {
  return fs.existsSync(fileName) ? createHash('sha256').update(fs.readFileSync(fileName)).digest('hex') : undefined;
}

/** Takes `file:line:column` apart. */
export function parsePosition(position) {
  const match = /^(.*):(\d+):(\d+)$/.exec(position);
  if (!match) throw new Error(`${position} is not a position.`);
  const [, file, line, column] = match;
  return { file, line: Number(line), column: Number(column) };
}

/**
 * One test file's run, with paths from the checkout.
 * - `made`: the positions at which mocks were made.
 * - `tests[].calls`: for each mock called, the `sites` that made it, the call's `stack` in the checkout, the `library`
 *   that made the call if one did, and whether the mock is a `leftover` of an earlier test.
 */
export function portableRun({ file, made, tests }, copy, original) {
  const relative = (name) => path.relative(copy, path.resolve(copy, name));
  const sources = new Set([file, ...made.map((site) => parsePosition(site).file)].map(relative));
  return {
    file: relative(file),
    digests: Object.fromEntries([...sources].map((name) => [name, digestOf(path.join(original, name))])),
    made: made.map(relative),
    tests: tests.map((test) => ({
      ...test,
      at: test.at && relative(test.at),
      calls: test.calls.map((call) => ({ ...call, sites: call.sites.map(relative), stack: call.stack.map(relative) })),
    })),
  };
}
