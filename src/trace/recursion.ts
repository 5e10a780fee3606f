/** Questions that may be open at once: steps from an expression to its source. Real tests stay under 20. */
const LONGEST_TRAIL = 150;
/** The answers in a circle with more questions than this are kept as they first came out, which bounds the work. */
const LARGEST_CIRCLE = 200;

interface Unsettled {
  readonly value: unknown;
  /** The depth of the outermost open question that the value rests on. */
  readonly restsOn: number;
}

/** The answers to one kind of question. */
export class Answers<Value> {
  readonly settled = new Map<object, Value>();
  /** For questions that lead back to themselves: what they give when nothing else is open. */
  readonly asFirstAsked = new Map<object, Value>();
  readonly unsettled = new Map<object, Unsettled>();

  constructor(
    /** What a question gives to itself. */
    readonly whileOpen: Value,
    readonly tooDeep: Value,
  ) {}
}

/**
 * Memoises questions that ask each other. An answer that was cut short, by a circle or by the limit, is forgotten with
 * the question that caused it. Keeping it would make later answers depend on what was asked first.
 */
export class Recursion {
  private depth = 0;
  private restsOn = Infinity;
  private readonly pending: [Answers<unknown>, object][] = [];

  answer<Value>(answers: Answers<Value>, key: object, compute: () => Value): Value {
    const known = answers.settled.get(key) ?? (this.depth === 0 ? answers.asFirstAsked.get(key) : undefined);
    if (known !== undefined) return known;
    const unsettled =
      answers.unsettled.get(key) ?? (this.depth < LONGEST_TRAIL ? undefined : { value: answers.tooDeep, restsOn: 0 });
    if (!unsettled) return this.ask(answers, key, compute);
    this.restsOn = Math.min(this.restsOn, unsettled.restsOn);
    return unsettled.value as Value;
  }

  private ask<Value>(answers: Answers<Value>, key: object, compute: () => Value): Value {
    const { depth, restsOn: outer, pending } = this;
    const start = pending.length;
    answers.unsettled.set(key, { value: answers.whileOpen, restsOn: depth });
    this.depth += 1;
    this.restsOn = Infinity;
    const value = compute();
    const { restsOn } = this;
    this.depth = depth;
    this.restsOn = restsOn < depth ? Math.min(outer, restsOn) : outer;
    if (restsOn === Infinity) {
      answers.unsettled.delete(key);
      answers.settled.set(key, value);
      return value;
    }
    answers.unsettled.set(key, { value, restsOn });
    pending.push([answers, key]);
    if (depth === 0) answers.asFirstAsked.set(key, value);
    if (restsOn >= depth) this.close(pending.splice(start));
    return value;
  }

  private close(circle: readonly [Answers<unknown>, object][]): void {
    for (const [answers, key] of circle) {
      if (circle.length > LARGEST_CIRCLE) answers.settled.set(key, answers.unsettled.get(key)?.value);
      answers.unsettled.delete(key);
    }
  }
}
