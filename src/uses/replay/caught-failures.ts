import ts from '#typescript';
import { argumentsAfter } from '../../syntax/expressions';
import { append } from '../../syntax/file-index';
import type { Bearing } from '../ledger';
import type { Literal } from '../summary/steps';
import type { Machine } from './machine';
import { literalIn, type Call, type Thing } from './things';

interface Failure {
  readonly statement: ts.TryStatement;
  readonly bearing: Bearing;
  stage: 'try' | 'catch' | 'after';
  /** The mocks that the rest of the `try` would have called, with the first argument of each call. */
  readonly lost: Map<Thing, (Literal | undefined)[]>;
}

/** A store's calls are told apart by their keys: `expect(set).toHaveBeenCalledWith('a')` is not about `set('b')`. */
function isExpected(first: Literal | undefined, assertion: ts.Node): boolean {
  const [key] = argumentsAfter(assertion);
  return !key || !ts.isStringLiteralLike(key) || key.text === first;
}

/** Follows each failure that a `catch` takes to the end of its test, to learn how it bears on what the test asserts. */
export class CaughtFailures {
  private failures: Failure[] = [];
  private isSettingUp = false;

  constructor(private readonly machine: Machine) {}

  startHooks(): void {
    this.failures = [];
    this.isSettingUp = true;
  }

  startTest(): void {
    this.isSettingUp = false;
  }

  add(statement: ts.TryStatement): void {
    const { ledger, frame } = this.machine;
    let bearing = ledger.bearings.get(statement);
    if (!bearing) ledger.bearings.set(statement, (bearing = { losesAssertedCall: false, isBackground: false }));
    bearing.isBackground ||= frame.floats && this.isSettingUp;
    this.failures.push({ statement, bearing, stage: 'try', lost: new Map() });
  }

  reach(statement: ts.TryStatement, stage: 'catch' | 'after'): void {
    for (const failure of this.failures)
      if (failure.statement === statement && failure.stage !== 'after') failure.stage = stage;
  }

  noteCall(mock: Thing, { given }: Call): void {
    for (const { stage, lost } of this.failures) {
      if (stage === 'try') append(lost, mock, literalIn(given[0]));
      else if (stage === 'catch') lost.delete(mock);
    }
  }

  noteAssertion({ node, given: [subject] }: Call): void {
    for (const { bearing, lost } of this.failures) {
      for (const thing of subject?.things ?? [])
        bearing.losesAssertedCall ||= lost.get(thing)?.some((first) => isExpected(first, node)) ?? false;
    }
  }
}
