import { each } from '../../libraries/vocabulary';
import { callBack } from '../replay/escapes';
import { contentOf } from '../replay/heap';
import type { Machine, Native } from '../replay/machine';
import { option } from '../replay/members';
import { promised } from '../replay/promises';
import {
  agreed,
  ANYTHING,
  isTruthy,
  join,
  joinAll,
  onlyEntity,
  opened,
  UNDEFINED,
  type Call,
  type Entity,
  type Held,
} from '../replay/things';
import { Trait } from '../replay/trait';
import { deliveredBy, firstOf, streamOf, subscribe, type Emit } from './streams';

type Callback = (value: Held) => Held;

interface Operator {
  /** What may come out, given what may go in. */
  delivers(content: Held, callback: Callback): Held;
  /** The first value to come out, if that is sure. */
  emits?(upstream: Emit, callback: Callback, machine: Machine, given: readonly Held[]): Held | undefined;
}

/** What a `BehaviorSubject` does when it is given a value. */
const keepers = new Trait<(value: Held) => void>();

export function callStreamMethod(machine: Machine, stream: Entity, name: string, call: Call): Held | undefined {
  const { node } = call;
  const [first = ANYTHING, second] = call.given;
  switch (name) {
    case 'pipe': {
      const apply = (source: Held, operator: Held): Held => {
        const result = onlyEntity(operator)?.run ? machine.call(operator, { node, given: [source] }) : ANYTHING;
        return onlyEntity(result)?.kind === 'stream' ? result : streamOf(machine, deliveredBy(result), call);
      };
      return call.given.reduce(apply, stream.held);
    }
    case 'subscribe': {
      const next = onlyEntity(first)?.kind === 'object' ? (option(first, 'next') ?? ANYTHING) : first;
      subscribe(machine, stream.held, (second ?? option(first, 'error')) !== undefined, (value) => {
        if (onlyEntity(next)?.kind === 'function') machine.call(next, { node, given: [value] });
      });
      callBack(machine, next, node, [stream.content]);
      return ANYTHING;
    }
    case 'next':
      stream.content = join(stream.content, first);
      keepers.of(stream)?.(first);
      return ANYTHING;
    case 'asObservable':
      return stream.held;
    case 'getValue':
      return stream.lookUp?.('value') ?? opened(stream.content);
    case 'toPromise':
      return promiseOfFirst(machine, { ...call, given: [stream.held] });
    default:
      return undefined;
  }
}

function operator({ delivers, emits }: Operator): Native {
  return (machine, call) => {
    const { given, node } = call;
    const [first = ANYTHING] = given;
    const callee = onlyEntity(first)?.kind === 'object' ? (option(first, 'next') ?? ANYTHING) : first;
    const isCallback = callee.things[0]?.kind === 'function';
    const possibly: Callback = (value) => (isCallback ? callBack(machine, callee, node, [value]) : ANYTHING);
    const surely: Callback = (value) =>
      isCallback ? machine.call(callee, { node, given: [value], more: true, fate: 'kept' }) : ANYTHING;
    const made = machine.heap.function(({ given: [source] }) => {
      const emit = emits && ((): Held | undefined => emits(() => firstOf(machine, source), surely, machine, given));
      return streamOf(machine, delivers(deliveredBy(source), possibly), call, emit);
    });
    // A stream that is out of sight is then offered the callback.
    made.code = onlyEntity(callee)?.code;
    return made.held;
  };
}

function afterFirst(next: (first: Held, callback: Callback, machine: Machine) => Held | undefined): Operator['emits'] {
  return (upstream, callback, machine) => {
    const first = upstream();
    return first && next(first, callback, machine);
  };
}

const unchanged: Operator['delivers'] = (content) => content;
const watched: Operator['delivers'] = (content, callback) => (callback(content), content);

function firstsOf(machine: Machine, sources: readonly Held[]): Held[] | undefined {
  const firsts = sources.flatMap((source) => firstOf(machine, source) ?? []);
  return firsts.length === sources.length && firsts.length > 0 ? firsts : undefined;
}

