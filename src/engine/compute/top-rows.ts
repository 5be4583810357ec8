import type { ColumnData } from '../columns/column.ts';
import { unfilled } from '../columns/scratch.ts';
import { gatherInts, take } from '../columns/take.ts';
import { orderWords } from './order-words.ts';
import { sortRows } from './sort-rows.ts';
import type { Direction } from './sort-rows.ts';

/** With fewer rows for each one wanted, it is as quick to sort them all. */
const ROWS_PER_WANTED = 16;

/** The first `count` rows of `sortRows`. The leading word of the first key rules out most others unsorted. */
export function topRows(
  keys: readonly ColumnData[],
  directions: readonly Direction[],
  length: number,
  count: number,
): Int32Array {
  const [first] = keys;
  const canRuleOut = first !== undefined && first.layout !== 'bytes' && first.validity === null;
  if (!canRuleOut || count === 0 || length < ROWS_PER_WANTED * count)
    return sortRows(keys, directions, length).subarray(0, count);
  const rows = contenders(orderWords(first)[0], directions[0].descending ? -1 : 0, count);
  const theirKeys = keys.map((key) => take(key, rows));
  return gatherInts(rows, sortRows(theirKeys, directions, rows.length).subarray(0, count));
}

/** The rows with the `count` least words, and all that tie with them. `flip` is -1 to turn the order round. */
function contenders(word: Int32Array, flip: number, count: number): Int32Array {
  const least = unfilled(Int32Array, 2 * count);
  let held = 0;
  let bound = 0x7fffffff;
  for (let row = 0; row < word.length; row++) {
    if ((word[row] ^ flip) >= bound) continue;
    least[held++] = word[row] ^ flip;
    if (held < least.length) continue;
    bound = least.sort()[count - 1];
    held = count;
  }
  const rows = unfilled(Int32Array, word.length);
  let found = 0;
  for (let row = 0; row < word.length; row++) if ((word[row] ^ flip) <= bound) rows[found++] = row;
  return rows.subarray(0, found);
}
