import ts from '#typescript';
import { typeOfMember } from '../compare/members';
import type { Checker } from '../program/checker';
import type { ModuleMock } from '../recognise/facts';
import { typeOfModule } from '../trace/imports';
import { quote } from './edits';
import { callTaking, isAccess, isJavaScript, unwrap } from '../syntax/expressions';

/** Code for a value that can stand in for an export, in the mock's own framework. */
export function placeholderFor(checker: Checker, mock: ModuleMock, name: string): string {
  if (name === '__esModule') return 'true';
  const whole = mock.module && typeOfModule(checker, mock.module);
  const type = whole && (typeOfMember(checker, whole, name) ?? (name === 'default' ? whole : undefined));
  if (!type || type.flags & ts.TypeFlags.Any || type.getCallSignatures().length > 0) return mockFunctionFor(mock);
  if (type.flags & ts.TypeFlags.String) return "''";
  if (type.flags & ts.TypeFlags.Number) return '0';
  const asserted = (code: string, claim: string): string => (isTypeChecked(mock) ? `${code} as ${claim}` : code);
  if (type.flags & ts.TypeFlags.Boolean) return 'false';
  if (type.flags & ts.TypeFlags.BooleanLiteral) return asserted(checker.typeToString(type), 'const');
  if (type.isStringLiteral()) return asserted(quote(type.value), 'const');
  if (type.isNumberLiteral()) return asserted(String(type.value), 'const');
  if (checker.isArrayType(type)) return '[]';
  return asserted(type.getConstructSignatures().length > 0 ? 'class {}' : '{}', 'never');
}

/** `vi.mock(import('./a'), …)` and `jest.mock<T>(…)` check the factory against the module. */
function isTypeChecked({ call, specifier }: ModuleMock): boolean {
  return !isJavaScript(call.getSourceFile()) && (call.typeArguments !== undefined || callTaking(specifier) !== call);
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
