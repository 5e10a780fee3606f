import type ts from '#typescript';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import { type Cell, type Content, TOP, type Call } from '../../interpreter/state/values';
import type { Api } from '../../libraries';
import type { FrameworkName } from '../../libraries/vocabulary';
import { Mocks } from './mocks';
import { Undoings } from '../effects/undoings';
import { hasSince } from './versions';
import { Globals } from '../loading/globals';
import { nameIn } from '../../interpreter/state/lattice';
import { replace } from '../../interpreter/evaluation/members';
import { watchOriginal } from '../effects/originals';
import type { RunnerConfig } from '../../program/runner-config';
import { jest } from '../../libraries/jest';
import { vitest } from '../../libraries/vitest';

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

/** A call that resets every mock, or that restores every spy. */
export function resetAll(interpreter: Interpreter, api: Api, what: 'mocks' | 'spies', node: ts.Node): void {
  const { framework } = api;
  interpreter.part(Undoings).note(what, api, node);
  const mocks = interpreter.part(Mocks);
  const now = interpreter.time.tick();
  if (what === 'mocks' || !hasSince(interpreter, framework, framework.restoresOnlySpiesSince))
    mocks.resetAt.state = now;
  if (what === 'mocks') return;
  mocks.restoredAt.state = now;
  partOfRun(interpreter, Placements).restore((maker) => maker === framework.name);
}

/** `vi.stubGlobal`. */
export function stubGlobal(
  interpreter: Interpreter,
  { framework }: Api,
  { node, given: [key, value = TOP] }: Call,
): void {
  const { heap } = interpreter;
  const globals = interpreter.part(Globals);
  const name = nameIn(key);
  const put = (): void => replace(interpreter, globals.root.value, name, value, node);
  if (name === undefined) return put();
  const original = globals.named(name);
  const cell = heap.cellOf(globals.root, name);
  globals.stubbed.add(name);
  const placed = { what: 'globals', framework: framework.name, maker: node, name, value } as const;
  watchOriginal(interpreter, original, globals.root.value, interpreter.part(Undoings).place(placed, [cell], put));
}

/** Whatever has been stubbed may be back to what it was. */
export function unstubGlobals(interpreter: Interpreter): void {
  const { root, stubbed } = interpreter.part(Globals);
  const { removed } = interpreter.part(Undoings);
  for (const name of stubbed) {
    const isBack = [...removed.keys()].some(
      ({ name: own, changes: [change] }) => own === name && change?.before.value === root.cells.get(name)?.state.value,
    );
    if (!isBack) interpreter.heap.set(root, name, TOP, false);
  }
}

/** What the runner's options may undo before a test. */
export function undoByConfig(
  interpreter: Interpreter,
  { runner, resetsMocks, restoresMocks, unstubsGlobals }: RunnerConfig,
): void {
  const mocks = interpreter.part(Mocks);
  const framework = runner && { jest, vitest }[runner];
  const sparesMocks = framework && hasSince(interpreter, framework, framework.restoresOnlySpiesSince);
  if (resetsMocks || (restoresMocks && !sparesMocks)) mocks.resetAt.state = interpreter.time.tick();
  if (restoresMocks) mocks.restoredAt.state = interpreter.time.tick();
  if (unstubsGlobals) unstubGlobals(interpreter);
}
