import type { BytesColumn, ColumnData, WholeColumn } from '../columns/column.ts';
import {
  compareEntries,
  entryCount,
  withDistinctDictionary,
  withSmallDictionary,
} from '../columns/dictionary.ts';
import { groupSpans, isListView } from '../columns/lists.ts';
import { halvesOf, narrowest } from '../columns/longs.ts';
import { valuesOf } from '../columns/read.ts';
import { gatherInts, rowRange, take } from '../columns/take.ts';
import { wholeNumbersOf, wideEntries, widen, wideValuesOf } from '../columns/wholes.ts';
import { compareValues } from '../types/values/compare.ts';
import { unfilled } from '../columns/scratch.ts';

const SIGN = 1 << 31;
const NAN_HIGH_HALF = 0x7ff80000;

/**
 * Recodes a column of any type as signed 32-bit words, most significant first, which compare as its
 * values do. Sorting and grouping then need to know only integers. The words of two columns cannot be
 * compared. What a null row holds is unspecified, and a word may be the column's own buffer.
 */
export function orderWords(column: ColumnData): Int32Array[] {
  switch (column.layout) {
    case 'number': {
      const { values } = column;
      if (values instanceof Int32Array) return [values];
      if (values instanceof Uint8Array) return [new Int32Array(values)];
      return doubleWords(values instanceof Float64Array ? values : new Float64Array(values));
    }
    case 'long':
    case 'decimal':
      return wholeWords(column);
    case 'bytes':
      return [entryRanks(column)];
    case 'struct':
      if (column.children.length === 0) return [valueRanks(column)];
      return column.children.flatMap((child) => withNullWord(orderWords(child), child));
    default: {
      if (!isListView(column)) return [valueRanks(column)];
      const { ids, firstRows } = groupSpans(column);
      return [gatherInts(valueRanks(take(column, firstRows)), ids)];
    }
  }
}

function valueRanks(column: ColumnData): Int32Array {
  const values = valuesOf(column);
  return ranks(values.length, (a, b) => compareValues(values[a], values[b]));
}

/** Like `orderWords`, where only equality matters. */
export function equalityWords(column: ColumnData): Int32Array[] {
  return column.layout === 'bytes' ? [withDistinctDictionary(column).codes] : orderWords(column);
}

/** Puts a word in front that is 0 for null rows and 1 for others, and makes all null rows equal. */
export function withNullWord(
  words: readonly Int32Array[],
  { validity, length }: ColumnData,
): Int32Array[] {
  if (validity === null) return [...words];
  const present = unfilled(Int32Array, length);
  for (let row = 0; row < length; row++) present[row] = (validity[row >> 3] >> (row & 7)) & 1;
  // Copying a real value keeps each word's range as narrow as it was.
  const model = present.indexOf(1);
  if (model < 0) return [present];
  const levelled = words.map((word) => {
    const [copy, filler] = [unfilled(Int32Array, length), word[model]];
    for (let row = 0; row < length; row++)
      copy[row] = filler ^ ((word[row] ^ filler) & -present[row]);
    return copy;
  });
  return [present, ...levelled];
}

function wholeWords(column: WholeColumn): Int32Array[] {
  const numbers = wholeNumbersOf(column);
  if (!numbers) return integerWords(wideValuesOf(column), 2 * wideEntries(column.type));
  const narrow = narrowest(numbers);
  return narrow instanceof Int32Array ? [narrow] : integerWords(widen(narrow, 1), 2);
}

function integerWords(values: BigInt64Array, count: number): Int32Array[] {
  const halves = halvesOf(values);
  return Array.from({ length: count }, (_, significance) => {
    const word = unfilled(Int32Array, halves.length / count);
    const unsigned = significance === 0 ? 0 : SIGN;
    for (let row = 0, at = count - 1 - significance; row < word.length; row++, at += count) {
      word[row] = halves[at] ^ unsigned;
    }
    return word;
  });
}

function doubleWords(values: Float64Array): Int32Array[] {
  const halves = halvesOf(values);
  const high = unfilled(Int32Array, values.length);
  const low = unfilled(Int32Array, values.length);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value > 0 || value < 0) {
      // A negative double's bits rise as its value falls.
      const flip = halves[2 * row + 1] >> 31;
      high[row] = halves[2 * row + 1] ^ (flip >>> 1);
      low[row] = halves[2 * row] ^ flip ^ SIGN;
    } else {
      // Both zeros are one value, and so are all NaNs.
      high[row] = value === 0 ? 0 : NAN_HIGH_HALF;
      low[row] = SIGN;
    }
  }
  return [high, low];
}

function entryRanks(column: BytesColumn): Int32Array {
  const { dictionary, codes } = withSmallDictionary(column);
  const compare = (a: number, b: number): number => compareEntries(dictionary, a, dictionary, b);
  return gatherInts(ranks(entryCount(dictionary), compare), codes);
}

function ranks(count: number, compare: (a: number, b: number) => number): Int32Array {
  const order = Array.from(rowRange(0, count)).sort(compare);
  const ranked = new Int32Array(count);
  for (let i = 1, rank = 0; i < count; i++) {
    if (compare(order[i - 1], order[i]) !== 0) rank++;
    ranked[order[i]] = rank;
  }
  return ranked;
}
