import path from 'node:path';
import { parseArgs } from 'node:util';
import { countOf } from '../../compare/arity';
import { absolutePath, isCodeFile, isInNodeModules } from '../../program/file-paths';
import { planFor } from '../../program/project-plan';
import { SetupError } from '../../program/setup-error';
import { isTestPath } from '../../program/test-paths';
import { tsconfigIndex } from '../../program/tsconfig-index';
import { describeFailure } from '../../report/create-rule';
import { projectsOf } from '../check/dependents';
import { Diff } from '../check/diff';
import { Faults } from '../check/faults';
import type { ConfiguredTest } from '../check/linters';
import { reachOf } from '../check/reach';
import { testsAround } from '../check/selection';
import { Workspace } from '../check/workspace';
import { ProductionChange, type Versions } from './change/production-change';
import { Drafts, syntaxErrorsIn } from './drafts';
import { updateProject, type LeftToDo } from './rounds';
import { patchOf, write } from './writing';

function readArguments(args: string[]): { ref: string; config?: string; isDryRun: boolean } {
  const options = { config: { type: 'string', short: 'c' }, 'dry-run': { type: 'boolean', default: false } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [ref = 'HEAD', ...others] = positionals;
  if (others.length > 0) throw new SetupError('Name one ref at most, as in `safe-doubles update origin/main`.');
  return { ref, config: values.config, isDryRun: values['dry-run'] };
}

function versionsIn({ files, before, after }: Diff): Map<string, Versions> {
  const textsOf = (name: string): Versions => {
    const [old, now] = [before, after].map((version) => version.textOf(name)?.replace(/^\uFEFF/, ''));
    return { before: old, after: now };
  };
  return new Map([...files].filter((name) => !isInNodeModules(name)).map((name) => [name, textsOf(name)]));
}

/** Mends what the change since a ref shows how to, and lists the rest. */
export async function update(args: string[]): Promise<number> {
  const { ref, config, isDryRun } = readArguments(args);
  // The patch is all that goes to stdout, so that it can be piped.
  const say = isDryRun ? console.error : console.log;
  const workspace = new Workspace(absolutePath(process.cwd()));
  const nameOf = (fileName: string): string => path.relative(workspace.cwd, fileName).replaceAll(path.sep, '/');
  if (workspace.repository instanceof SetupError) throw workspace.repository;
  const diff = Diff.since(workspace.repository, ref, false);
  const versions = versionsIn(diff);
  if (versions.size === 0) {
    say(`Nothing has changed since ${ref}. For a change that is committed, name the commit before it.`);
    return 0;
  }
  const { tests: all } = await testsAround(workspace, [], { config, fix: false });
  const testNames = new Set(all.map(({ fileName }) => fileName));
  const isProduction = (fileName: string): boolean => !testNames.has(fileName) && !isTestPath(fileName, workspace.root);
  // Code that is half written seems to have lost whatever follows the fault.
  const [broken] = [...versions].filter(
    ([name, { before, after }]) =>
      isProduction(name) &&
      isCodeFile(name) &&
      before &&
      after &&
      syntaxErrorsIn(name, after) > 0 &&
      syntaxErrorsIn(name, before) === 0,
  );
  if (broken)
    throw new SetupError(`${nameOf(broken[0])} does not parse, so the change cannot be read. Correct it first.`);
  const change = new ProductionChange(versions, isProduction);
  const causes = [...versions.keys()].filter(
    (name) => isProduction(name) || [...change.fileMoves.values()].includes(name),
  );
  const setup = new Faults(workspace);
  const { affected, nearby } = reachOf(diff, causes, (name) => name, causes.length > 0 ? all : []);
  const tests = setup.checkable([...affected, ...nearby], all);

  const drafts = new Drafts([...testNames]);
  const formerTexts = new Map([...versions].map(([name, { before }]) => [name, before]));
  const ownFiles = new Set(workspace.codeUnder(workspace.root));
  const isOwn = (fileName: string): boolean => ownFiles.has(fileName);
  const left: LeftToDo[] = [];
  let hasUpdatedAny = false;
  for (const { group } of projectsOf(tests)) {
    const [{ fileName, settings }] = group as [ConfiguredTest];
    const names = group.map((test) => test.fileName);
    try {
      const plan = planFor(tsconfigIndex(), fileName, settings.cwd);
      left.push(...updateProject(plan, settings, names, { change, drafts, formerTexts, isOwn }));
      hasUpdatedAny = true;
    } catch (error) {
      const problem = describeFailure(error);
      if (problem === undefined) throw error;
      setup.add(new SetupError(problem), names);
    }
  }
  const unreadable = [...drafts.unreadable].map(([fileName, cause]) => `Cannot read ${nameOf(fileName)}: ${cause}.`);
  const faults = [...setup.messages(hasUpdatedAny), ...unreadable];

  let count = 0;
  for (const rewrite of drafts.changed()) {
    const failure = isDryRun ? undefined : write(rewrite);
    if (failure) {
      faults.push(`Cannot write ${nameOf(rewrite.formerName)}: ${failure}.`);
      continue;
    }
    if (isDryRun) console.log(patchOf(rewrite, workspace.root));
    say([nameOf(rewrite.fileName), ...(drafts.deeds.get(rewrite.fileName) ?? [])].join('\n  '));
    count += 1;
  }
  const sorted = left.toSorted(
    (one, other) => one.fileName.localeCompare(other.fileName, 'en') || one.line - other.line,
  );
  const lines = new Set(sorted.map(({ fileName, line, reason }) => `  ${nameOf(fileName)}:${line}  ${reason}`));
  if (lines.size > 0) say([`${count > 0 ? '\n' : ''}Left to do:`, ...lines].join('\n'));
  const done = `${isDryRun ? 'Would update' : 'Updated'} ${countOf(count, 'file')}`;
  say(`${count + lines.size > 0 ? '\n' : ''}${done}, with ${countOf(lines.size, 'place')} left to do.`);
  for (const fault of faults) console.error(fault);
  return faults.length > 0 ? 2 : Number(lines.size > 0);
}
