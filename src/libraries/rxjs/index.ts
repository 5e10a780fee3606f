import { callBack, escape, offerCallbacks, reveal } from '../../interpreter/evaluation/escapes';
import { promised } from '../../interpreter/evaluation/promises';
import { type Interpreter, partOfRun } from '../../interpreter/interpreter';
import { deliveredBy, firstOf, streamOf, subscribe, type Emit } from '../../interpreter/language/streams';
import { exportsOf, type FunctionModel, type LibraryModel } from '../../interpreter/library-model';
import {
  agreed,
  isTruthy,
  join,
  joinAll,
  literalIn,
  objectsIn,
  onlyObject,
  UNDEFINED,
} from '../../interpreter/state/lattice';
import { findMember, option, keysOf } from '../../interpreter/state/lookup';
import { Exposure } from '../../interpreter/state/timeline';
import { Trait } from '../../interpreter/state/trait';
import { TOP, widen, type Call, type HeapObject, type Value } from '../../interpreter/state/values';
import { each, type Framework } from '../vocabulary';
import { Subscriptions, roots, subject, isQuiet } from './subjects';

export const rxjs: Framework = {
  name: 'library',
  modules: { rxjs: '' },
  calls: { of: { does: 'wrap-in-stream' }, BehaviorSubject: { does: 'wrap', as: 'stream' } },
};

/** The method that gives the same stream under a narrower type. */
export const AS_OBSERVABLE = 'asObservable';
type Callback = (value: Value) => Value;

interface Operator {
  /** What may come out, given what may go in. */
  delivers(content: Value, callback: Callback): Value;
  /** It `keeps` the number of values, or `limits` it to its argument, which is one unless it is given. */
  count?: 'keeps' | 'limits';
  /** The first value to come out, if that is sure. */
  emits?(upstream: Emit, callback: Callback, interpreter: Interpreter, given: readonly Value[]): Value | undefined;
}

/** What a `BehaviorSubject` does when it is given a value. */
const keepers = new Trait<(value: Value) => void>();

export function callStreamMethod(
  interpreter: Interpreter,
  stream: HeapObject,
  name: string,
  call: Call,
): Value | undefined {
  const { node } = call;
  const [first = TOP, second] = call.given;
  switch (name) {
    case 'pipe': {
      const apply = (source: Value, operator: Value): Value => {
        const result = interpreter.call(operator, { node, given: [source] });
        return onlyObject(result)?.kind === 'stream' ? result : streamOf(interpreter, deliveredBy(result), call);
      };
      return call.given.reduce(apply, stream.value);
    }
    case 'subscribe': {
      const next = onlyObject(first)?.kind === 'object' ? (option(first, 'next') ?? TOP) : first;
      const deliver = (): void =>
        subscribe(interpreter, stream.value, (second ?? option(first, 'error')) ? 'handled' : 'uncaught', (value) => {
          if (onlyObject(next)?.kind === 'function') interpreter.call(next, { node, given: [value] });
        });
      const subscription = partOfRun(interpreter, Subscriptions).add(stream, deliver);
      deliver();
      callBack(interpreter, next, node, [stream.content]);
      for (const each of objectsIn(next)) if (each.kind === 'function') interpreter.run.callbacks.set(each, node);
      offerCallbacks(
        interpreter,
        [...call.given, ...['error', 'complete'].flatMap((name) => option(first, name) ?? [])],
        node,
      );
      // A subject may be the observer.
      if (objectsIn(first).some(({ kind, parent }) => kind === 'stream' || parent)) escape(interpreter, [first], node);
      return subscription;
    }
    case 'next':
      partOfRun(interpreter, Subscriptions).emit(stream, call.given[0] ?? UNDEFINED);
      // Even a value that is not known must show that the subject has had one.
      stream.change({ content: join(stream.content, first === TOP ? widen(UNDEFINED) : first) });
      // Those who have subscribed were interpreted without it.
      reveal(interpreter, first);
      offerCallbacks(interpreter, [first], node);
      interpreter.time.letForeignCodeRun();
      keepers.of(stream)?.(first);
      return TOP;
    case 'asObservable':
      return stream.value;
    case 'getValue':
      return stream.lookUp?.('value') ?? widen(stream.content);
    case 'toPromise':
      return promiseOfFirst(interpreter, { ...call, given: [stream.value] });
    default:
      // `error`, `complete`, a store's `set` and the rest change what it gives.
      if (!findMember(stream, name)) escape(interpreter, [stream.value], node);
      return undefined;
  }
}

