import { fail, failure } from './failure.js';
import type { Scope } from './model.js';
import { state, type Host } from './state.js';

export const currentScope = (): Scope | undefined => state.host?.scope();

/** With no runner set up there are no scopes, and everything is visible. */
export function contains(outer: Scope | undefined, inner: Scope | undefined): boolean {
  while (inner && inner !== outer) inner = inner.parent;
  return inner === outer;
}

/** Throws, and fails the test when it ends even if the code under test catches the error. */
export function refuse(message: string, madeAt?: Error): never {
  const refusal = failure(message, madeAt);
  if (!state.isInspecting) currentScope()?.refusals.push(refusal);
  throw refusal;
}

export function requireHost(feature = 'Replacing a member of a real object'): Host {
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
