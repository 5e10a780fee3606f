import { ESLint, type Linter } from 'eslint';
import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ScratchProject, SMALL } from './program/scratch-project';
import { plugin } from './support/project';

const SOURCES = {
  'package.json': { type: 'module' },
  'tsconfig.json': { compilerOptions: { ...SMALL, lib: ['es2020'] } },
  'src/mill.ts': `import { weigh } from './scales';
    export interface Sack { grams: number; grade: 'coarse' | 'fine' }
    export class Silo {
      private level = 0;
      draw(grams: number): Sack { return { grams, grade: 'fine' }; }
      seal(): void {}
      air(): void {}
      sweep(): void {}
    }
    const sealOf = (silo: Silo) => silo.seal();
    const air = (vented: { vent(): void }) => vented.vent();
    const heft = (silo: Silo) => silo.draw(1).grams.toFixed();
    const byChance = (silo: Silo) => Math.random() > 0.5 && heft(silo);
    export class Mill {
      sample(): unknown { return Math.random() > 0.5 && byChance(this.silo); }
      shut(isHot: boolean): void { this.silo.seal(); if (isHot) air(this.silo as any); }
      constructor(private readonly silo: Silo) {}
      grind(): number { return this.silo.draw(5).grams * 2; }
      stop(): void { sealOf(this.silo); }
      rest(isDamp: boolean): void { if (isDamp) this.silo.air(); }
      clean(): void { this.silo.sweep(); }
      report(): string { return weigh(this.grind()); }
    }`,
  'src/scales.ts': 'export const weigh = (grams: number) => `${grams} g`; export const tare = () => 0;',
  'test/doubles.ts': `import { vi } from 'vitest';
    export const sharedSilo = () => ({ seal: vi.fn(), drain: vi.fn() });`,
};

const HEADER = `import { beforeEach, expect, it, vi } from 'vitest'; import { Mill, Silo } from '../src/mill';
  import { sharedSilo } from './doubles';`;
const copies = (count: number, body: string) => Array.from({ length: count }, (_, each) => `${body} /* ${each} */`);

/** No test here leaves anything behind for another. */
const SUITES: Record<string, { before?: string; tests: string[] }> = {
  lacking: { tests: copies(16, 'new Mill({ air: vi.fn() } as any).stop();') },
  wrong: { tests: copies(16, "new Mill({ draw: vi.fn().mockReturnValue({ grams: 'a lot' }) } as any).sample();") },
  late: {
    before: 'const silo = { seal: vi.fn(), vent: vi.fn() };',
    tests: [...copies(12, 'new Mill(silo as any).shut(false);'), 'new Mill(silo as any).shut(true);'],
  },
  mixed: {
    before: "vi.mock('../src/scales', () => ({ tare: vi.fn(), zero: vi.fn() }));",
    tests: [
      'new Mill(new Silo()).report();',
      'const silo = sharedSilo(); new Mill(silo as any).stop(); expect(silo.drain).not.toHaveBeenCalled();',
      'new Mill({ seal: vi.fn() } as any).rest(Math.random() > 0.5);',
      "new Mill({ draw: () => ({ grams: 1, grade: 'medium' }) } as any).grind();",
      "const draw = vi.fn(() => ({ grams: 1 })); new Mill({ draw } as any).grind(); expect(draw).not.toHaveBeenCalledWith('5');",
      'const loose = vi.fn(); const bag = { loose }; JSON.stringify(bag);',
      'expect((new Silo() as any).level).toBe(0);',
      "const mill = new Mill(new Silo()); vi.spyOn(mill, 'grind').mockReturnValue(1); expect(mill.grind()).toBe(1);",
      'class Bin { air() {} } new Mill(new Bin() as any).rest(true);',
      'let a: any = { air: vi.fn() }, b: any; const swap = () => { b = a; a = b; }; swap(); new Mill(b).clean();',
    ],
  },
  helped: { tests: ['new Mill(sharedSilo() as any).clean();', 'new Mill(sharedSilo() as any).stop();'] },
};

