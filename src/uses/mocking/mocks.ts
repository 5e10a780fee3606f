import type ts from 'typescript';
import { loseTrack, offerCallbacks } from '../../interpreter/evaluation/escapes';
import { constructed, prototypeOf } from '../../interpreter/evaluation/functions';
import { fromStub } from '../../interpreter/evaluation/notes';
import { promiseOf } from '../../interpreter/evaluation/promises';
import { noteReceived } from '../../interpreter/evaluation/received';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import {
  join,
  loosened,
  objectsIn,
  onlyObject,
  UNDEFINED,
  untoldResult,
  without,
  agreed,
  isNullish,
} from '../../interpreter/state/lattice';
import { findMember } from '../../interpreter/state/lookup';
import { Shared } from '../../interpreter/state/shared-state';
import { Trait } from '../../interpreter/state/trait';
import { BOTTOM, TOP, type Call, type HeapObject, type Value } from '../../interpreter/state/values';
import { STRATEGY } from '../../libraries/jasmine';
import { MOCK_CONTEXT } from '../../libraries/node-test';
import type { BehaviourKind } from '../../libraries/vocabulary';
import { Arrangements } from './arrangements';
import { Echoes } from '../effects/echoes';
import { dropCallbacks, Reliances } from '../effects/reliances';
import { Undoings, type Undoing } from '../effects/undoings';
import { LeftoverResults } from '../effects/leftover-results';
import { makesADifference } from '../effects/wiped-results';
import { type Special, MockState, type Behaviour, type Telling, type Place } from './mock-state';

const MOST_SPECIALS = 60;
const DEEPEST_REENTRY = 4;
const NO_SPECIALS: readonly Special[] = [];
const states = new Trait<MockState>();

/** The mock functions of one test file, and what each has been told to do. */
export class Mocks {
  /** The latest call that the test itself has made of a mock. */
  rehearsed: { object: HeapObject; call: Call } | undefined;
  /** When any mock may last have been reset or told something else, and when any spy may have been taken away. */
  readonly resetAt: Shared<number>;
  readonly restoredAt: Shared<number>;
  /** When one may last have been told something else. Not even what it was made with outlasts that. */
  readonly retoldAt: Shared<number>;
  /** Stands for a mock's own `untold` among its usual behaviours, which spares each mock a function. */
  private readonly asUntold: Value;

  constructor(private readonly interpreter: Interpreter) {
    const { shared } = interpreter.time;
    const moment = (): Shared<number> => new Shared(shared, 0, 0, () => shared.since);
    [this.resetAt, this.restoredAt, this.retoldAt] = [moment(), moment(), moment()];
    this.resetAt.mayHideCode = this.restoredAt.mayHideCode = false;
    this.asUntold = interpreter.heap.make('function', undefined, 0).value;
  }

  stateOf(object: HeapObject): MockState | undefined {
    return states.of(object);
  }

  /** Another handle on the same mock: Jasmine's `and`, node:test's `mock`. */
  addHandle(handle: HeapObject, state: MockState): void {
    states.give(handle, state);
  }

  make(origin: ts.Node | undefined, untold?: Behaviour): MockState {
    const { heap, run } = this.interpreter;
    const object = heap.make('function', origin);
    const state = this.adopt(object, untold ?? ((call) => this.doNothing(object, call)));
    if (origin) run.ledger.addMockCall({ mock: origin, calls: 'never' });
    object.lookUp = (name) => {
      if (name === STRATEGY) return object.value;
      if (name !== 'prototype' && name !== MOCK_CONTEXT) return undefined;
      const part = heap.permanent(name === MOCK_CONTEXT ? 'foreign' : 'object', object, { sealed: !untold });
      if (name === MOCK_CONTEXT) this.addHandle(part, state);
      heap.define(object, name, part.value);
      return part.value;
    };
    return state;
  }

  /** Takes something for a mock because the test treats it as one. */
  adopt(object: HeapObject, untold: Behaviour): MockState {
    const { heap, time } = this.interpreter;
    const specials = (once: boolean): Shared<readonly Special[]> =>
      new Shared(time.shared, NO_SPECIALS, object.born, (known) => [
        { behaviour: (call) => this.doUnknown(call), applies: () => undefined, once, givenAt: 0, isUncertain: true },
        ...known,
      ]);
    const state = new MockState(object, heap.cell(this.asUntold, object.born), specials(true), specials(false), untold);
    states.give(object, state);
    object.run = (call) => this.run(state, call);
    if (object.born < time.shared.since) object.grewIn = time.shared.run;
    return state;
  }

