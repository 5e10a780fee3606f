import type { MockClaim } from '../ledger';
import type ts from 'typescript';
import type { BehaviourKind } from '../../libraries/vocabulary';
import { offerCallbacks } from '../replay/escapes';
import { constructed, prototypeOf } from '../replay/functions';
import { contentOf } from '../replay/heap';
import type { Machine } from '../replay/machine';
import { CaughtFailures } from '../replay/caught-failures';
import { fromStub, noteReceived } from '../replay/notes';
import { promiseOf } from '../replay/promises';
import {
  ANYTHING,
  entitiesIn,
  Entity,
  loosened,
  NOTHING,
  onlyEntity,
  UNDEFINED,
  untoldResult,
  type Call,
  type Cell,
  type Held,
} from '../replay/things';
import { Trait } from '../replay/trait';
import { Arrangements } from './arrangements';

export type Behaviour = (call: Call) => Held;

/** A behaviour for some calls only: the next one, or those with certain arguments. */
interface Special {
  readonly behaviour: Behaviour;
  readonly applies: (call: Call) => boolean | undefined;
  readonly once: boolean;
  readonly test: number;
  readonly epoch: number;
  /** A call that was not followed since then may have used it up. */
  readonly skipped: number;
  /** It may never have been given, or may have been used up. */
  isUncertain: boolean;
}

export class MockState {
  specials: readonly Special[] = NO_SPECIALS;
  /** The member that it stands in, if it is a stub or a spy. */
  place: { owner: Held; name: string; original: Held } | undefined;

  constructor(
    readonly entity: Entity,
    /** Holds functions that do what it was told to. */
    readonly usual: Cell,
    readonly untold: Behaviour,
  ) {}
}

const MOST_SPECIALS = 60;
const NO_SPECIALS: readonly Special[] = [];

const states = new Trait<MockState>();

/** Stands for a mock's own `untold` among its usual behaviours, which spares each mock a function. */
const AS_UNTOLD = new Entity('function', 0).held;

/** The mock functions of one replay, and what each has been told to do. */
export class Mocks {
  /** Counts the times that every mock may have been reset. */
  epoch = 0;
  /** The latest call that the test itself has made of a mock. */
  rehearsed: { entity: Entity; given: readonly Held[] } | undefined;
  claims = new Map<ts.Node, MockClaim>();
  private running = 0;

  constructor(private readonly machine: Machine) {}

  /** The number of the running test; 0 outside one. */
  get test(): number {
    return this.running;
  }

  set test(next: number) {
    this.arrangements?.close(this.running !== 0);
    this.running = next;
  }

  /** Only a thorough replay sees every call that may take a result. */
  get arrangements(): Arrangements | undefined {
    return this.machine.isThorough ? this.machine.part(Arrangements) : undefined;
  }

  stateOf(entity: Entity): MockState | undefined {
    return states.of(entity);
  }

  /** Another handle on the same mock: Jasmine's `and`, node:test's `mock`. */
  share(handle: Entity, state: MockState): void {
    states.give(handle, state);
  }

  make(origin: ts.Node | undefined, untold?: Behaviour): MockState {
    const { machine } = this;
    const entity = machine.heap.make('function', origin);
    if (origin && !this.claims.has(origin)) this.claims.set(origin, { mock: origin, calls: 'never' });
    const state = this.adopt(entity, untold ?? ((call) => this.doNothing(entity, call)));
    entity.lookUp = (name) => {
      if (name === 'and') return entity.held;
      if (name !== 'prototype' && name !== 'mock') return undefined;
      const part = machine.heap.make(name === 'mock' ? 'foreign' : 'object');
      part.sealed = name === 'prototype' && !untold;
      if (name === 'mock') this.share(part, state);
      machine.heap.define(entity, name, part.held);
      return part.held;
    };
    return state;
  }

  /** Takes something for a mock because the test treats it as one. */
  adopt(entity: Entity, untold: Behaviour): MockState {
    const { heap } = this.machine;
    const state = new MockState(entity, heap.cell(AS_UNTOLD, entity.born), untold);
    states.give(entity, state);
    entity.run = (call) => this.run(state, call);
    return state;
  }

  behaviour({ entity }: MockState, gives: BehaviourKind, held: Held, at: ts.Node): Behaviour {
    const { machine } = this;
    const instance = (): Held => this.instanceOf(entity).held;
    if (gives === 'implements') {
      const isClass = onlyEntity(held)?.members.has('prototype');
      return (call) =>
        machine.call(held, call.constructs && !isClass ? { ...call, self: call.self ?? instance() } : call);
    }
    const result =
      gives === 'returns'
        ? held
        : gives === 'resolves'
          ? promiseOf(machine, held, at).held
          : machine.heap.promise(held, 'rejects', at).held;
    return (call) => {
      offerCallbacks(machine, call.given, call.node);
      return call.constructs ? constructed(instance(), result) : result;
    };
  }

