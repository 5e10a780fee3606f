import { copyMembers } from '../../interpreter/evaluation/members';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import { automatic, firstArguments } from '../../interpreter/library-model';
import { isUntyped, literalIn, onlyObject, scalar, UNDEFINED } from '../../interpreter/state/lattice';
import { option, peek } from '../../interpreter/state/lookup';
import { TOP, type Call, type Value } from '../../interpreter/state/values';
import type { Api } from '../../libraries';
import { Container } from '../../libraries/injection';
import type { Provide } from '../../libraries/library-vocabulary';
import { apiValue } from './apis';
import { stubMember } from './making-doubles';
import { matches } from './matching';
import { asMock, selecting } from './mock-methods';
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
export function rehearse(interpreter: Interpreter): Value | undefined {
  const mocks = interpreter.part(Mocks);
  const { rehearsed } = mocks;
  mocks.rehearsed = undefined;
  return (
    rehearsed &&
    selecting(interpreter, asMock(interpreter, rehearsed.object), (call) => matches(rehearsed.given, 'prefix', call))
  );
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
