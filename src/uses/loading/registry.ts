import type ts from 'typescript';
import { loseTrack } from '../../interpreter/evaluation/escapes';
import { Run, type Interpreter } from '../../interpreter/interpreter';
import type { Reach } from '../../interpreter/state/path';
import { BOTTOM, type Value } from '../../interpreter/state/values';
import type { ModuleDouble } from './module-doubles';

/** The mocks in force and the modules that are loaded, as they were when a module was asked for. */
export interface Registry<Module> {
  readonly doubles: ReadonlyMap<string, ModuleDouble>;
  readonly loaded: Map<ts.SourceFile, Module>;
  /** When its modules count as loaded: 0 if before any test, and otherwise in the test that made it. */
  readonly born: number;
  /** What the factories of mocks have given, and since when. */
  readonly made: { readonly exports: Map<ModuleDouble, Value>; readonly born: number };
}

export function emptyRegistry<Module>(doubles: Registry<Module>['doubles'], born: number): Registry<Module> {
  return { doubles, loaded: new Map(), born, made: { exports: new Map(), born } };
}

/** What is kept of the modules' own code, which all the tests of a file share. */
export class Loading {
  readonly run = new Run(false);
}

/** Interprets code that in truth ran when a module was loaded, at `born`, and so perhaps before this test. */
export function whileLoading(
  interpreter: Interpreter,
  born: number,
  reach: Reach,
  isTest: boolean,
  code: () => void,
): void {
  const { time, path, heap, frame, budget, run } = interpreter;
  const { loadingAt, unorderedSince, lostAt, foreignAt, strayWrites } = time;
  const { widenSince } = heap;
  const own = budget.forModule();
  if (!own) return void loseTrack(interpreter, 'depth');
  const isShared = born < time.shared.since || time.shared.since === 0;
  Object.assign(
    time,
    { loadingAt: born, unorderedSince: 0 },
    isShared && { lostAt: 0, foreignAt: 0, strayWrites: new Map() },
  );
  heap.widenSince = 0;
  interpreter.frame = { isTest, floats: false, detachedAt: 0, returned: BOTTOM };
  interpreter.budget = own;
  if (isShared) interpreter.run = interpreter.part(Loading).run;
  path.aside(reach, () => {
    path.since = 0;
    if (isShared) time.shared.beforeAnyTest(code);
    else code();
  });
  Object.assign(interpreter, { frame, budget, run });
  Object.assign(time, { loadingAt, unorderedSince, lostAt, foreignAt, strayWrites });
  heap.widenSince = widenSince;
}
