import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { IMPORT_PLUGIN } from '../support/command-project';
import { resultsOf } from './run-scenarios';
import { forRunner, runnableProject, RUNNERS } from './runnable-project';

const FILES = 6;
const TESTS_IN_A_FILE = 5;

/** What production code does with the double, to learn of `on<event>`. The first two cannot. */
const USES = [
  'return kiln.fire();',
  'return [kiln.fire(), event];',
  `return (kiln as any)['on' + event]?.();`,
  'const target: any = kiln; return target[`on${event}`]?.();',
  `return Reflect.get(kiln, ['on', event].join(''))?.();`,
  `const send = (target: Record<string, any>, key: string) => target[key]?.(); return send(kiln, 'on'.concat(event));`,
  'const target: any = kiln; return Object.keys(target).length > 1 ? 7 : undefined;',
  `const found = new Map<string, any>([['a', kiln]]).get('a'); const each = found[['on', event].join('')]; return each?.();`,
  'return Object.keys(kiln as object).length > 1 ? 7 : undefined;',
  `let found; for (const key in kiln as any) if (key.endsWith(event)) found = 7; return found;`,
];

/** What the test does with it. The first cannot tell. */
const CHECKS = [
  () => 'expect(kiln.fire()).toBe(1)',
  (event: string) => `expect(kiln[['on', '${event}'].join('')]()).toBe(7)`,
  (event: string) => `expect(Reflect.get(kiln, 'on' + '${event}')()).toBe(7)`,
];

const COMMENTS = ['', '', '// Plain.', '/** Documented. */', '// prettier-ignore'];

/** Ways to write the double, given its stale member's name, a comment above that, and the end of a statement. */
const DOUBLES = [
  (name: string, comment: string) => `const kiln: any = {\n${comment}\n${name}: vi.fn(() => 7),\nfire: () => 1,\n}`,
  (name: string, comment: string) => `const kiln: any = { fire: vi.fn(() => 1), ${comment}\n${name}() { return 7 } }`,
  (name: string, comment: string, end: string) =>
    `class Fake {\nfire = () => 1${end}\n${comment}\n${name} = vi.fn(() => 7);\n*[Symbol.iterator]() {}\n}\nconst kiln: any = new Fake()`,
];

const index = (list: unknown[]) => fc.nat(list.length - 1);
const oftenFirst = (list: unknown[]) => fc.oneof(fc.constant(0), index(list));
const testCase = fc.record({ double: fc.constantFrom(...DOUBLES), comment: fc.constantFrom(...COMMENTS) });
const suite = fc.record({
  use: oftenFirst(USES),
  check: oftenFirst(CHECKS),
  end: fc.constantFrom(';', ''),
  cases: fc.array(testCase, { minLength: TESTS_IN_A_FILE, maxLength: TESTS_IN_A_FILE }),
});

describe.for(RUNNERS)('on %s', (runner) => {
  it('the tests give the same results after their dead stubs are fixed', async () => {
    const project = runnableProject(runner);
    onTestFinished(() => project.remove());
    const drawn = fc.sample(suite, { numRuns: FILES, seed: runner.length });
    const suites = [...drawn, ...USES.map((_, use) => ({ ...drawn[use % FILES]!, use, check: 0 }))];
    for (const [file, { use, check, end, cases }] of suites.entries()) {
      const tests = cases.map(({ double, comment }, each) => {
        const event = `Glaze${file}x${each}`;
        const result = use < 2 ? 'toBeDefined()' : 'toBe(7)';
        const body = [
          double(`on${event}`, comment, end),
          `expect(work(kiln, '${event}')).${result}`,
          CHECKS[check]!(event),
        ];
        return `it('${each}', () => {\n${body.join(`${end}\n`)}\n})${end}`;
      });
      project.write({
        [`s${file}/kiln.ts`]: `export class Kiln { fire(): number { return 0; } }
          export function work(kiln: Kiln, event: string) { ${USES[use]} }`,
        [`s${file}/a.test.ts`]: forRunner(runner, `import { work } from './kiln'${end}\n${tests.join('\n')}\n`),
      });
    }
    project.write({
      'eslint.config.js': `${IMPORT_PLUGIN} const preset = plugin.configs.correctness;
        module.exports = [{ ...preset, rules: { 'safe-doubles/no-nonexistent-member': [2, { removeDeadStubs: true }] } }];`,
    });
    project.commit();
    const outcomes = async () =>
      (await resultsOf(runner, project)).flatMap(({ assertionResults }) =>
        assertionResults.map(({ status }) => status),
      );
    const allPass = Array.from({ length: suites.length * TESTS_IN_A_FILE }, () => 'passed');

    expect(await outcomes()).toEqual(allPass);
    await project.run(['check', '--fix']);
    expect(await outcomes()).toEqual(allPass);
    const removed = project.git('diff', '-U0').match(/^-.*onGlaze.*$/gm) ?? [];
    expect(removed.length).toBeGreaterThanOrEqual(5);
    expect(project.git('grep', '-h', '-A1', '-E', 'Documented|prettier-ignore', '--', 's*')).not.toMatch(
      /(?:\*\/|ignore)\n(?!onGlaze)/,
    );
  });
});
