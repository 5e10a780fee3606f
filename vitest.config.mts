import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['**/fixtures/**'],
    // Many tests build a TypeScript program or start a real test runner.
    testTimeout: 120_000,
    hookTimeout: 180_000,
  },
});
