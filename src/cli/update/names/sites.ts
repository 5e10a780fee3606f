import ts from '#typescript';
import type { Member } from '../../../trace/values';
import type { Fate } from './fates';

/** A word in test code that names a member or an export. */
export interface Site {
  readonly word: ts.Node;
  readonly fates: Fate[];
  readonly originals: Set<ts.Symbol | undefined>;
  /** What it is the name of, if it supplies one. */
  member?: Member;
  /** It is a key of a value that an assertion compares with. */
  isExpected?: boolean;
  /** It is known whose member it is. */
  isPlaced?: boolean;
}

/** The sites that must go on spelling one name alike: a double's key, and each place that reaches for it. */
export class Group {
  readonly fates: Fate[];
  readonly isKept: boolean;
  readonly newNames: string[];

  constructor(readonly sites: readonly Site[]) {
    this.fates = sites.flatMap((site) => site.fates);
    this.isKept = this.fates.some(({ is }) => is === 'kept');
    this.newNames = [...new Set(this.fates.flatMap((fate) => (fate.is === 'renamed' ? fate.to : [])))];
  }

  get isRemoved(): boolean {
    return !this.isKept && this.newNames.length === 0 && this.fates.some(({ is }) => is === 'removed');
  }

  /** Where a reason for leaving it is best given. */
  get head(): ts.Node {
    return ((this.sites.find(({ member }) => member) ?? this.sites[0]) as Site).word;
  }
}

export class Sites {
  private readonly byWord = new Map<ts.Node, Site>();
  private readonly companies = new Map<Site, Set<Site>>();

  at(word: ts.Node): Site {
    let site = this.byWord.get(word);
    if (!site) {
      this.byWord.set(word, (site = { word, fates: [], originals: new Set() }));
      this.companies.set(site, new Set([site]));
    }
    return site;
  }

  join(word: ts.Node, other: ts.Node): void {
    const [one, two] = [this.at(word), this.at(other)].map((site) => this.companies.get(site) as Set<Site>);
    if (word !== other) this.at(word).isPlaced = true;
    if (!one || !two || one === two) return;
    const [small, large] = one.size < two.size ? [one, two] : [two, one];
    for (const site of small) this.companies.set(site, large.add(site));
  }

  isKept(word: ts.Node): boolean {
    return this.byWord.get(word)?.fates.some(({ is }) => is === 'kept') ?? false;
  }

  groups(): Group[] {
    return [...new Set(this.companies.values())].map((sites) => new Group([...sites]));
  }

  /** Those that may name a member of anything. */
  unplaced(): Site[] {
    const isRead = ({ word, isExpected }: Site): boolean =>
      isExpected ??
      !(ts.isObjectLiteralElement(word.parent) || ts.isClassElement(word.parent) || ts.isTypeElement(word.parent));
    return [...this.byWord.values()].filter((site) => !site.isPlaced && !site.member?.internal && isRead(site));
  }
}
