import path from 'node:path';
import { statOf } from '../../program/change-detection';
import { absolutePath } from '../../program/file-paths';
import type { Linted } from './lint';
import { Snapshot } from './snapshot';
import type { Version } from './version';
import { isAtOrInside, Workspace } from './workspace';

/** A version as files that can be linted: the work tree where that is the same, and otherwise a snapshot. */
export class Tree {
  readonly workspace: Workspace;
  private readonly snapshot: Snapshot | undefined;

  constructor(
    readonly original: Workspace,
    version: Version,
  ) {
    this.snapshot = version.departures.size > 0 ? new Snapshot(original, version) : undefined;
    const copyOf = (fileName: string): string => this.copyOf(fileName);
    this.workspace = this.snapshot ? new Workspace(copyOf(original.cwd), { of: original, copyOf }) : original;
  }

  copyOf(fileName: string): string {
    return this.snapshot?.copyOf(fileName) ?? fileName;
  }

  originalOf(fileName: string): string {
    return this.snapshot?.originalOf(fileName) ?? fileName;
  }

  restorePaths(text: string): string {
    return this.snapshot?.restorePaths(text) ?? text;
  }

  /** The same findings, under the name that the user knows. */
  restore(linted: Linted): Linted {
    if (!this.snapshot) return linted;
    const fileName = this.originalOf(linted.test.fileName);
    const findings = linted.findings.map((each) => ({ ...each, fileName }));
    return { ...linted, findings, result: { ...linted.result, filePath: path.normalize(fileName) } };
  }

  /** This version's text of the file given to `--config`, or the work tree's if it has none. */
  configFor(given: string | undefined): string | undefined {
    if (given === undefined || !this.snapshot) return given;
    const fileName = absolutePath(this.original.cwd, given);
    return isAtOrInside(this.original.top, fileName) && statOf(this.copyOf(fileName))
      ? this.copyOf(fileName)
      : fileName;
  }

  remove(): void {
    this.snapshot?.remove();
  }
}
