import { fail, failure } from './failure.js';
import type { Scope, Scopes } from './model.js';
import { state, type Host } from './state.js';

export const currentScope = (): Scope | undefined => state.host?.scope();

/** With no runner set up there are no scopes, and everything is visible. */
export function contains(outer: Scope | undefined, inner: Scope | undefined): boolean {
  while (inner && inner !== outer) inner = inner.parent;
  return inner === outer;
}

export function isHidden(scopes: Scopes | undefined, scope: Scope | undefined): boolean {
  if (scopes) for (const outer of scopes) if (contains(outer, scope)) return true;
  return false;
}

/** Takes stubs or calls out of sight of one scope. The other tests that share them keep them. */
export function hide<K extends string>(items: Partial<Record<K, Scopes>>[], scope: Scope | undefined, from: K): void {
  for (const item of items) item[from] = [scope, ...(item[from] ?? []).filter((other) => !other?.endedAt)];
}

/** The scope that a new double belongs to. */
export function makerScope(): Scope | undefined {
  if (state.host) return state.host.maker();
  // All projects of a Vitest run are told when its root has the plugin, though not all of them inherit it.
  const worker = Reflect.get(globalThis, '__vitest_worker__');
  if (worker?.providedContext?.safeDoublesAtRoot && !worker.config.browser?.enabled)
    requireHost('A double in a project without `extends: true`');
  return undefined;
}

/** Throws, and fails the test when it ends even if the code under test catches the error. */
export function refuse(message: string, madeAt?: Error, scope = currentScope()): never {
  const refusal = failure(message, madeAt);
  if (!state.isInspecting) scope?.refusals.push(refusal);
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
