import { Trait } from '../../interpreter/state/trait';
import { HeapObject, TOP, Value } from '../../interpreter/state/values';
import type { FunctionModel } from '../../interpreter/library-model';
import { onlyObject, UNDEFINED } from '../../interpreter/state/lattice';
import { streamOf } from '../../interpreter/language/streams';
import { partOfRun, type Interpreter } from '../../interpreter/interpreter';
import { Exposure } from '../../interpreter/state/timeline';

/** The stream that a chain of operators starts from. */
export const roots = new Trait<HeapObject>();

const subjects = new Trait<true>();

export const subject: FunctionModel = (interpreter, call) => {
  const made = onlyObject(
    streamOf(interpreter, TOP, call, () => partOfRun(interpreter, Subscriptions).givenTo(made)),
  ) as HeapObject;
  subjects.give(made, true);
  return made.value;
};

/** Whether a value is a subject that has been given nothing yet. */
export function isQuiet(value: Value | undefined): boolean {
  const stream = onlyObject(value);
  return stream !== undefined && subjects.of(stream) === true && stream.content === TOP;
}

interface Waiting {
  readonly subject: HeapObject;
  readonly handle: HeapObject;
  readonly since: number;
  readonly deliver: () => void;
}

/** Those who surely wait for the first value of a subject. Later values only may reach them. */
export class Subscriptions {
  private waiting: Waiting[] = [];
  private emitting: { subject: HeapObject; value: Value } | undefined;

  constructor(private readonly interpreter: Interpreter) {}

  /** Gives the subscription. */
  add(stream: HeapObject, deliver: () => void): Value {
    const { heap, path, time } = this.interpreter;
    const unsubscribe = heap.function(() => {
      this.waiting = this.waiting.filter((each) => each.handle !== handle);
      return UNDEFINED;
    });
    const handle: HeapObject = heap.foreign({ unsubscribe: unsubscribe.value });
    const subject = roots.of(stream) ?? stream;
    if (path.isMust && isQuiet(subject.value)) this.waiting.push({ subject, handle, since: time.now, deliver });
    return handle.value;
  }

  emit(subject: HeapObject, value: Value): void {
    const { time, run } = this.interpreter;
    const due = this.waiting.filter((each) => each.subject === subject);
    this.waiting = this.waiting.filter((each) => each.subject !== subject);
    const outer = this.emitting;
    this.emitting = { subject, value };
    // Code that was not followed may have ended the subject or the subscription.
    for (const { handle, since, deliver } of due)
      if (time.lostAt < since && subject.exposure === Exposure.None && !run.handedOver.has(handle)) deliver();
    this.emitting = outer;
  }

  /** What a subject is being given at this moment. */
  givenTo(subject: HeapObject): Value | undefined {
    return this.emitting?.subject === subject ? this.emitting.value : undefined;
  }
}
