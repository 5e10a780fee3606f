import ts from '#typescript';
import type { Model } from '../../link/model';
import type { ModuleMock } from '../../recognise/facts';
import type { Need } from '../../uses/ledger';
import { unreachedNeeds } from '../../uses';
import { needsOf } from '../needs';
import { nonexistentExports } from './nonexistent-exports';

export interface MissingExport extends Pick<Need, 'name' | 'how' | 'sure' | 'swallowed' | 'loading'> {
  readonly mock: ModuleMock;
  /** The code that needs it. */
  readonly neededAt: ts.Node;
}

/** The exports that the file's module mocks lack and that the code surely needs; with `possibleToo`, or may need. */
export function missingExports(model: Model, possibleToo: boolean): MissingExport[] {
  const mocks = new Map<ts.Node | undefined, ModuleMock>(model.moduleMocks.map((mock) => [mock.call, mock]));
  if (mocks.size === 0) return [];
  const needs = [...needsOf(model, possibleToo), ...(possibleToo ? model.shared(unreachedNeeds) : [])];
  const found: MissingExport[] = [];
  for (const need of needs) {
    const { name, how, sure, swallowed, loading, at } = need;
    const mock = mocks.get(need.mock);
    if (!mock || found.some((other) => other.mock === mock && other.name === name)) continue;
    // The export under its old name is the one mistake, and is reported where it stands.
    const isRenamed = model
      .shared(nonexistentExports)
      .some(({ member, nearest }) => nearest.includes(name) && mock.exports?.members.includes(member));
    if (!isRenamed) found.push({ mock, name, how, sure, swallowed, loading, neededAt: at });
  }
  return found;
}
