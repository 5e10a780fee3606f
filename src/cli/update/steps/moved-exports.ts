import ts from '#typescript';
import type { Model } from '../../../link/model';
import { linksOf, WHOLE_MODULE } from '../../../program/imports/import-bindings';
import { keptBindings } from '../../../program/imports/module-graph';
import { identifyImport } from '../../../program/module-identity';
import { symbolOfFile } from '../../../program/module-symbol';
import { manualMockOf } from '../../../program/named-modules';
import { isSuiteName } from '../../../program/test-paths';
import type { ModuleMock } from '../../../recognise/facts';
import { replace, type TextEdit } from '../../../report/edits';
import { listOf } from '../../../report/wording';
import { contains, isJavaScript, walk } from '../../../syntax/expressions';
import { mayHold, occurrences } from '../../../syntax/file-index';
import { isFunctionNode } from '../../../syntax/functions';
import { valueExportNames } from '../../../judge/modules/exported-names';
import type { Member } from '../../../trace/values';
import { mend, type Bench, type Mend, type ToDo } from '../bench';
import type { ExportMove } from '../change/production-change';
import { addAfter, addEntries, indentOf, inLines, lineBreakOf, quoteLike, type Entry } from '../layout';
import { filesLoadedBy } from '../loaded-files';
import { liftOut, linesOfEntry } from '../removing';
import { fileOnceNamed, specifiersIn, spell } from '../specifiers';
import { exportsName, followImport } from './moved-imports';

/** By module, the names that the production code under test takes from it. A namespace takes all that its file spells. */
function namesTaken(model: Model): Map<string, Set<string>> {
  const { project } = model;
  const taken = new Map<string, Set<string>>();
  for (const file of model.shared(filesLoadedBy)) {
    if (project.sideOf(file) !== 'production') continue;
    const stars = linksOf(file).stars.map((request) => ({ request, imported: undefined }));
    for (const { request, imported } of [...keptBindings(project, file), ...stars]) {
      const { key, symbol } = identifyImport(project, request.specifier);
      const all = symbol && (imported ?? WHOLE_MODULE) === WHOLE_MODULE ? valueExportNames(project, symbol) : [];
      const names = all.filter((name) => !imported || occurrences(file, name).length > 0);
      taken.set(key, new Set([...(taken.get(key) ?? []), ...names, imported ?? WHOLE_MODULE]));
    }
  }
  for (const names of taken.values()) names.delete(WHOLE_MODULE);
  return taken;
}

/** Where one test file should now stub, or take, the exports that moved. */
class Destinations {
  constructor(
    private readonly bench: Bench,
    private readonly model: Model,
  ) {}

  movesFrom(specifier: string): ExportMove[] {
    const { change, project } = this.bench;
    const source = this.fileOf(specifier);
    const file = source === undefined ? undefined : project.program.getSourceFile(source);
    const isBarrelOf = ({ from }: ExportMove): boolean =>
      file !== undefined &&
      file.statements
        .filter(ts.isExportDeclaration)
        .some(
          ({ moduleSpecifier: path }) =>
            path && ts.isStringLiteral(path) && fileOnceNamed(this.bench, path.text, file.fileName) === from,
        );
    return change.exportMoves.filter((move) => move.to !== source && (move.from === source || isBarrelOf(move)));
  }

  readonly of = (specifier: string, name: string): string | undefined => {
    const { model } = this;
    const move = this.movesFrom(specifier).find((each) => each.name === name);
    const source = this.fileOf(specifier);
    if (!move || source === undefined) return undefined;
    const module = model.project.moduleSymbol(specifier, model.file);
    const takers = [...model.shared(namesTaken)].filter(([, names]) => names.has(move.newName)).map(([key]) => key);
    const homes = takers.filter((key) => this.givesIt(key, move));
    if (!exportsName(model, module, name) && !exportsName(model, module, move.newName))
      // A barrel that the test mocks has to be mocked for the export too.
      return homes.find((key) => key !== move.to && this.mockOf(key)) ?? move.to;
    // The old module still passes it on. That matters only to a stub which the code now goes past.
    const isStubbed = this.mockOf(source) ?? this.mockOf(move.to) ?? this.isSpiedOn(name);
    return isStubbed && homes.includes(move.to) && !homes.includes(source) ? move.to : undefined;
  };

