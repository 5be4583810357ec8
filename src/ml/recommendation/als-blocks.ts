// The executors' half of ALS. A block has all the ratings of some users, or of some items.
import { PercikError } from '../../common/errors.ts';
import { numberColumn } from '../../engine/columns/column.ts';
import type { Batch, NumberColumn } from '../../engine/columns/column.ts';
import { gatherInts } from '../../engine/columns/take.ts';
import { defineStep } from '../../engine/execution/step.ts';
import { bucketRows } from '../../engine/operators/group-rows.ts';
import { finiteNumbers } from '../instances.ts';
import { solvePositiveDefinite } from '../optimize/cholesky.ts';
import { invalidParameter } from '../stage.ts';
import { distinctIds, placeOf } from './factors.ts';

export interface BlockIds {
  /** Those whose factors the block solves for, and those whose factors it needs. */
  readonly own: Int32Array;
  readonly others: Int32Array;
}

interface Block extends BlockIds {
  readonly offsets: Int32Array;
  /** By rating: a place among `others`. */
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
      const stray = values.find((id) => id !== (id | 0));
      if (stray === undefined) return numberColumn('integer', Int32Array.from(values));
      throw new PercikError(
        'INVALID_FEATURE',
        `ALS needs ids that are 32-bit whole numbers, but the column "${names[i]}" holds ${stray}. Number them with StringIndexer.`,
      );
    });
    return { length, columns: [...ids, numberColumn('float', Float32Array.from(ratings))] };
  },
);

/** `side` is 0 for a block of users, and 1 for one of items. */
export const toBlock = defineStep('group ratings', ({ columns }: Batch, side: number): Block => {
  const values = (columns as NumberColumn[]).map((column) => column.values);
  const [ownIds, otherIds] = [values[side], values[1 - side]] as Int32Array[];
  const [own, others] = [ownIds, otherIds].map(distinctIds);
  const { rows, offsets } = bucketRows(
    ownIds.map((id) => placeOf(own, id)),
    own.length,
  );
  const partners = gatherInts(otherIds, rows).map((id) => placeOf(others, id));
  return {
    own,
    others,
    offsets,
    partners,
    ratings: Float32Array.from(rows, (row) => values[2][row]),
  };
});

export const idsOfBlock = defineStep('list ids', ({ own, others }: Block, _: null): BlockIds => ({
  own,
  others,
}));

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

/** Least squares for each of the block's own ids, with the factors of its `others` held still. */
export const solveBlock = defineStep(
  'least squares',
  (
    [block, factors]: readonly [Block, Float32Array],
    { rank, regParam, alpha, gram }: Solving,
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
        const [from, rating] = [partners[at] * rank, ratings[at]];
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
