import ts from '#typescript';
import { isSuiteName } from './test-paths';

/** The part of a project that some chosen tests need. A command offers it, so that the rest need not be compiled. */
export interface Focus {
  /** The tests, and the files that count without being imported. */
  readonly roots: ReadonlySet<string>;
  /** The packages that any of the project's files imports, since those may declare globals. */
  readonly packages: readonly string[];
  /** All of the project's own files. */
  readonly files: readonly string[];
  /** Set once a file that was left out could have changed an answer. The test must then be linted without the focus. */
  isTooNarrow: boolean;
}

/** The files that a focus has kept out of a program. Every question about the whole project is put to it too. */
export class Omissions {
  private readonly texts: ReadonlyMap<string, string>;
  private readonly trees = new Map<string, ts.SourceFile>();

  constructor(
    private readonly focus: Focus,
    program: ts.Program,
  ) {
    const omitted = focus.files.filter((name) => !program.getSourceFile(name));
    this.texts = new Map(omitted.map((name) => [name, ts.sys.readFile(name) ?? '']));
  }

  /** Any of them could change the answer. */
  needAll(): void {
    this.focus.isTooNarrow ||= this.texts.size > 0;
  }

  /** One could if it holds a name, and its syntax bears on the question. */
  needThoseWith(name: string, isForTests: boolean, bears?: (file: ts.SourceFile) => boolean): void {
    for (const [fileName, text] of this.focus.isTooNarrow ? [] : this.texts) {
      if (!text.includes(name) || (!isForTests && isSuiteName(fileName))) continue;
      this.focus.isTooNarrow ||= !bears || bears(this.treeOf(fileName, text));
    }
  }

  private treeOf(fileName: string, text: string): ts.SourceFile {
    let tree = this.trees.get(fileName);
    if (!tree) this.trees.set(fileName, (tree = ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true)));
    return tree;
  }
}

const omissions = new WeakMap<ts.Program, Omissions>();

export function setFocus(program: ts.Program, focus: Focus): void {
  omissions.set(program, new Omissions(focus, program));
}

export function omissionsOf(program: ts.Program): Omissions | undefined {
  return omissions.get(program);
}
