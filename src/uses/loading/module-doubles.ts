import type ts from '#typescript';
import { reveal } from '../../interpreter/evaluation/escapes';
import { copyMembers } from '../../interpreter/evaluation/members';
import { settle } from '../../interpreter/evaluation/promises';
import type { Interpreter } from '../../interpreter/interpreter';
import { automatic } from '../../interpreter/library-model';
import { agreed, gapIn, isTruthy, onlyObject } from '../../interpreter/state/lattice';
import { findMember, option, peek } from '../../interpreter/state/lookup';
import { HeapObject, TOP, widen, type Value } from '../../interpreter/state/values';
import type { FrameworkName, MockModule } from '../../libraries/vocabulary';
import type { Request } from '../../program/imports/import-bindings';
import { modulesDoubledBy } from '../../program/module-doubles';
import type { ModuleIdentity } from '../../program/module-identity';
import { resolverOf } from '../../program/module-resolver';
import { manualMockOf } from '../../program/named-modules';
import type { Project } from '../../program/project';
import { hasModuleSyntax } from '../../interpreter/ir/exports';

/** A module mock that is in force. */
export interface ModuleDouble {
  readonly call: ts.Node;
  readonly module: ModuleIdentity;
  readonly runner: FrameworkName;
  readonly meaning: MockModule;
  /** The factory, the exports or the options, if any. */
  readonly given: Value | undefined;
  /** The runner changes a module that is already loaded, which keeps its other exports. */
  readonly patches: boolean;
  readonly born: number;
  /** It may not be in force, or not in this form. */
  readonly isUncertain?: boolean;
}

/** Vitest and Jest's ES module mocks leave `require` alone. */
export function intercepts({ runner, meaning }: ModuleDouble, form: Request['form']): boolean {
  return form !== 'require' || !(runner === 'vitest' || (runner === 'jest' && meaning.linksStrictly));
}

/** A mock of which nothing is known, so that it may keep any of the real code. */
export function unknownModule(interpreter: Interpreter): Value {
  const module = automatic(interpreter);
  module.hidesCode = true;
  return module.value;
}

/** What a mock's factory, value or options make the module export. */
export function suppliedExports(
  interpreter: Interpreter,
  double: ModuleDouble,
  given: Value,
  original: () => Value,
): Value {
  const { heap } = interpreter;
  const { call, meaning, runner } = double;
  let supplied = given;
  if (meaning.exports === 'factory') {
    const importOriginal = heap.function(() => heap.promise(original()).value).value;
    supplied = settle(interpreter.call(given, { node: call, given: [importOriginal], fate: 'awaited' })).content;
  } else if (meaning.exports === 'options') {
    const named = heap.make('object', call);
    const main = option(given, 'defaultExport');
    // A default export that is an object lends its members to a CommonJS module.
    named.change({ sealed: onlyObject(given)?.state.sealed === true && !(main && !double.module.source) });
    for (const list of [option(given, 'namedExports'), option(given, 'exports')])
      if (list) copyMembers(interpreter, named, list, call);
    if (main) heap.define(named, 'default', main);
    supplied = named.value;
  }
  const result = onlyObject(supplied);
  // A package's own code may import the mock too.
  if (!double.module.source) reveal(interpreter, supplied);
  if (!result) {
    reveal(interpreter, supplied);
    return unknownModule(interpreter);
  }
  return result.kind === 'object' ? asExports(double, result, runner === 'vitest').value : supplied;
}

/** Vitest wraps what a factory returns in a proxy that throws on any name it lacks. */
export function asExports({ call, patches }: ModuleDouble, supplied: HeapObject, refusesGaps: boolean): HeapObject {
  const exports = new HeapObject('object', supplied.time, supplied.born, supplied.origin ?? call);
  exports.current = { ...exports.current, parent: supplied, sealed: !patches };
  exports.mock = call;
  exports.refusesGaps = refusesGaps;
  return exports;
}

/** What a default import gets from a mock, where that is not the member called `default`. */
export function defaultByInterop(
  { project }: Interpreter,
  double: ModuleDouble,
  exports: Value,
  at: ts.Node,
): Value | undefined {
  const { runner, meaning, module, call } = double;
  const whole = onlyObject(exports);
  if (!whole || whole.kind === 'foreign') return undefined;
  const main = findMember(whole, 'default');
  if (runner === 'vitest' || meaning.exports === 'options') return undefined;
  if (runner !== 'jest') return main || (module.source && hasModuleSyntax(module.source)) ? undefined : exports;
  const flag = whole.kind === 'function' ? findMember(whole, '__esModule') : peek(whole, '__esModule');
  if (meaning.linksStrictly || (flag && agreed(flag, isTruthy))) return undefined;
  if (flag) return main ?? TOP;
  if (!main) return exports;
  // Without the flag, interop takes the whole mock for the default export, which then cannot be called.
  const isLost = project.program.getCompilerOptions().esModuleInterop === true && onlyObject(main)?.kind === 'function';
  const gap = { owner: whole.origin ?? call, mock: call, name: '__esModule', at };
  return isLost ? gapIn(gap) : widen(main);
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

/** A file of the tests' that an alias puts in a module's place. */
export function isStandIn({ project, file: test }: Interpreter, file: ts.SourceFile): boolean {
  return (
    file !== test && project.sideOf(file) === 'test' && modulesDoubledBy(project, file).some(({ by }) => by === 'alias')
  );
}
