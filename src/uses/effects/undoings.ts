import ts from '#typescript';
import type { Undoes } from '../../program/runner-config/run';
import type { Undoer } from '../../interpreter/lapses';
import type { Framework, FrameworkName } from '../../libraries/vocabulary';
import { Value, Cell, Content } from '../../interpreter/state/values';
import type { Interpreter } from '../../interpreter/interpreter';
import { runnerConfigFor, runsOf, isRunElsewhere } from '../../program/runner-config';
import { jest } from '../../libraries/jest';
import { vitest } from '../../libraries/vitest';
import type { Inheritance } from '../../interpreter/state/shared-state';
import type { Api } from '../../libraries';
import { majorOf, hasSince } from '../mocking/versions';
import { enclosingFunction } from '../../syntax/functions';
import { callTaking } from '../../syntax/expressions';
import { setupFilesFor } from '../../program/imports/setup-files';
import { Registries } from '../loading/registries';

type What = keyof Undoes;

/** Something that has surely undone what was set up before `at` on the clock. */
export interface Undoing {
  readonly by: Undoer;
  readonly at: number;
  readonly framework: Framework;
  /** The index of the first task whose own changes it has not undone. */
  readonly from: number;
}

export type Undone = Readonly<Partial<Record<What, Undoing>>>;

/** A spy or a global that is put in place once, for many tests. */
export interface Standing {
  readonly what: 'spies' | 'globals';
  readonly framework: FrameworkName;
  readonly maker: ts.Node;
  readonly name: string;
  readonly value: Value;
  readonly at: number;
  readonly changes: readonly { readonly cell: Cell; readonly before: Content; readonly after: Content }[];
}

/** Knows what the runner's options and the file's hooks have surely taken away by the time that a test runs. */
export class Undoings {
  /** For the running test. */
  current: Undone = {};
  removed = new Map<Standing, Undoer>();
  /** The index of the task whose hooks are running, if its test surely runs. */
  hooksOf: number | undefined;
  private readonly standing: Standing[] = [];

  constructor(private readonly interpreter: Interpreter) {}

  /** What the runner's options undo before a test. */
  byConfig(): Undone {
    const { project, file, time } = this.interpreter;
    const { runner, undoes } = runnerConfigFor(project, file);
    const framework = runner === 'jest' ? jest : vitest;
    const options = Object.entries(undoes) as [What, string][];
    return Object.assign(
      {},
      ...options.map(([what, by]) => this.undoing(what, { by, at: time.tick(), framework, from: -1 })),
    ) as Undone;
  }

  /** Whether what happens now is surely done before any test that it is for, and by this file. */
  isSetUpOnce(node: ts.Node): boolean {
    const { file, time, run, path } = this.interpreter;
    // A module that a test loads is interpreted as if it had been loaded before any.
    const mayBeLate = time.isLoadingLate || (time.isLoading && this.interpreter.part(Registries).late.size > 0);
    return !run.isTest && !mayBeLate && path.isMust && node.getSourceFile() === file;
  }

  /** Makes a change to some cells, and keeps track of it if it is for many tests. Gives its record. */
  place(placed: Omit<Standing, 'at' | 'changes'>, cells: readonly Cell[], change: () => void): Standing {
    const before = cells.map(({ state }) => state);
    change();
    const changes = cells.map((cell, index) => ({ cell, before: before[index] as Content, after: cell.current }));
    const standing = { ...placed, at: this.interpreter.time.now, changes };
    if (this.isSetUpOnce(placed.maker)) this.standing.push(standing);
    return standing;
  }

  /** Gives the state that a test starts from, without the spies and globals that have been taken away. */
  startTest(undone: Undone, outer: Inheritance): Inheritance {
    this.current = undone;
    this.removed = new Map();
    if (this.standing.length === 0) return outer;
    const inherited = new Map(outer);
    this.remove(
      (cell) => inherited.get(cell)?.state ?? cell.current,
      (cell, state, { from }) => {
        const range = inherited.get(cell) ?? { from, to: Infinity };
        inherited.set(cell, { state, from: Math.max(from, range.from), to: range.to });
      },
    );
    return inherited;
  }

  /** A call that undoes all of one kind. It counts where a hook surely makes it. */
  note(what: What, { framework }: Api, by: ts.Node): void {
    const { path, time } = this.interpreter;
    if (this.hooksOf === undefined || !framework.undoesAll || !(path.isMust || this.isInEverySetUp(by))) return;
    const later = this.undoing(what, { by, at: time.shared.since, framework, from: this.hooksOf + 1 });
    const isNew = ([kind, { at }]: [string, Undoing]): boolean => (this.current[kind as What]?.at ?? -1) < at;
    this.current = { ...this.current, ...Object.fromEntries(Object.entries(later).filter(isNew)) };
    if (!time.shared.isCleaningUp)
      this.remove(
        (cell) => cell.state,
        (cell, state) => (cell.state = state),
      );
  }

  /** A setup file only may have run. But where there is one configuration, a hook that starts with the call surely makes it. */
  private isInEverySetUp(call: ts.Node): boolean {
    const { project, file } = this.interpreter;
    const code = enclosingFunction(call);
    const hook = code && callTaking(code)?.parent;
    if (!code?.body || !hook || !ts.isExpressionStatement(hook) || !ts.isSourceFile(hook.parent)) return false;
    const isStraight =
      code.body === call ||
      (ts.isBlock(code.body) &&
        call.parent.parent === code.body &&
        code.body.statements.every(ts.isExpressionStatement));
    return (
      isStraight &&
      setupFilesFor(project, file).includes(hook.parent) &&
      runsOf(project, file).length === 1 &&
      !isRunElsewhere(project, file)
    );
  }

  private remove(stateOf: (cell: Cell) => unknown, put: (cell: Cell, state: Content, undoing: Undoing) => void): void {
    for (const each of this.standing.toReversed()) {
      const undoing = this.current[each.what];
      if (!undoing || undoing.at <= each.at || undoing.framework.name !== each.framework) continue;
      if (!each.changes.every(({ cell, after }) => stateOf(cell) === after)) continue;
      for (const { cell, before } of each.changes) put(cell, before, undoing);
      this.removed.set(each, undoing.by);
    }
  }

  private undoing(what: What, undoing: Undoing): Undone {
    const { framework } = undoing;
    const major = majorOf(this.interpreter, framework);
    // What a reset leaves differs by version, and is known from these on.
    const isKnown = major !== undefined && major >= (framework.resetsToFirstSince ?? 0);
    const alsoResets =
      what === 'spies' &&
      framework.restoringResets &&
      !hasSince(this.interpreter, framework, framework.restoresOnlySpiesSince);
    if (what === 'mocks') return isKnown ? { mocks: undoing } : {};
    return alsoResets && isKnown ? { spies: undoing, mocks: undoing } : { [what]: undoing };
  }
}
