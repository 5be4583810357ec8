import { sparseVectorColumn } from '../../engine/columns/column.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import { trimmed, unfilled, zeros } from '../../engine/columns/scratch.ts';
import { isValid } from '../../engine/columns/validity.ts';
import { flag } from '../params.ts';
import type { WordsColumn } from './word-lists.ts';

/** A model holds a double for each, whether any row uses it or not. */
export const MOST_TERMS = 2 ** 24;

export const binary = flag(false, 'Whether a term counts as 1 however often it occurs.');

export interface Counting {
  readonly size: number;
  readonly binary: boolean;
  /** A term that occurs less often in a row is left out: a count, or below 1 a share of the row's words. */
  readonly minTF?: number;
}

/** `positions` has one for each dictionary entry, or -1 to pass it over. A null row has no terms. */
export function countTerms(
  words: WordsColumn,
  positions: Int32Array,
  { size, binary, minTF = 1 }: Counting,
): VectorColumn {
  const { codes, validity } = words.elements;
  const [counts, offsets] = [zeros(Int32Array, size), new Int32Array(words.length + 1)];
  const [indices, values] = [
    unfilled(Int32Array, codes.length),
    unfilled(Float64Array, codes.length),
  ];
  let stored = 0;
  for (let row = 0; row < words.length; offsets[++row] = stored) {
    if (!isValid(words.validity, row)) continue;
    const [from, to] = [words.offsets[row], words.offsets[row + 1]];
    let end = stored;
    for (let at = from; at < to; at++) {
      const position = positions[codes[at]];
      if (position >= 0 && isValid(validity, at) && counts[position]++ === 0)
        indices[end++] = position;
    }
    indices.subarray(stored, end).sort();
    const least = minTF >= 1 ? minTF : minTF * (to - from);
    for (let at = stored; at < end; at++) {
      const position = (indices[stored] = indices[at]);
      if (counts[position] >= least) values[stored++] = binary ? 1 : counts[position];
      counts[position] = 0;
    }
  }
  return sparseVectorColumn(size, offsets, trimmed(indices, stored), trimmed(values, stored));
}
