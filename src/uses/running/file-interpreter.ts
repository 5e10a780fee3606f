import ts from '#typescript';
import { callValue } from '../../interpreter/evaluation/calls';
import { callBackAgain } from '../../interpreter/evaluation/escapes';
import { evaluate } from '../../interpreter/evaluation/evaluate';
import { Run, type Frame, type Interpreter } from '../../interpreter/interpreter';
import { writtenBy } from '../../interpreter/ir/context';
import { lower } from '../../interpreter/ir/expressions';
import type { Ir } from '../../interpreter/ir/nodes';
import { Budget } from '../../interpreter/state/budget';
import { Heap } from '../../interpreter/state/heap';
import { Path, Reach } from '../../interpreter/state/path';
import type { Scope } from '../../interpreter/state/scope';
import { Timeline } from '../../interpreter/state/timeline';
import { BOTTOM, type Atom, type Call, type HeapObject, type Value } from '../../interpreter/state/values';
import type { Model } from '../../link/model';
import type { Project } from '../../program/project';
import { projectIndex } from '../../program/project-index';
import type { MemberReference } from '../../program/project-index/member-references';
import { isLifted } from '../../recognise/facts';
import { unwrap } from '../../syntax/expressions';
import { indexOf } from '../../syntax/file-index';
import type { LoadedModule } from '../loading/loaded-module';
import { Modules } from '../loading/modules';
import { Loading } from '../loading/registry';
import { callBuiltIn, callForeign, isInertDecorator } from './foreign-calls';
import { type AssertedMocks, noteAssertedMock, assertedMocks } from '../effects/asserted-mocks';
import { noteRealCall } from '../effects/originals';
import { dropUnnamedCallbacks } from '../effects/reliances';

/** Whether production code, or the test, gives an object a member of some name other than through `this`. */
function isWrittenFor(project: Project, test: ts.SourceFile, name: string): boolean {
  const isFromOutside = ({ receiver }: MemberReference): boolean =>
    !ts.isExpression(receiver) ||
    unwrap(receiver).kind !== ts.SyntaxKind.ThisKeyword ||
    !ts.findAncestor(receiver, ts.isClassLike);
  const inProduction = (): boolean =>
    projectIndex(project).hasReference(
      name,
      (each) => (each.how === 'writes' || isCounted(each.node)) && isFromOutside(each),
    );
  return indexOf(test).memberWrites.has(name) || project.memo('is written', name, inProduction);
}

function isCounted(access: ts.Node): boolean {
  return writtenBy(access.parent) === access || ts.isDeleteExpression(access.parent);
}

/** Joins the interpreter's core to the libraries' models and the runner's. */
class FileInterpreter implements Interpreter {
  readonly time = new Timeline((name) => isWrittenFor(this.project, this.file, name));
  readonly path = new Path(this.time);
  readonly heap = new Heap(this.time, this.path);
  readonly isInertDecorator = isInertDecorator;
  budget = new Budget();
  run = new Run(false);
  frame: Frame = { isTest: true, floats: false, detachedAt: 0, returned: BOTTOM };
  entry: ts.Node;
  private readonly parts = new Map<unknown, unknown>();

  constructor(
    readonly project: Project,
    readonly file: ts.SourceFile,
    private readonly asserted: AssertedMocks,
  ) {
    this.entry = this.run.code = file;
  }

  evaluate(step: Ir, scope: Scope): Value {
    return evaluate(this, step, scope);
  }

  call(callee: Value, call: Call): Value {
    return callValue(this, callee, call);
  }

  callForeign(callee: HeapObject, call: Call): Value {
    return callForeign(this, callee, call);
  }

  callBuiltIn(receiver: Atom | undefined, name: string, call: Call): Value | undefined {
    return callBuiltIn(this, receiver, name, call);
  }

  noteTestCall(node: ts.Node, scope: Scope): void {
    const asserted = this.asserted.get(node);
    if (asserted) noteAssertedMock(this, asserted.how, asserted.mock, scope);
  }

  noteProductionCall(callee: HeapObject, call: Call): void {
    noteRealCall(this, callee, call);
    dropUnnamedCallbacks(this, callee, call);
  }

  part<Part>(make: new (interpreter: Interpreter) => Part): Part {
    let part = this.parts.get(make);
    if (!part) this.parts.set(make, (part = new make(this)));
    return part as Part;
  }
}

/** Whether a statement runs before the imports: a function's declaration, or `vi.hoisted`. */
function precedesImports({ tracer }: Model, step: Ir): boolean {
  let value = step.is === 'assign' ? step.value : step;
  while (value.is === 'await' || value.is === 'loosen') value = value.of;
  if (value.is === 'function') return ts.isFunctionDeclaration(value.node);
  return (
    value.is === 'call' && ts.isCallExpression(value.node) && tracer.meaningOf(value.node)?.does === 'run-callback'
  );
}

/** The runner may not load it for this test, or not in this order, so whatever it changes becomes unknown. */
function runSetup(interpreter: Interpreter, setup: LoadedModule): void {
  const { path, budget, run } = interpreter;
  interpreter.run = interpreter.part(Loading).run;
  path.aside(Reach.May, () => {
    const { scope, steps } = setup.open();
    const { since } = path;
    for (const step of steps) {
      budget.renew();
      interpreter.evaluate(step, scope);
      Object.assign(path, { reach: Reach.May, exits: 0, since });
    }
  });
  interpreter.run = run;
}

/** Interprets a test file's own code as its runner would, which loads its imports and collects its tests. */
export function collectTests(model: Model): Interpreter {
  const interpreter = new FileInterpreter(model.project, model.file, model.shared(assertedMocks));
  const { path, budget } = interpreter;
  const modules = interpreter.part(Modules);
  const { test } = modules;
  for (const file of modules.surroundings.setupFiles)
    if (file !== model.file) runSetup(interpreter, modules.setup(file));
  const { scope, steps } = test.open();
  const run = (step: Ir): void => {
    budget.renew();
    interpreter.evaluate(step, scope);
    // What one statement has left in doubt says nothing about the next.
    Object.assign(path, { reach: Reach.Must, exits: 0, since: 0 });
  };
  const early = new Set(steps.filter((step) => precedesImports(model, step)));
  early.forEach(run);
  for (const mock of model.moduleMocks) if (isLifted(mock)) run(lower(mock.call));
  modules.loadImportsOf(test);
  for (const step of steps) if (!early.has(step)) run(step);
  callBackAgain(interpreter);
  return interpreter;
}
