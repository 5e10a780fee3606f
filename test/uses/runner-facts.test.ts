import { createRequire } from 'node:module';
import path from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { jest } from '../../src/libraries/jest';
import { vitest } from '../../src/libraries/vitest';
import { repository } from '../support/project';

// What the runners' tables say by version, held against the versions that are installed.

function installed(folder: string, name: string) {
  const load = createRequire(path.join(repository, folder, 'package.json'));
  return { major: parseInt(load(`${name}/package.json`).version, 10), load };
}

function jestIn(folder: string) {
  const { major, load } = installed(folder, 'jest-mock');
  const mocker = new (load('jest-mock').ModuleMocker)(globalThis);
  return { name: `Jest ${major}`, table: jest, major, api: mocker };
}

describe.for([
  { name: 'Vitest', table: vitest, major: installed('.', 'vitest').major, api: vi },
  jestIn('.'),
  jestIn('test/runtime/jest29'),
])('$name', ({ table, major, api }) => {
  const since = (first: number | undefined) => first !== undefined && major >= first;

  // Before that version the table promises nothing, and the interpreter takes the mock for unknown.
  it.runIf(since(table.restoresOnlySpiesSince))('keeps what a plain mock was told through a restore', () => {
    const mock = api.fn().mockReturnValue('told');
    api.restoreAllMocks();
    expect(mock()).toBe('told');
  });

  it('goes back to the first implementation on a reset, from the version in its table', () => {
    const mock = api.fn(() => 'first').mockReturnValue('told');
    api.resetAllMocks();
    expect(mock() === 'first').toBe(since(table.resetsToFirstSince));
  });

  it('gives the same mock to a second spy, from the version in its table', () => {
    const owner = { find: api.fn() };
    const { find } = owner;
    expect(api.spyOn(owner, 'find') === find).toBe(since(table.reusesMocksSince));
  });
});
