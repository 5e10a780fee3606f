import path from 'node:path';
import ts from '#typescript';
import { DiskSnapshot } from './disk-snapshot';
import { absolutePath } from './file-paths';

const CONFIG_NAME = /^(?:tsconfig(?:[.-].+)?|jsconfig)\.json$/;

/** Complaints that leave the options usable: no input files, and options that only a newer compiler knows. */
const HARMLESS_DIAGNOSTICS = new Set([18002, 18003, 5023, 5025]);

/** A `target` or `lib` such as `es2026`, which only a newer compiler knows. */
function isNewerEdition({ code, file, start = 0, length = 0 }: ts.Diagnostic): boolean {
  return code === 6046 && /^"es20[2-9]\d\b/i.test(file?.text.slice(start, start + length) ?? '');
}

function withLatestEdition(options: ts.CompilerOptions): ts.CompilerOptions {
  const lib = options.lib && [...options.lib.filter(Boolean), 'lib.esnext.d.ts'];
  return { ...options, target: options.target ?? ts.ScriptTarget.ESNext, lib };
}

export interface Tsconfig {
  readonly fileName: string;
  readonly directory: string;
  readonly options: ts.CompilerOptions;
  readonly references: readonly string[];
  /** Whether it says which files it is for, unlike a base for others to extend. */
  readonly selectsFiles: boolean;
  /** Why it cannot be used, if so. */
  readonly fault: ts.Diagnostic | undefined;
}

/** The tsconfig files on disk, parsed on demand. Valid until `disk` reports a change. */
export class TsconfigIndex {
  readonly disk = new DiskSnapshot();
  private readonly configs = new Map<string, Tsconfig>();
  private readonly fileSets = new Map<Tsconfig, ReadonlySet<string>>();
  private readonly extended = new Map<string, ts.ExtendedConfigCacheEntry>();

  configsIn(directory: string): Tsconfig[] {
    return this.disk.namesIn(directory, CONFIG_NAME).map((name) => this.configAt(absolutePath(directory, name)));
  }

  configAt(fileName: string): Tsconfig {
    let config = this.configs.get(fileName);
    if (!config) {
      const parsed = this.parse(fileName, () => []);
      const raw = (parsed.raw ?? {}) as { files?: unknown; include?: unknown };
      config = {
        fileName,
        directory: path.dirname(fileName),
        options: ts.getConfigFileParsingDiagnostics(parsed).some(isNewerEdition)
          ? withLatestEdition(parsed.options)
          : parsed.options,
        references: (parsed.projectReferences ?? []).map((reference) => ts.resolveProjectReferencePath(reference)),
        selectsFiles: raw.files !== undefined || raw.include !== undefined,
        fault: ts
          .getConfigFileParsingDiagnostics(parsed)
          .find((each) => !HARMLESS_DIAGNOSTICS.has(each.code) && !isNewerEdition(each)),
      };
      this.configs.set(fileName, config);
    }
    return config;
  }

  /** The files that the config lists. Kept apart from `configAt`, because this walks the disk. */
  filesOf(config: Tsconfig): ReadonlySet<string> {
    let files = this.fileSets.get(config);
    if (!files)
      this.fileSets.set(config, (files = new Set(this.parse(config.fileName, ts.sys.readDirectory).fileNames)));
    return files;
  }

  private parse(fileName: string, readDirectory: ts.ParseConfigHost['readDirectory']): ts.ParsedCommandLine {
    const { readFile, fileExists } = this.disk;
    const host = { readFile, fileExists, readDirectory, useCaseSensitiveFileNames: ts.sys.useCaseSensitiveFileNames };
    const json = ts.parseJsonText(fileName, readFile(fileName) ?? '');
    const directory = path.dirname(fileName);
    return ts.parseJsonSourceFileConfigFileContent(json, host, directory, {}, fileName, [], [], this.extended);
  }
}

let current: TsconfigIndex | undefined;

export function tsconfigIndex(): TsconfigIndex {
  return (current ??= new TsconfigIndex());
}

/** Starts a new index if a tsconfig changed, or a source file came or went. */
export function refreshTsconfigIndex(isRelint: boolean): void {
  if (current?.disk.refresh(isRelint) !== 'none') current = undefined;
}
