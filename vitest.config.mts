import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    exclude: ['**/fixtures/**', '**/node_modules/**'],
    // Vitest would leave a core idle, which on a small machine is half of them.
    maxWorkers: '100%',
    // A fresh worker for each file would load the compiler and warm it up again.
    isolate: false,
    include: ['test/**/*.test.ts'],
    setupFiles: ['src/runtime/runners/vitest-setup.mts'],
    // Many tests build a TypeScript program or start a real test runner.
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
