import ts from '#typescript';
import { isInside } from '../../program/file-paths';
import { moduleCallsIn } from '../../program/imports/module-calls';
import { memberReferenceAt } from '../../program/project-index/member-references';
import { isSuiteName, isTestPath } from '../../program/test-paths';
import { isAccess } from '../../syntax/expressions';
import { append, occurrences, type Word } from '../../syntax/file-index';
import { realPathOf } from './changes';
import { closure } from './closure';
import { globalNamesIn } from './global-types';
import type { ImportGraph } from './import-graph';
import { NamedImports } from './named-imports';
import { Revision } from './revision';
import {
  changesAncestry,
  changesTypes,
  injectedNames,
  looseNames,
  lostNames,
  membersThat,
  namesAskedBy,
  namesOfHeirs,
} from './shifted-names';

/** Looks through one project for what reads a change without depending on it. */
export class NearbySearch {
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
    const loading = this.testCode.filter((name) => imports.loading.has(name));
    const mocking = graph.leadingTo(loading.length > 0 ? this.testCode.filter((name) => this.mocks(name)) : []);
    const helpersOf = (name: string): string[] => this.helpersAmong(graph.dependenciesOf(name));
    return new Set([
      // A module that is only loaded can still need an export that a mock lacks.
      ...loading.filter((name) => mocking.has(name)),
      // A helper's double takes its roles from all the tests that use it.
      ...closure(
        loading.filter((name) => imports.affected.has(name)),
        helpersOf,
      ),
      ...this.withUsers([
        ...this.helpersBehind([...changed, ...[...this.revisions].filter(([name]) => isInside(home, name))]),
        ...this.askingAbout(production),
        ...this.implementing(production),
      ]),
      ...graph.leadingTo([...this.readingWrites(production), ...this.usingGlobals()]),
    ]);
  }

  private helpersAmong(names: readonly string[]): string[] {
    return names.filter((name) => this.isTestCode(name));
  }

  /** Some test code, and the test code that takes something from it, since a helper's mistake is also reported there. */
  private withUsers(names: readonly string[]): Set<string> {
    const users = new Map<string, string[]>();
    for (const user of names.length > 0 ? this.testCode : []) {
      for (const each of this.helpersAmong(this.imports.sourcesOf(user))) append(users, each, user);
    }
    const isUsed = (helper: string, user: string): boolean => !this.graph.setupFilesOf(user).includes(helper);
    return closure(names, (helper) => users.get(helper)?.filter((user) => isUsed(helper, user)));
  }

  private isTestCode(fileName: string): boolean {
    return this.linted.has(fileName) || isTestPath(fileName, this.cwd);
  }

  private mocks(fileName: string): boolean {
    return (
      moduleCallsIn(this.graph.treeOf(fileName)).some(({ does }) => does === 'mocks') ||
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
    const isGone = (name: string, { textAfter }: Revision): boolean => textAfter === undefined && isInside(home, name);
    const changed = new Map([...this.revisions].filter(([name, each]) => real.has(name) || isGone(name, each)));
    for (const [name, revision] of changed) {
      for (const each of this.dependenciesBefore(name, revision)) {
        if (graph.files.has(each) || changed.has(each)) continue;
        changed.set(each, new Revision(each, this.revisions.get(each)?.textBefore ?? graph.textOf(each), undefined));
      }
    }
    return changed;
  }

  /** The helpers that test code used before it lost a line. A role that it gave a double may be what spared the others. */
  private helpersBehind(changed: readonly (readonly [string, Revision])[]): Set<string> {
    const used = changed.flatMap(([name, revision]) =>
      revision.before.ownLines.size > 0 ? this.dependenciesBefore(name, revision) : [],
    );
    return closure(this.helpersAmong(used), (name) => this.helpersAmong(this.graph.dependenciesOf(name)));
  }

  private shifted(production: readonly (readonly [string, Revision])[]): Set<string> {
    const { graph, imports } = this;
    const treesOf = (names: Iterable<string>): ts.SourceFile[] =>
      [...new Set(names)].filter((name) => !this.isTestCode(name)).map((name) => graph.treeOf(name));
    const affected = treesOf(imports.affected);
    const hasNewAncestry = production.some(([, revision]) => changesAncestry(revision));
    const lostIn = ([name, revision]: readonly [string, Revision]): string[] => {
      const { before } = revision;
      if (before.ownLines.size === 0) return [];
      const retyped = changesTypes(revision) ? [before.file, ...treesOf(imports.usersOf(name))] : [];
      const callees = new Set(before.ownWords.filter((word) => isCallee(word)).map(({ text }) => text));
      const called = callees.size > 0 ? [before.file, ...treesOf(this.dependenciesBefore(name, revision))] : [];
      return [
        ...lostNames(revision),
        ...retyped.flatMap((file) => looseNames(file)),
        ...called.flatMap((file) => looseNames(file, callees)),
      ];
    };
    return new Set([
      ...affected.flatMap(injectedNames),
      ...(hasNewAncestry ? affected.flatMap(namesOfHeirs) : []),
      ...production.flatMap(lostIn),
    ]);
  }

  private askingAbout(production: readonly (readonly [string, Revision])[]): string[] {
    const shifted = this.shifted(production);
    const isInQuestion = (name: string): boolean =>
      !this.linted.has(name) || !isSuiteName(name) || !this.imports.affected.has(name);
    const isAsking = (name: string): boolean => namesAskedBy(this.graph.treeOf(name)).some((each) => shifted.has(each));
    return shifted.size > 0 ? this.testCode.filter(isInQuestion).filter(isAsking) : [];
  }

  /** A member that any code writes is unknown to the interpreter, wherever it is read, until the last write goes. */
  private readingWrites(production: readonly (readonly [string, Revision])[]): string[] {
    const { graph } = this;
    const written = new Set(production.flatMap(([, { before }]) => membersThat('writes', before.ownWords)));
    return [...written].flatMap((member) => {
      const wordsIn = (name: string): readonly Word[] => occurrences(graph.treeOf(name), member);
      const files = [...graph.files].filter((name) => graph.textOf(name).includes(member));
      const isWriter = (name: string): boolean =>
        !this.isTestCode(name) && membersThat('writes', wordsIn(name)).length > 0;
      return files.some(isWriter) ? [] : files.filter((name) => wordsIn(name).some(memberReferenceAt));
    });
  }

  /** A global's type may come from a changed file, which its users need not import. */
  private usingGlobals(): string[] {
    const { graph, imports } = this;
    const names = [...new Set([...imports.affected].flatMap((name) => globalNamesIn(graph.treeOf(name))))];
    const mentions = (fileName: string, name: string): boolean =>
      graph.textOf(fileName).includes(name) && occurrences(graph.treeOf(fileName), name).length > 0;
    return [...graph.files].filter((fileName) => names.some((name) => mentions(fileName, name)));
  }

  /** A fake that says it implements an interface needs a method once any code calls it. */
  private implementing(production: readonly (readonly [string, Revision])[]): string[] {
    const { graph } = this;
    const called = [...new Set(production.flatMap(([, { after }]) => membersThat('calls', after.ownWords)))];
    const mayDeclareOne = (name: string): boolean => called.some((member) => graph.textOf(name).includes(member));
    const fakes = this.testCode.filter((name) => /\bclass\b[^{]*\bimplements\b/.test(graph.textOf(name)));
    return fakes.filter((name) => this.imports.sourcesOf(name).some(mayDeclareOne));
  }
}

function isCallee(word: Word): boolean {
  const callee = isAccess(word.parent) && word.parent.expression !== word ? word.parent : word;
  return (
    ts.isCallOrNewExpression(callee.parent) &&
    callee.parent.expression === callee &&
    Boolean(callee.parent.arguments?.length)
  );
}
