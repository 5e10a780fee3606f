import path from 'node:path';
import ts from '#typescript';
import { absolutePath, CODE_EXTENSIONS, isRelativeSpecifier } from '../../../program/file-paths';
import { replace, type TextEdit } from '../../../report/edits';
import { mend, type Bench, type Mend, type ToDo } from '../bench';
import { quoteLike } from '../layout';
import { fileNamed, specifiersIn, spell } from '../specifiers';

/** Only a loader such as proxyquire takes paths in other places than `specifiersIn` knows. */
const LOADERS = /proxyquire|esmock|testdouble/;

interface Written {
  readonly node: ts.StringLiteralLike;
  /** The file that the path starts from. */
  readonly from: string;
}

function pathsIn(bench: Bench, file: ts.SourceFile): Written[] {
  const found = new Map<ts.Node, Written>(specifiersIn(file).map((node) => [node, { node, from: file.fileName }]));
  if (!LOADERS.test(file.text)) return [...found.values()];
  for (const { specifier: node, writtenFrom = file, call, runner } of bench.modelOf(file).moduleMocks) {
    const [loaded] = runner === 'library' ? call.arguments : [];
    if (loaded && ts.isStringLiteralLike(loaded)) found.set(loaded, { node: loaded, from: file.fileName });
    if (ts.isStringLiteralLike(node)) found.set(node, { node, from: writtenFrom.fileName });
  }
  return [...found.values()];
}

function newPathOf(bench: Bench, { node: { text }, from }: Written): string | undefined {
  const { fileMoves } = bench.change;
  if (fileNamed(bench.resolver, text, from)) return undefined;
  const { drafts } = bench.job;
  const formerHome = [...fileMoves].find(([, to]) => to === from)?.[0] ?? from;
  // A tool that moves a file mends its imports, and leaves the paths of its mocks.
  const former = [...new Set([formerHome, from])]
    .map((home) => fileNamed(bench.formerResolver(), text, home))
    .find(Boolean);
  if (!former) return undefined;
  const target = fileMoves.get(former) ?? [...drafts.formerNames].find(([, old]) => old === former)?.[0] ?? former;
  return bench.resolver.disk.fileExists(target) ? spell(bench, target, from, text) : undefined;
}

/** A runner finds a manual mock by its place, so it has to move with its module. */
function* moveManualMock(bench: Bench, from: string, to: string): Generator<Mend | ToDo> {
  const stemFor = (module: string): string => absolutePath(module, '../__mocks__', path.parse(module).name);
  const file = CODE_EXTENSIONS.map((each) => bench.project.program.getSourceFile(stemFor(from) + each)).find(Boolean);
  if (!file || stemFor(from) === stemFor(to) || !bench.mayEdit(file)) return;
  const movesTo = stemFor(to) + path.extname(file.fileName);
  if (!CODE_EXTENSIONS.every((each) => bench.job.drafts.isFree(stemFor(to) + each))) {
    yield { at: file, reason: 'Its module has moved to where there is already a manual mock. Merge the two.' };
    return;
  }
  const edits = specifiersIn(file).flatMap((node): TextEdit[] => {
    const target = isRelativeSpecifier(node.text) && fileNamed(bench.resolver, node.text, file.fileName);
    return target ? [replace(node, quoteLike(node, spell(bench, target, movesTo, node.text)))] : [];
  });
  yield { ...mend(file, 'moved with its module', edits), movesTo };
}

/** Points each path that named a moved file at its new place. */
export function* followMovedFiles(bench: Bench): Generator<Mend | ToDo> {
  const { fileMoves } = bench.change;
  let isSettled = true;
  for (const file of fileMoves.size > 0 ? bench.files : []) {
    for (const written of pathsIn(bench, file)) {
      const { node } = written;
      const specifier = newPathOf(bench, written);
      if (specifier === undefined || specifier === node.text) continue;
      isSettled = false;
      yield mend(node, `\`${node.text}\` is now \`${specifier}\``, [replace(node, quoteLike(node, specifier))]);
    }
  }
  if (isSettled) for (const [from, to] of fileMoves) yield* moveManualMock(bench, from, to);
}
