import type { JobOptions } from './job-options.ts';

/** A larger table fills every core by itself, and each fit on it needs memory of its own. */
const MOST_ROWS_SIDE_BY_SIDE = 50_000;
const MOST_SIDE_BY_SIDE = 4;

/**
 * Does the work for each item, a few at once if the table that they read has few `rows`.
 * The results are in the items' order. Once all has come to rest, it throws the error of the first item that failed.
 */
export async function sideBySide<Item, Result>(
  items: readonly Item[],
  rows: number,
  work: (item: Item, options: JobOptions) => Promise<Result>,
  { signal, onProgress }: JobOptions = {},
): Promise<Result[]> {
  const fractions = items.map(() => 0);
  const results: Result[] = [];
  const errors = new Map<number, unknown>();
  const waiting = items.entries();

  function optionsFor(i: number): JobOptions {
    return {
      signal,
      onProgress: ({ fraction, message }) => {
        fractions[i] = Math.max(fractions[i], fraction);
        onProgress?.({ fraction: fractions.reduce((a, b) => a + b) / items.length, message });
      },
    };
  }

  async function takeTurns(): Promise<void> {
    for (const [i, item] of waiting) {
      if (errors.size > 0) return;
      try {
        results[i] = await work(item, optionsFor(i));
      } catch (error) {
        errors.set(i, error);
      }
    }
  }

  const atOnce = rows <= MOST_ROWS_SIDE_BY_SIDE ? MOST_SIDE_BY_SIDE : 1;
  await Promise.all(Array.from({ length: atOnce }, takeTurns));
  if (errors.size > 0) throw errors.get(Math.min(...errors.keys()));
  return results;
}
