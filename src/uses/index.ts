import type ts from 'typescript';
import { Run } from '../interpreter/interpreter';
import type { Ledger, Need, TestClaims } from '../interpreter/ledger';
import type { Model } from '../link/model';
import { memberReferenceAt } from '../program/project-index/member-references';
import { interpreting } from '../program/run-statistics';
import { occurrences } from '../syntax/file-index';
import { tryEveryUse } from './loading/unreached-uses';
import { FileResults, type TestResult } from './results';
import { collectTests } from './running/file-interpreter';

function resultsOf(model: Model): FileResults {
  return interpreting(model.file.fileName, () => new FileResults(model));
}

/** What the code under test does in the tests that some nodes are part of. It depends on the code alone. */
export function usesAround(model: Model, ...nodes: ts.Node[]): Ledger {
  return model.shared(resultsOf).around(nodes);
}

/** What each of the file's tests does. */
export function testResults(model: Model): readonly TestResult[] {
  return model.shared(resultsOf).tests;
}

/** Whether one of the tests around some nodes surely calls a production function itself. */
export function isExercised(model: Model, body: ts.Node, around: readonly ts.Node[]): boolean {
  return around.some((node) => usesAround(model, node).exercised.has(body));
}

/** Those that a test may need, where the code does not first ask whether they are there. */
export function possibleNeeds(model: Model): Need[] {
  const ledger = usesAround(model, model.file);
  return ledger.needs
    .filter(({ owner, name }) => !ledger.isProbed(owner, name))
    .map((need) => ({ ...need, sure: false }));
}

/** The exports that the file's module mocks lack and that its imports use anywhere, whether or not a test gets there. */
export function unreachedNeeds(model: Model): Need[] {
  const interpreter = collectTests(model);
  const { ledger } = (interpreter.run = new Run(false));
  tryEveryUse(interpreter);
  const tested = usesAround(model, model.file);
  // A test may add the export to the mock.
  const isAdded = (name: string): boolean =>
    occurrences(model.file, name).some((word) => memberReferenceAt(word)?.how === 'writes');
  return ledger.needs.filter(({ owner, name }) => !tested.isProbed(owner, name) && !isAdded(name));
}

/** What the interpreter claims of each test in the file, in a form that a real run can confirm or refute. */
export function claimsOf(model: Model): readonly TestClaims[] {
  return model.shared(resultsOf).claims();
}
