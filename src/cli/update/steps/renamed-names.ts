import ts from '#typescript';
import { pathNaming } from '../../../judge/members/dead-stubs';
import { listOf } from '../../../report/wording';
import { occurrences } from '../../../syntax/file-index';
import type { Bench, Mend, ToDo } from '../bench';
import { obstacleTo } from '../names/obstacles';
import { renameWord } from '../names/renaming';
import { sitesOf } from '../names/all-sites';
import type { Group } from '../names/sites';

/** Whether a double has the new name beside the old one, which is then a dead stub. */
export function hasBothNames({ sites, newNames: [to] }: Group): boolean {
  return sites.some(({ word, member }) => {
    const isTwin = (other: ts.Node): boolean =>
      (other === member?.node
        ? false
        : other.parent === member?.node.parent && ts.isArrayLiteralExpression(other.parent)) ||
      (other.parent.parent === member?.node.parent && (other.parent as ts.NamedDeclaration).name === other);
    return to !== undefined && occurrences(word.getSourceFile(), to).some(isTwin);
  });
}

function renameGroup(bench: Bench, group: Group, name: string): Mend | ToDo {
  const { head: at, newNames, isKept, sites } = group;
  const [to = '', other] = newNames;
  const deed = `\`${name}\` is now ${listOf(newNames, 'or')}`;
  const left = (cause: string): ToDo => ({ at, reason: `${deed}. It stays here, since ${cause}.` });
  if (isKept || other !== undefined) return left('this also stands for another type, where it is not');
  const obstacle = obstacleTo(bench, group, name, sitesOf(bench, name).unplaced());
  if (obstacle) return left(obstacle);
  const edits: Mend['edits'][number][] = [];
  for (const { word } of sites) {
    const made = renameWord(bench.checker, word, to);
    if (!made) return left(`\`${to}\` cannot be a variable's name in this file`);
    const file = word.getSourceFile();
    // A shorthand property is both a key and a use of its variable.
    for (const edit of made)
      if (!edits.some(([home, { start }]) => home === file && start === edit.start)) edits.push([file, edit]);
  }
  return { at, deed, edits };
}

/** Gives each renamed member, field or export its new name, wherever a test is shown to mean that one. */
export function* followRenames(bench: Bench): Generator<Mend | ToDo> {
  const { change, job } = bench;
  for (const [name, renames] of change.renames) {
    const sites = sitesOf(bench, name);
    for (const group of sites.groups())
      if (group.newNames.length > 0 && !hasBothNames(group)) yield renameGroup(bench, group, name);

    const news = listOf([...new Set(renames.map(({ to }) => to))], 'or');
    const wasRenamedIn = ({ fileName }: ts.SourceFile): boolean =>
      [...(job.drafts.deeds.get(fileName) ?? [])].some((deed) => deed.startsWith(`\`${name}\` is now`));
    const paths = bench.files.filter(wasRenamedIn).flatMap((file) => pathNaming(file, name) ?? []);
    const doubtful = [...sites.unplaced().map(({ word }) => word), ...paths.filter(isPropertyPath)];
    for (const at of doubtful.filter((node) => wasRenamedIn(node.getSourceFile())))
      yield { at, reason: `This \`${name}\` may be the one that is now ${news}, but nothing shows whose it is.` };
  }
}

function isPropertyPath({ parent }: ts.Node): boolean {
  return ts.isCallExpression(parent) && /property$/i.test(parent.expression.getText());
}