const combine: Native = (machine, call) => {
  const { heap } = machine;
  const sources = call.given.length === 1 ? onlyEntity(call.given[0])?.items : undefined;
  if (!sources) return streamOf(machine, ANYTHING, call);
  return streamOf(machine, heap.list(sources.map(deliveredBy)).held, call, () => {
    const firsts = firstsOf(machine, sources);
    return firsts && heap.list(firsts).held;
  });
};

const behaviorSubject: Native = (machine, call) => {
  const { heap, budget } = machine;
  const cell = heap.cell(call.given[0] ?? UNDEFINED);
  let { skipped } = budget;
  // Code that was not followed may have given it another value.
  const current = (): Held => (skipped === budget.skipped && subject.sealed ? contentOf(cell) : opened(cell.held));
  const subject = onlyEntity(streamOf(machine, opened(cell.held), call, current)) as Entity;
  subject.sealed = true;
  subject.lookUp = (name) => (name === 'value' ? current() : undefined);
  keepers.give(subject, (value) => {
    heap.write(cell, value);
    if (machine.path.isSure) ({ skipped } = budget);
  });
  return subject.held;
};

const promiseOfFirst: Native = (machine, { given: [source], fate }) => {
  promised(machine, fate, () => firstOf(machine, source) ?? ANYTHING);
  return machine.heap.promise(deliveredBy(source), 'either').held;
};

const RXJS: Readonly<Record<string, Native>> = {
  of: (machine, call) =>
    streamOf(machine, call.given.length > 0 ? joinAll(call.given) : ANYTHING, call, () => call.given[0]),
  from: (machine, call) =>
    streamOf(machine, onlyEntity(call.given[0])?.kind === 'promise' ? deliveredBy(call.given[0]) : ANYTHING, call),
  ...each('combineLatest zip', combine),
  BehaviorSubject: behaviorSubject,
  ...each('Subject ReplaySubject', ((machine, call) => streamOf(machine, ANYTHING, call)) satisfies Native),
  ...each('firstValueFrom lastValueFrom', promiseOfFirst),
  map: operator({
    delivers: (content, callback) => callback(content),
    emits: afterFirst((first, callback) => callback(first)),
  }),
  ...each(
    'switchMap mergeMap concatMap exhaustMap',
    operator({
      delivers: (content, callback) => deliveredBy(callback(content)),
      emits: afterFirst((first, callback, machine) => firstOf(machine, callback(first))),
    }),
  ),
  tap: operator({ delivers: watched, emits: afterFirst(watched) }),
  ...each(
    'filter first find takeWhile',
    operator({
      delivers: watched,
      emits(upstream, callback, _, given) {
        const first = upstream();
        return first && (given.length === 0 || agreed(callback(first), isTruthy)) ? first : undefined;
      },
    }),
  ),
  withLatestFrom: operator({
    delivers: () => ANYTHING,
    emits(upstream, _, machine, given) {
      const others = firstsOf(machine, given);
      const first = upstream();
      return first && others && machine.heap.list([first, ...others]).held;
    },
  }),
  ...each(
    'catchError retry',
    operator({ delivers: unchanged, emits: (upstream, _, { path }) => path.under('code', upstream) }),
  ),
  ...each(
    'take takeUntil distinctUntilChanged finalize timeout',
    operator({ delivers: unchanged, emits: (upstream) => upstream() }),
  ),
  skipWhile: operator({ delivers: watched }),
  ...each('skip share shareReplay debounceTime delay', operator({ delivers: unchanged })),
};

export const streamNatives: Readonly<Record<string, Native>> = {
  ...Object.fromEntries(
    Object.entries(RXJS).flatMap(([name, native]) =>
      [`rxjs:${name}`, `rxjs/operators:${name}`].map((path) => [path, native]),
    ),
  ),
  '@angular/core/rxjs-interop:takeUntilDestroyed': operator({ delivers: unchanged, emits: (upstream) => upstream() }),
};
