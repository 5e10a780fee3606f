import { convert, forEachWithin, glance, loseTrack, offerCallbacks, share } from '../../interpreter/evaluation/escapes';
import { noteReceived } from '../../interpreter/evaluation/received';
import { callOut, callUnknown, skip } from '../../interpreter/evaluation/unknown-calls';
import { originOf, type Interpreter, partOfRun } from '../../interpreter/interpreter';
import { callCollectionMethod, callListMethod } from '../../interpreter/language/lists';
import { callFunctionMethod } from '../../interpreter/language/objects';
import { callScalarMethod, platform } from '../../interpreter/language/platform';
import { callPromiseMethod } from '../../interpreter/language/promises';
import { firstArguments, type FunctionModel, type LibraryModel } from '../../interpreter/library-model';
import { derived, onlyObject } from '../../interpreter/state/lattice';
import { peek } from '../../interpreter/state/lookup';
import { TOP, type Atom, type Call, type HeapObject, type Value } from '../../interpreter/state/values';
import { libraryModels } from '../../libraries/models';
import { callStreamMethod } from '../../libraries/rxjs';
import { apis } from '../mocking/apis';
import { callMockMethod } from '../mocking/mock-methods';
import { Mocks } from '../mocking/mocks';
import { callTestApi } from '../mocking/test-apis';
import { Reliances, dropCallbacks } from '../effects/reliances';

type Effect = 'harmless' | 'schedulers' | 'readOnly';

const MODELS: readonly LibraryModel[] = [platform, ...libraryModels];
const FUNCTIONS: ReadonlyMap<string, FunctionModel> = new Map(
  MODELS.flatMap(({ functions = {} }) => Object.entries(functions)),
);

/** Whether a path is on one of the models' lists. */
function listedAs(list: Effect | 'inertDecorators'): (path: string) => boolean {
  const entries = MODELS.flatMap((model) => model[list] ?? []);
  const exact = new Set(entries);
  const starts = entries.filter((entry) => entry.endsWith('*')).map((entry) => entry.slice(0, -1));
  return (path) => exact.has(path) || starts.some((start) => path.startsWith(start));
}

export const isInertDecorator = listedAs('inertDecorators');
const EFFECTS = (['harmless', 'schedulers', 'readOnly'] as const).map((effect) => ({ effect, has: listedAs(effect) }));

/** What the models say of each path that has been called. */
const knowledge = new Map<string, { model?: FunctionModel; effect?: Effect }>();
const NO_KNOWLEDGE = { model: undefined, effect: undefined };

function knowledgeOf(path: string): { model?: FunctionModel; effect?: Effect } {
  let known = knowledge.get(path);
  if (!known)
    knowledge.set(path, (known = { model: FUNCTIONS.get(path), effect: EFFECTS.find(({ has }) => has(path))?.effect }));
  return known;
}

function callWithoutModel(interpreter: Interpreter, callee: HeapObject, call: Call, effect: Effect | undefined): Value {
  const { given, node } = call;
  if (callee.isDouble) {
    noteReceived(interpreter, call);
    partOfRun(interpreter, Reliances).noteCall(callee, call);
    if (interpreter.frame.isTest) interpreter.part(Mocks).rehearsed = { object: callee, call };
    if (callee.hidesCode) offerCallbacks(interpreter, given, node);
    else dropCallbacks(interpreter, call, false);
    return callee.hidesCode ? loseTrack(interpreter, 'unseen-code') : TOP;
  }
  if (callee.hidesCode) return skip(interpreter, call, 'unseen-code');
  if (!effect) return callUnknown(interpreter, call, callee.path !== undefined);
  (effect === 'harmless' ? glance : share)(interpreter, given, node);
  if (effect === 'harmless') forEachWithin(given, (value) => convert(interpreter, value, node));
  return effect === 'readOnly' ? callOut(interpreter, call, true) : given.reduce(derived, TOP);
}

export function callForeign(interpreter: Interpreter, callee: HeapObject, call: Call): Value {
  const { heap, frame, time } = interpreter;
  const { path } = callee;
  const api = apis.of(callee);
  const { model, effect } = path === undefined ? NO_KNOWLEDGE : knowledgeOf(path);
  const known = model?.(interpreter, call) ?? (api && callTestApi(interpreter, api, call));
  if (known) return known;
  const result = callWithoutModel(interpreter, callee, call, effect);
  // A result has an identity where the test may go on to stub it, or where it may be a token.
  if (!frame.isTest && !call.constructs && !callee.isDouble && !time.isLoading) return result;
  const made = heap.make('foreign', originOf(interpreter, call));
  made.existence = call.constructs ? 'sure' : 'doubtful';
  made.isDouble = callee.isDouble;
  made.hidesCode = callee.hidesCode;
  if (path !== undefined && call.constructs) made.path = `${path}.prototype`;
  else if (path !== undefined && (effect === 'harmless' || isInertDecorator(path))) made.path = `${path}.()`;
  const parent = call.constructs ? onlyObject(peek(callee, 'prototype')) : undefined;
  if (parent?.kind === 'foreign') made.change({ parent });
  if (parent?.isDouble && !parent.state.isCopied) parent.change({ isCopied: true });
  if (path !== 'Symbol' && call.given[0]) firstArguments.give(made, call.given[0]);
  return derived(made.value, result);
}

export function callBuiltIn(
  interpreter: Interpreter,
  receiver: Atom | undefined,
  name: string,
  call: Call,
): Value | undefined {
  if (receiver?.kind === 'scalar') return callScalarMethod(interpreter, receiver, name, call);
  const configured = interpreter.frame.isTest ? callMockMethod(interpreter, receiver, name, call) : undefined;
  if (configured) return configured;
  switch (receiver?.kind) {
    case 'list':
      return callListMethod(interpreter, receiver, name, call);
    case 'collection':
      return callCollectionMethod(interpreter, receiver, name, call);
    case 'promise':
      return callPromiseMethod(interpreter, receiver, name, call);
    case 'stream':
      return callStreamMethod(interpreter, receiver, name, call);
    case 'function':
      return callFunctionMethod(interpreter, receiver, name, call);
    default:
      return undefined;
  }
}
