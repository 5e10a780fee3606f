import path from 'node:path';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import type { Cell, Content } from '../../interpreter/state/values';
import type { Api } from '../../libraries';
import type { Framework, FrameworkName } from '../../libraries/vocabulary';
import { installedMajor } from '../../program/paths/manifests';
import { Mocks } from './mocks';

/** The stubs that the running test has put in place, so that restoring them leaves nothing for other tests. */
export class Placements {
  private placed: { maker: FrameworkName; restore: () => void }[] = [];

  constructor(private readonly interpreter: Interpreter) {}

  /** Gives the function that undoes a change to some cells, which is about to be made. */
  add(maker: FrameworkName, cells: readonly Cell[]): () => void {
    const before = cells.map(({ state }) => state);
    const restore = (): void => cells.forEach((cell, index) => (cell.state = before[index] as Content));
    this.placed.push({ maker, restore });
    return restore;
  }

  /** The test is over, and what it has stubbed is put back, last first. */
  restore(isRestored: (maker: FrameworkName) => boolean): void {
    if (!this.interpreter.time.shared.isCleaningUp || !this.interpreter.path.isMust) return;
    for (const { maker, restore } of this.placed.toReversed()) if (isRestored(maker)) restore();
    this.placed = this.placed.filter(({ maker }) => !isRestored(maker));
  }
}

/** Whether the installed version of a framework does something, which its table gives the first version of. */
export function hasSince({ project, file }: Interpreter, { name }: Framework, first: number | undefined): boolean {
  if (first === undefined) return false;
  const major = project.memo(`major of ${name}`, path.dirname(file.fileName), () =>
    installedMajor(name, file.fileName),
  );
  return (major ?? 0) >= first;
}

/** A call that resets every mock, or that restores every spy. */
export function resetAll(interpreter: Interpreter, { framework }: Api, what: 'mocks' | 'spies'): void {
  const mocks = interpreter.part(Mocks);
  const now = interpreter.time.tick();
  if (what === 'mocks' || !hasSince(interpreter, framework, framework.restoresOnlySpiesSince))
    mocks.resetAt.state = now;
  if (what === 'mocks') return;
  mocks.restoredAt.state = now;
  partOfRun(interpreter, Placements).restore((maker) => maker === framework.name);
}
