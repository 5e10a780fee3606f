import type ts from '#typescript';
import type { Model } from '../../link/model';
import type { ModuleMock } from '../../recognise/facts';
import type { Need } from '../../interpreter/ledger';
import { unreachedNeeds } from '../../uses';
import { groundsOnNeed, needsOf } from '../needs';
import { nonexistentExports } from './nonexistent-exports';
import { upheld, verdict, type Verdict } from '../verdict';
import { emptySpreads } from './empty-spreads';

export interface MissingExport extends Pick<Need, 'name' | 'how' | 'sure' | 'swallowed' | 'loading'> {
  readonly mock: ModuleMock;
  /** The code that needs it. */
  readonly neededAt: ts.Node;
}

/** The exports that the file's module mocks lack and that the code surely needs; with `possibleToo`, or may need. */
export function missingExports(model: Model, possibleToo: boolean): Verdict<MissingExport>[] {
  const mocks = new Map<ts.Node | undefined, ModuleMock>(model.moduleMocks.map((mock) => [mock.call, mock]));
  if (mocks.size === 0) return [];
  const needs = [...needsOf(model, possibleToo), ...(possibleToo ? model.shared(unreachedNeeds) : [])];
  return needs.flatMap((need) => {
    const mock = mocks.get(need.mock);
    if (!mock) return [];
    const grounds = {
      ...groundsOnNeed(need),
      // The export under its old name, or a spread that copies nothing, is the one mistake, and is reported where it stands.
      'reported-elsewhere': () =>
        upheld(model.shared(emptySpreads)).some((each) => each.mock === mock) ||
        upheld(model.shared(nonexistentExports)).some(
          ({ member, nearest }) => nearest.includes(need.name) && mock.exports?.members.includes(member),
        ),
    };
    return verdict(mock.specifier, `The mock has no \`${need.name}\`.`, grounds, () => ({
      ...need,
      mock,
      neededAt: need.at,
    }));
  });
}