  mockOf(fileName: string): ModuleMock | undefined {
    return this.model.moduleMocks.find(({ path, unmocks }) => !unmocks && this.fileOf(path) === fileName);
  }

  fileOf(specifier: string): string | undefined {
    return fileOnceNamed(this.bench, specifier, this.model.file.fileName);
  }

  private isSpiedOn(name: string): boolean {
    return this.model.facts.memberUses.some((use) => use.how === 'stub' && use.name === name);
  }

  private givesIt(fileName: string, { to, newName }: ExportMove): boolean {
    const { checker, project } = this.model;
    const file = project.program.getSourceFile(fileName);
    const module = file && symbolOfFile(project.program, file);
    const found = module && checker.tryGetMemberInModuleExports(newName, module);
    const symbol = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
    return fileName === to || (symbol?.declarations?.some((node) => node.getSourceFile().fileName === to) ?? false);
  }
}

/** Whether some code names a variable of the factory that it is in, and so cannot be taken out of that. */
function leansOn({ tracer }: Model, code: ts.Node, factory: ts.Node): boolean {
  let leans = false;
  walk(code, (node) => {
    const declarations = ts.isIdentifier(node) ? tracer.symbolOf(node)?.declarations : undefined;
    leans ||= declarations?.some((each) => contains(factory, each) && !contains(code, each)) ?? false;
  });
  return leans;
}

const entryOf = (node: ts.Node): Entry => ({ ...linesOfEntry(node), code: node.getText() });

/** A factory with some stubs. The module's other exports were real for this test, and stay so where it uses them. */
function factoryFor({ runner, call }: ModuleMock, path: string, stubs: readonly ts.Node[], keepsRest: boolean): string {
  const file = call.getSourceFile();
  const typed = isJavaScript(file) ? '' : '<object>';
  const owner = ts.isPropertyAccessExpression(call.expression) ? call.expression.expression.getText() : 'jest';
  const isVitest = runner === 'vitest';
  const rest = isVitest ? `...(await importOriginal${typed}())` : `...${owner}.requireActual${typed}(${path})`;
  const entries = [...(keepsRest ? [{ code: rest }] : []), ...stubs.map(entryOf)];
  const head = keepsRest && isVitest ? 'async (importOriginal)' : '()';
  const [first] = stubs;
  if (!first || !stubs.some(linesOfEntry)) return `${head} => ({ ${entries.map(({ code }) => code).join(', ')} })`;
  const [lineBreak, outer] = [lineBreakOf(file), indentOf(call)];
  const inner = outer + indentOf(first).slice(indentOf(first.parent).length);
  return `${head} => ({${inLines(entries, lineBreak + inner, true)}${lineBreak}${outer}})`;
}

