import { apiMember, type Api } from '../../libraries';
import type { Provide } from '../../libraries/library-vocabulary';
import { findMember } from '../replay/heap';
import type { Machine, Native } from '../replay/machine';
import { copyMembers, option, peek } from '../replay/members';
import { ANYTHING, literalIn, NOTHING, onlyEntity, scalar, UNDEFINED, type Call, type Held } from '../replay/things';
import { Container } from './container';
import { stubMember } from './making-doubles';
import { matches } from './matching';
import { asMock, selecting } from './mock-methods';
import { Mocks } from './mocks';

/** A part of a framework's API. A link of a chain remembers the argument that it was given. */
export function apiValue({ heap }: Machine, api: Api, path: string, given: Held = NOTHING): Held {
  const value = heap.make('foreign');
  value.api = apiMember({ ...api, path: '' }, path);
  value.content = given;
  return value.held;
}

/** A double that has the given members, and a stub for any other. */
function filled(machine: Machine, members: Held, { node }: Call): Held {
  const double = machine.heap.make('foreign', onlyEntity(members)?.origin);
  double.isDouble = double.exists = true;
  if (onlyEntity(members)) copyMembers(machine, double, members, node);
  return double.held;
}

export function provide(machine: Machine, api: Api, meaning: Provide, call: Call): Held {
  const container = machine.part(Container);
  const token = (meaning.token === 'own' ? call.given[0] : onlyEntity(call.self)?.content) ?? ANYTHING;
  const written = call.given[meaning.at];
  const given = written && !meaning.optionKeys?.some((key) => option(written, key)) ? written : undefined;
  const chosen = meaning.recipeAt === undefined ? undefined : literalIn(call.given[meaning.recipeAt]);
  const make = (): Held => {
    if (chosen !== undefined) return container.recipeOf(String(chosen), given ?? ANYTHING)(call.node);
    const context = meaning.context ? [apiValue(machine, api, meaning.context)] : [];
    const isFactory = given && meaning.recipe === 'useFactory';
    const made = isFactory
      ? machine.call(given, { node: call.node, given: context, more: true })
      : (given ?? UNDEFINED);
    return meaning.fills || !given ? filled(machine, made, call) : made;
  };
  if (!meaning.then && meaning.recipe === 'useValue')
    return machine.heap.object({ provide: token, useFactory: machine.heap.function(make).held }).held;
  container.override(token, make);
  return meaning.then ? apiValue(machine, api, meaning.then) : UNDEFINED;
}

/** What a builder of a class gives once it is compiled. */
export function build(machine: Machine, { node }: Call): Held {
  const { heap } = machine;
  const container = machine.part(Container);
  const unitRef = heap.object({
    get: heap.function(({ given }) => container.get(given[0] ?? ANYTHING, node, false)).held,
  });
  return heap.promise(heap.object({ unit: container.construct(container.subject, node), unitRef: unitRef.held }).held)
    .held;
}

/** `when(double.find('a'))`, where the call that has just been made describes those to stub. */
export function rehearse(machine: Machine): Held | undefined {
  const mocks = machine.part(Mocks);
  const { rehearsed } = mocks;
  mocks.rehearsed = undefined;
  return (
    rehearsed &&
    selecting(machine, asMock(machine, rehearsed.entity), (call) => matches(rehearsed.given, 'prefix', call))
  );
}

export function stubCommands(machine: Machine, method: string, { node, given: [client = ANYTHING] }: Call): Held {
  const entity = onlyEntity(client);
  const owner = entity && !entity.exists ? (peek(entity, 'prototype') ?? client) : client;
  return stubMember(
    machine,
    { does: 'stub-member', replaces: true },
    { node, given: [owner, scalar('string', method)] },
  );
}

/** The first argument of a test that has fixtures. Each is set up when the test takes it. */
export function fixturesOf(machine: Machine, definitions: readonly Held[], { node }: Call): Held {
  const { heap } = machine;
  const context = heap.make('object');
  context.lookUp = (name): Held | undefined => {
    const definition = definitions.map((each) => option(each, name)).findLast((each) => each !== undefined);
    const fixture = onlyEntity(definition)?.items?.[0] ?? definition;
    if (!fixture || onlyEntity(fixture)?.kind !== 'function') return fixture;
    heap.define(context, name, ANYTHING);
    const use = heap.function(({ given: [held = UNDEFINED] }) => (heap.define(context, name, held), UNDEFINED));
    machine.call(fixture, { node, given: [context.held, use.held], fate: 'awaited' });
    return findMember(context, name);
  };
  return context.held;
}

/** Spectator's factories, which set up Angular's testing module and give the subject under a name. */
function spectatorFactory(subject: string): Native {
  return (machine, { given: [options = ANYTHING] }) => {
    const { heap } = machine;
    const container = machine.part(Container);
    const inject = heap.function(({ given: [token = ANYTHING], node }) => container.get(token, node, false)).held;
    return heap.function(({ given, node }) => {
      container.takeProviders([options, ...given]);
      return heap.object({ [subject]: container.construct(option(options, subject) ?? options, node), inject }).held;
    }).held;
  };
}

export const libraryNatives: Readonly<Record<string, Native>> = Object.fromEntries(
  ['@ngneat/spectator', '@ngneat/spectator/jest', '@ngneat/spectator/vitest'].flatMap((module) => [
    [`${module}:createServiceFactory`, spectatorFactory('service')],
    [`${module}:createComponentFactory`, spectatorFactory('component')],
  ]),
);
