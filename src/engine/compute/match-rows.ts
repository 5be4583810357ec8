import { PercikError } from '../../common/errors.ts';
import type { ColumnData } from '../columns/column.ts';
import { concat } from '../columns/concat.ts';
import { grown } from '../columns/dictionary.ts';
import { intersectValidity, isValid } from '../columns/validity.ts';
import { bucketRows, groupRows } from './group-rows.ts';
import { unfilled } from '../columns/scratch.ts';

export interface Side {
  readonly keys: readonly ColumnData[];
  readonly length: number;
}

/** Row `left[i]` goes with row `right[i]`; -1 stands for no row. */
export interface Pairs {
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export interface Matching {
  /** For each key, whether null equals null. */
  readonly nullSafe: readonly boolean[];
  /** Gives the positions of the candidate pairs that meet the rest of the condition. */
  readonly test?: (candidates: Pairs) => Int32Array;
  /** Whether one match for each left row is enough. */
  readonly firstOnly: boolean;
  readonly keepsLeft: boolean;
  readonly keepsRight: boolean;
}

const CANDIDATES_AT_ONCE = 2 ** 18;
const MOST_PAIRS = 2 ** 26;

class PairList {
  left: Int32Array;
  right: Int32Array;
  length = 0;

  constructor(expected: number) {
    [this.left, this.right] = [
      unfilled(Int32Array, expected + 16),
      unfilled(Int32Array, expected + 16),
    ];
  }

  add(left: number, right: number): void {
    if (this.length === this.left.length) this.#grow();
    this.left[this.length] = left;
    this.right[this.length++] = right;
  }

  pairs(): Pairs {
    return { left: this.left.subarray(0, this.length), right: this.right.subarray(0, this.length) };
  }

  #grow(): void {
    if (this.length >= MOST_PAIRS) {
      throw new PercikError(
        'LIMIT_EXCEEDED',
        `A join makes more than ${MOST_PAIRS.toLocaleString('en')} rows in one partition. ` +
          `Check its condition, or drop repeated keys from one side first.`,
      );
    }
    this.left = grown(this.left, unfilled(Int32Array, 2 * this.length));
    this.right = grown(this.right, unfilled(Int32Array, 2 * this.length));
  }
}

/** The pairs of rows with equal keys, in the order of the left rows. */
export function matchRows(
  left: Side,
  right: Side,
  { nullSafe, test, firstOnly, keepsLeft, keepsRight }: Matching,
): Pairs {
  // Grouping both sides together gives equal keys one number, whatever their type.
  const { ids, count } = groupRows(
    right.keys.map((key, i) => concat([key, left.keys[i]])),
    right.length + left.length,
  );
  const { rows, offsets } = bucketRows(ids.subarray(0, right.length), count);
  const comparable = intersectValidity(left.keys.filter((_, i) => !nullSafe[i]));
  const result = new PairList(left.length);
  let last = -1;
  const accept = (leftRow: number, rightRow: number): void => {
    if (firstOnly && leftRow === last) return;
    while (keepsLeft && ++last < leftRow) result.add(last, -1);
    result.add((last = leftRow), rightRow);
  };

  const candidates = new PairList(0);
  const testCandidates = (): void => {
    for (const i of test?.(candidates.pairs()) ?? [])
      accept(candidates.left[i], candidates.right[i]);
    candidates.length = 0;
  };
  for (let row = 0; row < left.length; row++) {
    if (!isValid(comparable, row)) continue;
    const id = ids[right.length + row];
    const end = firstOnly && !test ? Math.min(offsets[id] + 1, offsets[id + 1]) : offsets[id + 1];
    for (let at = offsets[id]; at < end; at++) {
      if (test) candidates.add(row, rows[at]);
      else if (keepsLeft) accept(row, rows[at]);
      else result.add(row, rows[at]);
    }
    if (candidates.length >= CANDIDATES_AT_ONCE) testCandidates();
  }
  testCandidates();
  while (keepsLeft && ++last < left.length) result.add(last, -1);

  if (keepsRight) {
    const isMatched = new Uint8Array(right.length);
    for (const row of result.pairs().right) if (row >= 0) isMatched[row] = 1;
    isMatched.forEach((matched, row) => matched || result.add(-1, row));
  }
  return result.pairs();
}