function operator({ delivers, emits, count }: Operator): FunctionModel {
  return (interpreter, call) => {
    const { given, node } = call;
    const [first = TOP] = given;
    const callee = onlyObject(first)?.kind === 'object' ? (option(first, 'next') ?? TOP) : first;
    const isCallback = callee.atoms[0]?.kind === 'function';
    const possibly: Callback = (value) => (isCallback ? callBack(interpreter, callee, node, [value]) : TOP);
    const surely: Callback = (value) =>
      isCallback ? interpreter.call(callee, { node, given: [value], more: true, fate: 'kept' }) : TOP;
    const made = interpreter.heap.function(({ given: [source] }) => {
      const content = delivers(deliveredBy(source), possibly);
      // What the model does not call may be called all the same.
      offerCallbacks(interpreter, callee === first && delivers.length > 1 ? given.slice(1) : given, node);

      const emit =
        emits && ((): Value | undefined => emits(() => firstOf(interpreter, source), surely, interpreter, given));
      const result = streamOf(interpreter, content, call, emit);
      const [from, to] = [source, result].map(onlyObject);
      if (from && to) {
        roots.give(to, roots.of(from) ?? from);
        const takesOne = count === 'limits' && (literalIn(first) ?? 1) === 1;
        if (takesOne || (count && singles.of(from))) singles.give(to, true);
      }
      return result;
    });
    // A stream that is out of sight is then offered the callback.
    made.code = onlyObject(callee)?.code;
    return made.value;
  };
}

function afterFirst(
  next: (first: Value, callback: Callback, interpreter: Interpreter) => Value | undefined,
): Operator['emits'] {
  return (upstream, callback, interpreter) => {
    const first = upstream();
    return first && next(first, callback, interpreter);
  };
}

const unchanged: Operator['delivers'] = (content) => content;
const watched: Operator['delivers'] = (content, callback) => (callback(content), content);

function firstsOf(interpreter: Interpreter, sources: readonly Value[]): Value[] | undefined {
  const firsts = sources.flatMap((source) => firstOf(interpreter, source) ?? []);
  return firsts.length === sources.length && firsts.length > 0 ? firsts : undefined;
}

const combine: FunctionModel = (interpreter, call) => {
  const { heap } = interpreter;
  const sources = call.given.length === 1 ? onlyObject(call.given[0])?.items : undefined;
  if (!sources) return undefined;
  return streamOf(interpreter, heap.list(sources.map(deliveredBy)).value, call, () => {
    const firsts = firstsOf(interpreter, sources);
    return firsts && heap.list(firsts).value;
  });
};

/** The streams that end with their first value. */
const singles = new Trait<true>();

const of: FunctionModel = (interpreter, call) => {
  const isKnown = call.given.length > 0 && !call.more;
  const content = call.given.length > 0 ? joinAll(call.given) : TOP;
  const made = streamOf(interpreter, content, call, () => (isKnown ? content : undefined));
  for (const each of isKnown && call.given.length === 1 ? objectsIn(made) : []) singles.give(each, true);
  return made;
};

/** It waits for the last value of each source, in a list or under a name. */
const forkJoin: FunctionModel = (interpreter, call) => {
  const { heap } = interpreter;
  const given = call.given.length === 1 ? onlyObject(call.given[0]) : undefined;
  const names = given && keysOf(given);
  const sources = given?.items ?? names?.map((name) => option(given?.value, name) ?? TOP);
  if (!sources?.every((source) => onlyObject(source)?.kind === 'stream')) return undefined;
  const collect = (values: readonly Value[]): Value =>
    (names ? heap.object(Object.fromEntries(names.map((name, at) => [name, values[at] ?? TOP]))) : heap.list(values))
      .value;
  return streamOf(interpreter, collect(sources.map(deliveredBy)), call, () => {
    const firsts = firstsOf(interpreter, sources);
    return firsts && sources.flatMap(objectsIn).every((each) => singles.of(each)) ? collect(firsts) : undefined;
  });
};

