import { functions as F } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';

export const THRESHOLD_STEPS = 100;

/** For each of two classes, the rows whose probability of the second is over 0, 0.01, … 1. */
export type RowsAbove = readonly [readonly number[], readonly number[]];

export async function rowsAbove(predictions: DataFrame, options: JobOptions): Promise<RowsAbove> {
  const step = F.ceil(F.col('probability').getItem(1).times(THRESHOLD_STEPS));
  const cells = await predictions.groupBy('label', step.alias('step')).count().collect(options);
  const [first, second] = [0, 1].map((label) =>
    Array.from({ length: THRESHOLD_STEPS + 1 }, (_, threshold) =>
      cells.reduce(
        (sum, cell) =>
          sum +
          (Number(cell.label) === label && Number(cell.step) > threshold ? Number(cell.count) : 0),
        0,
      ),
    ),
  );
  return [first, second];
}
