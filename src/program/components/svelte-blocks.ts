import { blanked, installedCompiler, nodesOf, type Blocks } from './blocks';

interface ScriptNode {
  readonly start: number;
  readonly content: { start: number; end: number };
}

interface Markup {
  readonly type: string;
  readonly name?: string;
  readonly children?: readonly Markup[];
}

interface SvelteCompiler {
  parse(text: string): { html: Markup; instance?: ScriptNode; module?: ScriptNode };
}

/** The compiler reads only plain CSS, and leaves any other style language to a preprocessor. */
const PREPROCESSED_STYLE = /^<style\s[^>]*\blang=[^]*?<\/style>/gm;
/** The nodes whose `name` is a variable, or a path that starts with one. */
const NAMING_NODES = ['Identifier', 'InlineComponent', 'Action', 'Transition', 'Animation'];

export function svelteBlocks(fileName: string, text: string): Blocks {
  const compiler = installedCompiler<SvelteCompiler>('svelte/compiler', fileName);
  const { html, instance, module } = compiler.parse(text.replace(PREPROCESSED_STYLE, blanked));
  const scripts = [module, instance].filter((script) => script !== undefined);
  const names = variablesIn(html);
  return {
    framework: 'svelte',
    scripts: scripts.map((script) => ({
      start: script.content.start,
      end: script.content.end,
      // The tree that every version of the compiler gives has no attributes for a script.
      lang: /\blang=["']?(\w+)/.exec(text.slice(script.start, script.content.start))?.[1],
      runsOnMount: script === instance,
    })),
    children: childrenIn(html),
    templateNames: () => names,
  };
}

/** What stands in a block, or inside another component, may never be shown. */
function childrenIn({ type, name = '', children = [] }: Markup): string[] {
  if (type === 'InlineComponent') return /^\w+$/.test(name) ? [name] : [];
  return type === 'Fragment' || type === 'Element' ? children.flatMap(childrenIn) : [];
}

function variablesIn(markup: unknown): Set<string> {
  const names = new Set<string>();
  const members = new Set<unknown>();
  for (const node of nodesOf(markup, ['loc', 'typeAnnotation'])) {
    if (!node.computed && !node.shorthand) members.add(node.type === 'Property' ? node.key : node.property);
    if (!NAMING_NODES.includes(node.type as string) || members.has(node)) continue;
    const [name = ''] = `${node.name}`.split('.');
    // `$count` reads the store `count`.
    names.add(name).add(name.replace(/^\$/, ''));
  }
  return names;
}
