import path from 'node:path';
import { nearestManifest } from '../../program/paths/manifests';
import { SetupError } from '../../program/setup-error';
import { planOf, type Test } from './test-file';
import { assertInstalled, isLeftUninstalled } from './installed';
import type { Workspace } from './workspace';

/** Collects the faults in the set-up of some packages, so that the others are still checked. */
export class Faults {
  private readonly ofInstalled = new Set<string>();
  /** By the folder of a package that is not installed. */
  private readonly ofUninstalled = new Map<string, string>();

  constructor(private readonly workspace: Workspace) {}

  add({ message }: SetupError, files: readonly string[]): void {
    for (const fileName of new Map(files.map((name) => [path.dirname(name), name])).values()) {
      const example = this.uninstalledAround(fileName, message);
      if (example) this.ofUninstalled.set(example, message);
      else this.ofInstalled.add(message);
    }
  }

  /** Whether a fault in the file's set-up only gets a note. */
  isSkipped(fileName: string, fault: string): boolean {
    return this.uninstalledAround(fileName, fault) !== undefined;
  }

  /** Throws if no package `among` is installed. One with a broken tsconfig gets its own note when it is linted. */
  checkable<Given extends Test>(tests: readonly Given[], among: readonly Test[] = tests): readonly Given[] {
    const namesOf = (some: readonly Test[]): string[] => some.map(({ fileName }) => fileName);
    assertInstalled(namesOf(tests.filter(planOf)), this.workspace.cwd, namesOf(among));
    return tests;
  }

  /** Prints a note for each folder that was skipped, and gives the faults that remain. */
  messages(hasCheckedOthers: boolean): string[] {
    const notes = [...this.ofUninstalled].map(
      ([directory, message]) =>
        `Skipped ${path.relative(this.workspace.cwd, directory) || '.'}, which is not installed. ${message}`,
    );
    if (!hasCheckedOthers) return [...this.ofInstalled, ...notes];
    for (const note of notes) console.error(note);
    return [...this.ofInstalled];
  }

  private uninstalledAround(fileName: string, fault: string): string | undefined {
    const manifest = nearestManifest(fileName);
    const isExample = manifest && manifest.directory !== this.workspace.project && isLeftUninstalled(manifest, fault);
    return isExample ? manifest.directory : undefined;
  }
}
