import ts from '#typescript';
import { argumentsAfter } from '../../syntax/expressions';
import { append } from '../../syntax/file-index';
import type { Bearing } from '../../uses/ledger';
import type { Interpreter } from '../interpreter';
import type { Literal } from '../ir/nodes';
import { literalIn } from '../state/lattice';
import type { Atom, Call } from '../state/values';

interface Failure {
  readonly statement: ts.TryStatement;
  readonly bearing: Bearing;
  stage: 'try' | 'catch' | 'after';
  /** The mocks that the rest of the `try` would have called, with the first argument of each call. */
  readonly lost: Map<Atom, (Literal | undefined)[]>;
}

/** A store's calls are told apart by their keys: `expect(set).toHaveBeenCalledWith('a')` is not about `set('b')`. */
function isExpected(first: Literal | undefined, assertion: ts.Node): boolean {
  const [key] = argumentsAfter(assertion);
  return !key || !ts.isStringLiteralLike(key) || key.text === first;
}

/** Follows each failure that a `catch` takes to the end of its test, to learn how it bears on what the test asserts. */
export class CaughtFailures {
  isSettingUp = true;
  private readonly failures: Failure[] = [];

  constructor(private readonly interpreter: Interpreter) {}

  add(statement: ts.TryStatement): void {
    const { frame } = this.interpreter;
    const { ledger } = this.interpreter.run;
    let bearing = ledger.bearings.get(statement);
    if (!bearing) ledger.bearings.set(statement, (bearing = { losesAssertedCall: false, isBackground: false }));
    bearing.isBackground ||= frame.floats && this.isSettingUp;
    this.failures.push({ statement, bearing, stage: 'try', lost: new Map() });
  }

  reach(statement: ts.TryStatement, stage: 'catch' | 'after'): void {
    for (const failure of this.failures)
      if (failure.statement === statement && failure.stage !== 'after') failure.stage = stage;
  }

  noteCall(mock: Atom, { given }: Call): void {
    for (const { stage, lost } of this.failures) {
      if (stage === 'try') append(lost, mock, literalIn(given[0]));
      else if (stage === 'catch') lost.delete(mock);
    }
  }

  noteAssertion({ node, given: [subject] }: Call): void {
    for (const { bearing, lost } of this.failures) {
      for (const atom of subject?.atoms ?? [])
        bearing.losesAssertedCall ||= lost.get(atom)?.some((first) => isExpected(first, node)) ?? false;
    }
  }
}
