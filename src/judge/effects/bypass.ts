import type ts from '#typescript';
import type { Undoer, Reliance } from '../../interpreter/lapses';
import type { ModuleMock } from '../../recognise/facts';
import type { Binding } from '../../program/imports/import-bindings';
import { type Grounds, verdict, type Verdict } from '../verdict';
import { append } from '../../syntax/file-index';
import { contains } from '../../syntax/expressions';

export type Cause =
  /** The function is called by name from its own module. */
  | { readonly is: 'own-module' }
  /** The code took or bound the function before the spy was set. */
  | { readonly is: 'captured' }
  /** The spy is on one module, and the code imports the function `from` another. */
  | { readonly is: 'other-import'; readonly from: string }
  | { readonly is: 'removed' | 'wiped'; readonly by: Undoer }
  /** The code imports it by `binding`, and not from the mocked module. `path` names that module from the test. */
  | {
      readonly is: 'other-module';
      readonly mock: ModuleMock;
      readonly binding: Binding;
      readonly path: string;
      readonly canMove: boolean;
    }
  /** The code had loaded the module, or under Bun used it, by the time that the mock was set. */
  | { readonly is: 'late'; readonly mock: ModuleMock; readonly binding: Binding };

/** A double that a test relies on, while the code gets the real thing or nothing. */
export interface Bypass {
  readonly at: ts.Node;
  readonly how: Reliance['how'];
  readonly name: string;
  readonly cause: Cause;
  /** Where the code does so. A double that has been taken away needs no such call to make a denial hold. */
  readonly call: ts.Node | undefined;
}

export interface Candidate extends Bypass {
  /** What makes the double, and the test that shows the bypass. */
  readonly double: ts.Node;
  readonly test: ts.Node;
  readonly grounds: Grounds;
}

/** A test that both gives a double a result and asserts on it has made one mistake, which shows at the assertion. */
export function verdictsOn(candidates: readonly Candidate[]): Verdict<Bypass>[] {
  const asserted = new Map<ts.Node, Candidate[]>();
  for (const each of candidates) if (each.how !== 'result') append(asserted, each.double, each);
  const isClear = ({ grounds }: Candidate): boolean => !Object.values(grounds).some((holds) => holds());
  const byPlace = new Map<ts.Node, Candidate[]>();
  for (const each of candidates) append(byPlace, each.at, each);
  return [...byPlace].flatMap(([at, all]) => {
    const best = all.find(isClear) ?? all[0];
    if (!best) return [];
    const isSame = (other: Candidate): boolean =>
      other.name === best.name && (other.test === best.test || !contains(best.test, at)) && isClear(other);
    const isReported = (): boolean => best.how === 'result' && (asserted.get(best.double)?.some(isSame) ?? false);
    return verdict(
      at,
      `The code does not get the double of \`${best.name}\`.`,
      { ...best.grounds, 'reported-elsewhere': isReported },
      () => best,
    );
  });
}
