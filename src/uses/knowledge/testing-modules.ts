import ts from '#typescript';
import { each } from '../../libraries/vocabulary';
import { findMember } from '../replay/heap';
import type { Machine, Native } from '../replay/machine';
import { option } from '../replay/members';
import { ANYTHING, entitiesIn, onlyEntity, UNDEFINED, type Call, type Entity, type Held } from '../replay/things';
import { decoratorsOf } from '../summary/summaries';
import { Container, RECIPES } from './container';

/** What `Test.createTestingModule(…)` gives, and each link of the chain that follows. */
function nestModule(machine: Machine): Entity {
  const { heap } = machine;
  const container = machine.part(Container);
  const module = heap.make('foreign');
  const method = (run: (call: Call) => Held): Held => heap.function(run).held;
  const get = ({ given: [token = ANYTHING], node }: Call): Held => container.get(token, node, false);
  const override = method(({ given: [token = ANYTHING] }) => {
    const choices = RECIPES.map((kind) => [
      kind,
      method(({ given }) => (container.override(token, container.recipeOf(kind, given[0] ?? ANYTHING)), module.held)),
    ]);
    return heap.object(Object.fromEntries(choices) as Record<string, Held>).held;
  });
  const members = {
    ...each('overrideProvider overrideGuard overrideInterceptor overridePipe overrideFilter', override),
    ...each(
      'useMocker setLogger createNestApplication select',
      method(() => module.held),
    ),
    ...each(
      'compile init',
      method(() => heap.promise(module.held).held),
    ),
    get: method(get),
    resolve: method((call) => heap.promise(get(call)).held),
  };
  for (const [name, held] of Object.entries(members)) heap.define(module, name, held);
  return module;
}

/** A component that lists providers of its own does not get the test's. */
function hasOwnProviders(component: Entity | undefined): boolean {
  return (component?.code ? decoratorsOf(component.code) : []).some(({ expression }) => {
    const [options] = ts.isCallExpression(expression) ? expression.arguments : [];
    return (
      options &&
      ts.isObjectLiteralExpression(options) &&
      options.properties.some(({ name }) => /^(providers|viewProviders)$/.test(name?.getText() ?? ''))
    );
  });
}

const createComponent: Native = (machine, { given: [component = ANYTHING], node }) => {
  const { heap, path } = machine;
  if (hasOwnProviders(onlyEntity(component))) path.doubt();
  const instance = machine.part(Container).construct(component, node);
  let isStarted = false;
  const detectChanges = heap.function((call) => {
    const owner = isStarted ? undefined : onlyEntity(instance);
    isStarted = true;
    for (const hook of ['ngOnInit', 'ngAfterContentInit', 'ngAfterViewInit']) {
      const method = owner && findMember(owner, hook);
      if (method) machine.call(method, { node: call.node, given: [], self: instance, fate: 'dropped' });
    }
    return UNDEFINED;
  });
  // The template reads and sets fields, and calls methods, out of sight.
  const setInput = heap.function(() => {
    for (const entity of entitiesIn(instance)) entity.unsettled = true;
    return UNDEFINED;
  });
  const reference = heap.object({ instance, setInput: setInput.held }).held;
  const element = heap.object({ componentInstance: instance }).held;
  return heap.object({
    componentInstance: instance,
    detectChanges: detectChanges.held,
    componentRef: reference,
    debugElement: element,
  }).held;
};

const TEST_BED = '@angular/core/testing:TestBed';

const takeFromTestBed = (machine: Machine, { given: [token = ANYTHING], node }: Call): Held =>
  machine.part(Container).get(token, node, true);

export const testingModuleNatives: Readonly<Record<string, Native>> = {
  '@nestjs/testing:Test.createTestingModule'(machine, { given }) {
    machine.part(Container).clear();
    machine.part(Container).takeProviders(given);
    return nestModule(machine).held;
  },
  ...each('@nestjs/common:forwardRef @angular/core:forwardRef', ((machine, { given: [named = ANYTHING], node }) =>
    machine.call(named, { node, given: [] })) satisfies Native),
  '@angular/core:inject': (machine, { given: [token = ANYTHING], node }) =>
    machine.part(Container).get(token, node, false),
  '@angular/core/testing:inject': (machine, { given: [tokens, body = ANYTHING] }) =>
    machine.heap.function((call) => {
      const given = onlyEntity(tokens)?.items?.map((token) => takeFromTestBed(machine, { ...call, given: [token] }));
      return machine.call(body, { ...call, given: given ?? [] });
    }).held,
  [`${TEST_BED}.configureTestingModule`](machine, { given, self = ANYTHING }) {
    machine.part(Container).takeProviders(given);
    return self;
  },
  [`${TEST_BED}.resetTestingModule`](machine, { self = ANYTHING }) {
    machine.part(Container).clear();
    return self;
  },
  [`${TEST_BED}.overrideProvider`](machine, { given: [token = ANYTHING, provider], self = ANYTHING }) {
    machine.part(Container).override(token, machine.part(Container).recipeIn(provider));
    return self;
  },
  [`${TEST_BED}.overrideComponent`](machine, { given, self = ANYTHING }) {
    machine
      .part(Container)
      .takeProviders(given.slice(1).flatMap((held) => option(held, 'set') ?? option(held, 'add') ?? []));
    return self;
  },
  ...each(`@angular/core:runInInjectionContext ${TEST_BED}.runInInjectionContext`, ((machine, { given, node, fate }) =>
    machine.call(given.at(-1) ?? ANYTHING, { node, given: [], fate })) satisfies Native),
  [`${TEST_BED}.inject`]: takeFromTestBed,
  [`${TEST_BED}.get`]: takeFromTestBed,
  [`${TEST_BED}.createComponent`]: createComponent,
};
