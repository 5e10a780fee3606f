import { safeDoubles } from 'eslint-plugin-safe-doubles/vitest';
import { defineConfig } from 'vitest/config';
import type { TestCase } from 'vitest/node';

const LIBRARIES = ['safe-doubles', 'vi.fn', 'Sinon', 'vitest-mock-extended'];

const timings: Record<string, Record<string, number[]>> = {};
// Other work on the machine only ever adds time.
const best = (values: number[]): number => Math.min(...values);

const speedTable = {
  onTestCaseResult(test: TestCase): void {
    const { elapsed } = test.meta() as { elapsed?: number };
    if (elapsed) ((timings[test.name] ??= {})[test.project.name] ??= []).push(elapsed);
  },
  onTestRunEnd(): void {
    const rows = Object.entries(timings).map(([task, byLibrary]) => {
      const ours = best(byLibrary['safe-doubles'] ?? [NaN]);
      const cell = (values: number[]): string => `${best(values).toFixed(2)} ms, ${(best(values) / ours).toFixed(1)}x`;
      return [task, Object.fromEntries(Object.entries(byLibrary).map(([name, values]) => [name, cell(values)]))];
    });
    console.log('Best time, and its ratio to safe-doubles');
    console.table(Object.fromEntries(rows));
  },
};

// Running inside Vitest makes the helper pay for all that a real test does, contract records included.
// Each library has a process to itself, so that none collects another's garbage.
export default defineConfig({
  plugins: [safeDoubles()],
  test: {
    projects: [
      ...LIBRARIES.map((name) => ({
        extends: true as const,
        test: { name, include: ['tools/benchmark/runtime-speed.mjs'] },
      })),
      { extends: true, test: { name: 'memory', include: ['tools/benchmark/runtime-memory.mjs'] } },
    ],
    execArgv: ['--expose-gc', '--single-threaded-gc'],
    fileParallelism: false,
    disableConsoleIntercept: true,
    reporters: [['default', { summary: false }], speedTable],
    slowTestThreshold: Infinity,
    testTimeout: 120_000,
    // As if the package were installed.
    server: { deps: { external: [/dist\/src\/runtime\/.*\.js$/] } },
  },
});
