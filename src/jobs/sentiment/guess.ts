export interface Guess<Value> {
  readonly value: Value;
  /** Why it may well be wrong, as a sentence. Absent if it is sure. */
  readonly doubt?: string;
}

/** The share of the items that pass a test, or 0 if there are none. */
export function shareOf<Item>(items: readonly Item[], passes: (item: Item) => boolean): number {
  return items.filter(passes).length / Math.max(1, items.length);
}
