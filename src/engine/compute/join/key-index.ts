import type { Batch, ColumnData } from '../../columns/column.ts';
import { zeros } from '../../columns/scratch.ts';
import { rowsWhere, take } from '../../columns/take.ts';
import { isValid } from '../../columns/validity.ts';
import { indexColumn } from './column-index.ts';
import type { ColumnIndex } from './column-index.ts';
import { indexInts, PairIndex } from './int-index.ts';

/** Numbers pairs: a row's key so far, and its value in the next column. Either may be -1. */
interface Combiner {
  readonly count: number;
  readonly bytes: number;
  find(soFar: Int32Array, next: Int32Array): Int32Array;
}

function withoutNulls(column: ColumnData): ColumnData {
  const { validity, length } = column;
  if (validity === null) return column;
  return take(
    column,
    rowsWhere(length, (row) => isValid(validity, row)),
  );
}

/** A null matches nothing, or else is one more value. */
function indexWithNulls(column: ColumnData, isNullSafe: boolean): ColumnIndex {
  const present = withoutNulls(column);
  const index = indexColumn(present);
  const holdsNull = isNullSafe && present.length < column.length;
  const nullKey = holdsNull ? index.count : -1;
  return {
    count: index.count + Number(holdsNull),
    bytes: index.bytes,
    find(sought) {
      const found = index.find(sought);
      const { validity } = sought;
      if (validity === null) return found;
      for (let row = 0; row < found.length; row++)
        if (!isValid(validity, row)) found[row] = nullKey;
      return found;
    },
  };
}

/** Writes one number for each pair over its first. */
function flatten(soFar: Int32Array, next: Int32Array, nextCount: number): Int32Array {
  for (let row = 0; row < soFar.length; row++)
    soFar[row] = (soFar[row] | next[row]) < 0 ? -1 : Math.imul(soFar[row], nextCount) + next[row];
  return soFar;
}

function combinerOf(soFar: Int32Array, next: Int32Array, counts: readonly number[]): Combiner {
  const whole = rowsWhere(soFar.length, (row) => (soFar[row] | next[row]) >= 0);
  const firsts = whole.map((row) => soFar[row]);
  const seconds = whole.map((row) => next[row]);
  if (counts[0] * counts[1] >= 2 ** 31) return new PairIndex(firsts, seconds);
  const index = indexInts(flatten(firsts, seconds, counts[1]));
  return {
    count: index.count,
    bytes: index.bytes,
    find: (first, second) => index.find(flatten(first, second, counts[1])),
  };
}

/** Numbers the different keys of some rows, from 0 up. With no key columns, every row has key 0. */
export class KeyIndex {
  readonly count: number;
  /** The key of each row that it was built from, or -1 where that can match nothing. */
  readonly ownKeys: Int32Array;
  readonly #columns: readonly ColumnIndex[];
  /** One for each column but the first. */
  readonly #combiners: Combiner[] = [];

  /** `nullSafe` says, for each column, whether null equals null. */
  constructor({ columns, length }: Batch, nullSafe: readonly boolean[]) {
    this.#columns = columns.map((column, i) => indexWithNulls(column, nullSafe[i]));
    const [first, ...others] = this.#columns;
    let keys = first ? first.find(columns[0]) : zeros(Int32Array, length);
    let count = first ? first.count : Math.min(length, 1);
    for (const [i, index] of others.entries()) {
      const next = index.find(columns[i + 1]);
      const combiner = combinerOf(keys, next, [count, index.count]);
      this.#combiners.push(combiner);
      keys = combiner.find(keys, next);
      count = combiner.count;
    }
    this.count = count;
    this.ownKeys = keys;
  }

  get bytes(): number {
    const parts = [...this.#columns, ...this.#combiners];
    return parts.reduce((sum, { bytes }) => sum + bytes, this.ownKeys.byteLength);
  }

  /** The key of each row, or -1 if it is not among those held. */
  find({ columns, length }: Batch): Int32Array {
    if (columns.length === 0) return zeros(Int32Array, length).fill(this.count - 1);
    return this.#combiners.reduce(
      (keys, combiner, i) => combiner.find(keys, this.#columns[i + 1].find(columns[i + 1])),
      this.#columns[0].find(columns[0]),
    );
  }
}
