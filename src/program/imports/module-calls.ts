import ts from '#typescript';
import { calledName, unwrap, walk } from '../../syntax/expressions';
import { append, mayHold } from '../../syntax/file-index';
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

function methodOf(call: ts.CallExpression): string {
  const callee = unwrap(call.expression);
  if (callee.kind === ts.SyntaxKind.ImportKeyword) return 'import';
  return ts.isIdentifier(callee) ? callee.text : (calledName(call) ?? '');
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
