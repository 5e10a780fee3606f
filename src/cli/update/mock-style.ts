import ts from '#typescript';
import type { FrameworkName } from '../../libraries/vocabulary';
import type { Model } from '../../link/model';
import { contains } from '../../syntax/expressions';
import { occurrences } from '../../syntax/file-index';
import type { Mock } from '../../trace/values';
import { quoteLike } from './layout';

const RESOLVING: Partial<Record<FrameworkName, string>> = {
  vitest: '.mockResolvedValue(undefined)',
  jest: '.mockResolvedValue(undefined)',
  bun: '.mockResolvedValue(undefined)',
  sinon: '.resolves()',
  jasmine: '.and.resolveTo()',
};

/** What to put after a bare mock to have it give an empty promise. */
export function resolvingMock(framework: FrameworkName): string | undefined {
  return RESOLVING[framework];
}

/** `sinon.fake.returns(1)` is made by `sinon.fake`. */
function makerOf({ tracer }: Model, { node, stubs }: Mock): string | undefined {
  const meaning = !stubs && ts.isCallExpression(node) ? tracer.meaningOf(node) : undefined;
  if (meaning?.does !== 'make-function') return undefined;
  return (node as ts.CallExpression).expression
    .getText()
    .replace(/(?<=\bfake)\.\w+$/, '')
    .replace(/\s+/g, '');
}

/** For a file that has no mock yet, but names the object that makes them. */
function runnersOwn({ tracer }: Model, file: ts.SourceFile): { maker: string; framework: FrameworkName } | undefined {
  for (const [owner, method] of Object.entries({ vi: 'fn', jest: 'fn', sinon: 'stub', jasmine: 'createSpy' })) {
    const framework = occurrences(file, owner)
      .map((word) => tracer.apiOf(word)?.framework.name)
      .find(Boolean);
    if (framework) return { maker: `${owner}.${method}`, framework };
  }
  return undefined;
}

/**
 * A mock that does nothing, made as its neighbours in a double are, or else as the file's other mocks. Undefined where
 * the double has only plain functions, or the file no mocks.
 */
export function bareMock(model: Model, double: ts.Node, name: string, resolves: boolean): string | undefined {
  const { tracer, checker } = model;
  const file = double.getSourceFile();
  const isInScope = ({ node }: Mock): boolean => {
    const root = node.getFirstToken();
    const declared = root && ts.isIdentifier(root) ? tracer.symbolOf(root) : undefined;
    return (
      !declared ||
      !root ||
      checker.resolveName(root.getText(), double, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false) === declared
    );
  };
  const mocks = tracer
    .made('mock')
    .filter((mock) => mock.node.getSourceFile() === file && makerOf(model, mock) && isInScope(mock));
  const inside = mocks.find(({ node }) => contains(double, node));
  const isPlain = tracer.made('function').some(({ node }) => node !== double && contains(double, node));
  const like = inside ?? mocks[0];
  const { maker, framework } =
    (like ? { maker: makerOf(model, like), framework: like.framework } : runnersOwn(model, file)) ?? {};
  if (!maker || !framework || (isPlain && !inside)) return undefined;
  const label = framework === 'jasmine' ? quoteLike(double, name) : '';
  if (!resolves) return `${maker}(${label})`;
  const suffix = /\.(?:spy|fake)$/.test(maker) ? undefined : resolvingMock(framework);
  return suffix ? `${maker}(${label})${suffix}` : `${maker}(async () => {})`;
}
