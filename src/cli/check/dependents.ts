import { ModuleResolver } from '../../program/module-resolver';
import type { ProjectPlan } from '../../program/project-plan';
import { append } from '../../syntax/file-index';
import { Changes } from './changes';
import { ImportGraph } from './import-graph';
import { planOf, type Test } from './test-file';

/** Collects the graph of each project in which tests were chosen. */
export type Graphs = Map<ProjectPlan | undefined, ImportGraph>;

/** The tests that share a project and settings, and so resolve paths alike. */
export function* projectsOf<Given extends Test>(
  tests: readonly Given[],
): Generator<{ plan: ProjectPlan | undefined; resolver: ModuleResolver; group: Given[] }> {
  const groups = new Map<string, Given[]>();
  for (const test of tests) append(groups, JSON.stringify([planOf(test)?.id, test.settings]), test);
  for (const group of groups.values()) {
    const [first] = group;
    const plan = first && planOf(first);
    if (first) yield { plan, resolver: new ModuleResolver(plan?.options ?? {}, first.settings), group };
  }
}

/** The tests that are among the files, or that depend on one of them, whether or not it still exists. */
export function testsDependingOn<Given extends Test>(
  files: readonly string[],
  tests: readonly Given[],
  graphs: Graphs,
): Given[] {
  const changes = new Changes(files);
  const named = new Set(files);
  return [...projectsOf(tests)].flatMap(({ plan, resolver, group }) => {
    if (group.every(({ fileName }) => named.has(fileName)) || (plan && changes.touchesAllOf(plan))) return group;
    const graph = new ImportGraph(resolver, changes, [
      ...group.map(({ fileName }) => fileName),
      ...(plan?.rootNames ?? []),
    ]);
    graphs.set(plan, graph);
    const affected = graph.leadingTo(graph.touched);
    return group.filter((test) => affected.has(test.fileName) || changes.touchesSettingsOf(test));
  });
}
