import path from 'node:path';
import ts from '#typescript';
import type { AliasSettings } from './aliases';
import { registerComponent } from './components';
import type { Overlay } from './disk-snapshot';
import { absolutePath, isCodeFile, isComponentFile } from './file-paths';
import { setFocus, type Focus } from './focus';
import { importedFirst } from './import-order';
import { ModuleResolver, resolutionTo, setResolver } from './module-resolver';
import { filesMappedTo, modulesNamedIn } from './named-modules';
import type { ProjectPlan } from './project-plan';
import { canReuse, parseSourceFile, syntaxKeyOf } from './source-files';
import { codeIn } from './source-tree';
import { isStackOverflow } from './stack-overflow';
import { isTestPath } from './test-paths';
import { tsconfigIndex } from './tsconfig-index';

/** An imaginary file that imports the modules which tests name only in strings. */
const NAMED_MODULES_FILE = '__named-modules__.d.ts';

export interface ProgramRequest {
  readonly fileName: string;
  readonly text: string;
  readonly isRelint: boolean;
  /** The parser's program, whose trees are borrowed instead of parsed again. */
  readonly lender: ts.Program | undefined;
  /** Projects whose trees may be shared, such as those of the standard library. */
  readonly neighbours: readonly OwnProject[];
  readonly focus?: Focus;
}

/** The program that the plugin builds for one project, kept up to date with the disk and the editor. */
export class OwnProject {
  private resolver: ModuleResolver;
  private program: ts.Program | undefined;
  private readonly syntaxKey: string;
  /** Never a borrowed tree: the parser rewrites those in place when their file is edited. */
  private parsed = new Map<string, ts.SourceFile>();
  private lentBy: WeakSet<ts.Program> | undefined;
  private focus: Focus | undefined;
  /** The file whose text in the program is not the text on disk. */
  private unsaved: { readonly fileName: string; readonly text: string } | undefined;
  /** Linted files that the plan did not foresee. */
  private readonly extraRoots = new Set<string>();
  /** The files whose calls have been searched for module names, and what was found. */
  private named = new Map<string, { readonly text: string; readonly files: string[] }>();
  /** Whether the compiler ran out of stack with the roots in their usual order. */
  private hasLongChain = false;

  constructor(
    readonly plan: ProjectPlan,
    readonly settings: AliasSettings,
    private readonly overlay?: Overlay,
  ) {
    this.resolver = new ModuleResolver(plan.options, settings, overlay);
    this.syntaxKey = syntaxKeyOf(plan.options);
  }

  programFor(request: ProgramRequest): ts.Program {
    const { fileName, text, lender } = request;
    const change = this.resolver.disk.refresh(request.isRelint);
    if (change === 'layout') this.startAfresh();
    const unsaved = this.resolver.disk.readFile(fileName) === text ? undefined : { fileName, text };
    const sameBuffer = unsaved?.fileName === this.unsaved?.fileName && unsaved?.text === this.unsaved?.text;
    const sameLender = this.lentBy ? lender !== undefined && this.lentBy.has(lender) : true;
    const isCurrent = change === 'none' && sameBuffer && sameLender && request.focus === this.focus;
    if (this.program && isCurrent && this.covers(this.program, request)) return this.program;
    this.unsaved = unsaved;
    if (!this.plan.rootNames.has(fileName)) this.adoptDirectoryOf(fileName);
    return (this.program = this.build(request));
  }

  /** A new program that holds all of some tests, with the overlay's present texts. Undefined if none of them exists. */
  programOfAll(tests: readonly string[], neighbours: readonly OwnProject[]): ts.Program | undefined {
    for (const fileName of tests) this.extraRoots.add(fileName);
    let program: ts.Program | undefined;
    for (const fileName of tests) {
      const text = this.textOf(fileName);
      const request = { fileName, text: text ?? '', isRelint: false, lender: undefined, neighbours };
      if (text !== undefined && !(program && this.covers(program, request)))
        program = this.program = this.build(request);
    }
    return program;
  }

  private covers(program: ts.Program, { fileName, text }: ProgramRequest): boolean {
    const file = program.getSourceFile(fileName);
    return file?.text === text && this.filesNamedIn(file).every((name) => program.getSourceFile(name));
  }

  /** Its neighbours are likely to be linted next, and each would otherwise cost a new program. */
  private adoptDirectoryOf(fileName: string): void {
    if (this.resolver.disk.readFile(fileName) === undefined) return;
    for (const name of codeIn(tsconfigIndex(), path.dirname(fileName))) if (isCodeFile(name)) this.extraRoots.add(name);
  }

  private textOf(fileName: string): string | undefined {
    return fileName === this.unsaved?.fileName ? this.unsaved.text : this.resolver.disk.readFile(fileName);
  }

