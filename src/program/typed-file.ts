import { getHeapStatistics } from 'node:v8';
import ts from '#typescript';
import type { AliasSettings } from './aliases';
import { absolutePath } from './file-paths';
import type { Focus } from './focus';
import { sameSettings } from './module-resolver';
import { OwnProject } from './own-project';
import { fileInParserProgram, isSufficient } from './parser-program';
import { planFor, type ProjectPlan } from './project-plan';
import { SetupError } from './setup-error';
import { refreshTsconfigIndex, tsconfigIndex } from './tsconfig-index';
import { assertSupportedTypeScript } from './typescript-version';

/** ESLint goes through a workspace folder by folder, so a few programs are enough to build each one once. */
const MOST_PROJECTS = 4;
/** oxlint takes turns among its threads, each of which is in another part of the workspace. */
const MOST_INTERLEAVED_PROJECTS = 32;

export interface LintedFile {
  fileName: string;
  /** ESLint's text, without a byte-order mark. */
  text: string;
  cwd: string;
  parserProgram: ts.Program | undefined;
  /** From a prefix of a module specifier to a path relative to `cwd`. */
  aliases: Readonly<Record<string, string>>;
  /** Whether the host mixes the files of many projects. */
  interleaves?: boolean;
  focus?: Focus;
}

export interface TypedFile {
  program: ts.Program;
  sourceFile: ts.SourceFile;
}

/** The least recently used comes first. */
const projects = new Map<string, OwnProject>();
const lintedFiles = new Set<string>();

/**
 * The file with types: in the parser's program where that will do, else in the plugin's own. The program is the
 * same object for as long as nothing changes. Throws a `SetupError` if no program can be had.
 */
export function typedFileOf(linted: LintedFile): TypedFile {
  const { fileName: givenName, text, cwd, parserProgram, aliases, interleaves } = linted;
  assertSupportedTypeScript(ts.version);
  const fileName = absolutePath(cwd, givenName);
  const settings = { cwd, aliases };
  const isRelint = lintedFiles.has(fileName);
  lintedFiles.add(fileName);
  refreshTsconfigIndex(isRelint);

  const parsed = parserProgram && fileInParserProgram(parserProgram, fileName);
  const lender = parsed && parserProgram;
  if (lender && parsed.text === text && isSufficient(lender, parsed, settings, isRelint)) {
    return { program: lender, sourceFile: parsed };
  }

  const chosenConfig = lender?.getCompilerOptions().configFilePath;
  const configFileName = typeof chosenConfig === 'string' ? absolutePath(cwd, chosenConfig) : undefined;
  const neighbours = [...projects.values()];
  const project = projectFor(planFor(tsconfigIndex(), fileName, absolutePath(cwd), configFileName), settings);
  keepLatestProjects(interleaves && hasSpareMemory() ? MOST_INTERLEAVED_PROJECTS : MOST_PROJECTS);
  // The parser's tsconfig need not be the one that the focus was made for, and it has loaded the whole project already.
  const focus = lender ? undefined : linted.focus;
  const program = project.programFor({ fileName, text, isRelint, lender, neighbours, focus });
  // Creating the checker binds the files, which sets their nodes' parents.
  program.getTypeChecker();
  const sourceFile = program.getSourceFile(fileName);
  if (!sourceFile) {
    throw new SetupError(
      `TypeScript cannot load ${givenName}. Apply the rules to JavaScript and TypeScript files only.`,
    );
  }
  return { program, sourceFile };
}

function projectFor(plan: ProjectPlan, settings: AliasSettings): OwnProject {
  const known = projects.get(plan.id);
  const isCurrent = known?.plan.signature === plan.signature && sameSettings(known.settings, settings);
  const project = isCurrent ? known : new OwnProject(plan, settings);
  projects.delete(plan.id);
  projects.set(plan.id, project);
  return project;
}

function keepLatestProjects(count: number): void {
  for (const id of [...projects.keys()].slice(0, -count)) projects.delete(id);
}

function hasSpareMemory(): boolean {
  const heap = getHeapStatistics();
  return heap.used_heap_size < heap.heap_size_limit / 2;
}
