// The executors' half of ALS. A block has all the ratings of some users, or of some items.
import { PercikError } from '../../common/errors.ts';
import { numberColumn } from '../../engine/columns/column.ts';
import type { Batch, NumberColumn } from '../../engine/columns/column.ts';
import { gatherInts, take } from '../../engine/columns/take.ts';
import { defineStep } from '../../engine/execution/step.ts';
import { bucketRows, groupRows } from '../../engine/operators/group-rows.ts';
import { finiteNumbers } from '../instances.ts';
import { solvePositiveDefinite } from '../optimize/cholesky.ts';
import { invalidParameter } from '../stage.ts';
import { finderOf } from './factors.ts';

interface Block {
  /** The ids whose factors it solves for. */
  readonly own: Int32Array;
  readonly offsets: Int32Array;
  /** By rating: a place among all the ids of the other side. */
  readonly partners: Int32Array;
  readonly ratings: Float32Array;
}

/** Takes the user, the item and the rating, all as doubles. */
export const checkRatings = defineStep(
  'check ratings',
  ({ columns, length }: Batch, names: readonly string[]): Batch => {
    const [users, items, ratings] = columns.map((column, i) =>
      finiteNumbers('ALS', names[i], column),
    );
    const ids = [users, items].map((values, i) => {
      const whole = new Int32Array(values);
      let row = 0;
      while (row < length && whole[row] === values[row]) row++;
      if (row === length) return numberColumn('integer', whole);
      throw new PercikError(
        'INVALID_FEATURE',
        `ALS needs ids that are 32-bit whole numbers, but the column "${names[i]}" holds ${values[row]}. Number them with StringIndexer.`,
      );
    });
    return { length, columns: [...ids, numberColumn('float', new Float32Array(ratings))] };
  },
);

function idsIn({ columns }: Batch, side: number): Int32Array {
  return (columns[side] as NumberColumn).values as Int32Array;
}

/** `side` is 0 for a block of users, and 1 for one of items. The ids come in the block's own order. */
export const idsOfBlock = defineStep('list ids', (batch: Batch, side: number) =>
  gatherInts(idsIn(batch, side), groupRows([batch.columns[side]], batch.length).firstRows),
);

export const toBlock = defineStep(
  'group ratings',
  (batch: Batch, { side, others }: { side: number; others: Int32Array }): Block => {
    const { ids, count, firstRows } = groupRows([batch.columns[side]], batch.length);
    const { rows, offsets } = bucketRows(ids, count);
    const [partners, find] = [gatherInts(idsIn(batch, 1 - side), rows), finderOf(others)];
    for (let at = 0; at < partners.length; at++) partners[at] = find(partners[at]);
    const ratings = (take(batch.columns[2], rows) as NumberColumn).values as Float32Array;
    return { own: gatherInts(idsIn(batch, side), firstRows), offsets, partners, ratings };
  },
);

export interface Solving {
  readonly rank: number;
  readonly regParam: number;
  readonly alpha: number;
  /** For implicit ratings: the sum of the outer products of all the other side's factors. */
  readonly gram?: Float64Array;
}

/** Adds `weight` times a factor's outer product to the lower triangle of a matrix. */
export function addOuterProduct(
  matrix: Float64Array,
  factors: Float32Array,
  from: number,
  rank: number,
  weight: number,
): void {
  for (let i = 0; i < rank; i++) {
    const own = weight * factors[from + i];
    for (let j = 0; j <= i; j++) matrix[i * rank + j] += own * factors[from + j];
  }
}

/** Least squares for each of the block's own ids, with the other side's factors held still. */
export const solveBlock = defineStep(
  'least squares',
  (
    block: Block,
    { factors, rank, regParam, alpha, gram }: Solving & { factors: Float32Array },
  ): Float32Array => {
    const { own, offsets, partners, ratings } = block;
    const [matrix, target, solved] = [
      new Float64Array(rank * rank),
      new Float64Array(rank),
      new Float32Array(own.length * rank),
    ];
    for (let row = 0; row < own.length; row++) {
      if (gram) matrix.set(gram);
      else matrix.fill(0);
      target.fill(0);
      let counted = 0;
      for (let at = offsets[row]; at < offsets[row + 1]; at++) {
        const from = partners[at] * rank;
        const rating = ratings[at];
        const confidence = gram ? alpha * Math.abs(rating) : 1;
        addOuterProduct(matrix, factors, from, rank, confidence);
        if (gram && rating <= 0) continue;
        const pull = gram ? 1 + confidence : rating;
        for (let j = 0; j < rank; j++) target[j] += pull * factors[from + j];
        counted++;
      }
      for (let j = 0; j < rank; j++) matrix[j * rank + j] += regParam * counted;
      if (target.some(Boolean) && !solvePositiveDefinite(matrix, target))
        throw invalidParameter(
          `ALS has too few ratings of the id ${own[row]} to fix ${rank} factors. Raise regParam, or lower rank.`,
        );
      solved.set(target, row * rank);
    }
    return solved;
  },
  { fresh: true },
);
