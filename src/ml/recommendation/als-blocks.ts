// The executors' half of ALS. A block has all the ratings of some users, or of some items.
import { PercikError } from '../../common/errors.ts';
import { numberColumn } from '../../engine/columns/column.ts';
import type { Batch, NumberColumn } from '../../engine/columns/column.ts';
import { gatherInts, take } from '../../engine/columns/take.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { Products } from '../../engine/compute/kernels/products.ts';
import { bucketRows, groupRows } from '../../engine/compute/group-rows.ts';
import { finiteNumbers } from '../instances.ts';
import { solvePositiveDefinite } from '../optimize/cholesky.ts';
import { nonnegativeSolver } from '../optimize/nonnegative.ts';
import { invalidParameter } from '../params.ts';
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
  readonly nonnegative: boolean;
  /** For implicit ratings: the sum of the outer products of all the other side's factors. */
  readonly gram?: Float64Array;
}

/** The lower triangle of the sum of the factors' outer products. */
export function gramOf(factors: Float32Array, rank: number): Float64Array {
  const products = new Products(rank);
  for (let from = 0; from < factors.length; from += rank)
    products.cells.set(factors.subarray(from, from + rank), products.next(1));
  const gram = products.into(new Float64Array(rank * rank));
  products.release();
  return gram;
}

/** Adds one id's ratings to its normal equations. Returns how many count toward its penalty. */
function addRatings(
  { offsets, partners, ratings }: Block,
  row: number,
  { factors, rank, alpha, gram }: Solving & { factors: Float32Array },
  products: Products,
  target: Float64Array,
): number {
  const { cells } = products;
  let counted = 0;
  for (let at = offsets[row]; at < offsets[row + 1]; at++) {
    const from = partners[at] * rank;
    const rating = ratings[at];
    const confidence = gram ? alpha * Math.abs(rating) : 1;
    const counts = !gram || rating > 0;
    const pull = !gram ? rating : counts ? 1 + confidence : 0;
    const to = products.next(confidence);
    for (let j = 0; j < rank; j++) target[j] += pull * (cells[to + j] = factors[from + j]);
    if (counts) counted++;
  }
  return counted;
}

/** Least squares for each of the block's own ids, with the other side's factors held still. */
export const solveBlock = defineStep(
  'least squares',
  (block: Block, solving: Solving & { factors: Float32Array }): Float32Array => {
    const [{ own }, { rank, regParam, gram }] = [block, solving];
    const [matrix, target, solved] = [
      new Float64Array(rank * rank),
      new Float64Array(rank),
      new Float32Array(own.length * rank),
    ];
    const solve = solving.nonnegative ? nonnegativeSolver(rank) : solvePositiveDefinite;
    const products = new Products(rank);
    try {
      for (let row = 0; row < own.length; row++) {
        products.reset(gram);
        const counted = addRatings(block, row, solving, products, target.fill(0));
        products.into(matrix);
        for (let j = 0; j < rank; j++) matrix[j * rank + j] += regParam * counted;
        if (target.some(Boolean) && !solve(matrix, target))
          throw invalidParameter(
            `ALS has too few ratings of the id ${own[row]} to fix ${rank} factors. Raise regParam, or lower rank.`,
          );
        solved.set(target, row * rank);
      }
    } finally {
      products.release();
    }
    return solved;
  },
  { fresh: true },
);
