import { argmax, sumOf } from '../optimize/vector-math.ts';

export type Impurity = 'gini' | 'entropy' | 'variance';

/** The rows of each class; or for `variance`, the rows, the sum of their labels and that of the squares. */
export type Tally = readonly number[];

export const VARIANCE_TALLY = 3;

export function rowsIn(tally: Tally, measure: Impurity): number {
  return measure === 'variance' ? tally[0] : sumOf(tally);
}

export function predictionOf(tally: Tally, measure: Impurity): number {
  return measure === 'variance' ? tally[0] && tally[1] / tally[0] : argmax(tally);
}

/** The order of the operations is Spark's, since rounding decides between equal gains. */
export function impurityOf(tally: Tally, measure: Impurity): number {
  const total = rowsIn(tally, measure);
  if (measure === 'variance') return total && (tally[2] - (tally[1] * tally[1]) / total) / total;
  let impurity = measure === 'gini' && total > 0 ? 1 : 0;
  for (let k = 0; k < tally.length; k++) {
    const count = tally[k];
    const share = count / total;
    if (count > 0) impurity -= share * (measure === 'gini' ? share : Math.log(share) / Math.LN2);
  }
  return impurity;
}
