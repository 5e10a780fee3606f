import type ts from 'typescript';
import type { DiskSnapshot } from '../disk-snapshot';
import { componentTextOf, type ComponentText } from './component-text';

/** What TypeScript looks for when it is asked for `Card.vue`. */
const TYPINGS = /\.d\.(vue|svelte)\.ts$/;

export function componentBehind(typings: string): string | undefined {
  return TYPINGS.test(typings) ? typings.replace(TYPINGS, '.$1') : undefined;
}

/** The `.vue` and `.svelte` files on disk, parsed on demand. Valid until `disk` reports a change. */
export class ComponentFiles {
  /** A view of the disk on which each component has typings, so that TypeScript resolves its path. */
  readonly host: ts.ModuleResolutionHost;
  private readonly texts = new Map<string, ComponentText | undefined>();

  constructor(private readonly disk: DiskSnapshot) {
    this.host = {
      readFile: disk.readFile,
      directoryExists: disk.directoryExists,
      fileExists: (fileName) => disk.fileExists(componentBehind(fileName) ?? fileName),
    };
  }

  textOf(fileName: string): ComponentText | undefined {
    if (!this.texts.has(fileName)) {
      const source = this.disk.readFile(fileName);
      this.texts.set(fileName, source === undefined ? undefined : componentTextOf(fileName, source));
    }
    return this.texts.get(fileName);
  }
}
