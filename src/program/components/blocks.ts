import { createRequire } from 'node:module';

export interface Script {
  readonly start: number;
  readonly end: number;
  readonly lang: string | undefined;
  /** Whether it runs for each instance, rather than once when the file loads. */
  readonly runsOnMount: boolean;
}

/** A component's file, as its framework's compiler divides it. */
export interface Blocks {
  readonly framework: 'vue' | 'svelte';
  readonly scripts: readonly Script[];
  /** The components that the markup mounts whatever the state. */
  readonly children: readonly string[];
  /** The names that the markup may take from the scripts. */
  templateNames(): Set<string>;
}

/** The framework's compiler that is installed for a file. Throws if there is none. */
export function installedCompiler<Compiler>(name: string, fileName: string): Compiler {
  return createRequire(fileName)(name) as Compiler;
}

/** Every object in a compiler's syntax tree. */
export function* nodesOf(root: unknown, skipped: readonly string[]): Generator<Record<string, unknown>> {
  const all = new Set([root]);
  for (const node of all) {
    if (typeof node !== 'object' || node === null) continue;
    if (!Array.isArray(node)) yield node as Record<string, unknown>;
    for (const [key, child] of Object.entries(node))
      if (typeof child === 'object' && !skipped.includes(key)) all.add(child);
  }
}

/** Spaces in place of a text, with its line breaks. */
export function blanked(text: string): string {
  return text.replace(/[^\r\n]/g, ' ');
}
