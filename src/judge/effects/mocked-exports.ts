import ts from '#typescript';
import type { ModuleMock } from '../../recognise/facts';
import { Model } from '../../link/model';
import { typeOfModule } from '../../trace/imports';
import { type Binding, linksOf, WHOLE_MODULE } from '../../program/imports/import-bindings';
import { identifyImport, identifyModule } from '../../program/module-identity';
import { unwrap, isAccess, writtenName, assignmentTo } from '../../syntax/expressions';
import { type Value, isHolder } from '../../trace/values';
import { append, occurrences, indexOf } from '../../syntax/file-index';
import { plainName } from '../../syntax/functions';

/** Levels below an export at which a mock function is looked for. */
const DEEPEST_MEMBER = 3;

/** An export that a module mock replaces. */
export interface MockedExport {
  readonly mock: ModuleMock;
  readonly name: string;
  /** What the real module has under that name, past any re-export. */
  readonly real: ts.Symbol;
}

export function realExport({ checker }: Model, module: ts.Symbol | undefined, name: string): ts.Symbol | undefined {
  const symbol =
    module && (checker.tryGetMemberInModuleExports(name, module) ?? typeOfModule(checker, module).getProperty(name));
  return symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function mockedExport(model: Model, mock: ModuleMock, name: string | undefined): MockedExport[] {
  const real = name === undefined ? undefined : realExport(model, mock.module, name);
  return real && name !== undefined && !mock.unmocks && mock.runner !== 'library' ? [{ mock, name, real }] : [];
}

export function isModuleOf({ project, file }: Model, mock: ModuleMock, { request }: Binding): boolean {
  return identifyImport(project, request.specifier).key === identifyModule(project, mock.path, file).key;
}

/** What a call, a `new` or an element names. */
export function calleeOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) return unwrap(node.expression);
  const opening = ts.isJsxElement(node) ? node.openingElement : node;
  return ts.isJsxOpeningLikeElement(opening) && !ts.isJsxNamespacedName(opening.tagName) ? opening.tagName : undefined;
}

/** The variable that an expression starts from, and the members that it then reads. */
export function pathOf({ tracer }: Model, written: ts.Expression | undefined): string[] {
  const names: string[] = [];
  for (let node = written && unwrap(written); node;) {
    if (ts.isIdentifier(node)) return [node.text, ...names];
    if (isAccess(node)) names.unshift(writtenName(node) ?? '');
    const passed =
      ts.isCallExpression(node) && tracer.meaningOf(node)?.does === 'pass-through' ? node.arguments[0] : undefined;
    const inner = isAccess(node) ? node.expression : passed;
    node = inner && unwrap(inner);
  }
  return [];
}

function exportsByValue(model: Model): Map<Value, MockedExport[]> {
  const { tracer } = model;
  const byValue = new Map<Value, MockedExport[]>();
  const visit = (value: Value, exported: MockedExport, depth: number): void => {
    if (value.kind === 'mock') append(byValue, value, exported);
    const holders = value.kind === 'class' ? [value, tracer.intern({ kind: 'instance', node: value.node })] : [value];
    const members =
      depth < DEEPEST_MEMBER ? holders.filter(isHolder).flatMap((each) => tracer.members.of(each).members) : [];
    for (const inner of members.flatMap((member) => member.values())) visit(inner, exported, depth + 1);
  };
  for (const mock of model.moduleMocks)
    for (const member of mock.exports?.members ?? [])
      for (const exported of mockedExport(model, mock, member.name))
        for (const value of member.values()) visit(value, exported, 0);
  return byValue;
}

/** The same, past a variable that only renames an import, as in `const send = vi.mocked(mailer.send)`. */
function pathFromImport(model: Model, expression: ts.Expression): string[] {
  const { file } = model;
  const [root = '', ...rest] = pathOf(model, expression);
  const declared = occurrences(file, root).flatMap(({ parent }) =>
    ts.isVariableDeclaration(parent) && plainName(parent) === root ? (parent.initializer ?? []) : [],
  );
  const [value, other] = [...declared, ...(indexOf(file).variableWrites.get(root) ?? []).map(({ right }) => right)];
  const start = value && !other ? pathOf(model, value) : [];
  return [...(start.length > 0 ? start : [root]), ...rest];
}

/** The exports that a mock function is, or is part of. */
export function exportsHolding(model: Model, expression: ts.Expression): MockedExport[] {
  const [root = '', next] = pathFromImport(model, expression);
  const binding = linksOf(model.file).bindings.get(root);
  const name = binding?.imported === WHOLE_MODULE ? next : binding?.imported;
  const imported = model.moduleMocks.flatMap((mock) =>
    binding && isModuleOf(model, mock, binding) ? mockedExport(model, mock, name) : [],
  );
  return imported.length > 0
    ? imported
    : model.tracer.valuesOf(expression).flatMap((value) => model.shared(exportsByValue).get(value) ?? []);
}

/** The functions and classes that run when a symbol's value is called. */
export function codeOf(symbol: ts.Symbol | undefined): ts.Node[] {
  return (symbol?.declarations ?? []).map((node) => {
    const value = ts.isVariableDeclaration(node)
      ? node.initializer
      : ts.isExportAssignment(node)
        ? node.expression
        : assignmentTo(node)?.right;
    return value ? unwrap(value) : node;
  });
}
