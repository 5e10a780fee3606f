import ts from '#typescript';
import { loseTrack } from '../interpreter/evaluation/escapes';
import { callUnknown } from '../interpreter/evaluation/unknown-calls';
import { originOf, partOfRun, type Interpreter } from '../interpreter/interpreter';
import { decoratorsOf } from '../interpreter/ir/declarations';
import { deliveredBy, subscribe } from '../interpreter/language/streams';
import {
  callsAtOnce,
  exportsOf,
  givesFirstArgument,
  modelFor,
  type FunctionModel,
  type LibraryModel,
} from '../interpreter/library-model';
import { boolean, literalIn, objectsIn, onlyObject, UNDEFINED } from '../interpreter/state/lattice';
import { findMember, hasOnlyOptions, option } from '../interpreter/state/lookup';
import { Exposure } from '../interpreter/state/timeline';
import { BOTTOM, TOP, widen, type Call, type Value } from '../interpreter/state/values';
import { Container } from './injection';
import { computation } from './reactivity';
import { passingOperator } from './rxjs';
import type { Framework } from './vocabulary';
import { installedMajor } from '../program/paths/manifests';
import { isWaitedFor } from '../interpreter/ir/context';

export const angular: Framework = {
  name: 'library',
  modules: { '@angular/core': '' },
  onlyListed: true,
  calls: { signal: { does: 'wrap', as: 'signal' }, computed: { does: 'wrap', as: 'signal', computes: true } },
};

/** The method that gives the same signal under a narrower type. */
export const AS_READONLY = 'asReadonly';

/** The class of a token whose type argument is what it provides. */
export const INJECTION_TOKEN = 'InjectionToken';
/** What Angular gives a component from its own element, whatever the testing module provides. */
const ELEMENT_TOKENS = new Set(
  exportsOf('@angular/core', 'Injector ChangeDetectorRef ElementRef TemplateRef ViewContainerRef Renderer2 DestroyRef'),
);
const FIRST_HOOKS = ['ngOnInit', 'ngAfterContentInit', 'ngAfterViewInit'];
const UNFOLLOWED_HOOKS = ['ngDoCheck', 'ngAfterContentChecked', 'ngAfterViewChecked'];

export function testBedOf(interpreter: Interpreter): Container {
  const container = partOfRun(interpreter, Container);
  container.reserved = ELEMENT_TOKENS;
  return container;
}

/** What a component's decorator says under some names. */
function metadataOf(component: Value, ...names: string[]): ts.ObjectLiteralElementLike[] {
  const code = onlyObject(component)?.code;
  return (code ? decoratorsOf(code) : []).flatMap(({ expression }) => {
    const [options] = ts.isCallExpression(expression) ? expression.arguments : [];
    const properties = options && ts.isObjectLiteralExpression(options) ? [...options.properties] : [];
    return properties.filter(({ name }) => !name || !('text' in name) || names.includes(name.text));
  });
}

/** A template calls a method or handles an event only inside parentheses. */
function mayRunCode(component: Value): boolean {
  return metadataOf(component, 'template', 'templateUrl', 'host').some((entry) => {
    const text =
      ts.isPropertyAssignment(entry) &&
      ts.isIdentifier(entry.name) &&
      entry.name.text === 'template' &&
      entry.initializer;
    return !text || !ts.isStringLiteralLike(text) || text.text.includes('(');
  });
}

/** Makes a component, which Angular then owns: its template, its inputs and its hooks may set any of its data. */
export function makeComponent(interpreter: Interpreter, component: Value, node: ts.Node): Value {
  const { heap, path, run } = interpreter;
  // One that lists providers of its own does not get the test's.
  if (metadataOf(component, 'providers', 'viewProviders', 'hostDirectives').length > 0) path.doubt();
  const instance = testBedOf(interpreter).construct(component, node);
  for (const object of objectsIn(instance)) heap.expose(object, Exposure.Data);
  run.hasLiveFramework = run.isFrameworkDue = true;
  run.ledger.addLimit('framework');
  return instance;
}