  tell({ usual }: MockState, behaviour: Behaviour): void {
    const { heap, path } = this.machine;
    const { epoch } = this;
    const unlessReset: Behaviour = (call) =>
      epoch === this.epoch ? behaviour(call) : path.fork([() => behaviour(call), () => ANYTHING]);
    heap.write(usual, heap.function(unlessReset).held);
  }

  tellFor(state: MockState, behaviour: Behaviour, applies: Special['applies'], once: boolean): void {
    const isUncertain = !this.machine.heap.isCertain(state.entity.born);
    if (state.specials.length >= MOST_SPECIALS) this.forget(state);
    else
      state.specials = state.specials.concat({
        behaviour,
        applies,
        once,
        isUncertain,
        test: this.test,
        epoch: this.epoch,
        skipped: this.machine.budget.skipped,
      });
  }

  forget(state: MockState): void {
    state.specials = NO_SPECIALS;
    this.tell(state, (call) => this.doUnknown(call));
  }

  doUnknown(call: Call): Held {
    offerCallbacks(this.machine, call.given, call.node);
    return ANYTHING;
  }

  private doNothing(entity: Entity, call: Call): Held {
    offerCallbacks(this.machine, call.given, call.node);
    if (call.constructs) return this.instanceOf(entity).held;
    this.arrangements?.noteUnanswered(entity, call);
    if (!entity.origin) return UNDEFINED;
    return untoldResult({ mock: entity.origin, call: call.node });
  }

  private instanceOf(maker: Entity): Entity {
    const instance = this.machine.heap.make('object', maker.origin);
    instance.parent =
      onlyEntity(maker.lookUp && !maker.members.has('prototype') ? maker.lookUp('prototype') : undefined) ??
      prototypeOf(this.machine, maker);
    instance.sealed = maker.kind === 'function';
    return instance;
  }

  private run(state: MockState, call: Call): Held {
    const { machine } = this;
    noteReceived(machine, call);
    const { origin } = state.entity;
    machine.ledger.calledMocks.add(origin);
    if (origin && this.claims.get(origin)?.calls !== 'must')
      this.claims.set(origin, { mock: origin, calls: machine.path.isSure ? 'must' : 'may', at: call.node });
    this.arrangements?.noteCall(state.entity);
    machine.part(CaughtFailures).noteCall(state.entity, call);
    if (machine.frame.isTest) this.rehearsed = { entity: state.entity, given: call.given };
    const usual = state.specials.length === 0 ? onlyEntity(contentOf(state.usual)) : undefined;
    const result = usual ? (usual.run ?? state.untold)(call) : this.runEachWay(state, call);
    return fromStub(machine, result === NOTHING ? ANYTHING : result, state.entity.origin, call);
  }

  private runEachWay(state: MockState, call: Call): Held {
    const ways = this.waysOf(state, call);
    const [way, other] = ways;
    if (way && !other) return way(call);
    const result = this.machine.path.fork(ways.map((each) => () => each(call)));
    // A result that is meant for other calls says nothing about this one.
    return other && state.specials.length > 1 ? loosened(result === NOTHING ? ANYTHING : result) : result;
  }

  /** The behaviours that may answer a call. */
  private waysOf(state: MockState, call: Call): Behaviour[] {
    const ways: Behaviour[] = [];
    const unknown: Behaviour = (each) => this.doUnknown(each);
    if (state.specials.length > 0) {
      const current = state.specials.filter(({ test }) => test === 0 || test === this.test);
      // What an earlier test has left in the queue may come first.
      if (state.specials.some((special) => special.once && !current.includes(special))) ways.push(unknown);
      state.specials = current;
    }
    const { specials } = state;
    for (const special of [...specials.filter(({ once }) => once), ...specials.filter(({ once }) => !once).reverse()]) {
      const applies = special.applies(call);
      if (applies === false) continue;
      ways.push(special.behaviour);
      special.isUncertain ||= special.once && special.skipped !== this.machine.budget.skipped;
      const isCertain = applies && !special.isUncertain && special.epoch === this.epoch && ways.length === 1;
      if (special.once && isCertain && this.machine.path.isSure)
        state.specials = state.specials.filter((each) => each !== special);
      else if (special.once) special.isUncertain = true;
      if (isCertain) return ways;
    }
    const usual = contentOf(state.usual);
    return [...ways, ...entitiesIn(usual).map(({ run }) => run ?? state.untold), ...(usual.open ? [unknown] : [])];
  }
}
