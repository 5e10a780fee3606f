import type ts from 'typescript';
import { either, Unknown, type Static } from './values';

/** What the parts of the reader share. They are recursive, and call each other through this. */
export interface Reading {
  /** Above zero in code that may not run. */
  doubts: number;
  evaluate(node: ts.Expression, scope: Scope): Static;
  functionOf(node: ts.FunctionLikeDeclaration, scope: Scope): Static;
}

/** Reads code that may not run, so that what it writes is only possible. */
export function inDoubt<Result>(reading: Reading, read: () => Result): Result {
  reading.doubts += 1;
  try {
    return read();
  } finally {
    reading.doubts -= 1;
  }
}

export class Scope {
  private readonly variables = new Map<string, () => Static>();

  constructor(
    readonly reading: Reading,
    private readonly outer?: Scope,
  ) {}

  inner(): Scope {
    return new Scope(this.reading, this);
  }

  evaluate(node: ts.Expression): Static {
    return this.reading.evaluate(node, this);
  }

  declare(name: string, value: Static): void {
    this.variables.set(name, () => value);
  }

  /** For an import, whose file is read only if the name is used. */
  declareLazily(name: string, read: () => Static): void {
    this.variables.set(name, read);
  }

  get(name: string): Static {
    const read = this.variables.get(name);
    return read ? read() : this.outer ? this.outer.get(name) : new Unknown([], name);
  }

  assign(name: string, value: Static): void {
    if (this.variables.has(name)) this.declare(name, this.written(this.get(name), value));
    else this.outer?.assign(name, value);
  }

  /** What a place holds after a write. */
  written(before: Static, value: Static): Static {
    return this.reading.doubts > 0 ? either(before, value) : value;
  }

  /** The name of a property, if it can be told. */
  keyOf(node: ts.Expression): string | undefined {
    const key = this.evaluate(node);
    return typeof key === 'string' || typeof key === 'number' ? String(key) : undefined;
  }
}
