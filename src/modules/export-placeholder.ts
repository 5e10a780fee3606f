import ts from 'typescript';
import { typeOfMember } from '../compare/members';
import type { ModuleMock } from '../doubles/facts';
import { typeOfModule } from '../doubles/imports';
import { isAccess, isJavaScript, unwrap } from '../syntax/expressions';

/** Code for a value that can stand in for an export, in the mock's own framework. */
export function placeholderFor(checker: ts.TypeChecker, mock: ModuleMock, name: string): string {
  const whole = mock.module && typeOfModule(checker, mock.module);
  const type = whole && (typeOfMember(checker, whole, name) ?? (name === 'default' ? whole : undefined));
  const isCallable = !type || type.flags & ts.TypeFlags.Any || type.getCallSignatures().length > 0;
  if (isCallable) return mockFunctionFor(mock);
  if (type.isStringLiteral()) return JSON.stringify(type.value);
  if (type.isNumberLiteral() || type.flags & ts.TypeFlags.BooleanLiteral)
    return String(type.isNumberLiteral() ? type.value : checker.typeToString(type));
  if (type.flags & ts.TypeFlags.String) return "''";
  if (type.flags & ts.TypeFlags.Number) return '0';
  if (type.flags & ts.TypeFlags.Boolean) return 'false';
  if (checker.isArrayType(type)) return '[]';
  const value = type.getConstructSignatures().length > 0 ? 'class {}' : '{}';
  // `vi.mock(import('./a'), …)` and `jest.mock<T>(…)` check the factory against the module.
  const isChecked =
    mock.call.typeArguments !== undefined ||
    (ts.isCallExpression(mock.specifier.parent) && mock.specifier.parent !== mock.call);
  return isChecked && !isJavaScript(mock.call.getSourceFile()) ? `${value} as never` : value;
}

function mockFunctionFor({ call, runner }: ModuleMock): string {
  const callee = unwrap(call.expression);
  const owner = isAccess(callee) ? unwrap(callee.expression) : undefined;
  // `jest.mock(…).mock(…)` is a chain, and a destructured `mock` has no owner.
  if (!owner || ts.isCallExpression(owner)) return 'function () {}';
  return runner === 'bun' && isAccess(callee) && callee.getText().endsWith('.module')
    ? `${owner.getText()}()`
    : `${owner.getText()}.fn()`;
}
