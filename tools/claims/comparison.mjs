import { groupBy } from '../tables.mjs';
import { Matcher } from './matching.mjs';

const add = (counts, key) => (counts[key] = (counts[key] ?? 0) + 1);

/** For each mock, what all the rows of a test claim of it. A `never` is a claim only of a complete result. */
function commonClaims(rows) {
  const byMock = new Map();
  for (const { complete, mocks } of rows) {
    for (const claim of mocks) {
      if (complete || claim.calls !== 'never') byMock.set(claim.mock, [...(byMock.get(claim.mock) ?? []), claim]);
    }
  }
  return [...byMock].flatMap(([mock, claims]) => {
    const [first] = claims;
    if (claims.length === rows.length && claims.every(({ calls }) => calls === first.calls)) return [first];
    return claims.some(({ calls }) => calls !== 'never') ? [{ mock, calls: 'may' }] : [];
  });
}

function causeOf({ stack, library }) {
  return [library && `${library}${stack[0] ? ', from' : ''}`, stack[0]].filter(Boolean).join(' ') || 'a timer or event';
}

/** Holds claims against recorded runs, file by file. The rows of a table count as one test. */
export class Comparison {
  figures = {
    tests: { judged: 0, complete: 0 },
    must: { confirmed: 0, refuted: 0 },
    never: { confirmed: 0, refuted: 0 },
    calls: { must: 0, may: 0, missedByComplete: 0, missedByIncomplete: 0 },
    limits: {},
    testsLeftOut: {},
    claimsLeftOut: {},
  };
  refuted = [];
  /** Real calls that a complete result does not mention. */
  unforeseen = [];

  constructor(folder) {
    this.folder = folder;
  }

  addFile(run, claims) {
    const matcher = new Matcher(this.folder, run);
    const nodes = [...new Set(claims.map(({ test }) => test))];
    const runsByNode = new Map();
    for (const test of run.tests) {
      const [node, other] = test.at ? matcher.callsAround(nodes, test.at) : [];
      const reason =
        (!test.passed && 'did not pass') ||
        (test.concurrent && 'concurrent') ||
        (!node && 'not matched') ||
        (other && 'ambiguous');
      if (reason) add(this.figures.testsLeftOut, reason);
      else runsByNode.set(node, [...(runsByNode.get(node) ?? []), test]);
    }
    for (const [node, runs] of runsByNode) {
      const rows = claims.filter(({ test }) => test === node);
      this.#addTest(matcher, rows, runs);
    }
  }

  #addTest(matcher, rows, runs) {
    const { figures } = this;
    const complete = rows.every((row) => row.complete);
    figures.tests.judged += 1;
    if (complete) figures.tests.complete += 1;
    for (const limit of new Set(rows.flatMap(({ limits }) => limits))) add(figures.limits, limit);
    const foreseen = { must: new Set(), may: new Set(), never: new Set() };
    for (const claim of commonClaims(rows)) {
      const sites = matcher.sitesOf(claim.mock);
      for (const site of sites ?? []) foreseen[claim.calls].add(site);
      if (claim.calls === 'may') continue;
      if (!sites) add(figures.claimsLeftOut, 'mock not matched');
      else if (sites.length === 0 && claim.calls === 'never') add(figures.claimsLeftOut, 'mock never made');
      else this.#judge(matcher, claim, sites, runs);
    }
    const calls = runs.flatMap((test) => test.calls.map((call) => ({ ...call, test })));
    // A mock's first site made it. Any others only spied on it.
    for (const [mock, same] of groupBy(calls, ({ sites }) => sites[0] ?? '')) {
      const sites = same.flatMap((call) => call.sites);
      const kind = Object.keys(foreseen).find((each) => sites.some((site) => foreseen[each].has(site)));
      if (kind === 'must' || kind === 'may') add(figures.calls, kind);
      else add(figures.calls, complete ? 'missedByComplete' : 'missedByIncomplete');
      const [{ test, stack }] = same;
      if (!kind && complete) this.unforeseen.push({ cause: causeOf(same[0]), test: test.at, mock, stack });
    }
  }

  #judge(matcher, { mock, calls: kind, at }, sites, runs) {
    const callsIn = (test) => test.calls.filter((call) => call.sites.some((site) => sites.includes(site)));
    const witness = runs.find((test) => callsIn(test).length > 0 !== (kind === 'must'));
    add(this.figures[kind], witness ? 'refuted' : 'confirmed');
    if (!witness) return;
    const refuted = { kind, test: witness.at, name: witness.name, mock: matcher.positionOf(mock) };
    if (kind === 'must') {
      const note = sites.length === 0 ? 'the mock was never made' : undefined;
      this.refuted.push({ ...refuted, cause: at ? matcher.positionOf(at) : 'an unnamed call', note });
    } else {
      const call = callsIn(witness).find(({ leftover }) => !leftover) ?? callsIn(witness)[0];
      const note = call.leftover ? 'the mock is left over from an earlier test' : undefined;
      this.refuted.push({ ...refuted, cause: causeOf(call), note, stack: call.stack });
    }
  }
}
