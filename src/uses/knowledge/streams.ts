import { each } from '../../frameworks/vocabulary';
import { callBack } from '../replay/escapes';
import type { Machine, Native } from '../replay/machine';
import { option } from '../replay/members';
import { settle } from '../replay/promises';
import {
  ANYTHING,
  entitiesIn,
  join,
  joinAll,
  onlyEntity,
  opened,
  type Call,
  type Entity,
  type Held,
} from '../replay/things';

/** What a stream delivers after an operator, given what it delivered before. */
type Operator = (content: Held) => Held;

const operators = new WeakMap<Entity, Operator>();

export function streamOf({ heap, frame }: Machine, content: Held, { node }: Call): Held {
  const stream = heap.make('stream', frame.isTest ? node : undefined);
  stream.content = content;
  return stream.held;
}

function contentOf(held: Held | undefined): Held {
  const contents = entitiesIn(held).map((each) =>
    each.kind === 'stream' ? each.content : each.kind === 'promise' ? settle(each.held).content : ANYTHING,
  );
  return contents.length > 0 && !held?.open ? joinAll(contents) : opened(joinAll(contents));
}

/** Whether and when a stream is subscribed to is not followed, so what its callbacks do is only ever possible. */
export function callStreamMethod(machine: Machine, stream: Entity, name: string, call: Call): Held | undefined {
  const [first = ANYTHING] = call.given;
  switch (name) {
    case 'pipe': {
      const apply = (content: Held, operator: Held): Held => {
        const entity = onlyEntity(operator);
        return (entity && operators.get(entity)?.(content)) ?? ANYTHING;
      };
      return streamOf(machine, call.given.reduce(apply, stream.content), call);
    }
    case 'subscribe':
      callBack(machine, option(first, 'next') ?? first, call.node, [stream.content]);
      return ANYTHING;
    case 'next':
      stream.content = join(stream.content, first);
      return ANYTHING;
    case 'asObservable':
      return stream.held;
    case 'getValue':
      return opened(stream.content);
    case 'toPromise':
      return machine.heap.promise(stream.content, 'either').held;
    default:
      return undefined;
  }
}

function operator(apply: (content: Held, call: (content: Held) => Held) => Held): Native {
  return (machine, { given: [callback], node }) => {
    const made = machine.heap.make('foreign');
    const isCallback = callback?.things[0]?.kind === 'function';
    const run = (content: Held): Held =>
      isCallback ? callBack(machine, option(callback, 'next') ?? callback, node, [content]) : ANYTHING;
    operators.set(made, (content) => apply(content, run));
    // The stream that it is applied to may be out of sight.
    made.run = () => ANYTHING;
    return made.held;
  };
}

const subject: Native = (machine, call) => streamOf(machine, opened(call.given[0] ?? ANYTHING), call);

const first: Native = ({ heap }, { given }) => heap.promise(contentOf(given[0]), 'either').held;

const RXJS: Readonly<Record<string, Native>> = {
  of: (machine, call) => streamOf(machine, call.given.length > 0 ? joinAll(call.given) : ANYTHING, call),
  from: (machine, call) =>
    streamOf(machine, onlyEntity(call.given[0])?.kind === 'promise' ? contentOf(call.given[0]) : ANYTHING, call),
  combineLatest: (machine, call) => {
    const sources = onlyEntity(call.given[0])?.items;
    return streamOf(machine, sources ? machine.heap.list(sources.map(contentOf)).held : ANYTHING, call);
  },
  ...each('BehaviorSubject Subject ReplaySubject', subject),
  ...each('firstValueFrom lastValueFrom', first),
  map: operator((content, call) => call(content)),
  ...each(
    'switchMap mergeMap concatMap exhaustMap',
    operator((content, call) => contentOf(call(content))),
  ),
  ...each(
    'tap filter first find takeWhile skipWhile',
    operator((content, call) => (call(content), content)),
  ),
  ...each(
    'take takeUntil skip distinctUntilChanged share shareReplay debounceTime delay finalize catchError retry timeout',
    operator((content) => content),
  ),
};

export const streamNatives: Readonly<Record<string, Native>> = Object.fromEntries(
  Object.entries(RXJS).flatMap(([name, native]) =>
    [`rxjs:${name}`, `rxjs/operators:${name}`].map((path) => [path, native]),
  ),
);
