import type ts from 'typescript';
import { checkerOf, type Checker } from './checker';
import { omissionsOf, type Omissions } from './focus';
import { moduleSymbolOf } from './module-symbol';
import { usesMockFramework } from './test-code';
import { isTestPath } from './test-paths';

export interface ProjectOptions {
  cwd: string;
  aliases: Readonly<Record<string, string>>;
}

export type Side = 'test' | 'production' | 'third-party';

/** A program, seen as test code, the project's production code, and everyone else's. */
export class Project {
  readonly checker: Checker;
  readonly omissions: Omissions | undefined;
  private readonly sides = new Map<ts.SourceFile, Side>();
  private readonly filesBySide = new Map<Side, readonly ts.SourceFile[]>();
  private readonly memos = new Map<string, Map<unknown, unknown>>();

  constructor(
    readonly program: ts.Program,
    readonly options: ProjectOptions,
  ) {
    this.checker = checkerOf(program);
    this.omissions = omissionsOf(program);
  }

  sideOf(file: ts.SourceFile): Side {
    let side = this.sides.get(file);
    if (!side) this.sides.set(file, (side = this.classify(file)));
    return side;
  }

  files(side: Side): readonly ts.SourceFile[] {
    if (side !== 'third-party') this.omissions?.needAll();
    return this.compiledFiles(side);
  }

  /** Without the files that a focus leaves out, which the caller must see to. */
  compiledFiles(side: Side): readonly ts.SourceFile[] {
    let files = this.filesBySide.get(side);
    if (!files) {
      files = this.program.getSourceFiles().filter((file) => this.sideOf(file) === side);
      // The program's own order follows whichever file was linted first.
      files = files.toSorted((one, other) => (one.fileName < other.fileName ? -1 : 1));
      this.filesBySide.set(side, files);
    }
    return files;
  }

  moduleSymbol(specifier: string, from: ts.SourceFile): ts.Symbol | undefined {
    return moduleSymbolOf(this.program, specifier, from, this.options);
  }

  /** Shares an answer among all the test files of the program. */
  memo<Result>(topic: string, key: unknown, compute: () => Result): Result {
    let answers = this.memos.get(topic);
    if (!answers) this.memos.set(topic, (answers = new Map<unknown, unknown>()));
    let answer = answers.get(key);
    if (answer === undefined && !answers.has(key)) answers.set(key, (answer = compute()));
    return answer as Result;
  }

  private classify(file: ts.SourceFile): Side {
    if (file.fileName.includes('/node_modules/') || this.program.isSourceFileDefaultLibrary(file)) return 'third-party';
    return isTestPath(file.fileName, this.options.cwd) || usesMockFramework(file) ? 'test' : 'production';
  }
}

const projects = new WeakMap<ts.Program, Map<string, Project>>();

export function projectOf(program: ts.Program, options: ProjectOptions): Project {
  let byOptions = projects.get(program);
  if (!byOptions) projects.set(program, (byOptions = new Map<string, Project>()));
  const key = JSON.stringify(options);
  let project = byOptions.get(key);
  if (!project) byOptions.set(key, (project = new Project(program, options)));
  return project;
}
