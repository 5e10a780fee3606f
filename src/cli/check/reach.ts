import { isTestPath, isSuiteName } from '../../program/test-paths';
import { moduleCallsIn } from '../../program/imports/module-calls';
import { isInside } from '../../program/file-paths';
import { Changes, realPathOf } from './changes';
import { projectsOf } from './dependents';
import type { Test } from './test-file';
import type { Diff } from './diff';
import { closure } from './closure';
import { ImportGraph } from './import-graph';
import { NamedImports } from './named-imports';
import { Revision } from './revision';
import {
  changesAncestry,
  injectedNames,
  looseNames,
  lostNames,
  membersThat,
  namesAskedBy,
  namesOfHeirs,
} from './shifted-names';

/** The tests whose verdicts a change can alter. */
export interface Reach<Given> {
  /** Those that depend on it. */
  readonly affected: readonly Given[];
  /** Those that do not, but whose verdicts may read it all the same. */
  readonly nearby: readonly Given[];
}

/** `pathOf` says where each of the diff's files is read. */
export function reachOf<Given extends Test>(
  diff: Diff,
  files: readonly string[],
  pathOf: (fileName: string) => string,
  tests: readonly Given[],
): Reach<Given> {
  const revisions = new Map(
    files.flatMap((name) => {
      const revision = diff.revisions().get(name);
      return revision ? [[pathOf(name), revision] as const] : [];
    }),
  );
  const changes = new Changes(files.map(pathOf), revisions);
  // Jest finds a manual mock by its name, anywhere below its roots.
  const isEverywhere =
    diff.reroutes || [...revisions].some(([name, each]) => name.includes('/__mocks__/') && !each.isEdit);
  const reach = { affected: [] as Given[], nearby: [] as Given[] };
  for (const { plan, resolver, group } of projectsOf(tests)) {
    if (plan && changes.touchesAllOf(plan)) {
      reach.affected.push(...group);
      continue;
    }
    const names = group.map(({ fileName }) => fileName);
    const graph = new ImportGraph(resolver, changes, [...names, ...(plan?.rootNames ?? [])]);
    const search = new Search(graph, revisions, new Set(names), resolver.settings.cwd);
    const nearby = isEverywhere ? graph.files : search.nearby(plan?.directory ?? resolver.settings.cwd);
    for (const test of group) {
      if (search.imports.affected.has(test.fileName) || changes.touchesSettingsOf(test)) reach.affected.push(test);
      else if (nearby.has(test.fileName)) reach.nearby.push(test);
    }
  }
  return reach;
}

/** Looks through one project for what reads a change without depending on it. */
class Search {
  readonly imports: NamedImports;
  private readonly testCode: readonly string[];

  constructor(
    private readonly graph: ImportGraph,
    private readonly revisions: ReadonlyMap<string, Revision>,
    private readonly linted: ReadonlySet<string>,
    private readonly cwd: string,
  ) {
    this.imports = new NamedImports(graph, revisions);
    this.testCode = [...graph.files].filter((name) => this.isTestCode(name));
  }

  nearby(home: string): Set<string> {
    const { graph, imports } = this;
    const changed = this.changedIn(home);
    const production = [...changed].filter(([name]) => !this.isTestCode(name));
    const helpersOf = (name: string): string[] => graph.dependenciesOf(name).filter((each) => this.isTestCode(each));
    const mocking = graph.leadingTo(this.testCode.filter((name) => this.mocks(name)));
    return new Set([
      // A module that is only loaded can still need an export that a mock lacks.
      ...[...imports.loading].filter((name) => mocking.has(name)),
      // A helper's double takes its roles from all the tests that use it.
      ...closure(
        this.testCode.filter((name) => imports.loading.has(name) && isSuiteName(name)),
        helpersOf,
      ),
      ...graph.leadingTo(this.helpersBehind(changed)),
      ...graph.leadingTo([
        ...this.askingAbout(production),
        ...this.readingWrites(production),
        ...this.implementing(production),
      ]),
    ]);
  }

