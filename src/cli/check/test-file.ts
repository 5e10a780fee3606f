import type { AliasSettings } from '../../program/aliases';
import { planFor, type ProjectPlan } from '../../program/project-plan';
import { SetupError } from '../../program/setup-error';
import { tsconfigIndex } from '../../program/tsconfig-index';

export interface Test {
  readonly fileName: string;
  readonly settings: AliasSettings;
  /** The lint configs that were read to choose its rules. */
  readonly configFiles?: readonly string[];
}

/** The project's plan, unless its tsconfig is broken. Linting the test says so. */
export function planOf({ fileName, settings }: Test): ProjectPlan | undefined {
  try {
    return planFor(tsconfigIndex(), fileName, settings.cwd);
  } catch (error) {
    if (error instanceof SetupError) return undefined;
    throw error;
  }
}

/** Project by project, so that each program is built once. */
export function inProjectOrder<Given extends Test>(tests: readonly Given[]): Given[] {
  const keyed = tests.map((test) => ({ test, key: `${planOf(test)?.id}\0${test.fileName}` }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ test }) => test);
}
