function scramble(id: number): number {
  let hash = (id + ~(id << 9)) | 0;
  hash = Math.imul(hash ^ (hash >>> 14), 17);
  return hash ^ (hash >>> 10);
}

/** A trie of five bits a level, which lists the slots of one entry before those of several. */
export function trieOrder(ids: readonly number[], shift = 0): number[] {
  const slots = Array.from({ length: 32 }, (_, slot) =>
    ids.filter((id) => ((scramble(id) >>> shift) & 31) === slot),
  );
  const shared = slots
    .filter(({ length }) => length > 1)
    .flatMap((slot) => trieOrder(slot, shift + 5));
  return [...slots.filter(({ length }) => length === 1).flat(), ...shared];
}

/**
 * The order in which Spark 4 visits the trees of a round: that of a Scala map. It decides which
 * node draws which features, so any other order grows another forest.
 */
export function sparkTreeOrder(ids: readonly number[]): number[] {
  return ids.length > 4 ? trieOrder(ids) : ids.toSorted((a, b) => (a % 16) - (b % 16) || a - b);
}
