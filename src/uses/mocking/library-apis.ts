import ts from '#typescript';
import { loseTrack } from '../../interpreter/evaluation/escapes';
import { copyMembers, replace } from '../../interpreter/evaluation/members';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import { automatic, firstArguments } from '../../interpreter/library-model';
import { isUntyped, literalIn, objectsIn, onlyObject, scalar, UNDEFINED } from '../../interpreter/state/lattice';
import { option, ownMembers, peek } from '../../interpreter/state/lookup';
import { TOP, type Call, type Value } from '../../interpreter/state/values';
import type { Api } from '../../libraries';
import { Container } from '../../libraries/injection';
import type { LoadWithMocks, Provide } from '../../libraries/library-vocabulary';
import { identifyModule } from '../../program/module-identity';
import { isAccess, unwrap, writtenName } from '../../syntax/expressions';
import { Modules } from '../loading/modules';
import { Registries } from '../loading/registries';
import { emptyRegistry } from '../loading/registry';
import { apiValue } from './apis';
import { stubMember } from './making-doubles';
import { matches } from './matching';
import { asMock, atMostPossibly, selecting } from './mock-methods';
import { Mocks } from './mocks';

/** A double that has the given members, and a stub for any other. */
function filled(interpreter: Interpreter, members: Value, { node }: Call): Value {
  const double = automatic(interpreter, onlyObject(members)?.origin);
  if (onlyObject(members)) copyMembers(interpreter, double, members, node);
  return double.value;
}

export function provide(interpreter: Interpreter, api: Api, meaning: Provide, call: Call): Value {
  const container = partOfRun(interpreter, Container);
  const previous = onlyObject(call.self);
  const token = (meaning.token === 'own' ? call.given[0] : previous && firstArguments.of(previous)) ?? TOP;
  const written = call.given[meaning.at];
  const given = written && !meaning.optionKeys?.some((key) => option(written, key)) ? written : undefined;
  const chosen = meaning.recipeAt === undefined ? undefined : literalIn(call.given[meaning.recipeAt]);
  const make = (): Value => {
    if (chosen !== undefined) return container.recipeOf(String(chosen), given ?? TOP)(call.node);
    const context = meaning.context ? [apiValue(interpreter, api, meaning.context)] : [];
    const isFactory = given && meaning.recipe === 'useFactory';
    const made = isFactory
      ? interpreter.call(given, { node: call.node, given: context, more: true })
      : (given ?? UNDEFINED);
    return meaning.fills || !given ? filled(interpreter, made, call) : made;
  };
  if (!meaning.then && meaning.recipe === 'useValue')
    return interpreter.heap.object({ provide: token, useFactory: interpreter.heap.function(make).value }).value;
  container.override(token, make);
  return meaning.then ? apiValue(interpreter, api, meaning.then) : UNDEFINED;
}

/** What a builder of a class gives once it is compiled. */
export function build(interpreter: Interpreter, { node }: Call): Value {
  const { heap } = interpreter;
  const container = partOfRun(interpreter, Container);
  const unitRef = heap.object({
    get: heap.function(({ given }) => container.get(given[0] ?? TOP, node, false)).value,
  });
  return heap.promise(heap.object({ unit: container.construct(container.subject, node), unitRef: unitRef.value }).value)
    .value;
}

/** `when(double.find('a'))`, where the call that has just been made describes those to stub. */
export function rehearse(interpreter: Interpreter, { node, given }: Call): Value {
  const { rehearsed } = interpreter.part(Mocks);
  const [written] = ts.isCallExpression(node) ? node.arguments.map(unwrap) : [];
  if (rehearsed && rehearsed.call.node === written) {
    const selector = (call: Call): boolean | undefined => matches(rehearsed.call.given, 'prefix', call);
    return selecting(
      interpreter,
      asMock(interpreter, rehearsed.object),
      given.length > 1 ? atMostPossibly(selector) : selector,
    );
  }
  // A getter, or a method of a real object that the library spies on.
  const access = written && ts.isCallExpression(written) ? unwrap(written.expression) : written;
  if (access && isAccess(access)) replace(interpreter, TOP, writtenName(access), TOP, node);
  return automatic(interpreter).value;
}

export function stubCommands(
  interpreter: Interpreter,
  api: Api,
  method: string,
  { node, given: [client = TOP] }: Call,
): Value {
  const object = onlyObject(client);
  const owner = object && isUntyped(object) ? (peek(object, 'prototype') ?? client) : client;
  return stubMember(
    interpreter,
    api.framework,
    { does: 'stub-member', replaces: true },
    { node, given: [owner, scalar('string', method)] },
  );
}

/** Loads a module afresh, with some of its imports laid over by the test's own, as proxyquire and esmock do. */
export function loadWith(
  interpreter: Interpreter,
  { node, given: [specifier, ...maps] }: Call,
  { relativeTo }: LoadWithMocks,
): Value {
  const { project, time } = interpreter;
  const path = literalIn(specifier);
  const module = typeof path === 'string' ? identifyModule(project, path, node.getSourceFile()) : undefined;
  if (!module?.source) return loseTrack(interpreter, 'unseen-code');
  const registries = interpreter.part(Registries);
  const outer = registries.current;
  const born = time.shared.since === 0 ? 0 : time.now;
  const doubles = new Map(outer.doubles);
  const meaning = { does: 'mock-module', exports: 'value' } as const;
  for (const [name, given] of maps.flatMap(objectsIn).flatMap(ownMembers)) {
    const mocked = identifyModule(project, name, relativeTo === 'loaded' ? module.source : node.getSourceFile());
    doubles.set(mocked.key, { call: node, module: mocked, runner: 'library', meaning, given, patches: true, born });
  }
  registries.current = emptyRegistry(doubles, born);
  const loaded = interpreter.part(Modules).loadModule(module, module.key, 'require', true);
  registries.current = outer;
  return loaded;
}