  private filesNamedIn(file: ts.SourceFile): string[] {
    const { fileName, text } = file;
    let entry = this.named.get(fileName);
    if (entry?.text !== text) {
      entry = { text, files: modulesNamedIn(this.resolver, file).flatMap((files) => files.slice(0, 1)) };
      this.named.set(fileName, entry);
    }
    return entry.files;
  }

  private startAfresh(): void {
    this.resolver = new ModuleResolver(this.plan.options, this.settings, this.overlay);
    this.program = undefined;
    this.named.clear();
  }

  private build(request: ProgramRequest): ts.Program {
    try {
      return this.compile(request);
    } catch (error) {
      if (!isStackOverflow(error) || this.hasLongChain) throw error;
      this.hasLongChain = true;
      // A read that overflowed may have been remembered as a missing file.
      this.startAfresh();
      return this.compile(request);
    }
  }

  private compile(request: ProgramRequest): ts.Program {
    const focus = (this.focus = request.focus);
    const roots = new Set([...(focus?.roots ?? this.plan.rootNames), ...this.extraRoots, request.fileName]);
    for (const searched of this.named.keys()) if (!roots.has(searched)) this.named.delete(searched);

    const namedFile = absolutePath(this.plan.directory, NAMED_MODULES_FILE);
    const named = new Set([...filesMappedTo(this.resolver, request.fileName), ...(focus?.packages ?? [])]);
    const namedText = (): string => [...named].map((name) => `import ${JSON.stringify(name)};\n`).join('');
    const lender =
      request.lender && syntaxKeyOf(request.lender.getCompilerOptions()) === this.syntaxKey
        ? request.lender
        : undefined;
    const shelves = [this, ...request.neighbours].filter((each) => each.syntaxKey === this.syntaxKey);
    const parsed = new Map<string, ts.SourceFile>();

    const host = hostFor(this.plan, this.resolver, namedFile);
    const treeOf = (
      fileName: string,
      versionOrOptions: ts.ScriptTarget | ts.CreateSourceFileOptions,
    ): ts.SourceFile | undefined => {
      const component =
        isComponentFile(fileName) && fileName !== request.fileName
          ? this.resolver.components.textOf(fileName)
          : undefined;
      const text = fileName === namedFile ? namedText() : (component?.text ?? this.textOf(fileName));
      if (text === undefined) return undefined;
      const options = typeof versionOrOptions === 'object' ? versionOrOptions : { languageVersion: versionOrOptions };
      const borrowed = lender?.getSourceFile(fileName);
      if (canReuse(borrowed, fileName, text, options)) return borrowed;
      const file =
        shelves.map((each) => each.parsed.get(fileName)).find((each) => canReuse(each, fileName, text, options)) ??
        parseSourceFile(fileName, text, options, component?.kind);
      if (component) registerComponent(file, component.blocks);
      parsed.set(fileName, file);
      return file;
    };
    host.getSourceFile = (fileName, options): ts.SourceFile | undefined => {
      const file = treeOf(fileName, options);
      const isSearched =
        roots.has(fileName) &&
        (fileName === request.fileName || this.named.has(fileName) || isTestPath(fileName, this.settings.cwd));
      if (file && isSearched) for (const name of this.filesNamedIn(file)) named.add(name);
      return file;
    };
    // The compiler takes the roots in order, so it has read the others by the time that it asks for the imaginary one.
    const rootNames = [...(this.hasLongChain ? importedFirst(roots, this.resolver) : roots), namedFile];
    const program = ts.createProgram({ rootNames, options: this.plan.options, host, oldProgram: this.program });
    // The program keeps its host, which must not keep the lender and the neighbours alive in turn.
    host.getSourceFile = noSourceFile;

    this.parsed = parsed;
    this.lentBy = lender && new WeakSet([lender]);
    setResolver(program, this.resolver);
    if (focus) setFocus(program, focus);
    return program;
  }
}

const noSourceFile = (): undefined => undefined;

function hostFor(plan: ProjectPlan, resolver: ModuleResolver, namedFile: string): ts.CompilerHost {
  const { readFile, fileExists, directoryExists } = resolver.disk;
  return {
    ...ts.createCompilerHost(plan.options),
    readFile,
    fileExists,
    directoryExists,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    getCurrentDirectory: () => plan.directory,
    getModuleResolutionCache: () => resolver.cache,
    resolveModuleNameLiterals: (literals, importer, _reference, options, file) =>
      literals.map((literal) => ({
        resolvedModule:
          importer === namedFile
            ? resolutionTo(literal.text)
            : resolver.resolve(literal.text, importer, ts.getModeForUsageLocation(file, literal, options)),
      })),
  };
}
