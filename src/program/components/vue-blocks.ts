import ts from '#typescript';
import { walk } from '../../syntax/expressions';
import { installedCompiler, nodesOf, type Blocks } from './blocks';

interface Block {
  readonly content: string;
  readonly lang?: string;
  readonly src?: string;
  readonly loc: { start: { offset: number }; end: { offset: number } };
  readonly ast?: unknown;
}

interface VueCompiler {
  parse(
    text: string,
    options: { filename: string; sourceMap: boolean },
  ): {
    errors: readonly unknown[];
    descriptor: { script: Block | null; scriptSetup: Block | null; template: Block | null; cssVars: string[] };
  };
}

/** Of the compiler's `NodeTypes`. */
const [ELEMENT, EXPRESSION, ATTRIBUTE, DIRECTIVE] = [1, 4, 6, 7];
/** Of its `ElementTypes`. */
const COMPONENT = 1;

export function vueBlocks(fileName: string, text: string): Blocks | undefined {
  const compiler = installedCompiler<VueCompiler>('vue/compiler-sfc', fileName);
  const { descriptor, errors } = compiler.parse(text, { filename: fileName, sourceMap: false });
  const { script, scriptSetup, template, cssVars } = descriptor;
  const blocks = [script, scriptSetup].filter((block) => block !== null);
  if (errors.length > 0 || blocks.some(({ src }) => src)) return undefined;
  const expressions = [...cssVars, ...expressionsIn(template?.ast)];
  return {
    framework: 'vue',
    scripts: blocks.map((block) => ({
      start: block.loc.start.offset,
      end: block.loc.end.offset,
      lang: block.lang,
      runsOnMount: block === scriptSetup,
    })),
    // A test may stub any of them when it mounts the parent.
    children: [],
    templateNames: () => new Set(expressions.flatMap(variablesIn)),
  };
}

/** The code in a template, with tags, directives and refs as the variables that they stand for. */
function expressionsIn(template: unknown): string[] {
  return [...nodesOf(template, ['loc', 'ast', 'forParseResult'])].flatMap((node) => {
    const { type, tag, tagType, name, content, isStatic, value, arg, exp } = node;
    if (type === ELEMENT && tagType === COMPONENT) return [camelCase(`${tag}`), camelCase(`-${tag}`)];
    // `:size` is `:size="size"`.
    if (type === DIRECTIVE && name === 'bind' && !exp) return camelCase(contentOf(arg));
    if (type === DIRECTIVE) return camelCase(`v-${name}`);
    if (type === ATTRIBUTE && name === 'ref') return contentOf(value);
    return type === EXPRESSION && !isStatic ? `${content}` : [];
  });
}

function contentOf(node: unknown): string {
  return (node as { content?: string } | undefined)?.content ?? '';
}

function camelCase(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function variablesIn(code: string): string[] {
  const names: string[] = [];
  const source = code.trimStart().startsWith('{') ? `(${code})` : code;
  walk(ts.createSourceFile('template.ts', source, ts.ScriptTarget.Latest, true), (node) => {
    const parent = node.parent as ts.NamedDeclaration;
    if (ts.isIdentifier(node) && (parent.name !== node || ts.isShorthandPropertyAssignment(parent)))
      names.push(node.text);
    return !ts.isTypeNode(node);
  });
  return names;
}
