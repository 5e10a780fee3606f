import { Changes } from './changes';
import { projectsOf, type Graphs } from './dependents';
import type { Diff } from './diff';
import { declaresGlobalTypes } from './global-types';
import { ImportGraph } from './import-graph';
import { NearbySearch } from './nearby';
import type { Revision } from './revision';
import type { Test } from './test-file';

/** The tests whose verdicts a change can alter. */
export interface Reach<Given> {
  /** Those that depend on it. */
  readonly affected: readonly Given[];
  /** Those that do not, but whose verdicts may read it all the same. */
  readonly nearby: readonly Given[];
}

/** Jest finds a manual mock by its name anywhere below its roots, and the compiler finds typings by `types` and `typeRoots`. */
function isFoundWithNoImport({ fileName, isEdit, textBefore, textAfter }: Revision): boolean {
  if (fileName.includes('/__mocks__/') && !isEdit) return true;
  return fileName.endsWith('.d.ts') && [textBefore, textAfter].some((text) => declaresGlobalTypes(fileName, text));
}

/** `pathOf` says where each of the diff's files is read. */
export function reachOf<Given extends Test>(
  diff: Diff,
  files: readonly string[],
  pathOf: (fileName: string) => string,
  tests: readonly Given[],
  graphs?: Graphs,
): Reach<Given> {
  const revisions = new Map(
    files.flatMap((name) => {
      const revision = diff.revisions().get(name);
      return revision ? [[pathOf(name), revision] as const] : [];
    }),
  );
  const changes = new Changes(files.map(pathOf), revisions);
  const isEverywhere = diff.reroutes || [...revisions.values()].some(isFoundWithNoImport);
  const reach = { affected: [] as Given[], nearby: [] as Given[] };
  for (const { plan, resolver, group } of projectsOf(tests)) {
    if (plan && changes.touchesAllOf(plan)) {
      reach.affected.push(...group);
      continue;
    }
    const names = group.map(({ fileName }) => fileName);
    const graph = new ImportGraph(resolver, changes, [...names, ...(plan?.rootNames ?? [])]);
    graphs?.set(plan, graph);
    const search = new NearbySearch(graph, revisions, new Set(names), resolver.settings.cwd);
    const nearby = isEverywhere ? graph.files : search.nearby(plan?.directory ?? resolver.settings.cwd);
    for (const test of group) {
      if (search.imports.affected.has(test.fileName) || changes.touchesSettingsOf(test)) reach.affected.push(test);
      else if (nearby.has(test.fileName)) reach.nearby.push(test);
    }
  }
  return reach;
}
