import { Traits, type Entity } from './things';

/**
 * Something that one part of the replay knows of some things. The thing itself holds it: in a table, even a weak one, it
 * would outlast its test, along with all that it leads to.
 */
export class Trait<Value> {
  of({ traits }: Entity): Value | undefined {
    let entry = traits;
    while (entry && entry.trait !== this) entry = entry.earlier;
    return entry?.value as Value | undefined;
  }

  give(entity: Entity, value: Value): void {
    entity.traits = new Traits(this, value, entity.traits);
  }
}
