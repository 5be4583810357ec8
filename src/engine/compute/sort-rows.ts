import type { ColumnData } from '../columns/column.ts';
import { rowRange, take } from '../columns/take.ts';
import { orderWords, withNullWord } from './order-words.ts';
import { unfilled, zeros } from '../columns/scratch.ts';

export interface Direction {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export const ASCENDING: Direction = { descending: false, nullsFirst: true };

const SHORT_RUN = 48;

/**
 * The rows in sorted order; ties keep their order. Each word of each key sorts only the runs that
 * are still tied, so later keys often cost nothing.
 */
export function sortRows(
  keys: readonly ColumnData[],
  directions: readonly Direction[],
  length: number,
): Int32Array {
  const sorter = new RunSorter(length);
  for (let key = 0; key < keys.length && sorter.hasTies; key++) {
    const { descending, nullsFirst } = directions[key];
    const places = sorter.fewTiedRows();
    const column = places ? take(keys[key], places) : keys[key];
    withNullWord(orderWords(column), column).forEach((word, index) => {
      const isNullWord = index === 0 && column.validity !== null;
      sorter.breakTies(
        places ? scatter(word, places, length) : word,
        isNullWord ? !nullsFirst : descending,
      );
    });
  }
  return sorter.order;
}

function scatter(values: Int32Array, places: Int32Array, length: number): Int32Array {
  const spread = zeros(Int32Array, length);
  for (let i = 0; i < places.length; i++) spread[places[i]] = values[i];
  return spread;
}

class RunSorter {
  readonly order: Int32Array;
  /** The word being sorted by, beside `order`, as unsigned numbers. */
  readonly #keys: Uint32Array;
  readonly #spareOrder: Int32Array;
  readonly #spareKeys: Uint32Array;
  readonly #counts = new Int32Array(1 << 11);
  /** Start and end of each tied run. */
  #runs: number[];

  constructor(length: number) {
    this.order = rowRange(0, length);
    this.#keys = unfilled(Uint32Array, length);
    this.#spareOrder = unfilled(Int32Array, length);
    this.#spareKeys = unfilled(Uint32Array, length);
    this.#runs = length > 1 ? [0, length] : [];
  }

  get hasTies(): boolean {
    return this.#runs.length > 0;
  }

  /** The rows that are still tied, if they are few enough to be worth ranking on their own. */
  fewTiedRows(): Int32Array | undefined {
    const runs = this.#runs;
    let count = 0;
    for (let run = 0; run < runs.length; run += 2) count += runs[run + 1] - runs[run];
    if (count * 2 > this.order.length) return undefined;
    const rows = unfilled(Int32Array, count);
    for (let run = 0, at = 0; run < runs.length; run += 2) {
      for (let i = runs[run]; i < runs[run + 1]; i++) rows[at++] = this.order[i];
    }
    return rows;
  }

  breakTies(word: Int32Array, reversed: boolean): void {
    const { order } = this;
    const keys = this.#keys;
    const flip = reversed ? 0x7fffffff : 0x80000000;
    const tied: number[] = [];
    for (let run = 0; run < this.#runs.length; run += 2) {
      const from = this.#runs[run];
      const to = this.#runs[run + 1];
      let sorted = true;
      for (let i = from; i < to; i++) {
        keys[i] = word[order[i]] ^ flip;
        if (i > from && keys[i] < keys[i - 1]) sorted = false;
      }
      if (!sorted && to - from <= SHORT_RUN) this.#insertionSort(from, to);
      else if (!sorted) this.#radixSort(from, to);
      for (let start = from, i = from + 1; i <= to; i++) {
        if (i < to && keys[i] === keys[start]) continue;
        if (i - start > 1) tied.push(start, i);
        start = i;
      }
    }
    this.#runs = tied;
  }

  #insertionSort(from: number, to: number): void {
    const { order } = this;
    const keys = this.#keys;
    for (let i = from + 1; i < to; i++) {
      const key = keys[i];
      const row = order[i];
      let at = i;
      for (; at > from && keys[at - 1] > key; at--) {
        keys[at] = keys[at - 1];
        order[at] = order[at - 1];
      }
      keys[at] = key;
      order[at] = row;
    }
  }

  #radixSort(from: number, to: number): void {
    let [keys, order] = [this.#keys, this.order];
    let [nextKeys, nextOrder] = [this.#spareKeys, this.#spareOrder];
    const counts = this.#counts;
    const bits = to - from > 2048 ? 11 : 8;
    const mask = (1 << bits) - 1;
    let varying = 0;
    for (let i = from; i < to; i++) varying |= keys[i] ^ keys[from];

    for (let shift = 0; shift < 32; shift += bits) {
      if (((varying >>> shift) & mask) === 0) continue;
      counts.fill(0, 0, mask + 1);
      for (let i = from; i < to; i++) counts[(keys[i] >>> shift) & mask]++;
      for (let digit = 0, start = from; digit <= mask; digit++) {
        start += counts[digit];
        counts[digit] = start - counts[digit];
      }
      for (let i = from; i < to; i++) {
        const at = counts[(keys[i] >>> shift) & mask]++;
        nextKeys[at] = keys[i];
        nextOrder[at] = order[i];
      }
      [keys, nextKeys, order, nextOrder] = [nextKeys, keys, nextOrder, order];
    }
    if (order === this.order) return;
    this.order.set(order.subarray(from, to), from);
    this.#keys.set(keys.subarray(from, to), from);
  }
}
