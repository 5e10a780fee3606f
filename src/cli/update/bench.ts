import ts from '#typescript';
import { Model } from '../../link/model';
import type { Checker } from '../../program/checker';
import type { Overlay } from '../../program/disk-snapshot';
import { ModuleResolver, resolverOf } from '../../program/module-resolver';
import type { Project } from '../../program/project';
import type { TextEdit } from '../../report/edits';
import { once } from '../../syntax/memo';
import type { ProductionChange } from './change/production-change';
import type { Drafts } from './drafts';

/** Edits that are made together or not at all. */
export interface Mend {
  readonly deed: string;
  readonly at: ts.Node;
  readonly edits: readonly (readonly [ts.SourceFile, TextEdit])[];
  /** The new name of the file that `at` is in. */
  readonly movesTo?: string;
}

/** A place that the command leaves to its user. */
export interface ToDo {
  readonly at: ts.Node;
  readonly reason: string;
}

export type Step = (bench: Bench) => Iterable<Mend | ToDo>;

export function mend(at: ts.Node, deed: string, edits: readonly TextEdit[]): Mend {
  return { at, deed, edits: edits.map((edit) => [at.getSourceFile(), edit]) };
}

/** What stays the same through all the rounds of edits to one project. */
export interface Job {
  readonly change: ProductionChange;
  readonly drafts: Drafts;
  /** The changed files as they were. */
  readonly formerTexts: Overlay;
  /** The project as it was. */
  readonly formerProject: () => Project | undefined;
  /** The tests that have no new finding, and so need not be interpreted again. */
  readonly settled: Set<string>;
}

/** One project, with the present production code and the tests as they are drafted. */
export class Bench {
  readonly checker: Checker;
  readonly resolver: ModuleResolver;
  readonly change: ProductionChange;
  readonly formerResolver = once(
    () => new ModuleResolver(this.project.program.getCompilerOptions(), this.project.options, this.job.formerTexts),
  );

  constructor(
    readonly project: Project,
    readonly files: readonly ts.SourceFile[],
    readonly job: Job,
  ) {
    this.checker = project.checker;
    this.resolver = resolverOf(project.program, project.options);
    this.change = job.change;
  }

  modelOf(file: ts.SourceFile): Model {
    return this.project.memo('model', file, () => new Model(this.project, file));
  }

  /** Only tests and helpers are ever edited. */
  mayEdit(node: ts.Node): boolean {
    return this.job.drafts.texts.has(node.getSourceFile().fileName);
  }
}
