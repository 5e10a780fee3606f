import { Traits, type HeapObject } from './values';

/**
 * Something that one model knows of some objects. The object itself holds it: in a table, even a weak one, it would
 * outlast its test, along with all that it leads to.
 */
export class Trait<Fact> {
  constructor(
    /** What follows from it for each member of a foreign object. */
    readonly ofMember?: (fact: Fact, name: string) => Fact,
  ) {}

  of({ traits }: HeapObject): Fact | undefined {
    let entry = traits;
    while (entry && entry.trait !== this) entry = entry.earlier;
    return entry?.value as Fact | undefined;
  }

  give(object: HeapObject, fact: Fact): void {
    object.traits = new Traits(this, fact, object.traits);
  }
}

export function inheritTraits(owner: HeapObject, member: HeapObject, name: string): void {
  for (let entry = owner.traits; entry; entry = entry.earlier) {
    const trait = entry.trait as Trait<unknown>;
    if (trait.ofMember && trait.of(member) === undefined) trait.give(member, trait.ofMember(entry.value, name));
  }
}
