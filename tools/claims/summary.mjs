import { groupBy, printTable, share } from '../tables.mjs';

const sum = (counts) => Object.values(counts).reduce((total, count) => total + count, 0);

const listed = (counts) =>
  Object.entries(counts)
    .map(([name, count]) => `${name} ${count}`)
    .join(', ') || 'none';

/** Rounded down, so that a share just below a target does not read as the target. */
const exactShare = (part, whole) => (whole === 0 ? '-' : `${(Math.floor((10_000 * part) / whole) / 100).toFixed(2)}%`);

/** The commonest causes first, each with some of its claims. */
export function printRefuted(refuted, { causes, examples }) {
  const groups = [
    ...groupBy(
      refuted,
      ({ kind, cause }) => `${kind === 'must' ? 'Foreseen and not called' : 'Called and not foreseen'}: ${cause}`,
    ),
  ];
  for (const [heading, claims] of groups.sort(([, a], [, b]) => b.length - a.length).slice(0, causes)) {
    console.log(`${heading} (${claims.length})`);
    for (const { test, name, mock, note } of claims.slice(0, examples))
      console.log(`  test ${test} ${JSON.stringify(name)}\n    mock ${mock}${note ? `; ${note}` : ''}`);
  }
  if (groups.length > causes) console.log(`And ${groups.length - causes} more causes.`);
  if (groups.length > 0) console.log();
}

export function printFigures({ tests, must, never, calls, limits, testsLeftOut, claimsLeftOut }) {
  const all = { confirmed: must.confirmed + never.confirmed, refuted: must.refuted + never.refuted };
  printTable(
    ['claim', 'judged', 'confirmed', 'refuted', 'share'],
    Object.entries({ must, never, all }).map(([kind, counts]) => {
      return [kind, sum(counts), counts.confirmed, counts.refuted, exactShare(counts.confirmed, sum(counts))];
    }),
  );
  console.log(`
Tests judged: ${tests.judged}; complete: ${share(tests.complete, tests.judged)}
Limits reached, in tests: ${listed(limits)}
Real calls (test × mock): ${sum(calls)}
  foreseen as must: ${share(calls.must, sum(calls))}
  foreseen as must or may: ${share(calls.must + calls.may, sum(calls))}
  missed by an incomplete result: ${share(calls.missedByIncomplete, sum(calls))}
  missed by a complete result: ${share(calls.missedByComplete, sum(calls))}
Tests left out: ${listed(testsLeftOut)}
Claims left out: ${listed(claimsLeftOut)}`);
}
