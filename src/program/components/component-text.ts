import ts from '#typescript';
import { hasModifier } from '../../syntax/functions';
import { blanked, type Blocks } from './blocks';
import { svelteBlocks } from './svelte-blocks';
import { vueBlocks } from './vue-blocks';

/** Holds what a component exports by default. With `const` and `=` it is as long as the words that it replaces. */
export const OPTIONS_VARIABLE = '_self_';
/** The props that a Svelte component declares with `export let`. */
export const PROPS_TYPE = '_Props_';

const SCRIPT_KINDS = new Map([
  ['js', ts.ScriptKind.JS],
  ['jsx', ts.ScriptKind.JSX],
  ['ts', ts.ScriptKind.TS],
  ['typescript', ts.ScriptKind.TS],
  ['tsx', ts.ScriptKind.TSX],
]);

/** A component's scripts as one module, with each statement at its true line and column. */
export interface ComponentText {
  readonly blocks: Blocks;
  readonly text: string;
  readonly kind: ts.ScriptKind;
}

/** Undefined if the framework is not installed, or the file does not parse. */
export function componentTextOf(fileName: string, source: string): ComponentText | undefined {
  try {
    const blocks = (fileName.endsWith('.vue') ? vueBlocks : svelteBlocks)(fileName, source);
    const kinds = blocks?.scripts.map(({ lang = 'js' }) => SCRIPT_KINDS.get(lang));
    if (!blocks || !kinds?.every((kind) => kind !== undefined)) return undefined;
    const kind = Math.max(ts.ScriptKind.JS, ...kinds);
    const file = ts.createSourceFile(fileName, scriptsOnly(source, blocks), ts.ScriptTarget.Latest, true, kind);
    if ((file as { parseDiagnostics?: readonly unknown[] }).parseDiagnostics?.length) return undefined;
    const isTyped = kind >= ts.ScriptKind.TS;
    const props = blocks.framework === 'svelte' && isTyped ? exportedProps(file, blocks) : '';
    return { blocks, kind, text: withUntypedDefault(file, isTyped) + props };
  } catch {
    return undefined;
  }
}

function scriptsOnly(source: string, { scripts }: Blocks): string {
  let text = '';
  for (const { start, end } of scripts.toSorted((a, b) => a.start - b.start))
    text += `${blanked(source.slice(text.length, start))}${source.slice(start, end)};`;
  return text;
}

/** The framework makes the default export, and takes any component in its place, so it gets no type. */
function withUntypedDefault(file: ts.SourceFile, isTyped: boolean): string {
  const { text, statements } = file;
  const exported = statements.find(ts.isExportAssignment);
  if (statements.some((each) => hasModifier(each, ts.SyntaxKind.DefaultKeyword))) return text;
  const value = exported ? OPTIONS_VARIABLE : '{}';
  const ending = `\nexport default ${isTyped ? `${value} as any` : `/** @type {any} */ (${value})`};`;
  if (!exported) return text + ending;
  const declaration = `const ${OPTIONS_VARIABLE} =`;
  const [start, end] = [exported.getStart(), exported.expression.pos];
  return (
    text.slice(0, start) + declaration + blanked(text.slice(start + declaration.length, end)) + text.slice(end) + ending
  );
}

function exportedProps(file: ts.SourceFile, { scripts }: Blocks): string {
  const instance = scripts.find(({ runsOnMount }) => runsOnMount);
  const props = file.statements
    .filter(ts.isVariableStatement)
    .filter((each) => instance && instance.start <= each.getStart() && each.getStart() < instance.end)
    .filter(
      (each) => hasModifier(each, ts.SyntaxKind.ExportKeyword) && !(each.declarationList.flags & ts.NodeFlags.Const),
    )
    .flatMap(({ declarationList }) => declarationList.declarations)
    .flatMap(({ name, type }) => (ts.isIdentifier(name) ? `${name.text}?: ${type?.getText() ?? 'any'};` : []));
  return props.length > 0 ? `\ntype ${PROPS_TYPE} = { ${props.join(' ')} };` : '';
}