const behaviorSubject: FunctionModel = (interpreter, call) => {
  const { heap, time } = interpreter;
  const cell = heap.cell(call.given[0] ?? UNDEFINED);
  // Code that was not followed may have given it another value, or ended it.
  const isKnown = (): boolean =>
    made.exposure === Exposure.None && !time.isOutdated(cell.born, cell.state.writtenAt, call.node === made.origin);
  const current = (): Value => (isKnown() ? cell.value : widen(cell.value));
  const made = onlyObject(streamOf(interpreter, widen(cell.value), call, current)) as HeapObject;
  made.lookUp = (name) => (name === 'value' ? current() : undefined);
  keepers.give(made, (value) => heap.write(cell, value));
  return made.value;
};

export const passingOperator = operator({ count: 'keeps', delivers: unchanged, emits: (upstream) => upstream() });

const promiseOfFirst: FunctionModel = (interpreter, { given: [source], fate }) => {
  promised(interpreter, fate, () => firstOf(interpreter, source) ?? TOP);
  return interpreter.heap.promise(deliveredBy(source), 'either').value;
};

const RXJS: Readonly<Record<string, FunctionModel>> = {
  of,
  forkJoin,
  from: (interpreter, call) =>
    onlyObject(call.given[0])?.kind === 'promise' ? streamOf(interpreter, deliveredBy(call.given[0]), call) : undefined,
  ...each('combineLatest zip', combine),
  BehaviorSubject: behaviorSubject,
  Subject: subject,
  ReplaySubject: subject,
  ...each('firstValueFrom lastValueFrom', promiseOfFirst),
  map: operator({
    count: 'keeps',
    delivers: (content, callback) => callback(content),
    emits: afterFirst((first, callback) => callback(first)),
  }),
  ...each(
    'switchMap mergeMap concatMap exhaustMap',
    operator({
      delivers: (content, callback) => deliveredBy(callback(content)),
      emits: afterFirst((first, callback, interpreter) => firstOf(interpreter, callback(first))),
    }),
  ),
  tap: operator({ count: 'keeps', delivers: watched, emits: afterFirst(watched) }),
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
    delivers: () => TOP,
    emits(upstream, _, interpreter, given) {
      const others = firstsOf(interpreter, given);
      const first = upstream();
      return first && others && interpreter.heap.list([first, ...others]).value;
    },
  }),
  ...each(
    'catchError retry',
    operator({ count: 'keeps', delivers: widen, emits: (upstream, _, { path }) => path.under('code', upstream) }),
  ),
  ...each('distinctUntilChanged finalize timeout', passingOperator),
  take: operator({
    count: 'limits',
    delivers: unchanged,
    emits: (upstream, _, __, [count]) => (literalIn(count) ? upstream() : undefined),
  }),
  // A notifier that may have a value at once ends the stream before it starts.
  takeUntil: operator({
    delivers: unchanged,
    emits: (upstream, _, __, [notifier]) => (isQuiet(notifier) ? upstream() : undefined),
  }),
  skipWhile: operator({ delivers: watched }),
  ...each('skip share shareReplay debounceTime delay', operator({ delivers: unchanged })),
};

export const rxjsModel: LibraryModel = {
  functions: Object.fromEntries(
    Object.entries(RXJS).flatMap(([name, model]) =>
      // An heir of a subject is not followed.
      exportsOf('rxjs rxjs/operators', name).map((path): [string, FunctionModel] => [
        path,
        (interpreter, call) => (call.constructs && call.self ? undefined : model(interpreter, call)),
      ]),
    ),
  ),
  readOnly: exportsOf('rxjs rxjs/operators', '*'),
};
