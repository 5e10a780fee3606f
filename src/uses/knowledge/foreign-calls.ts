import { each } from '../../libraries/vocabulary';
import { callUnknown } from '../replay/calls';
import { release } from '../replay/escapes';
import type { Machine, Native } from '../replay/machine';
import { peek } from '../replay/members';
import { noteReceived } from '../replay/notes';
import { ANYTHING, derived, onlyEntity, type Call, type Entity, type Held, type Thing } from '../replay/things';
import { componentNatives } from './components';
import { Container } from './container';
import { copyingNatives } from './copies';
import { libraryNatives } from './libraries';
import { testingModuleNatives } from './testing-modules';
import { callFunctionMethod, languageNatives } from './language';
import { callCollectionMethod, callListMethod } from './lists';
import { callMockMethod } from './mock-methods';
import { Mocks } from './mocks';
import { callPromiseMethod, promiseNatives } from './promises';
import { reactNatives } from './react';
import { reactiveNatives } from './reactive-values';
import { callStreamMethod, streamNatives } from './rxjs';
import { callTestApi } from './test-apis';

const runsAtOnce: Native = (machine, { given: [body = ANYTHING], node, fate }) =>
  machine.call(body, { node, given: [], fate: fate === 'dropped' ? 'awaited' : fate });

const wraps: Native = (_, { given: [body = ANYTHING] }) => body;

/** What the functions of the platform and of libraries do, by `name` or by `module:name`. */
const NATIVES: ReadonlyMap<string, Native> = new Map(
  Object.entries({
    ...languageNatives,
    ...copyingNatives,
    ...promiseNatives,
    ...streamNatives,
    ...reactiveNatives,
    ...reactNatives,
    ...componentNatives,
    ...testingModuleNatives,
    ...libraryNatives,
    ...each(
      'react:act @testing-library/react:act @testing-library/react-native:act react-dom/test-utils:act',
      runsAtOnce,
    ),
    '@angular/core/testing:TestBed.runInInjectionContext': runsAtOnce,
    ...each('@angular/core/testing:fakeAsync @angular/core/testing:waitForAsync', wraps),
  }),
);

/** The parts of the platform that take any argument without throwing, and change none. */
const HARMLESS =
  /^(console\.|Math\.|Date$|(Type|Range|Syntax)?Error$|Symbol|(set|clear)(Timeout|Interval|Immediate)$|JSON\.stringify$|node:path:)/;

export function callForeign(machine: Machine, callee: Entity, call: Call): Held {
  const { heap, frame } = machine;
  const native = callee.path === undefined ? undefined : NATIVES.get(callee.path);
  const known = native ? native(machine, call) : callee.api && callTestApi(machine, callee.api, call);
  if (known) return known;
  let result = ANYTHING;
  if (callee.isDouble) {
    noteReceived(machine, call);
    if (frame.isTest) machine.part(Mocks).rehearsed = { entity: callee, given: call.given };
    machine.part(Mocks).doUnknown(call);
  } else if (HARMLESS.test(callee.path ?? '')) {
    release(machine, call.given, call.node, false);
    result = call.given.reduce(derived, result);
  } else if (!frame.isTest || !machine.part(Container).takeProviders(call.given)) result = callUnknown(machine, call);
  // A result has an identity where the test may go on to stub it, or where it may be a token.
  if (!frame.isTest && !call.constructs && !callee.isDouble && !heap.isLoading) return result;
  const made = heap.make('foreign', frame.isTest ? call.node : undefined);
  made.exists = call.constructs === true;
  made.isDouble = callee.isDouble;
  if (callee.path !== 'Symbol') made.content = call.given[0] ?? made.content;
  if (call.constructs) made.parent = foreignPrototype(callee);
  return derived(made.held, result);
}

function foreignPrototype(maker: Entity): Entity | undefined {
  const prototype = onlyEntity(peek(maker, 'prototype'));
  return prototype?.kind === 'foreign' ? prototype : undefined;
}

export function callBuiltIn(machine: Machine, receiver: Thing, name: string, call: Call): Held | undefined {
  if (receiver.kind === 'scalar') {
    if (!peek(receiver, name)) return undefined;
    release(machine, call.given, call.node, false);
    return ANYTHING;
  }
  const configured = machine.frame.isTest ? callMockMethod(machine, receiver, name, call) : undefined;
  if (configured) return configured;
  switch (receiver.kind) {
    case 'list':
      return callListMethod(machine, receiver, name, call);
    case 'collection':
      return callCollectionMethod(machine, receiver, name, call);
    case 'promise':
      return callPromiseMethod(machine, receiver, name, call);
    case 'stream':
      return callStreamMethod(machine, receiver, name, call);
    case 'function':
      return callFunctionMethod(machine, receiver, name, call);
    default:
      return undefined;
  }
}
