import type ts from 'typescript';
import type { AliasSettings } from '../../program/aliases';
import { OwnProject } from '../../program/own-project';
import { projectOf, type Project } from '../../program/project';
import type { ProjectPlan } from '../../program/project-plan';
import { isSuiteName } from '../../program/test-paths';
import type { TextEdit } from '../../report/edits';
import { lineOf } from '../../syntax/expressions';
import { append } from '../../syntax/file-index';
import { once } from '../../syntax/memo';
import { Bench, type Job, type Mend, type Step, type ToDo } from './bench';
import { edited, syntaxErrorsIn, type Drafts } from './drafts';
import { followAsync } from './steps/async-members';
import { followMovedExports } from './steps/moved-exports';
import { followMovedFiles } from './steps/moved-files';
import { followNewFindings } from './steps/new-findings';
import { followRemovals } from './steps/removed-names';
import { followRenames } from './steps/renamed-names';
import { dropUnloadedMocks } from './steps/unloaded-mocks';

/** A step sees types only through the paths and names that those before it have mended. */
const STEPS: readonly Step[] = [
  followMovedFiles,
  followMovedExports,
  followRenames,
  followRemovals,
  dropUnloadedMocks,
  followAsync,
  followNewFindings,
];

const MOST_ROUNDS = 60;

export interface LeftToDo {
  readonly fileName: string;
  readonly line: number;
  readonly reason: string;
}

const isMend = (outcome: Mend | ToDo): outcome is Mend => 'edits' in outcome;

function clash(one: TextEdit, other: TextEdit): boolean {
  return (one.start < other.end && other.start < one.end) || one.start === other.start;
}

/** Makes the mends that do not get in each other's way. The others come up again in the next round. */
function apply(drafts: Drafts, mends: readonly Mend[], toDos: ToDo[]): boolean {
  const taken = new Map<ts.SourceFile, TextEdit[]>();
  const takenMends = new Map<ts.SourceFile, Mend[]>();
  for (const each of mends) {
    if (each.edits.some(([file, edit]) => taken.get(file)?.some((other) => clash(edit, other)))) continue;
    for (const [file, edit] of each.edits) append(taken, file, edit);
    for (const file of new Set([each.at.getSourceFile(), ...each.edits.map(([file]) => file)]))
      append(takenMends, file, each);
  }
  let hasChanged = false;
  for (const [file, made] of takenMends) {
    const { fileName } = file;
    const text = edited(file.text, taken.get(file) ?? []);
    const move = made.find(({ movesTo }) => movesTo);
    if (text === file.text && !move) continue;
    if (syntaxErrorsIn(fileName, file.text) + syntaxErrorsIn(fileName, text) > 0) {
      const reason = 'The file does not parse, or would not after this edit, so it is left as it is';
      for (const { at, deed } of made) toDos.push({ at, reason: `${reason}: ${deed}.` });
      continue;
    }
    const deeds = made.map(({ deed }) => deed);
    drafts.set(fileName, text, deeds);
    if (move?.movesTo) drafts.move(fileName, move.movesTo, text, move.deed);
    hasChanged = true;
  }
  return hasChanged;
}

/** Edits the drafts of one project's tests until no step finds more, and returns what is then left. */
export function updateProject(
  plan: ProjectPlan,
  settings: AliasSettings,
  tests: readonly string[],
  given: Pick<Job, 'change' | 'drafts' | 'formerTexts'> & { isOwn: (fileName: string) => boolean },
): LeftToDo[] {
  const { drafts, formerTexts } = given;
  let own = new OwnProject(plan, settings, drafts.texts);
  const formerProject = once((): Project | undefined => {
    const formerNames = new Map([...given.change.fileMoves].map(([from, to]) => [to, from]));
    const names = tests.map((name) => formerNames.get(name) ?? name);
    const program = new OwnProject(plan, settings, formerTexts).programOfAll(names, [own]);
    return program && projectOf(program, settings);
  });
  const job = { ...given, formerProject, settled: new Set<string>() };

  for (let round = 1; ; round += 1) {
    const moved = [...drafts.formerNames].filter(([, from]) => tests.includes(from)).map(([to]) => to);
    const names = [...tests, ...moved];
    const previous = own;
    if (moved.length > 0) own = new OwnProject(plan, settings, drafts.texts);
    const program = own.programOfAll(names, [previous]);
    if (!program) return [];
    const project = projectOf(program, settings);
    // A helper need not import the code that its doubles stand for, nor be named like test code.
    const helpers = project.files('test').filter(({ fileName }) => !isSuiteName(fileName) && given.isOwn(fileName));
    const adopted = helpers.filter(({ fileName }) => drafts.adopt(fileName));
    if (adopted.some(({ fileName, text }) => drafts.texts.get(fileName) !== text)) continue;
    for (const { fileName } of helpers) if (!names.includes(fileName)) job.settled.add(fileName);
    const files = new Set([...names.flatMap((name) => program.getSourceFile(name) ?? []), ...helpers]);
    const bench = new Bench(project, [...files], job);
    const toDos: ToDo[] = [];
    const hasEdited = STEPS.some((step) => {
      const mends: Mend[] = [];
      // An earlier step knows more of a place.
      const explained = new Set(toDos.map(({ at }) => at));
      for (const outcome of step(bench)) {
        if (!isMend(outcome)) toDos.push(...(explained.has(outcome.at) ? [] : [outcome]));
        else if (round < MOST_ROUNDS && outcome.edits.every(([file]) => bench.mayEdit(file))) mends.push(outcome);
        else
          toDos.push({ at: outcome.at, reason: `Not done, since it is out of the command's reach: ${outcome.deed}.` });
      }
      return apply(drafts, mends, toDos);
    });
    if (hasEdited) continue;
    return toDos.map(({ at, reason }) => ({ fileName: at.getSourceFile().fileName, line: lineOf(at), reason }));
  }
}
