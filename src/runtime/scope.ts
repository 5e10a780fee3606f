import type { Imitation, Member, Stub } from './doubles/member.js';
import { fail } from './failure.js';
import { state, type Host } from './state.js';

/** A test, a suite or a file. It owns the stubs and calls made in it, and shares them with the tests inside it. */
export interface Scope {
  parent?: Scope;
  kind: 'file' | 'suite' | 'test';
  /** Whether its tests are still being declared. */
  collecting: boolean;
  members: Set<Member>;
  mocks: Stub[];
  /** Calls that strict fakes refused. */
  refusals: Error[];
}

/** A call named on a fake, which says that the real class can be called like that. */
export interface Claim {
  member: Member;
  imitation?: Imitation;
  pattern: unknown[];
  site: Error;
  outcome?: { kind: 'returns' | 'resolves' | 'throws' | 'rejects' | 'calls'; value: unknown };
}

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
