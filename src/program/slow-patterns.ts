import vm from 'node:vm';

/** The time that a match may take, in milliseconds. A pattern that has run out of it gets less and less. */
const FIRST_LIMIT = 1000;
const LEAST_LIMIT = 2;
const MOST_PLAIN_CHOICES = 3;

/** The answer where matching would have taken too long. */
export const TOO_SLOW = Symbol('too slow');

let runner: { script: vm.Script; context: { work?: () => unknown } } | undefined;
const limits = new WeakMap<object, number>();

/** A pattern with no repeated group and few repeats cannot backtrack for long over a path. */
function isPlain({ source }: RegExp): boolean {
  const bare = source.replace(/\\.|\[(?:\\.|[^\]\\])*\]/gs, '.').replaceAll('(?', '(');
  const count = (marks: RegExp): number => bare.match(marks)?.length ?? 0;
  return !/\)[*+{]/.test(bare) && count(/[*+{]/g) <= MOST_PLAIN_CHOICES && count(/[?(]/g) <= 3 * MOST_PLAIN_CHOICES;
}

/** Only a script's timeout can stop a regular expression that is under way. */
function withinLimit<Result>(pattern: object, work: () => Result): Result | typeof TOO_SLOW {
  runner ??= { script: new vm.Script('work()'), context: vm.createContext({}) };
  const timeout = limits.get(pattern) ?? FIRST_LIMIT;
  runner.context.work = work;
  try {
    return runner.script.runInContext(runner.context, { timeout }) as Result;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    limits.set(pattern, Math.max(LEAST_LIMIT, Math.floor(timeout / 4)));
    return TOO_SLOW;
  } finally {
    runner.context.work = undefined;
  }
}

/** Guards a function that matches text against a pattern from a user's config, which may take exponential time. */
export function bounded<Result>(
  pattern: unknown,
  match: (text: string) => Result,
): (text: string) => Result | typeof TOO_SLOW {
  if (typeof pattern === 'string' || (pattern instanceof RegExp && isPlain(pattern))) return match;
  const answers = new Map<string, Result | typeof TOO_SLOW>();
  const key = pattern instanceof RegExp ? pattern : match;
  return (text) => {
    if (!answers.has(text))
      answers.set(
        text,
        withinLimit(key, () => match(text)),
      );
    return answers.get(text) as Result | typeof TOO_SLOW;
  };
}
