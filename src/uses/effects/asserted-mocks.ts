import ts from '#typescript';
import { Model } from '../../link/model';
import { unwrap, isAccess, writtenName } from '../../syntax/expressions';
import type { Reliance } from '../../interpreter/lapses';
import { type Interpreter, partOfRun } from '../../interpreter/interpreter';
import { Scope } from '../../interpreter/state/scope';
import { onlyObject } from '../../interpreter/state/lattice';
import { lower } from '../../interpreter/ir/expressions';
import { Mocks } from '../mocking/mocks';
import { Reliances } from './reliances';

/** Whether evaluating an expression once more changes nothing. */
function isReference(model: Model, written: ts.Expression): boolean {
  const node = unwrap(written);
  if (isAccess(node)) return writtenName(node) !== undefined && isReference(model, node.expression);
  if (!ts.isCallExpression(node)) return ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
  const meaning = model.tracer.meaningOf(node);
  return (
    meaning?.does === 'pass-through' && !meaning.stubsAll && node.arguments.every((each) => isReference(model, each))
  );
}

export type AssertedMocks = ReadonlyMap<ts.Node, { how: Reliance['how']; mock: ts.Expression }>;

/** The mocks whose calls a file asserts on, by the call that starts each assertion. */
export function assertedMocks(model: Model): AssertedMocks {
  const { assertions, mockExpressions } = model.facts;
  return new Map(
    assertions.flatMap(({ node, subjects, uncalled }) => {
      const mock = uncalled ?? subjects.find((each) => mockExpressions.has(unwrap(each)) || mockExpressions.has(each));
      return mock && isReference(model, mock)
        ? [[node, { how: uncalled ? 'denial' : 'assertion', mock }] as const]
        : [];
    }),
  );
}

export function noteAssertedMock(
  interpreter: Interpreter,
  how: Reliance['how'],
  mock: ts.Expression,
  scope: Scope,
): void {
  const object = interpreter.run.isTest ? onlyObject(interpreter.evaluate(lower(mock), scope)) : undefined;
  const state = object && interpreter.part(Mocks).stateOf(object);
  if (object && (state ?? object.isDouble)) partOfRun(interpreter, Reliances).add(how, mock, state?.object ?? object);
}
