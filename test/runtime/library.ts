import { currentScope } from '../../src/runtime/scope.js';

export * from '../../src/runtime/index.js';

export class Building {
  open(): string {
    return 'open';
  }
}

export class Library extends Building {
  static readonly LIMIT = 3;
  #lent: string[] = [];
  #label = 'main';
  town = 'Bath';
  onChange = (title: string): string => title;

  constructor(private readonly branch = 'central') {
    super();
    if (branch === 'closed') throw new Error('the constructor ran');
  }

  static books(): string[] {
    return ['Emma'];
  }
  static find(town: string): Library {
    return new Library(town);
  }
  get loans(): number {
    return this.#lent.length;
  }
  get label(): string {
    return `${this.#label} ${this.branch}`;
  }
  set label(label: string) {
    this.#label = label;
  }
  checkout(title: string, days = 14): string {
    this.#lent.push(title);
    return `lent for ${days}`;
  }
  giveBack(title: string): void {
    this.#lent = this.#lent.filter((other) => other !== title);
  }
  async reserve(title: string): Promise<string> {
    return title;
  }
  file(...things: unknown[]): number {
    return things.length;
  }
}

export interface Logger {
  level: string;
  log(message: string): void;
  flush(): Promise<number>;
}

/** Lets a test make the mistakes that the types would catch, as JavaScript can. */
export const untyped = (value: unknown): any => value;

export function thrownBy(action: () => unknown): Error {
  try {
    action();
  } catch (error) {
    return error as Error;
  }
  throw new Error('Nothing was thrown.');
}

/** The errors that would fail the running test when it ends, which then no longer do. */
export const takeRefusals = (): Error[] => currentScope()!.refusals.splice(0);

/** The message of an error that is both thrown and held against the test. */
export function refusalOf(action: () => unknown): string {
  const error = thrownBy(action);
  if (!takeRefusals().includes(error))
    throw new Error(`This would not fail the test if it were caught: ${error.message}`);
  return error.message;
}
