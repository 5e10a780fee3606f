import ts from '#typescript';
import { calledName, callOf, isAccess, unwrap, walk, writtenName } from '../../syntax/expressions';
import { append, mayHold, occurrences } from '../../syntax/file-index';
import { perNode } from '../../syntax/memo';

/** A call that names a module: `vi.mock('./a')`, `require('./a')`, `import('./a')` and their kin. */
export interface ModuleCall {
  readonly call: ts.CallExpression;
  /** The name of the function or method, or `import`. */
  readonly method: string;
  readonly does: 'mocks' | 'loads';
  /** The argument, or the value of the constant that is passed. */
  readonly specifier: ts.StringLiteralLike;
}

const MOCKERS = new Set(['mock', 'doMock', 'setMock', 'unstable_mockModule', 'module']);
const LOADERS = new Set([
  ...['import', 'require', 'requireActual', 'requireMock', 'importActual', 'importMock'],
  ...['createMockFromModule', 'genMockFromModule'],
]);

/** False only if a text has no such call other than `import()`, which spares parsing it. */
export function mayNameModules(text: string): boolean {
  return text.includes('\\') || [...MOCKERS, ...LOADERS].some((name) => name !== 'import' && text.includes(name));
}

function methodOf(call: ts.CallExpression): string {
  const callee = unwrap(call.expression);
  if (callee.kind === ts.SyntaxKind.ImportKeyword) return 'import';
  const method = ts.isIdentifier(callee) ? callee.text : (calledName(call) ?? '');
  if (method !== 'module') return method;
  // Only `mock.module`, of Node and Bun.
  const owner = isAccess(callee) ? unwrap(callee.expression) : callee;
  return (isAccess(owner) ? writtenName(owner) : ts.isIdentifier(owner) && owner.text) === 'mock' ? method : '';
}

/** It needs neither types nor parents, so that it can say which files a program must hold. A constant goes by its name. */
export const moduleCallsIn = perNode((file: ts.SourceFile): readonly ModuleCall[] => {
  const calls: ts.CallExpression[] = [];
  const constants = new Map<string, ts.StringLiteralLike[]>();
  if (file.isDeclarationFile || ![...MOCKERS, ...LOADERS].some((name) => mayHold(file, name))) return [];
  walk(file, (node) => {
    if (ts.isCallExpression(node) && (MOCKERS.has(methodOf(node)) || LOADERS.has(methodOf(node)))) calls.push(node);
    if (!ts.isVariableDeclaration(node) || !ts.isIdentifier(node.name) || !node.initializer) return;
    const value = unwrap(node.initializer);
    if (ts.isStringLiteralLike(value)) append(constants, node.name.text, value);
  });
  const specifiersOf = ({ arguments: [first] }: ts.CallExpression): ts.StringLiteralLike[] => {
    const argument = first && unwrap(first);
    if (!argument) return [];
    if (ts.isStringLiteralLike(argument)) return [argument];
    if (ts.isCallExpression(argument) && methodOf(argument) === 'import') return specifiersOf(argument);
    return (ts.isIdentifier(argument) && constants.get(argument.text)) || [];
  };
  // In `vi.mock(import('./a'))` the import only names the module.
  const paths = new Set<ts.Node | undefined>(
    calls.flatMap((call) => (MOCKERS.has(methodOf(call)) ? call.arguments.slice(0, 1).map(unwrap) : [])),
  );
  return calls
    .filter((call) => !paths.has(call))
    .flatMap((call) => {
      const method = methodOf(call);
      const does = MOCKERS.has(method) ? 'mocks' : 'loads';
      return specifiersOf(call).map((specifier): ModuleCall => ({ call, method, does, specifier }));
    });
});

/** Whether a file mocks a module whose path it computes. */
export function mocksComputedPath(file: ts.SourceFile): boolean {
  const isRead = (call: ts.CallExpression): boolean => moduleCallsIn(file).some((each) => each.call === call);
  return ['vi', 'jest']
    .flatMap((runner) => occurrences(file, runner))
    .flatMap(({ parent }) => callOf(parent) ?? [])
    .some((call) => MOCKERS.has(methodOf(call)) && !isRead(call));
}
