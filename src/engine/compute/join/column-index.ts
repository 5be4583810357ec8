import { numberColumn } from '../../columns/column.ts';
import type { BytesColumn, ColumnData, LongColumn } from '../../columns/column.ts';
import { DictionaryBuilder, entryCount } from '../../columns/dictionary.ts';
import { asDoubles, halvesOf } from '../../columns/longs.ts';
import { readerOf, valuesOf } from '../../columns/read.ts';
import { unfilled } from '../../columns/scratch.ts';
import { gatherInts } from '../../columns/take.ts';
import { wholeNumbersOf, wideValuesOf } from '../../columns/wholes.ts';
import { compareValues } from '../../types/values/compare.ts';
import { orderWords } from '../order-words.ts';
import { indexInts, PairIndex } from './int-index.ts';

/** Numbers the different values of a column, from 0 up. */
export interface ColumnIndex {
  readonly count: number;
  readonly bytes: number;
  /** The number of each row's value, or -1, in a new array. What a null row gets is unspecified. */
  find(column: ColumnData): Int32Array;
}

/** For a column with no nulls. The columns that are then looked up must have its type. */
export function indexColumn(column: ColumnData): ColumnIndex {
  if (column.layout === 'bytes') return indexText(column);
  const numbers = exactNumbers(column);
  if (numbers) return numbers instanceof Int32Array ? indexSmall(numbers) : indexDoubles(numbers);
  return column.layout === 'long' ? indexWideLongs(column) : indexBySorting(column);
}

function exactNumbers(column: ColumnData): Int32Array | Float64Array | undefined {
  if (column.layout !== 'number') return wholeNumbersOf(column);
  return column.values instanceof Int32Array ? column.values : asDoubles(column.values);
}

/** A long or decimal that no double holds becomes NaN, which an index of such a column never holds. */
function soughtNumbers(column: ColumnData): Int32Array | Float64Array {
  const exact = exactNumbers(column);
  if (exact) return exact;
  const nearest = Float64Array.from(valuesOf(column), Number);
  return nearest.map((number) => (Number.isSafeInteger(number) ? number : NaN));
}

function indexSmall(values: Int32Array): ColumnIndex {
  const index = indexInts(values);
  return {
    count: index.count,
    bytes: index.bytes,
    find(column) {
      const sought = soughtNumbers(column);
      if (sought instanceof Int32Array) return index.find(sought);
      const truncated = new Int32Array(sought);
      const found = index.find(truncated);
      for (let row = 0; row < found.length; row++)
        if (truncated[row] !== sought[row]) found[row] = -1;
      return found;
    },
  };
}

function doubleWords(values: Int32Array | Float64Array): Int32Array[] {
  return orderWords(numberColumn('double', asDoubles(values)));
}

function indexDoubles(values: Float64Array): ColumnIndex {
  return indexPairs(doubleWords(values), (column) => doubleWords(soughtNumbers(column)));
}

function longWords(column: ColumnData): Int32Array[] {
  const halves = halvesOf(wideValuesOf(column as LongColumn));
  return [0, 1].map((half) => {
    const word = unfilled(Int32Array, column.length);
    for (let row = 0; row < word.length; row++) word[row] = halves[2 * row + half];
    return word;
  });
}

function indexWideLongs(column: LongColumn): ColumnIndex {
  return indexPairs(longWords(column), longWords);
}

function indexPairs(
  [firsts, seconds]: readonly Int32Array[],
  wordsOf: (column: ColumnData) => Int32Array[],
): ColumnIndex {
  const index = new PairIndex(firsts, seconds);
  return {
    count: index.count,
    bytes: index.bytes,
    find(column) {
      const words = wordsOf(column);
      return index.find(words[0], words[1]);
    },
  };
}

/** What the hash table of a dictionary takes for each entry, beside its text. */
const BYTES_PER_ENTRY = 24;

function indexText({ codes, dictionary }: BytesColumn): ColumnIndex {
  const entries = new DictionaryBuilder();
  const { bytes, offsets } = dictionary;
  const isAdded = new Uint8Array(entryCount(dictionary));
  let count = 0;
  for (const code of codes) {
    if (isAdded[code]) continue;
    isAdded[code] = 1;
    count = Math.max(count, entries.intern(bytes, offsets[code], offsets[code + 1]) + 1);
  }
  return {
    count,
    bytes: bytes.length + count * BYTES_PER_ENTRY,
    find(column) {
      const { codes, dictionary } = column as BytesColumn;
      const { bytes, offsets } = dictionary;
      const byEntry = entryCount(dictionary) < codes.length;
      const found = unfilled(Int32Array, byEntry ? entryCount(dictionary) : codes.length);
      for (let i = 0; i < found.length; i++) {
        const code = byEntry ? i : codes[i];
        found[i] = entries.find(bytes, offsets[code], offsets[code + 1]);
      }
      return byEntry ? gatherInts(found, codes) : found;
    },
  };
}

/** A guess at what a value takes as a JavaScript object. */
const BYTES_PER_VALUE = 64;

/** For the rare keys: arrays, structs, vectors and decimals of many digits. */
function indexBySorting(column: ColumnData): ColumnIndex {
  const sorted = valuesOf(column)
    .sort(compareValues)
    .filter((value, i, all) => i === 0 || compareValues(all[i - 1], value) !== 0);
  return {
    count: sorted.length,
    bytes: sorted.length * BYTES_PER_VALUE,
    find(sought) {
      const read = readerOf(sought);
      return Int32Array.from({ length: sought.length }, (_, row) => {
        const value = read(row);
        for (let low = 0, high = sorted.length; low < high;) {
          const middle = (low + high) >>> 1;
          const order = compareValues(sorted[middle], value);
          if (order === 0) return middle;
          if (order < 0) low = middle + 1;
          else high = middle;
        }
        return -1;
      });
    },
  };
}
