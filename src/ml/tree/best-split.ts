import { sumOf } from '../optimize/vector-math.ts';
import { binCount } from './binned-rows.ts';
import type { Binning } from './binned-rows.ts';
import type { ForestParams } from './params.ts';

export interface Choice {
  readonly feature: number;
  readonly gain: number;
  readonly leftBins: readonly number[];
  /** The rows of each class on either side. */
  readonly left: number[];
  readonly right: number[];
}

/** The order of the operations is Spark's, since rounding decides between equal gains. */
export function impurityOf(counts: readonly number[], measure: ForestParams['impurity']): number {
  const total = sumOf(counts);
  let impurity = measure === 'gini' && total > 0 ? 1 : 0;
  for (const count of counts) {
    const share = count / total;
    if (count > 0) impurity -= share * (measure === 'gini' ? share : Math.log(share) / Math.LN2);
  }
  return impurity;
}

/** With more than two classes, every subset of this many categories is tried. */
function triesAllSubsets(binning: Binning, classes: number, maxBins: number): boolean {
  return (
    !binning.thresholds &&
    classes > 2 &&
    binning.categories <= Math.floor(Math.log((maxBins >> 1) + 1) / Math.LN2 + 1)
  );
}

/** Categories are tried in order of their count of class 1, or of their impurity; empty ones last. */
function categoryOrder(byBin: readonly number[][], measure: ForestParams['impurity']): number[] {
  const keys = byBin.map((counts) => {
    if (sumOf(counts) === 0) return Number.MAX_VALUE;
    return counts.length > 2 ? impurityOf(counts, measure) : counts[1];
  });
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

export interface Candidates {
  readonly features: ArrayLike<number>;
  readonly binnings: readonly Binning[];
  /** By feature, bin and class, with room for `bins` bins each. */
  readonly counts: Float64Array;
  readonly bins: number;
  readonly classes: number;
}

/** The first split with the highest gain, if any gains at all. */
export function bestSplit(
  { features, binnings, counts, bins, classes }: Candidates,
  totals: readonly number[],
  { impurity: measure, minInstancesPerNode, minInfoGain, maxBins }: ForestParams,
): Choice | undefined {
  const [rows, impurity] = [sumOf(totals), impurityOf(totals, measure)];
  let best: Choice | undefined;
  for (let slot = 0; slot < features.length; slot++) {
    const feature = features[slot];
    const binning = binnings[feature];
    const byBin = Array.from({ length: binCount(binning) }, (_, bin) =>
      Array.from(counts.subarray((slot * bins + bin) * classes, (slot * bins + bin + 1) * classes)),
    );
    const add = (sum: number[], bin: number): number[] =>
      sum.map((count, k) => count + byBin[bin][k]);
    const consider = (left: number[], leftBins: () => number[]): void => {
      const leftRows = sumOf(left);
      if (Math.min(leftRows, rows - leftRows) < minInstancesPerNode) return;
      const right = totals.map((total, k) => total - left[k]);
      const gain =
        impurity -
        (leftRows / rows) * impurityOf(left, measure) -
        ((rows - leftRows) / rows) * impurityOf(right, measure);
      if (gain >= minInfoGain && gain > (best?.gain ?? 0))
        best = { feature, gain, left, right, leftBins: leftBins() };
    };
    const none = totals.map(() => 0);
    if (triesAllSubsets(binning, classes, maxBins)) {
      for (let subset = 1; subset < 2 ** (byBin.length - 1); subset++) {
        const chosen = [...byBin.keys()].filter((bin) => subset & (1 << bin));
        consider(chosen.reduce(add, none), () => chosen);
      }
    } else {
      const order = binning.thresholds ? [...byBin.keys()] : categoryOrder(byBin, measure);
      for (let size = 1, left = none; size < order.length; size++) {
        consider((left = add(left, order[size - 1])), () => order.slice(0, size));
      }
    }
  }
  return best;
}