const NAMES = Object.keys(SUITES);
const FILES = [...NAMES.map((name) => `test/${name}.test.ts`), 'test/doubles.ts'];
const RULES = Object.keys(plugin.configs.strict.rules);

/** Each rule with its own defaults, and with the options of each preset that sets some. */
const entriesOf = (rule: string): Linter.RuleEntry[] => [
  'error',
  ...['recommended', 'strict'].map((preset) => plugin.configs[preset].rules[rule]).filter(Array.isArray),
];

function projectWith(testsOf: (name: string) => string[]): ScratchProject {
  const suites = NAMES.map((name) => {
    const tests = testsOf(name).map((body) => `it('works', () => { ${body} });`);
    return [`test/${name}.test.ts`, [HEADER, SUITES[name]!.before, ...tests].join('\n')];
  });
  return new ScratchProject({ ...SOURCES, ...Object.fromEntries(suites) }, 'manual');
}

/** A finding is known by the text of its line, which moves with its test. */
async function lint(project: ScratchProject, files: string[], rules: [string, Linter.RuleEntry][]): Promise<string[]> {
  const overrideConfig = { ...plugin.configs.strict, rules: Object.fromEntries(rules) };
  const eslint = new ESLint({ cwd: project.root, overrideConfigFile: true, overrideConfig });
  const findings: string[] = [];
  for (const file of files) {
    const [{ messages, source = '' }] = (await eslint.lintFiles(file)) as [ESLint.LintResult];
    for (const { line, column, ruleId, message } of messages) {
      const said = message.replace(/(\.test\.ts):\d+/g, '$1');
      // A helper's mistake gets one report in each file, at whichever link comes first.
      const place = said.includes('test/doubles.ts') ? 'a link' : `${column} of ${source.split('\n')[line - 1]}`;
      findings.push(`${file} ${ruleId} at ${place}: ${said}`);
    }
  }
  return findings.sort();
}

let inOrder: ScratchProject;
const alone = new Map<string, string[]>();
const keyOf = (entry: [string, Linter.RuleEntry]) => JSON.stringify(entry);

beforeAll(async () => {
  inOrder = projectWith((name) => SUITES[name]!.tests);
  for (const rule of RULES)
    for (const entry of entriesOf(rule)) alone.set(keyOf([rule, entry]), await lint(inOrder, FILES, [[rule, entry]]));
});
afterAll(() => inOrder.remove());

const errorsIn = (name: string) =>
  Object.entries(plugin.configs.correctness.rules as Record<string, Linter.RuleEntry>)
    .flatMap((entry) => alone.get(keyOf(entry))!)
    .filter((finding) => finding.startsWith(`test/${name}.`));

it.for(['lacking', 'wrong'])('reports each of sixteen copies of a %s double', (name) => {
  expect(errorsIn(name)).toHaveLength(16);
});

it('sees the use of a stub that only the last test makes', () => {
  expect(errorsIn('late')).toEqual([]);
});

it('finds the same in any order of rules, files and tests, and beside any options', async () => {
  const shuffled = <Item>(items: Item[]) => fc.shuffledSubarray(items, { minLength: items.length });
  const arrangement = fc.record({
    files: shuffled(FILES),
    tests: fc.record(Object.fromEntries(NAMES.map((name) => [name, shuffled(SUITES[name]!.tests)]))),
    rules: fc
      .tuple(...RULES.map((rule) => fc.tuple(fc.constant(rule), fc.constantFrom(...entriesOf(rule)))))
      .chain(shuffled),
  });
  const property = fc.asyncProperty(arrangement, async ({ files, tests, rules }) => {
    // A new project has a new program, so that nothing is remembered from the other orders.
    const project = projectWith((name) => tests[name]!);
    const findings = await lint(project, files, rules).finally(() => project.remove());
    expect(findings).toEqual(rules.flatMap((entry) => alone.get(keyOf(entry))!).sort());
  });
  await fc.assert(property, { seed: 1618, numRuns: 12, endOnFailure: true });
});
