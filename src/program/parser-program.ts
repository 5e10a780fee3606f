import ts from '#typescript';
import type { AliasSettings } from './aliases';
import { sourceOfOutput } from './build-outputs';
import { CheckPacer, provesUnchanged, stampOf, type Stamp } from './change-detection';
import { isInNodeModules } from './file-paths';
import { ModuleResolver, resolverOf, setResolver } from './module-resolver';
import { modulesNamedIn } from './named-modules';
import { departsFromRunner } from './runner-departures';
import { mayHaveStaleImports } from './stale-imports';

interface Survey {
  readonly projectFiles: readonly ts.SourceFile[];
  readonly holdsBuildOutput: boolean;
  readonly departs: boolean;
  readonly pacer: CheckPacer;
  outdated: readonly ts.SourceFile[];
}

const surveys = new WeakMap<ts.Program, Survey>();
const comparisons = new WeakMap<ts.SourceFile, { readonly stamp: Stamp; readonly outdated: boolean }>();
const comparedPaths = new Set<string>();
let sourceFilePrototype: unknown;

/**
 * The linted file in the parser's program, unless that program is the one-file stand-in of a fix pass, or comes
 * from another compiler (the native backend, a second copy of TypeScript) whose nodes this one cannot read.
 */
export function fileInParserProgram(program: ts.Program, fileName: string): ts.SourceFile | undefined {
  const file = program.getSourceFile(fileName);
  sourceFilePrototype ??= Object.getPrototypeOf(ts.createSourceFile('empty.ts', '', ts.ScriptTarget.Latest));
  const isReadable = file !== undefined && Object.getPrototypeOf(file) === sourceFilePrototype;
  return isReadable && !program.getCompilerOptions().noResolve ? file : undefined;
}

/** Whether the parser's program shows all that the plugin's own would, so that building one gains nothing. */
export function isSufficient(
  program: ts.Program,
  file: ts.SourceFile,
  settings: AliasSettings,
  isRelint: boolean,
): boolean {
  if (mayHaveStaleImports(program, settings, isRelint)) return false;
  let resolver = resolverOf(program, settings);
  if (resolver.disk.refresh(isRelint) !== 'none') {
    resolver = setResolver(program, new ModuleResolver(program.getCompilerOptions(), settings));
  }
  const survey = surveyOf(program, resolver);
  if (survey.holdsBuildOutput || survey.departs) return false;
  if (survey.pacer.isDue(survey.projectFiles.length, isRelint))
    survey.outdated = survey.projectFiles.filter(isOutdated);
  return (
    survey.outdated.every((each) => each === file) &&
    !missesAnImport(program, file, resolver) &&
    modulesNamedIn(resolver, file).every((files) => files.some((name) => program.getSourceFile(name)))
  );
}

function surveyOf(program: ts.Program, resolver: ModuleResolver): Survey {
  let survey = surveys.get(program);
  if (!survey) {
    const projectFiles = program
      .getSourceFiles()
      .filter((file) => !isInNodeModules(file.fileName) && !program.isSourceFileDefaultLibrary(file));
    const holdsBuildOutput = projectFiles.some(
      (file) => file.isDeclarationFile && sourceOfOutput(resolver.disk, file.fileName) !== undefined,
    );
    const departs = projectFiles.some((file) => !file.isDeclarationFile && departsFromRunner(program, file, resolver));
    surveys.set(program, (survey = { projectFiles, holdsBuildOutput, departs, pacer: new CheckPacer(), outdated: [] }));
  }
  return survey;
}

/** The parser does not watch the disk: it learns of an edit only if the edited file is linted. */
function isOutdated(file: ts.SourceFile): boolean {
  const stamp = stampOf(file.fileName);
  const before = comparisons.get(file);
  if (before && provesUnchanged(before.stamp, stamp)) return before.outdated;
  const onDisk = ts.sys.readFile(file.fileName);
  const differs = onDisk !== file.text;
  // A new tree for a known file is an editor's buffer, and one for no file is held in memory on purpose.
  const isAheadOfDisk = differs && !before && (onDisk === undefined || comparedPaths.has(file.fileName));
  const outdated = differs && !isAheadOfDisk;
  comparedPaths.add(file.fileName);
  comparisons.set(file, { stamp: isAheadOfDisk ? { ...stamp, settled: true } : stamp, outdated });
  return outdated;
}

/** An import that only a runner can follow: an alias, plain JavaScript, an unbuilt package, a new file. */
function missesAnImport(program: ts.Program, file: ts.SourceFile, resolver: ModuleResolver): boolean {
  const checker = program.getTypeChecker();
  return file.statements.some((statement) => {
    if (!ts.isImportDeclaration(statement) || !statement.importClause) return false;
    const literal = statement.moduleSpecifier;
    if (!ts.isStringLiteral(literal) || checker.getSymbolAtLocation(literal)) return false;
    return !resolver.typedFilesFor(literal.text, file.fileName).next().done;
  });
}
