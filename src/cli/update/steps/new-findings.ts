import ts from '#typescript';
import { allVerdicts } from '../../../judge/checks';
import { missingMembers } from '../../../judge/members/missing-members';
import { missingExports } from '../../../judge/modules/missing-exports';
import { reasonsAgainst, upheld } from '../../../judge/verdict';
import { Model } from '../../../link/model';
import { listOf } from '../../../report/wording';
import { append } from '../../../syntax/file-index';
import { once } from '../../../syntax/memo';
import { mend, type Bench, type Mend, type ToDo } from '../bench';
import { addBareMocks, describeResultUse, wantedBy, type Lack, type Wanted } from './new-calls';

/** These two rules' findings are the lacks. */
const RULES_OF_LACKS = ['no-missing-member', 'no-missing-export'];

interface Gap extends Lack {
  /** The literal, class or call that makes the double. */
  readonly double: ts.Node | undefined;
  /** Where the test file makes it, or hands it over. */
  readonly at: ts.Node;
  readonly sure: boolean;
}

function gapsIn(model: Model): Gap[] {
  const members = upheld(missingMembers(model, true), { used: true }).map((each): Gap => ({
    ...each,
    double: each.owner,
  }));
  const exports = upheld(missingExports(model, true), { used: true }).map((each): Gap => {
    const [literal, other] = each.mock.exports?.values.filter((value) => value.kind === 'object') ?? [];
    const isOption = each.mock.runner === 'node' && each.name === 'default';
    const double = other || isOption ? undefined : literal?.node;
    return { ...each, at: each.mock.specifier, double };
  });
  return [...members, ...exports];
}

/** The disagreements that `check` reports by default, other than lacks. */
function claimsIn(model: Model): { at: ts.Node; claim: string }[] {
  return allVerdicts(model, false)
    .filter(({ rule, verdict }) => !RULES_OF_LACKS.includes(rule) && reasonsAgainst(verdict).next().done)
    .map(({ verdict: { about, claim } }) => ({ at: about, claim }));
}

/** The test as it was, beside the production code as that was. */
function formerModelOf({ job, change }: Bench, { fileName }: ts.SourceFile): Model | undefined {
  const project = job.formerProject();
  const formerName = [...change.fileMoves].find(([, to]) => to === fileName)?.[0] ?? fileName;
  const file = project?.program.getSourceFile(job.drafts.formerNames.get(fileName) ?? formerName);
  return project && file && new Model(project, file);
}

/** What the change has brought about in one test file, and the earlier steps have not mended. */
function newsIn(
  bench: Bench,
  file: ts.SourceFile,
): { gaps: Gap[]; claims: { at: ts.Node; claim: string }[]; model: Model } {
  const { change, project } = bench;
  const model = new Model(project, file);
  const former = once(() => formerModelOf(bench, file));
  const formerGaps = once(() => {
    const before = former();
    return before && gapsIn(before);
  });
  const namesBefore = (name: string): string[] => [
    name,
    ...[...change.renames].flatMap(([old, all]) => (all.some(({ to }) => to === name) ? old : [])),
  ];
  const isNew = ({ name, sure }: Gap): boolean => {
    const old = formerGaps()?.filter((each) => namesBefore(name).includes(each.name));
    // A test that is itself new has no past, so only the diff can say.
    return old ? !old.some((each) => each.sure || !sure) : change.uses.gained.has(name);
  };
  const gaps = gapsIn(model).filter(isNew);
  const present = claimsIn(model);
  const before = present.length > 0 ? former() : undefined;
  const old = new Set(before ? claimsIn(before).map(({ claim }) => claim) : []);
  const wasMade = (claim: string): boolean =>
    (claim.match(/[$\p{ID_Continue}]+/gu) ?? []).some((word) =>
      namesBefore(word).some((name) => old.has(claim.replaceAll(word, () => name))),
    );
  return { model, gaps, claims: before ? present.filter(({ claim }) => !wasMade(claim)) : [] };
}

/** Adds a bare mock for each new call whose result is not used, and lists the other findings that the change caused. */
export function* followNewFindings(bench: Bench): Generator<Mend | ToDo> {
  const { checker, job } = bench;
  const byDouble = new Map<ts.Node, (Gap & { model: Model })[]>();
  for (const file of bench.files.filter(({ fileName }) => !job.settled.has(fileName))) {
    const { model, gaps, claims } = newsIn(bench, file);
    if (gaps.length + claims.length === 0) job.settled.add(file.fileName);
    for (const gap of gaps) append(byDouble, gap.double ?? gap.at, { ...gap, model });
    for (const { at, claim } of claims) yield { at, reason: `${claim} The diff does not show what belongs here.` };
  }
  for (const [double, gaps] of byDouble) {
    const wanted = new Map<string, Wanted>();
    for (const name of new Set(gaps.map((gap) => gap.name))) {
      const uses = gaps.filter((gap) => gap.name === name).map((gap) => ({ gap, wants: wantedBy(checker, gap) }));
      const needy = uses.find(({ wants }) => wants === 'result')?.gap;
      if (needy) yield { at: bench.mayEdit(double) ? double : needy.at, reason: describeResultUse(needy.model, needy) };
      else wanted.set(name, uses.some(({ wants }) => wants === 'promise') ? 'promise' : 'nothing');
    }
    const [first] = gaps;
    if (!first || wanted.size === 0) continue;
    const names = listOf([...wanted.keys()], 'and');
    const edits = first.double && bench.mayEdit(double) ? addBareMocks(first.model, double, wanted) : undefined;
    yield edits
      ? mend(double, `added ${names}, which the code now calls`, edits)
      : {
          at: first.at,
          reason: `The code now calls ${names}, which this double lacks. Add it where the double is made.`,
        };
  }
}
