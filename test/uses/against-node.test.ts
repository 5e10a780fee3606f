import fc from 'fast-check';
import { expect, it } from 'vitest';
import { createProject } from '../support/project';
import { OUTSIDE } from './claimed';

// Generated code is linted and also run, under every outcome of its random choices, with a double that lacks `gone`.

const condition = fc.constantFrom(
  'flag',
  '!flag',
  'dep.yes()',
  'dep.nothing()',
  'state.on',
  'count > 1',
  'Math.random() < 0.5',
  'last',
  'gauge.full',
  "'spare' in state",
);
const { block } = fc.letrec((tie) => {
  const inner = tie('block');
  return {
    block: fc.array(tie('statement'), { minLength: 1, maxLength: 3 }).map((all) => all.join(' ')),
    statement: fc.oneof(
      { depthSize: 'small', maxDepth: 3 },
      fc.constantFrom(
        'dep.gone();',
        'dep.gone();',
        'dep.yes();',
        'dep.gone?.();',
        'state.on = !state.on;',
        'flag = !flag;',
        'count++;',
        'last = before; before = !flag;',
        'var last = state.on;',
        'gauge.level = flag;',
        'state.spare = 1;',
        'delete state.spare;',
        "outside.set(state, 'on', flag);",
        'outside.check(flag);',
        'keeper.run();',
      ),
      fc.tuple(condition, fc.constantFrom('return;', 'dep.gone();')).map(([test, then]) => `if (${test}) ${then}`),
      fc.tuple(condition, inner, inner).map(([test, a, b]) => `if (${test}) { ${a} } else { ${b} }`),
      fc.tuple(condition, inner).map(([test, body]) => `${test} && (() => { ${body} })();`),
      fc.tuple(condition, inner).map(([test, body]) => `for (const item of list) { if (${test}) continue; ${body} }`),
      inner.map((body) => `list.forEach(() => { ${body} });`),
      inner.map((body) => `for (const item of outside.same(list)) { ${body} }`),
      fc.tuple(condition, inner).map(([test, body]) => `while (${test} && fuel-- > 0) { ${body} }`),
      inner.map((body) => `outside.twice(() => { ${body} });`),
      inner.map((body) => `keeper.keep(() => { if (fuel-- < 0) return; ${body} });`),
      fc.tuple(inner, inner).map(([a, b]) => `try { ${a} } catch { ${b} }`),
      fc.tuple(condition, inner, inner).map(([test, a, b]) => `try { if (${test}) throw 1; ${a} } catch { ${b} }`),
      fc.tuple(inner, inner).map(([a, b]) => `switch (count) { case 1: ${a} break; default: ${b} }`),
    ),
  };
});

const programs = fc
  .sample(
    fc.record({ body: block, flag: fc.boolean(), list: fc.constantFrom('[]', '[1]', '[1, 2]'), count: fc.nat(2) }),
    { seed: 9, numRuns: 400 },
  )
  .map(({ body, flag, list, count }) => ({
    source: `function run(dep, flag, list, count) {
      const state = { on: false };
      const gauge = { set level(next) { this.last = next; state.on = next; }, get full() { return this.last; } };
      const keeper = outside.keeper(); keeper.keep(() => {});
      var last, before, fuel = 4;
      ${body} }`,
    given: `${flag}, ${list}, ${count}`,
  }));

const project = createProject(
  Object.fromEntries(
    programs.flatMap(({ source, given }, index) => [
      ['node_modules/outside/index.js', OUTSIDE],
      [`src/run-${index}.js`, `import * as outside from 'outside';\nexport ${source}`],
      [
        `tests/${index}.test.js`,
        `import { it } from 'vitest'; import { run } from '../src/run-${index}.js';\nit('x', () => { run({ yes: () => true, nothing() {} }, ${given}); });`,
      ],
    ]),
  ),
);

const outside = {};
new Function('exports', OUTSIDE)(outside);

/** For each of a spread of random outcomes: whether the code calls the member that is not there, unless the test fails first. */
function outcomesOf({ source, given }) {
  const run = new Function('Math', 'outside', 'dep', `${source.replaceAll('dep.gone?.()', '0')} run(dep, ${given});`);
  return Array.from({ length: 64 }, (_, bits) => {
    let calls = false;
    let draws = 0;
    const gone = () => {
      calls = true;
      throw new TypeError();
    };
    try {
      run({ random: () => (bits >> (draws++ % 6)) & 1 }, outside, { yes: () => true, nothing() {}, gone });
    } catch {
      if (!calls) return 'fails';
    }
    return calls;
  });
}

it('calls a use sure only if every passing run reaches it, and possible whenever some run does', async () => {
  const [sure, used] = [{}, { when: 'used' }].map((options) =>
    project.eslint({ 'no-missing-member': ['error', options] }),
  );
  const tally = { sure: 0, never: 0 };
  for (const [index, program] of programs.entries()) {
    const outcomes = outcomesOf(program);
    const reports = async (eslint) => (await eslint.lintFiles(`tests/${index}.test.js`))[0].messages.length > 0;
    const context = `${program.source} with ${program.given}`;
    if (await reports(sure)) {
      tally.sure += 1;
      expect(outcomes, context).not.toContain(false);
    }
    if (!outcomes.includes(true)) tally.never += 1;
    else if (!program.source.includes('?.')) expect(await reports(used), context).toBe(true);
  }
  expect(Math.min(tally.sure, tally.never)).toBeGreaterThan(20);
});
