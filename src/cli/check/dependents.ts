import { ModuleResolver } from '../../program/module-resolver';
import type { AliasSettings } from '../../program/aliases';
import { planFor, type ProjectPlan } from '../../program/project-plan';
import { SetupError } from '../../program/setup-error';
import { tsconfigIndex } from '../../program/tsconfig-index';
import { append } from '../../syntax/file-index';
import { Changes } from './changes';
import { ImportGraph } from './import-graph';

export interface Test {
  readonly fileName: string;
  readonly settings: AliasSettings;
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

/** The tests that are among the files, or that depend on one of them, whether or not it still exists. */
export function testsDependingOn<Given extends Test>(files: readonly string[], tests: readonly Given[]): Given[] {
  const changes = new Changes(files);
  const groups = new Map<string, Given[]>();
  for (const test of tests) append(groups, JSON.stringify([planOf(test)?.id, test.settings]), test);
  return [...groups.values()].flatMap((group) => {
    const [first] = group;
    if (!first) return [];
    const plan = planOf(first);
    if (plan && changes.touchesAllOf(plan)) return group;
    const graph = new ImportGraph(new ModuleResolver(plan?.options ?? {}, first.settings), changes);
    const affected = graph.affectedFrom(group.map(({ fileName }) => fileName));
    return group.filter(({ fileName }) => affected.has(fileName) || changes.touchesRunnerOf(fileName));
  });
}
