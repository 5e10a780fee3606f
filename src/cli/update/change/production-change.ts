import ts from '#typescript';
import { isCodeFile } from '../../../program/file-paths';
import { append } from '../../../syntax/file-index';
import { EditedUses } from './edited-uses';
import { findFileMoves } from './file-moves';
import { Likeness } from './likeness';
import { Outline, placeOf, type Entry } from './outline';
import { onlyPartners, similarity } from './tokens';

export interface Versions {
  readonly before: string | undefined;
  readonly after: string | undefined;
}

export interface Rename {
  readonly to: string;
  /** Where the new name is declared. */
  readonly places: readonly string[];
}

export interface Removal {
  /** The place of the module, class or type that lost it. */
  readonly owner: string;
  /** What may have taken its place, though the diff does not show it. */
  readonly rivals: readonly string[];
}

export interface ExportMove {
  /** The old module, under its new name if that moved too. */
  readonly from: string;
  readonly name: string;
  readonly to: string;
  readonly newName: string;
}

/** What one module, class or type lost and gained, and that has no partner yet. */
interface Difference {
  readonly before: Outline | undefined;
  readonly after: Outline | undefined;
  readonly lost: Set<Entry>;
  readonly gained: Set<Entry>;
  readonly side: 'own' | 'static' | 'local';
  /** For a module's exports, its present path. */
  readonly module?: string;
}

function parse(fileName: string, text: string): ts.SourceFile {
  if (isCodeFile(fileName)) return ts.createSourceFile(fileName, text, ts.ScriptTarget.Latest, true);
  return Object.assign(ts.createSourceFile(fileName, '', ts.ScriptTarget.Latest), { text });
}

/** What a diff did to the names that tests depend on, read from the syntax of the changed files alone. */
export class ProductionChange {
  /** From each old path to the new one, for tests too. */
  readonly fileMoves = new Map<string, string>();
  readonly deletedFiles = new Set<string>();
  readonly addedFiles: readonly string[];
  readonly exportMoves: ExportMove[] = [];
  /** Both by the old name. */
  readonly renames = new Map<string, Rename[]>();
  readonly removals = new Map<string, Removal[]>();
  /** The name of each function that now gives a promise, by its place. */
  readonly nowAsync = new Map<string, string>();
  readonly uses = new EditedUses();
  private readonly likeness = new Likeness(this.uses);
  private readonly differences: Difference[] = [];

  constructor(files: ReadonlyMap<string, Versions>, isProduction: (fileName: string) => boolean) {
    const treesOf = (version: keyof Versions): Map<string, ts.SourceFile> =>
      new Map(
        [...files].flatMap(([name, { [version]: text }]) => (text === undefined ? [] : [[name, parse(name, text)]])),
      );
    const [olds, news] = [treesOf('before'), treesOf('after')];
    const deleted = [...olds.values()].filter(({ fileName }) => !news.has(fileName));
    const added = [...news.values()].filter(({ fileName }) => !olds.has(fileName));
    for (const side of [true, false]) {
      const isOnSide = ({ fileName }: ts.SourceFile): boolean => isProduction(fileName) === side;
      for (const move of findFileMoves(deleted.filter(isOnSide), added.filter(isOnSide))) this.fileMoves.set(...move);
    }
    for (const { fileName } of deleted) if (!this.fileMoves.has(fileName)) this.deletedFiles.add(fileName);

    const arrivals = new Set(this.fileMoves.values());
    this.addedFiles = added.map(({ fileName }) => fileName).filter((name) => !arrivals.has(name));

    const formerly = new Map([...olds].map(([name, file]) => [this.fileMoves.get(name) ?? name, file]));
    for (const name of new Set([...formerly.keys(), ...news.keys()])) {
      if (!isProduction(name) || !isCodeFile(name)) continue;
      const [before, after] = [formerly.get(name), news.get(name)];
      if (before && after) this.uses.add(before, after);
      this.compare(before && Outline.of(before), after && Outline.of(after), name);
    }
    while (this.pairSome());
    this.noteEmptiedFiles();
    for (const difference of this.differences) this.noteRemovals(difference);
  }

  private compare(before: Outline | undefined, after: Outline | undefined, module?: string): void {
    for (const side of ['own', 'static', 'local'] as const) {
      const [lost, gained] = [new Set(before?.lackedBy(after, side)), new Set(after?.lackedBy(before, side))];
      for (const [key, old] of before?.entries ?? []) {
        const present = key.startsWith(side) ? after?.entries.get(key) : undefined;
        // An export that a module now only passes on has moved, though the module still has it.
        if (present?.isReexport && !old.isReexport) lost.add(old);
        else if (present) this.compareEntries(old, present);
      }
      if (lost.size + gained.size === 0) continue;
      this.differences.push({ before, after, lost, gained, side, module: side === 'own' ? module : undefined });
      const [onlyLost, onlyGained] = [lost, gained].map((entries) =>
        entries.size === 1 ? [...entries][0] : undefined,
      );
      if (onlyLost && onlyGained) this.likeness.noteDifference(onlyLost, onlyGained);
    }
  }