function moveStubs(
  bench: Bench,
  model: Model,
  where: Destinations,
  mock: ModuleMock,
  target: string,
): Mend | ToDo | undefined {
  const { call, specifier, path, exports } = mock;
  const moves = where.movesFrom(path).filter(({ name }) => where.of(path, name) === target);
  const isMoved = ({ name }: Member): boolean => moves.some((move) => move.name === name);
  const stubs = exports?.members.filter(isMoved) ?? [];
  const names = exports ? stubs.map(({ name }) => name) : moves.map(({ name }) => name);
  const used = [...(model.shared(namesTaken).get(target) ?? [])];
  const usesOthers = used.some((name) => !moves.some((move) => move.newName === name && names.includes(move.name)));
  const existing = where.mockOf(target);
  const written = spell(bench, target, model.file.fileName, path);
  const quoted = quoteLike(specifier, written);
  const deed = `${listOf(names, 'and')} moved to \`${written}\``;
  const left = (cause: string): ToDo => ({
    at: stubs[0]?.nameNode ?? specifier,
    reason: `${deed}. Stub it there: ${cause}.`,
  });
  const statement = ts.isExpressionStatement(call.parent) ? call.parent : undefined;
  const opening = `${model.file.text.slice(call.getStart(), specifier.getStart())}${quoted}${call.arguments[0] === specifier ? '' : ')'}`;
  const isPlain =
    statement && ts.isStringLiteralLike(specifier) && !call.typeArguments && !/\)\s*\./.test(call.expression.getText());
  const source = where.fileOf(path);

  if (!exports) {
    if (existing || (isSuiteName(model.file.fileName) && !moves.some(({ newName }) => used.includes(newName))))
      return undefined;
    if (source && manualMockOf(bench.resolver, source)) return left('the old module has a manual mock');
    if (usesOthers) return left('an automatic mock would also replace exports that ran for real');
    const options = call.arguments[1] ? `, ${call.arguments[1].getText()}` : '';
    return isPlain
      ? mend(call, deed, [addAfter(statement, [`${opening}${options})`])])
      : left('the mock is not a plain statement');
  }

  const nodes = stubs.map(({ node }) => node);
  const [first] = nodes;
  const factory = call.arguments[1];
  if (!first || !factory) return undefined;
  const keepsRest = usesOthers || !exports.complete || !isSuiteName(model.file.fileName);
  const staying = exports.members.filter((each) => !isMoved(each) && each.name !== '__esModule');
  const isGone = source !== undefined && bench.change.deletedFiles.has(source);
  if (!existing && isGone && staying.length === 0 && (!usesOthers || !exports.complete)) {
    const paths = specifiersIn(model.file).filter((node) => contains(call, node) && node.text === path);
    return mend(
      call,
      deed,
      paths.map((node) => replace(node, quoteLike(node, written))),
    );
  }
  const isLoose = (node: ts.Node): boolean =>
    node.parent === first.parent &&
    ts.isObjectLiteralExpression(node.parent) &&
    contains(factory, node) &&
    !leansOn(model, node, factory);
  if (!nodes.every(isLoose)) return left('the stub depends on the rest of its factory, or is written outside it');
  const removals = liftOut(nodes);
  if (typeof removals === 'string') return left(removals);

  let additions: TextEdit[];
  if (existing) {
    const [literal, other] = existing.exports?.values.filter((value) => value.kind === 'object') ?? [];
    if (!literal || other || !contains(existing.call, literal.node))
      return left('its mock there has no factory to add it to');
    if (
      existing.exports?.members.some(({ name }) =>
        moves.some((move) => [move.name, move.newName].includes(name) && names.includes(move.name)),
      )
    )
      return left('its mock there has such a stub already');
    additions = addEntries(literal.node, nodes.map(entryOf));
  } else {
    const canLoadReal = mock.runner === 'vitest' || (mock.runner === 'jest' && !mock.linksStrictly);
    if (!isPlain || !isFunctionNode(factory)) return left('the mock is not a plain statement with a factory');
    if (keepsRest && !canLoadReal) return left('a factory would hide exports that ran for real');
    const flags = exports.members.filter(({ name }) => name === '__esModule' && names.includes('default'));
    const entries = [...flags.map(({ node }) => node), ...nodes];
    additions = [addAfter(statement, [`${opening}, ${factoryFor(mock, quoted, entries, keepsRest)})`])];
  }
  return mend(call, deed, [...removals, ...additions]);
}

/** Takes each export that moved, and its stub, to the new module. */
export function* followMovedExports(bench: Bench): Generator<Mend | ToDo> {
  const { exportMoves } = bench.change;
  const sources = new Set<string | undefined>(exportMoves.map(({ from }) => from));
  for (const file of exportMoves.length > 0 ? bench.files : []) {
    const isConcerned =
      exportMoves.some(({ name }) => mayHold(file, name) && occurrences(file, name).length > 0) ||
      specifiersIn(file).some(({ text }) => sources.has(fileOnceNamed(bench, text, file.fileName)));
    if (!isConcerned) continue;
    const model = bench.modelOf(file);
    const where = new Destinations(bench, model);
    const mocks = model.moduleMocks.filter(({ unmocks }) => !unmocks);
    const outcomes = mocks.flatMap((mock) => {
      const targets = new Set(where.movesFrom(mock.path).flatMap(({ name }) => where.of(mock.path, name) ?? []));
      return [...targets].flatMap((target) => moveStubs(bench, model, where, mock, target) ?? []);
    });
    // One at a time, since two stubs may be bound for the same new mock.
    const made = outcomes.find((each) => 'edits' in each);
    yield* made ? [made] : outcomes;
    // An import of the real export would not suit a stub that could not follow.
    if (outcomes.length > 0) continue;
    for (const specifier of specifiersIn(file)) {
      const outcome = mocks.some(({ call }) => contains(call, specifier))
        ? undefined
        : followImport(bench, model, specifier, where.of);
      if (outcome) yield outcome;
    }
  }
}