  behaviour({ object, place }: MockState, gives: BehaviourKind, value: Value, at: ts.Node): Behaviour {
    const { interpreter } = this;
    const instance = (call: Call): Value => call.self ?? this.instanceOf(object).value;
    // With no implementation a spy does nothing under Jest, and runs its original under Vitest.
    if (gives === 'implements' && agreed(value, isNullish))
      return (call) => (place ? join(this.mayRunOriginal(place, call), TOP) : this.doNothing(object, call));
    if (gives === 'implements') {
      const isClass = onlyObject(value)?.cells.has('prototype');
      return (call) => {
        const result = interpreter.call(value, call.constructs && !isClass ? { ...call, self: instance(call) } : call);
        return partOfRun(interpreter, Echoes).mark(result, call, at, false);
      };
    }
    const result =
      gives === 'returns'
        ? value
        : gives === 'resolves'
          ? promiseOf(interpreter, value, at).value
          : interpreter.heap.promise(value, 'rejects', at).value;
    return (call) => {
      if (gives === 'rejects') offerCallbacks(interpreter, call.given, call.node);
      else dropCallbacks(interpreter, call, true);
      return call.constructs
        ? constructed(instance(call), result)
        : partOfRun(interpreter, Echoes).mark(result, call, at, true);
    };
  }

  tell(state: MockState, behaviour: Behaviour, telling?: Telling, outlastsReset = false): void {
    const { interpreter } = this;
    const { heap, path, time } = interpreter;
    const { stamp: toldAt, now } = time;
    const undoings = interpreter.part(Undoings);
    const wipeable = telling && !outlastsReset && undoings.isSetUpOnce(telling.at) ? telling : undefined;
    const unlessReset: Behaviour = (call) => {
      const { mocks: reset } = undoings.current;
      if (wipeable && reset && now < reset.at && toldAt >= this.retoldAt.state)
        return this.doAsReset(state, wipeable, reset, call);
      return toldAt >= Math.max(outlastsReset ? 0 : this.resetAt.state, this.retoldAt.state)
        ? behaviour(call)
        : path.fork([() => behaviour(call), () => this.doAnything(state, call)]);
    };
    heap.write(state.usual, heap.function(unlessReset).value);
  }

  tellFor(state: MockState, behaviour: Behaviour, applies: Special['applies'], once: boolean, at?: ts.Node): void {
    const { heap, time } = this.interpreter;
    const special = {
      at,
      behaviour,
      applies,
      once,
      givenAt: time.stamp,
      isUncertain: !heap.isCertain(state.object.born),
    };
    const specials = once ? state.queue : state.selective;
    if (once) this.interpreter.part(LeftoverResults).noteQueued(state);
    if (specials.state.length < MOST_SPECIALS) specials.state = [...specials.state, special];
    else {
      this.interpreter.run.ledger.addLimit('size');
      this.forget(state);
    }
  }

  forget(state: MockState): void {
    const { queue, selective, object } = state;
    this.interpreter.part(LeftoverResults).noteForgotten(state);
    const isCertain = this.interpreter.heap.isCertain(object.born);
    for (const specials of [queue, selective])
      specials.state = isCertain ? NO_SPECIALS : specials.state.map((each) => ({ ...each, isUncertain: true }));
    this.tell(state, (call) => this.doAnything(state, call));
  }

  doUnknown(call: Call): Value {
    offerCallbacks(this.interpreter, call.given, call.node);
    this.interpreter.path.mayRaise();
    return TOP;
  }

  /** The mock has surely lost what it was told. */
  private doAsReset(state: MockState, telling: Telling, { by, framework }: Undoing, call: Call): Value {
    const { run, path, frame } = this.interpreter;
    const goesBack = framework.resetsToFirstSince !== undefined;
    const runsOriginal = goesBack && state.place !== undefined;
    if (path.isMust && !frame.isTest && (runsOriginal || makesADifference(telling, call)))
      run.ledger.lapses.push({ is: 'wiped', told: telling.at, call: call.node, by });
    return goesBack ? (state.first ?? state.untold)(call) : this.doNothing(state.object, call);
  }

