import ts from '#typescript';
import type { EditedUses } from './edited-uses';
import type { Entry } from './outline';
import { similarity } from './tokens';

/** A shorter body, such as `{ return true; }`, is one that unrelated members share. */
const FEWEST_TELLING_TOKENS = 5;
const ALIKE = 0.5;
const NEARLY_THE_SAME = 0.85;

type Test = (old: Entry, present: Entry) => boolean;

/** What a diff shows about one declaration having become another. The look of the two names plays no part. */
export class Likeness {
  /** Each holds an old name and a new one. */
  private readonly proven = new Set<string>();
  private readonly refuted = new Set<string>();
  private readonly newNames = new Map<string, string>();

  constructor(private readonly uses: EditedUses) {}

  prove(old: Entry, present: Entry): void {
    this.proven.add(pairOf(old.name, present.name));
    this.newNames.set(old.name, present.name);
  }

  /** An interface cannot have had a rename that its implementation contradicts. */
  noteDifference(old: Entry, present: Entry): void {
    if (this.differInBody(old, present)) this.refuted.add(pairOf(old.name, present.name));
  }

  /** Its callers now use the new name, in the same places. */
  readonly byCallers: Test = (old, present) =>
    this.isPossible(old, present) &&
    this.replacementsOf(old).includes(present.name) &&
    (old.signature() === present.signature() ||
      gotNamedType(old, present) ||
      this.shareOf(old.tokens(), present.tokens()) >= ALIKE);

  readonly bySameBody: Test = (old, present) =>
    this.isUncontested(old, present) && isTelling(old) && this.shareOf(old.tokens(), present.tokens()) === 1;

  readonly byNearlySameBody: Test = (old, present) =>
    this.isUncontested(old, present) &&
    old.body().length >= 4 * FEWEST_TELLING_TOKENS &&
    this.shareOf(old.tokens(), present.tokens()) >= NEARLY_THE_SAME;

  /** As an interface follows its class, or a barrel its source. */
  readonly byOtherDeclarations: Test = (old, present) => this.proven.has(pairOf(old.name, present.name));

  /** Only the name differs, and no use of either came or went. It counts for declarations in the same place. */
  readonly bySameText: Test = (old, present) =>
    this.isUncontested(old, present) &&
    !this.uses.lost.has(old.name) &&
    !this.uses.gained.has(present.name) &&
    this.shareOf(old.tokens(), present.tokens()) === 1;

  /** For two declarations of one name in different files. */
  readonly byName: Test = (old, present) =>
    old.name === present.name &&
    !this.differInBody(old, present) &&
    ((old.name !== 'default' && old.signature() === present.signature()) ||
      this.shareOf(old.tokens(), present.tokens()) >= ALIKE);

  replacementsOf({ name }: Entry): readonly string[] {
    return this.uses.replacements.get(name) ?? [];
  }

  private isPossible(old: Entry, present: Entry): boolean {
    const isSameKind = !old.function === !present.function;
    return isSameKind && !this.differInBody(old, present) && !this.refuted.has(pairOf(old.name, present.name));
  }

  private isUncontested(old: Entry, present: Entry): boolean {
    return this.isPossible(old, present) && this.replacementsOf(old).every((name) => name === present.name);
  }

  private differInBody(old: Entry, present: Entry): boolean {
    return isTelling(old) && isTelling(present) && this.shareOf(old.body(), present.body()) < ALIKE;
  }

  private shareOf(old: readonly string[], present: readonly string[]): number {
    const renamed = old.map((text) => this.newNames.get(text) ?? text);
    return Math.max(similarity(old, present), similarity(renamed, present));
  }
}

const pairOf = (old: string, present: string): string => `${old}\0${present}`;
const isTelling = (entry: Entry): boolean => entry.body().length >= FEWEST_TELLING_TOKENS;

/** A field whose type was written out in place may now name it. */
function gotNamedType(old: Entry, present: Entry): boolean {
  const [before, after] = [old, present].map(({ nodes: [node] }) => (node as Partial<ts.PropertySignature>).type);
  return !old.function && before?.kind === ts.SyntaxKind.TypeLiteral && after?.kind === ts.SyntaxKind.TypeReference;
}
