import { basename } from 'node:path';
import ts from '#typescript';
import { whatItHolds } from '../../../judge/members/dead-stubs';
import type { Model } from '../../../link/model';
import { mocksComputedPath, moduleCallsIn } from '../../../program/imports/module-calls';
import { dependenciesOf } from '../../../program/imports/module-graph';
import { isSuiteName } from '../../../program/test-paths';
import type { ModuleMock } from '../../../recognise/facts';
import { removalOf } from '../../../report/removals';
import { contains } from '../../../syntax/expressions';
import { mend, type Bench, type Mend, type ToDo } from '../bench';
import { placeOf } from '../change/outline';
import { filesLoadedBy } from '../loaded-files';
import { fileNamed, fileOnceNamed, specifiersIn, spell } from '../specifiers';

function isEmptied({ change }: Bench, { exports }: ModuleMock, target: ts.SourceFile | undefined): boolean {
  if (!target || !exports || exports.members.some(({ name }) => name !== '__esModule')) return false;
  return (
    change.exportMoves.some(({ from }) => from === target.fileName) ||
    [...change.removals.values()].flat().some(({ owner }) => owner === placeOf(target))
  );
}

/** Without its mock, a module that anything still imports would run for real. */
function isNamedElsewhere(bench: Bench, model: Model, { call }: ModuleMock, target: string): boolean {
  const setupFiles = bench.resolver.runsFor(model.file.fileName).flatMap((run) => run.setupFiles);
  const setups = setupFiles.flatMap((name) => bench.project.program.getSourceFile(name) ?? []);
  const loaded = [model, ...setups.map((file) => bench.modelOf(file))].flatMap((each) => [
    ...each.shared(filesLoadedBy),
  ]);
  const pathsRunBy = (file: ts.SourceFile): ts.StringLiteralLike[] => [
    ...dependenciesOf(bench.project, file).map(({ request }) => request.specifier),
    ...moduleCallsIn(file).map(({ specifier }) => specifier),
  ];
  return loaded.some((file) =>
    pathsRunBy(file).some((node) => !contains(call, node) && fileOnceNamed(bench, node.text, file.fileName) === target),
  );
}

function removal(model: Model, { call, path, specifier }: ModuleMock, cause: string): Mend | ToDo {
  const statement =
    ts.isExpressionStatement(call.parent) && 'statements' in call.parent.parent ? call.parent : undefined;
  const isChained = ts.isPropertyAccessExpression(call.expression) && ts.isCallExpression(call.expression.expression);
  const edits =
    statement && !isChained
      ? (whatItHolds(model, statement, [statement]) ?? removalOf(statement))
      : 'it is part of a longer statement';
  return typeof edits === 'string'
    ? { at: specifier, reason: `\`${path}\` ${cause}. Its mock stays, since ${edits}.` }
    : mend(call, `removed the mock of \`${path}\`, which ${cause}`, edits);
}

/** Removes the mocks of deleted files, and the factories left empty whose module nothing loads. */
export function* dropUnloadedMocks(bench: Bench): Generator<Mend | ToDo> {
  const { change, project, resolver } = bench;
  const shrunk = new Set([
    ...change.exportMoves.map(({ from }) => `${from}:`),
    ...[...change.removals.values()].flat().map(({ owner }) => owner),
  ]);
  const isConcerned = (target: string | undefined): target is string =>
    target !== undefined && (change.deletedFiles.has(target) || shrunk.has(`${target}:`));
  for (const file of change.deletedFiles.size + shrunk.size > 0 ? bench.files : []) {
    const concerned = specifiersIn(file).filter(({ text }) => isConcerned(fileOnceNamed(bench, text, file.fileName)));
    if (concerned.length === 0) continue;
    const model = bench.modelOf(file);
    for (const mock of model.moduleMocks) {
      const target =
        mock.virtual || mock.runner === 'library' ? undefined : fileOnceNamed(bench, mock.path, file.fileName);
      if (!isConcerned(target)) continue;
      if (fileNamed(resolver, mock.path, file.fileName)) {
        // A helper's mock serves tests that load other things.
        const isOwn = isSuiteName(file.fileName) && !mocksComputedPath(file);
        if (
          isOwn &&
          isEmptied(bench, mock, project.program.getSourceFile(target)) &&
          !isNamedElsewhere(bench, model, mock, target)
        )
          yield removal(model, mock, 'has nothing left to stub');
        continue;
      }
      const moved = change.exportMoves.filter(({ from }) => from === target).map(({ name }) => name);
      const isAwaitingMove = mock.exports?.members.some(({ name }) => moved.includes(name)) ?? false;
      if (isAwaitingMove || isNamedElsewhere(bench, model, mock, target)) continue;
      const namesake = change.addedFiles.find(
        (name) => basename(name) === basename(target) && !change.exportMoves.some(({ to }) => to === name),
      );
      if (!namesake) yield removal(model, mock, 'is deleted');
      else {
        const rival = spell(bench, namesake, file.fileName, mock.path);
        yield {
          at: mock.specifier,
          reason: `\`${mock.path}\` is deleted, and the diff does not show whether it became \`${rival}\`.`,
        };
      }
    }
    for (const { text, parent } of concerned) {
      if (ts.isImportDeclaration(parent) && !fileNamed(resolver, text, file.fileName))
        yield {
          at: parent.moduleSpecifier,
          reason: `\`${text}\` is deleted, and the diff does not show where all of this went.`,
        };
    }
  }
}
