import ts from '#typescript';
import type { FrameworkName, MockModule } from '../../libraries/vocabulary';
import type { Request } from '../../program/imports/import-bindings';
import type { ModuleIdentity } from '../../program/module-identity';
import { resolverOf } from '../../program/module-resolver';
import { manualMockOf } from '../../program/named-modules';
import type { Project } from '../../program/project';
import { findMember } from '../replay/heap';
import type { Machine } from '../replay/machine';
import { copyMembers, option, peek } from '../replay/members';
import { settle } from '../replay/promises';
import { agreed, ANYTHING, Entity, gapIn, isTruthy, onlyEntity, opened, type Held } from '../replay/things';

/** A module mock that is in force. */
export interface ModuleDouble {
  readonly call: ts.Node;
  readonly module: ModuleIdentity;
  readonly runner: FrameworkName;
  readonly meaning: MockModule;
  /** The factory, the exports or the options, if any. */
  readonly given: Held | undefined;
  /** The runner changes a module that is already loaded, which keeps its other exports. */
  readonly patches: boolean;
  exports?: Held;
}

/** Vitest and Jest's ES module mocks leave `require` alone. */
export function intercepts({ runner, meaning }: ModuleDouble, form: Request['form']): boolean {
  return form !== 'require' || !(runner === 'vitest' || (runner === 'jest' && meaning.linksStrictly));
}

/** A thing that answers to any name with a mock. */
export function automatic(): Entity {
  const double = new Entity('foreign', 0);
  double.isDouble = double.exists = true;
  return double;
}

/** What a mock's factory, value or options make the module export. */
export function suppliedExports(machine: Machine, double: ModuleDouble, given: Held, original: () => Held): Held {
  const { heap } = machine;
  const { call, meaning, runner } = double;
  let supplied = given;
  if (meaning.exports === 'factory') {
    const importOriginal = heap.function(() => heap.promise(original()).held).held;
    supplied = settle(machine.call(given, { node: call, given: [importOriginal], fate: 'awaited' })).content;
  } else if (meaning.exports === 'options') {
    const named = heap.make('object', call);
    const main = option(given, 'defaultExport');
    // A default export that is an object lends its members to a CommonJS module.
    named.sealed = onlyEntity(given)?.sealed === true && !(main && !double.module.source);
    for (const list of [option(given, 'namedExports'), option(given, 'exports')])
      if (list) copyMembers(machine, named, list, call);
    if (main) heap.define(named, 'default', main);
    supplied = named.held;
  }
  const result = onlyEntity(supplied);
  if (!result) return automatic().held;
  return result.kind === 'object' ? asExports(double, result, runner === 'vitest').held : supplied;
}

/** Vitest wraps what a factory returns in a proxy that throws on any name it lacks. */
export function asExports({ call, patches }: ModuleDouble, supplied: Entity, refusesGaps: boolean): Entity {
  const exports = new Entity('object', 0, supplied.origin ?? call);
  exports.parent = supplied;
  exports.sealed = !patches;
  exports.mock = call;
  exports.refusesGaps = refusesGaps;
  return exports;
}

/** What a default import gets from a mock, where that is not the member called `default`. */
export function defaultByInterop(
  { project }: Machine,
  double: ModuleDouble,
  exports: Held,
  at: ts.Node,
): Held | undefined {
  const { runner, meaning, module, call } = double;
  const whole = onlyEntity(exports);
  if (!whole || whole.kind === 'foreign') return undefined;
  const main = findMember(whole, 'default');
  if (runner === 'vitest' || meaning.exports === 'options') return undefined;
  if (runner !== 'jest') return main || (module.source && ts.isExternalModule(module.source)) ? undefined : exports;
  const flag = peek(whole, '__esModule');
  if (meaning.linksStrictly || (flag && agreed(flag, isTruthy))) return undefined;
  if (flag) return main ?? ANYTHING;
  if (!main) return exports;
  // Without the flag, interop takes the whole mock for the default export, which then cannot be called.
  const isLost = project.program.getCompilerOptions().esModuleInterop === true && onlyEntity(main)?.kind === 'function';
  const gap = { owner: whole.origin ?? call, mock: call, name: '__esModule', at };
  return isLost ? gapIn(gap) : opened(main);
}

export function manualMockFor(
  project: Project,
  { module: { source }, runner }: Pick<ModuleDouble, 'module' | 'runner'>,
): ts.SourceFile | undefined {
  if (!source || (runner !== 'vitest' && runner !== 'jest')) return undefined;
  return project.memo('manual mock', source, () => {
    const fileName = manualMockOf(resolverOf(project.program, project.options), source.fileName);
    return fileName === undefined ? undefined : project.program.getSourceFile(fileName);
  });
}