  /** A spy that was reset may be back to its original. */
  private doAnything({ place }: MockState, call: Call): Value {
    return join(place ? this.mayRunOriginal(place, call) : BOTTOM, this.doUnknown(call));
  }

  private mayRunOriginal(place: Place, call: Call): Value {
    const { interpreter } = this;
    offerCallbacks(interpreter, call.given, call.node);
    const original = without(place.original, ({ kind }) => kind === 'foreign');
    return original.atoms.length > 0 ? interpreter.path.possibly(() => interpreter.call(original, call)) : BOTTOM;
  }

  private doNothing(object: HeapObject, call: Call): Value {
    dropCallbacks(this.interpreter, call, false);
    if (call.constructs) return call.self ?? this.instanceOf(object).value;
    partOfRun(this.interpreter, Arrangements).noteUnanswered(object, call);
    return object.origin ? untoldResult({ mock: object.origin, call: call.node }) : UNDEFINED;
  }

  private instanceOf(maker: HeapObject): HeapObject {
    const parent = onlyObject(findMember(maker, 'prototype')) ?? prototypeOf(this.interpreter, maker);
    return this.interpreter.heap.make('object', maker.origin).change({ parent, sealed: maker.kind === 'function' });
  }

  private run(state: MockState, call: Call): Value {
    const { interpreter } = this;
    const { place, object } = state;
    if (!place || object.born >= this.restoredAt.state) return this.answer(state, call);
    return interpreter.path.fork([() => this.answer(state, call), () => interpreter.call(place.original, call)]);
  }

  private answer(state: MockState, call: Call): Value {
    const { interpreter } = this;
    const { path, run, time, frame } = interpreter;
    const { object, place } = state;
    noteReceived(interpreter, call);
    const isMust = path.isMust && !run.hasFailed && !time.isLoading;
    if (object.origin) run.ledger.addMockCall({ mock: object.origin, calls: isMust ? 'must' : 'may', at: call.node });
    partOfRun(interpreter, Reliances).noteCall(object, call);
    if (isMust)
      interpreter
        .part(LeftoverResults)
        .noteCall(state, call, () =>
          Math.max(this.resetAt.state, place ? this.restoredAt.state : 0, this.retoldAt.state),
        );
    if (frame.isTest) this.rehearsed = { object, call };
    if (object.born < time.unorderedSince) state.isCalledOutOfTurn.state = true;
    if (state.active >= DEEPEST_REENTRY) return loseTrack(interpreter, 'depth');
    const ways = this.waysOf(state, call);
    const [way, other] = ways;
    state.active += 1;
    const answered = way && !other ? way(call) : path.fork(ways.map((each) => () => each(call)));
    state.active -= 1;
    const result = answered === BOTTOM ? TOP : answered;
    // A result that is meant for other calls says nothing about this one.
    return fromStub(
      interpreter,
      other && state.queue.state.length + state.selective.state.length > 1 ? loosened(result) : result,
      object.origin,
      call,
    );
  }

  /** The behaviours that may answer a call. */
  private waysOf(state: MockState, call: Call): Behaviour[] {
    const { time, path } = this.interpreter;
    const ways: Behaviour[] = [];
    for (const special of [...state.queue.state, ...state.selective.state.toReversed()]) {
      const applies = special.applies(call);
      if (applies === false) continue;
      ways.push(special.behaviour);
      const mayBeTaken =
        special.once && (state.isCalledOutOfTurn.state || time.isOutdated(Infinity, special.givenAt, true));
      const mayBeReset = special.givenAt < Math.max(this.resetAt.state, this.retoldAt.state);
      const isCertain = applies && !special.isUncertain && !mayBeTaken && !mayBeReset && ways.length === 1;
      const left = isCertain && path.isMust ? [] : [{ ...special, isUncertain: true }];
      if (special.once && !special.isUncertain) {
        const rest = state.queue.state.flatMap((each) => (each === special ? left : each));
        state.queue.state = rest.length > 0 ? rest : NO_SPECIALS;
      }
      if (isCertain) return ways;
    }
    const usual = state.usual.value;
    const mayBeRetold =
      usual === this.asUntold &&
      state.object.born < Math.max(this.retoldAt.state, state.place ? this.resetAt.state : 0);
    for (const { run } of objectsIn(usual)) ways.push(run ?? state.untold);
    if (usual.isTop || mayBeRetold) ways.push((each) => this.doAnything(state, each));
    return ways;
  }
}
