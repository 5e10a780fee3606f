import { createHash } from 'node:crypto';

export const SEED_OPTION = { help: 'another seed draws another sample', default: 1 };

/** A random order in which an item's rank depends on the seed and its key alone, not on the other items. */
export function shuffled(items, seed, keyOf) {
  return items
    .map((item) => ({
      item,
      rank: createHash('sha256')
        .update(`${seed} ${keyOf(item)}`)
        .digest('hex'),
    }))
    .sort((a, b) => a.rank.localeCompare(b.rank))
    .map(({ item }) => item);
}
