import ts from '#typescript';
import { unwrap, walk } from '../../syntax/expressions';
import type { Checker } from '../checker';
import type { Blocks } from './blocks';
import { OPTIONS_VARIABLE, PROPS_TYPE } from './component-text';
import { vuePropsOf } from './component-types';

/** A `.vue` or `.svelte` file, whose scripts are a source file of the program. */
export interface Component {
  readonly framework: Blocks['framework'];
  /** The names that the markup may take from the scripts. */
  readonly templateNames: ReadonlySet<string>;
  /** The components that the markup mounts whatever the state. */
  readonly children: readonly string[];
  propsType(checker: Checker): ts.Type | undefined;
  /** Whether a top-level statement runs for each instance, rather than once when the file loads. */
  runsOnMount(statement: ts.Node): boolean;
}

const components = new WeakMap<ts.SourceFile, Component>();

export function componentOf(file: ts.SourceFile): Component | undefined {
  return components.get(file);
}

export function registerComponent(file: ts.SourceFile, blocks: Blocks): void {
  let names: ReadonlySet<string> | undefined;
  components.set(file, {
    framework: blocks.framework,
    children: blocks.children,
    get templateNames() {
      return (names ??= blocks.templateNames());
    },
    propsType: (checker) => (blocks.framework === 'vue' ? vueProps : svelteProps)(checker, file),
    runsOnMount: (statement) =>
      !ts.isImportDeclaration(statement) &&
      !ts.isExportDeclaration(statement) &&
      blocks.scripts.some(
        ({ start, end, runsOnMount }) => runsOnMount && start <= statement.getStart() && statement.getStart() < end,
      ),
  });
}

function callOf(name: string, file: ts.SourceFile): ts.CallExpression | undefined {
  let found: ts.CallExpression | undefined;
  walk(file, (node) => {
    if (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === name) found = node;
    return !found && !ts.isFunctionLike(node);
  });
  return found;
}

function vueProps(checker: Checker, file: ts.SourceFile): ts.Type | undefined {
  const call = callOf('defineProps', file);
  const [written] = call?.typeArguments ?? [];
  if (written) return checker.getTypeFromTypeNode(written);
  if (call) return checker.getTypeAtLocation(call);
  const options = checker.resolveName(OPTIONS_VARIABLE, file.endOfFileToken, ts.SymbolFlags.Value, true);
  return options && vuePropsOf(checker, checker.getTypeOfSymbol(options));
}

function svelteProps(checker: Checker, file: ts.SourceFile): ts.Type | undefined {
  const call = callOf('$props', file);
  const declaration = call && ts.findAncestor(call, ts.isVariableDeclaration);
  if (declaration?.initializer && unwrap(declaration.initializer) === call) {
    const written = declaration.type ?? ts.getJSDocType(declaration) ?? call.typeArguments?.[0];
    return written && checker.getTypeFromTypeNode(written);
  }
  const exported = checker.resolveName(PROPS_TYPE, file.endOfFileToken, ts.SymbolFlags.Type, true);
  return exported && checker.getDeclaredTypeOfSymbol(exported);
}