  private compareEntries(old: Entry, present: Entry): void {
    if (old.function && !old.isAsync && present.isAsync)
      for (const node of present.nodes) this.nowAsync.set(placeOf(present.function ?? node), present.name);
    const [olds, news] = [old.inner(), present.inner()];
    const namesIn = ({ entries }: Outline): string[] => [...entries.keys()];
    const pairs =
      olds.length === news.length
        ? olds.map((each, index) => [each, news[index]])
        : onlyPartners(olds, news, (one, other) => similarity(namesIn(one), namesIn(other)) >= 0.5);
    for (const [before, after] of pairs) this.compare(before, after);
  }

  /** Pairs by the strongest evidence that still finds something, since each pair is evidence for others. */
  private pairSome(): boolean {
    const { byName, byCallers, bySameBody, byNearlySameBody, byOtherDeclarations, bySameText } = this.likeness;
    const byBoth = (old: Entry, present: Entry): boolean => byCallers(old, present) && bySameBody(old, present);
    return (
      this.pairAcross(byName) ||
      [byBoth, byCallers, bySameBody, byNearlySameBody, byOtherDeclarations].some((test) => this.pairWithin(test)) ||
      [byBoth, byCallers, bySameBody].some((test) => this.pairAcross(test)) ||
      this.pairWithin((old, present, where) => bySameText(old, present) && isInSamePlace(old, present, where))
    );
  }

  private pairWithin(test: (old: Entry, present: Entry, where: Difference) => boolean): boolean {
    const found = this.differences.flatMap((where) =>
      onlyPartners(where.lost, where.gained, (old, present) => test(old, present, where)).map((pair) => ({
        where,
        pair,
      })),
    );
    for (const { where, pair } of found) this.pair(...pair, where, where);
    return found.length > 0;
  }

  private pairAcross(test: (old: Entry, present: Entry) => boolean): boolean {
    const all = (side: 'lost' | 'gained'): { where: Difference; entry: Entry }[] =>
      this.differences.flatMap((where) =>
        [...(where.module ? where[side] : [])].filter((entry) => !entry.isReexport).map((entry) => ({ where, entry })),
      );
    const found = onlyPartners(all('lost'), all('gained'), (a, b) => a.where !== b.where && test(a.entry, b.entry));
    for (const [old, present] of found) this.pair(old.entry, present.entry, old.where, present.where);
    return found.length > 0;
  }

  private pair(old: Entry, present: Entry, source: Difference, target: Difference): void {
    source.lost.delete(old);
    target.gained.delete(present);
    if (source.module && target.module && source !== target)
      this.exportMoves.push({ from: source.module, name: old.name, to: target.module, newName: present.name });
    if (old.name !== present.name) {
      this.likeness.prove(old, present);
      append(this.renames, old.name, { to: present.name, places: present.places });
    }
    this.compareEntries(old, present);
  }

  /** A deleted file whose exports all went to a new file, which has no others, is that file. */
  private noteEmptiedFiles(): void {
    for (const fileName of this.deletedFiles) {
      const [to, other] = new Set(this.exportMoves.filter(({ from }) => from === fileName).map((move) => move.to));
      const target = this.differences.find(({ module }) => module === to);
      const isShared = this.exportMoves.some((move) => move.to === to && move.from !== fileName);
      if (!to || other || isShared || target?.before) continue;
      this.fileMoves.set(fileName, to);
      this.deletedFiles.delete(fileName);
      const source = this.differences.findIndex(({ module }) => module === fileName);
      const { lost = new Set<Entry>() } = this.differences[source] ?? {};
      if (target) this.differences[source] = { ...target, lost };
    }
  }

  private noteRemovals({ after, lost, gained, side }: Difference): void {
    if (!after || side === 'local') return;
    for (const old of lost) {
      // A barrel loses what has moved from behind it.
      if (this.exportMoves.some(({ name }) => name === old.name) && old.isReexport) continue;
      const twins = [...gained].filter(
        (each) =>
          !each.function === !old.function && each.signature() === old.signature() && /\w/.test(old.signature()),
      );
      const elsewhere = this.differences.filter((other) => other.before && other.after !== after && !other.module);
      const isMoved =
        old.function && elsewhere.some((other) => [...other.gained].some(({ name }) => name === old.name));
      const rivals = [
        ...this.likeness.replacementsOf(old),
        ...twins.map(({ name }) => name),
        ...(isMoved ? [old.name] : []),
      ];
      append(this.removals, old.name, { owner: placeOf(after.node), rivals: [...new Set(rivals)] });
    }
  }
}

/** Whether two entries come after the same one of those that stayed. */
function isInSamePlace(old: Entry, present: Entry, { before, after }: Difference): boolean {
  const anchorOf = (entry: Entry, own: Outline | undefined, other: Outline | undefined): string | undefined => {
    const all = [...(own?.entries ?? [])];
    const index = all.findIndex(([, each]) => each === entry);
    return all.slice(0, index).findLast(([key]) => other?.entries.has(key))?.[0];
  };
  return anchorOf(old, before, after) === anchorOf(present, after, before);
}