/** Without zone.js, Angular checks a new component by itself. With it, only where the test has asked for that. */
function isZoneless(interpreter: Interpreter): boolean {
  const { project, file } = interpreter;
  const has = (name: string): boolean => installedMajor(name, file.fileName) !== undefined;
  const lacksZone = project.memo('lacks zone.js', file, () => has('@angular/core') && !has('zone.js'));
  return lacksZone || partOfRun(interpreter, Zoneless).isAskedFor;
}

class Zoneless {
  isAskedFor = false;
}

const provideZoneless: FunctionModel = (interpreter) => {
  if (interpreter.path.isMust) partOfRun(interpreter, Zoneless).isAskedFor = true;
  return interpreter.heap.foreign().value;
};

const createComponent: FunctionModel = (interpreter, { given: [component = TOP], node }) => {
  const { heap, path, time } = interpreter;
  const instance = makeComponent(interpreter, component, node);
  const owner = onlyObject(instance);
  const isStarted = heap.cell(boolean(false));
  const start = (at: ts.Node): Value => {
    for (const hook of FIRST_HOOKS) {
      const method = owner && path.isLive && findMember(owner, hook);
      if (method) interpreter.call(method, { node: at, given: [], self: instance, fate: 'dropped' });
      if (hook === 'ngOnInit' && mayRunCode(component)) loseTrack(interpreter, 'framework');
    }
    return BOTTOM;
  };
  const detect = (call: Call): Value => {
    const started = literalIn(isStarted.value);
    heap.write(isStarted, boolean(true));
    interpreter.run.isFrameworkDue = false;
    // Anything that was not followed may have started it already.
    if (started === false && time.lostAt < isStarted.born) start(call.node);
    else if (started !== true) path.possibly(() => start(call.node));
    const hasMoreHooks = !owner || UNFOLLOWED_HOOKS.some((hook) => findMember(owner, hook));
    if (hasMoreHooks || (started !== false && mayRunCode(component))) loseTrack(interpreter, 'framework');
    return UNDEFINED;
  };
  const autoDetect = (call: Call): Value => {
    if (call.given.length === 0 || literalIn(call.given[0]) === true) detect(call);
    interpreter.run.isFrameworkDue = true;
    return loseTrack(interpreter, 'framework');
  };
  const whenStable = (call: Call): Value => {
    if (isZoneless(interpreter) && literalIn(isStarted.value) === false && isWaitedFor(call.fate)) detect(call);
    loseTrack(interpreter, 'framework');
    return heap.promise(TOP, 'either').value;
  };
  const isDestroyed = heap.cell(boolean(false));
  const destroy = (call: Call): Value => {
    const isFirst = literalIn(isDestroyed.value) === false;
    heap.write(isDestroyed, boolean(true));
    // Its children go first.
    loseTrack(interpreter, 'framework');
    const hook = isFirst && owner && findMember(owner, 'ngOnDestroy');
    if (hook) interpreter.call(hook, { node: call.node, given: [], self: instance, fate: 'dropped' });
    return UNDEFINED;
  };
  return heap.foreign({
    componentInstance: instance,
    detectChanges: heap.function(detect).value,
    autoDetectChanges: heap.function(autoDetect).value,
    whenStable: heap.function(whenStable).value,
    destroy: heap.function(destroy).value,
    componentRef: heap.foreign({ instance }).value,
    debugElement: heap.foreign({ componentInstance: instance }).value,
  }).value;
};

/** A template may set a signal of the component's. */
const signal: FunctionModel = (interpreter, call) => {
  const { heap, time, frame } = interpreter;
  const cell = heap.cell(call.given[0] ?? UNDEFINED, undefined, !frame.isTest);
  const get = (): Value => (time.isOutdated(cell.born, cell.state.writtenAt, true) ? widen(cell.value) : cell.value);
  const set = (value: Value): Value => (heap.write(cell, value), UNDEFINED);
  const made = heap.function(get, originOf(interpreter, call));
  const update = ({ given, node }: Call): Value => set(interpreter.call(given[0] ?? TOP, { node, given: [get()] }));
  heap.define(made, 'set', heap.function(({ given }) => set(given[0] ?? TOP)).value);
  heap.define(made, 'update', heap.function(update).value);
  heap.define(made, 'asReadonly', heap.function(() => heap.function(get, made.origin).value).value);
  return made.value;
};

