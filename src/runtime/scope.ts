import { fail } from './failure.js';
import type { Scope } from './model.js';
import { state, type Host } from './state.js';

export const currentScope = (): Scope | undefined => state.host?.scope();

/** With no runner set up there are no scopes, and everything is visible. */
export function contains(outer: Scope | undefined, inner: Scope | undefined): boolean {
  while (inner && inner !== outer) inner = inner.parent;
  return inner === outer;
}

export function requireHost(feature: string): Host {
  const from = 'eslint-plugin-safe-doubles';
  return (
    state.host ??
    fail(
      `${feature} needs the test runner's hooks, which are not set up. Add the line for yours:`,
      `  Vitest     plugins: [safeDoubles()], with import { safeDoubles } from '${from}/vitest'`,
      `  Jest       preset: '${from}/jest'`,
      `  node:test  node --require ${from}/node-test --test`,
      `  Mocha      mocha --require ${from}/mocha`,
    )
  );
}
