import { loseTrack, share } from '../interpreter/evaluation/escapes';
import { promised, awaited } from '../interpreter/evaluation/promises';
import { callsAtOnce, exportsOf, type FunctionModel, type LibraryModel } from '../interpreter/library-model';
import { hasOnlyOptions, option, findMember } from '../interpreter/state/lookup';
import { TOP, type Call, type Value } from '../interpreter/state/values';
import { MOCKER_METHOD, overrideMethods, RECIPES } from './containers';
import { Container } from './injection';
import { each } from './vocabulary';
import type { Interpreter } from '../interpreter/interpreter';
import { boolean, literalIn } from '../interpreter/state/lattice';
import { callMethod } from '../interpreter/evaluation/calls';

const STARTING_HOOKS = ['onModuleInit', 'onApplicationBootstrap'];
const CLOSING_HOOKS = ['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'];

/** Runs some lifecycle hooks of the providers, the first time that it is called. */
function lifecycle(
  interpreter: Interpreter,
  container: Container,
  hooks: readonly string[],
  isWhole: () => boolean,
): (call: Call) => void {
  const { heap, path } = interpreter;
  const hasRun = heap.cell(boolean(false));
  return ({ node }) => {
    const isFirst = literalIn(hasRun.value) === false;
    heap.write(hasRun, boolean(true));
    const instances = isFirst ? container.singletons() : undefined;
    if (!instances || !isWhole() || instances.some(({ hidesCode }) => hidesCode)) loseTrack(interpreter, 'framework');
    for (const hook of hooks) {
      const owners = instances?.filter((each) => findMember(each, hook)) ?? [];
      for (const { value } of owners) {
        // Several run side by side, in an order that differs among Nest's versions.
        if (owners.length > 1) loseTrack(interpreter, 'framework');
        if (path.isLive)
          awaited(interpreter, callMethod(interpreter, value, hook, { node, given: [], more: true, fate: 'awaited' }));
      }
    }
  };
}

/** What `Test.createTestingModule(…)` gives, and each link of the chain that follows. Its other methods may run any hook. */
const createTestingModule: FunctionModel = (interpreter, { given: [metadata] }) => {
  const { heap } = interpreter;
  const container = new Container(interpreter);
  for (const list of ['providers', 'controllers']) container.provide(option(metadata, list));
  // An application, or a mocker, has providers beyond those listed.
  let isExtended = false;
  const isWhole = hasOnlyOptions(metadata, ['providers', 'controllers', 'exports']);
  const module = heap.foreign();
  const method = (run: (call: Call) => Value): Value => heap.function(run).value;
  const get = ({ given: [token = TOP], node }: Call): Value => container.get(token, node, false);
  const override = method(({ given: [token = TOP] }) => {
    const choices = RECIPES.map((kind): [string, Value] => [
      kind,
      method(({ given }) => (container.override(token, container.recipeOf(kind, given[0] ?? TOP)), module.value)),
    ]);
    return heap.object(Object.fromEntries(choices)).value;
  });
  const compile = method(({ node, fate }) =>
    promised(interpreter, fate, () => {
      // The modules that it imports make providers of their own, with the overrides.
      if (!isWhole) loseTrack(interpreter, 'framework');
      container.makeAll(node);
      return module.value;
    }),
  );
  const running = (hooks: readonly string[]): Value => {
    const run = lifecycle(interpreter, container, hooks, () => isWhole && !isExtended);
    return method((call) => promised(interpreter, call.fate, () => (run(call), module.value)));
  };
  const extend = (adds: boolean): Value =>
    method(({ given, node }) => {
      isExtended ||= adds;
      share(interpreter, given, node);
      return module.value;
    });
  const members = {
    ...each([...overrideMethods].join(' '), override),
    ...each(`${MOCKER_METHOD} createNestApplication`, extend(true)),
    setLogger: extend(false),
    init: running(STARTING_HOOKS),
    close: running(CLOSING_HOOKS),
    compile,
    get: method(get),
    resolve: method((call) => heap.promise(get(call)).value),
  };
  for (const [name, value] of Object.entries(members)) heap.define(module, name, value);
  return module.value;
};

const EXCEPTIONS = 'Http BadRequest Unauthorized Forbidden NotFound Conflict InternalServerError ServiceUnavailable';

export const nestModel: LibraryModel = {
  functions: {
    '@nestjs/testing:Test.createTestingModule': createTestingModule,
    '@nestjs/common:forwardRef': callsAtOnce,
  },
  harmless: exportsOf(
    '@nestjs/common',
    ['Logger Logger.*', ...EXCEPTIONS.split(' ').map((name) => `${name}Exception`)].join(' '),
  ),
  readOnly: exportsOf('class-transformer class-validator', '*'),
  inertDecorators: exportsOf(
    [
      ...'common swagger typeorm mongoose graphql websockets microservices schedule event-emitter cqrs bull bullmq'
        .split(' ')
        .map((name) => `@nestjs/${name}`),
      'class-transformer class-validator typeorm',
    ].join(' '),
    '*',
  ),
};