const toSignal: FunctionModel = (interpreter, { given: [stream = TOP] }) => {
  subscribe(interpreter, stream, 'kept');
  return interpreter.heap.function(() => widen(deliveredBy(stream))).value;
};

const TEST_BED = '@angular/core/testing:TestBed';
const inject: FunctionModel = (interpreter, { given: [token = TOP], node }) =>
  testBedOf(interpreter).get(token, node, true);

/** A method of `TestBed` that gives the test bed again. */
function configuring(configure: (container: Container, given: readonly Value[]) => void): FunctionModel {
  return (interpreter, { given, self = TOP }) => (configure(testBedOf(interpreter), given), self);
}

export const angularModel: LibraryModel = {
  functions: {
    '@angular/core:signal': signal,
    ...modelFor(
      exportsOf('@angular/core', 'provideZonelessChangeDetection provideExperimentalZonelessChangeDetection'),
      provideZoneless,
    ),
    '@angular/core:computed': (interpreter, call) =>
      interpreter.heap.function(computation(interpreter, call), originOf(interpreter, call)).value,
    '@angular/core:inject': (interpreter, { given: [token = TOP, options], node }) =>
      hasOnlyOptions(options, ['optional'])
        ? testBedOf(interpreter).get(token, node, false)
        : interpreter.heap.opaque(),
    '@angular/core/rxjs-interop:toSignal': toSignal,
    '@angular/core/rxjs-interop:takeUntilDestroyed': passingOperator,
    '@angular/core/testing:inject': (interpreter, { given: [tokens, body = TOP] }) =>
      interpreter.heap.function((call) => {
        const given = onlyObject(tokens)?.items?.map((token) => testBedOf(interpreter).get(token, call.node, true));
        return interpreter.call(body, { ...call, given: given ?? [] });
      }).value,
    ...modelFor(exportsOf('@angular/core/testing', 'fakeAsync waitForAsync'), givesFirstArgument),
    ...modelFor(
      [
        ...exportsOf('@angular/core', 'forwardRef untracked runInInjectionContext'),
        `${TEST_BED}.runInInjectionContext`,
      ],
      callsAtOnce,
    ),
    [`${TEST_BED}.configureTestingModule`]: (interpreter, { given: [options], self = TOP }) => {
      testBedOf(interpreter).provide(options && !onlyObject(options) ? TOP : option(options, 'providers'));
      if (option(options, 'imports')) interpreter.run.ledger.addLimit('framework');
      return self;
    },
    [`${TEST_BED}.resetTestingModule`]: configuring((container) => container.clear()),
    [`${TEST_BED}.overrideProvider`]: configuring((container, [token = TOP, provider]) =>
      container.override(token, container.recipeIn(provider)),
    ),
    // These are for one component or module alone.
    ...modelFor(
      ['Component', 'Directive', 'Module'].map((kind) => `${TEST_BED}.override${kind}`),
      configuring((container, [, change]) => {
        for (const how of ['set', 'add']) container.provide(option(option(change, how), 'providers'), false);
      }),
    ),
    ...modelFor([`${TEST_BED}.inject`, `${TEST_BED}.get`], inject),
    [`${TEST_BED}.createComponent`]: (interpreter, call) => {
      const fixture = createComponent(interpreter, call);
      // Bindings set its inputs.
      if (call.given.length > 1) callUnknown(interpreter, { ...call, given: call.given.slice(1) });
      return fixture;
    },
  },
  harmless: [`${TEST_BED}.compileComponents`, ...exportsOf('@angular/core', 'InjectionToken EventEmitter output')],
  schedulers: exportsOf('@angular/core', 'effect afterNextRender'),
  inertDecorators: ['@angular/core:*'],
};
