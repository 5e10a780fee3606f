import { loseTrack, share } from '../interpreter/evaluation/escapes';
import { promised } from '../interpreter/evaluation/promises';
import { callsAtOnce, exportsOf, type FunctionModel, type LibraryModel } from '../interpreter/library-model';
import { hasOnlyOptions, option } from '../interpreter/state/lookup';
import { TOP, type Call, type Value } from '../interpreter/state/values';
import { MOCKER_METHOD, overrideMethods, RECIPES } from './containers';
import { Container } from './injection';
import { each } from './vocabulary';

/** What `Test.createTestingModule(…)` gives, and each link of the chain that follows. Its other methods may run any hook. */
const createTestingModule: FunctionModel = (interpreter, { given: [metadata] }) => {
  const { heap } = interpreter;
  const container = new Container(interpreter);
  for (const list of ['providers', 'controllers']) container.provide(option(metadata, list));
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
      if (!hasOnlyOptions(metadata, ['providers', 'controllers', 'exports'])) loseTrack(interpreter, 'framework');
      container.makeAll(node);
      return module.value;
    }),
  );
  const members = {
    ...each([...overrideMethods].join(' '), override),
    ...each(
      `${MOCKER_METHOD} setLogger createNestApplication`,
      method(({ given, node }) => (share(interpreter, given, node), module.value)),
    ),
    init: method(() => (loseTrack(interpreter, 'framework'), heap.promise(module.value).value)),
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