  private isTestCode(fileName: string): boolean {
    return this.linted.has(fileName) || isTestPath(fileName, this.cwd);
  }

  private mocks(fileName: string): boolean {
    return (
      moduleCallsIn(this.imports.treeOf(fileName)).some(({ does }) => does === 'mocks') ||
      /\b(?:proxyquire|esmock|rewire|quibble|replaceEsm|td\.replace|mockery)\b/.test(this.graph.textOf(fileName))
    );
  }

  private dependenciesBefore(fileName: string, { textBefore }: Revision): string[] {
    return textBefore === undefined ? [] : this.graph.dependenciesIn(fileName, textBefore);
  }

  /** The project's changed files. One that has left the program, since nothing imports it now, is as good as deleted. */
  private changedIn(home: string): Map<string, Revision> {
    const { graph } = this;
    const real = new Set([...graph.touched].map(realPathOf));
    const changed = new Map(
      [...this.revisions].filter(
        ([name, each]) => real.has(name) || isInside(home, name) || each.textAfter === undefined,
      ),
    );
    for (const [name, revision] of changed) {
      for (const each of this.dependenciesBefore(name, revision)) {
        if (graph.files.has(each)) continue;
        const text = this.revisions.has(each) ? this.revisions.get(each)?.textBefore : graph.textOf(each);
        if (changed.get(each)?.textAfter !== undefined || !changed.has(each)) {
          changed.delete(each);
          changed.set(each, new Revision(each, text, undefined));
        }
      }
    }
    return changed;
  }

  /** The helpers that changed test code uses or used. A role that it gave a double may have been what spared the others. */
  private helpersBehind(changed: ReadonlyMap<string, Revision>): Set<string> {
    const helpers = (names: readonly string[]): string[] => names.filter((name) => this.isTestCode(name));
    const used = [...changed].flatMap(([name, revision]) => [
      ...this.dependenciesBefore(name, revision),
      ...this.graph.dependenciesIn(name, revision.textAfter ?? ''),
    ]);
    return closure(helpers(used), (name) => helpers(this.graph.dependenciesOf(name)));
  }

  private askingAbout(production: readonly (readonly [string, Revision])[]): string[] {
    const { imports } = this;
    const treesOf = (names: Iterable<string>): ReturnType<NamedImports['treeOf']>[] =>
      [...new Set(names)].filter((name) => !this.isTestCode(name)).map((name) => imports.treeOf(name));
    const affected = treesOf(imports.affected);
    const hasNewAncestry = production.some(([, { before }]) => changesAncestry(before));
    const shifted = new Set([
      ...affected.flatMap(injectedNames),
      ...(hasNewAncestry ? affected.flatMap(namesOfHeirs) : []),
      ...production.flatMap(([name, revision]) => {
        const { before } = revision;
        if (before.ownLines.size === 0) return [];
        const callees = new Set(before.ownWords.map(({ text }) => text));
        return [
          ...lostNames(before),
          ...[before.file, ...treesOf(imports.usersOf(name))].flatMap((file) => looseNames(file)),
          ...treesOf(this.dependenciesBefore(name, revision)).flatMap((file) => looseNames(file, callees)),
        ];
      }),
    ]);
    if (shifted.size === 0) return [];
    return this.testCode.filter((name) => namesAskedBy(imports.treeOf(name)).some((each) => shifted.has(each)));
  }

  /** A member that any code writes is unknown to the interpreter, wherever it is read. */
  private readingWrites(production: readonly (readonly [string, Revision])[]): string[] {
    const written = [...new Set(production.flatMap(([, { before }]) => membersThat('writes', before)))];
    return [...this.graph.files].filter((name) => written.some((each) => this.graph.textOf(name).includes(each)));
  }

  /** A fake that says it implements an interface needs a method once any code calls it. */
  private implementing(production: readonly (readonly [string, Revision])[]): string[] {
    const called = production.flatMap(([, { after }]) => membersThat('calls', after));
    return called.length === 0
      ? []
      : this.testCode.filter((name) => /\bclass\b[^{]*\bimplements\b/.test(this.graph.textOf(name)));
  }
}
