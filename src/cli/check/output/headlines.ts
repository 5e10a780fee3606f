import path from 'node:path';
import { absolutePath, isRelativeSpecifier } from '../../../program/file-paths';
import type { Diff } from '../diff';
import type { Finding } from '../finding';
import { pathFrom } from './fingerprints';

const stemOf = (fileName: string): string => fileName.replace(/(?:\/index)?(?:\.[cm]?[jt]sx?)?$/, '');

/** What a finding is about, where the diff shows what became of it. */
function fateOf({ fileName, message, data, subject }: Finding, diff: Diff, cwd: string): string | undefined {
  const { renames, removals, exportMoves, fileMoves } = diff.production(cwd);
  const [name = '', ...others] = subject;
  const written = String(data.path ?? '');
  const module = isRelativeSpecifier(written) ? stemOf(absolutePath(fileName, '..', written)) : undefined;
  const isModule = (each: string): boolean =>
    module ? stemOf(each) === module : stemOf(each).endsWith(stemOf(written).replace(/^[^/]*/, ''));
  if (!message.ruleId?.includes('/no-nonexistent-') && message.messageId !== 'unknownField') return undefined;
  if (data.name === undefined) {
    const [move, rival] = [...fileMoves].filter(([from]) => isModule(from));
    return move && !rival ? `\`${pathFrom(cwd, move[0])}\` is now \`${pathFrom(cwd, move[1])}\`` : undefined;
  }
  const moved = written ? exportMoves.find((each) => each.name === name && isModule(each.from)) : undefined;
  if (moved) return `\`${name}\` is now \`${moved.newName}\` in \`${pathFrom(cwd, moved.to)}\``;
  // Two types may have lost the same name, so the rename must be in a file that names the original.
  const owner = /[\p{ID_Continue}$]+/u.exec(String(data.original ?? ''))?.[0];
  const isHome = (file: string): boolean =>
    owner ? (diff.after.textOf(file)?.includes(owner) ?? false) || path.parse(file).name === owner : isModule(file);
  const homes = [...diff.files].filter(isHome);
  const successors = new Set(
    renames
      .get(name)
      ?.flatMap(({ to, places }) => (places.some((place) => homes.some((home) => place.startsWith(home))) ? to : [])),
  );
  if (successors.size !== 1 || others.length > 0 || removals.has(name)) return undefined;
  return `\`${data.original === undefined ? '' : `${data.original}.`}${name}\` is now \`${[...successors].join()}\``;
}

/** The cause of a finding. Those of one mistake have the same, wherever they are. */
export function headlineOf(finding: Finding, diff: Diff | undefined, cwd: string): string {
  const fate = diff && fateOf(finding, diff, cwd);
  if (fate) return fate;
  const fromHere = (quoted: string, written: string): string =>
    isRelativeSpecifier(written) ? `\`${pathFrom(cwd, absolutePath(finding.fileName, '..', written))}\`` : quoted;
  return finding.message.message.replace(/`([^`]*)`/g, fromHere);
}
