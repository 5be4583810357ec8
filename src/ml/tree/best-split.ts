import { binCount } from './binned-rows.ts';
import type { Binning } from './binned-rows.ts';
import { impurityOf, predictionOf, rowsIn } from './impurity.ts';
import type { Impurity, Tally } from './impurity.ts';
import type { ForestParams } from './params.ts';

export interface Choice {
  readonly feature: number;
  readonly gain: number;
  readonly leftBins: readonly number[];
  readonly left: Tally;
  readonly right: Tally;
}

/** With more than two classes, every subset of a few categories is tried. */
function triesAllSubsets(
  binning: Binning,
  tallySize: number,
  { impurity, maxBins }: ForestParams,
): boolean {
  return (
    !binning.thresholds &&
    impurity !== 'variance' &&
    tallySize > 2 &&
    binning.categories <= Math.floor(Math.log((maxBins >> 1) + 1) / Math.LN2 + 1)
  );
}

/** Categories are tried in order of their mean, their count of class 1 or their impurity; empty ones last. */
function categoryOrder(byBin: readonly Tally[], measure: Impurity): number[] {
  const keys = byBin.map((tally) => {
    if (rowsIn(tally, measure) === 0) return Number.MAX_VALUE;
    if (measure === 'variance') return predictionOf(tally, measure);
    return tally.length > 2 ? impurityOf(tally, measure) : tally[1];
  });
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

export interface Candidates {
  readonly features: ArrayLike<number>;
  readonly binnings: readonly Binning[];
  /** By feature and bin, with room for `bins` bins each. */
  readonly tallies: Float64Array;
  readonly bins: number;
}

/** The first split with the highest gain, if any gains at all. */
export function bestSplit(
  { features, binnings, tallies, bins }: Candidates,
  parent: Tally,
  params: ForestParams,
): Choice | undefined {
  const { impurity: measure, minInstancesPerNode, minInfoGain } = params;
  const [rows, impurity, size] = [
    rowsIn(parent, measure),
    impurityOf(parent, measure),
    parent.length,
  ];
  const none = parent.map(() => 0);
  let best: Choice | undefined;
  for (let slot = 0; slot < features.length; slot++) {
    const feature = features[slot];
    const binning = binnings[feature];
    const byBin = Array.from({ length: binCount(binning) }, (_, bin) =>
      Array.from(tallies.subarray((slot * bins + bin) * size, (slot * bins + bin + 1) * size)),
    );
    const add = (sum: number[], bin: number): number[] =>
      sum.map((count, k) => count + byBin[bin][k]);
    const order = binning.thresholds ? [...byBin.keys()] : categoryOrder(byBin, measure);
    // Sums of labels round by their order, so each feature has its own total, as in Spark.
    const total = order.reduce(add, none);
    const consider = (left: Tally, leftBins: () => number[]): void => {
      const leftRows = rowsIn(left, measure);
      if (Math.min(leftRows, rows - leftRows) < minInstancesPerNode) return;
      const right = total.map((all, k) => all - left[k]);
      const gain =
        impurity -
        (leftRows / rows) * impurityOf(left, measure) -
        ((rows - leftRows) / rows) * impurityOf(right, measure);
      if (gain >= minInfoGain && gain > (best?.gain ?? 0))
        best = { feature, gain, left, right, leftBins: leftBins() };
    };
    if (triesAllSubsets(binning, size, params)) {
      for (let subset = 1; subset < 2 ** (byBin.length - 1); subset++) {
        const chosen = [...byBin.keys()].filter((bin) => subset & (1 << bin));
        consider(chosen.reduce(add, none), () => chosen);
      }
    } else {
      for (let count = 1, left = none; count < order.length; count++)
        consider((left = add(left, order[count - 1])), () => order.slice(0, count));
    }
  }
  return best;
}
