import { defineConfig } from 'vitest/config';

const SLOW = [
  // These start other hosts: package managers, oxlint, compilers, the test runners and the measuring tools.
  'test/{delivery,runners,tools}/*.test.ts',
  'test/runtime/{contracts,docs,package,runner-methods,runners,types,vitest-projects,wrong-tests}.test.ts',
  'test/{libraries/real-behaviour,program/runner-agreement}.test.ts',
  // These generate many inputs, or huge ones.
  'test/{cli/random-edits,program/untidy-projects,properties,uses/against-node}.test.ts',
];
const NO_TESTS = ['**/fixtures/**', '**/node_modules/**'];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: [...NO_TESTS, ...SLOW] } },
      { extends: true, test: { name: 'slow', include: SLOW, exclude: NO_TESTS } },
    ],
    // Vitest would leave a core idle, which on a small machine is half of them.
    maxWorkers: '100%',
    // A fresh worker for each file would load the compiler and warm it up again.
    isolate: false,
    setupFiles: ['src/runtime/runners/vitest-setup.mts'],
    // Many tests build a TypeScript program or start a real test runner.
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
