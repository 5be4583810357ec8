import { rowRange } from '../../engine/columns/take.ts';
import { gathered } from '../narrow.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { binCount } from './binned-rows.ts';
import type { Binning } from './binned-rows.ts';
import { impurityOf, predictionOf, rowsIn } from './impurity.ts';
import type { Impurity, Tally } from './impurity.ts';
import type { ForestParams } from './params.ts';

export interface Choice {
  readonly feature: number;
  readonly gain: number;
  readonly leftBins: Int32Array;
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
function categoryOrder(byBin: Float64Array, size: number, measure: Impurity): Int32Array {
  const keys = Array.from({ length: byBin.length / size }, (_, bin) => {
    const tally = Array.from(byBin.subarray(bin * size, (bin + 1) * size));
    if (rowsIn(tally, measure) === 0) return Number.MAX_VALUE;
    if (measure === 'variance') return predictionOf(tally, measure);
    return tally.length > 2 ? impurityOf(tally, measure) : tally[1];
  });
  return Int32Array.from(keys.keys()).sort((a, b) => keys[a] - keys[b]);
}

function addBin(sum: number[], byBin: Float64Array, bin: number): void {
  for (let k = 0; k < sum.length; k++) sum[k] += byBin[bin * sum.length + k];
}

function sumBins(sum: number[], byBin: Float64Array, bins: Int32Array): void {
  sum.fill(0);
  for (let i = 0; i < bins.length; i++) addBin(sum, byBin, bins[i]);
}

export interface Candidates {
  readonly features: ArrayLike<number>;
  readonly binnings: readonly Binning[];
  /** By feature and bin, with room for `bins` bins each. */
  readonly tallies: Float64Array;
  /** Where the tallies are of weights: the number of rows, likewise by feature and bin. */
  readonly counts?: Float64Array;
  readonly bins: number;
  /** What either side of a split must weigh. */
  readonly leastWeight: number;
}

/** The first split with the highest gain, if any gains at all. */
export function bestSplit(
  { features, binnings, tallies, counts, bins, leastWeight }: Candidates,
  parent: Tally,
  params: ForestParams,
): Choice | undefined {
  const { impurity: measure, minInstancesPerNode, minInfoGain } = params;
  const rows = rowsIn(parent, measure);
  const impurity = impurityOf(parent, measure);
  const size = parent.length;
  // There are hundreds of splits to a node, so these are written over for each.
  const total = [...parent];
  const left = [...parent];
  const right = [...parent];
  const allCount = counts ? sumOf(counts.subarray(0, bins)) : rows;
  const gainOfLeft = (counted?: number): number => {
    const leftRows = rowsIn(left, measure);
    const leftCount = counted ?? leftRows;
    if (Math.min(leftCount, allCount - leftCount) < minInstancesPerNode) return -Infinity;
    for (let k = 0; k < size; k++) right[k] = total[k] - left[k];
    const rightRows = counts ? rowsIn(right, measure) : rows - leftRows;
    if (leastWeight > 0 && Math.min(leftRows, rightRows) < leastWeight) return -Infinity;
    const bothRows = leftRows + rightRows;
    return (
      impurity -
      (leftRows / bothRows) * impurityOf(left, measure) -
      (rightRows / bothRows) * impurityOf(right, measure)
    );
  };
  let best: Choice | undefined;
  const isBest = (gain: number): boolean => gain >= minInfoGain && gain > (best?.gain ?? 0);
  for (let slot = 0; slot < features.length; slot++) {
    const feature = features[slot];
    const binning = binnings[feature];
    const byBin = tallies.subarray(slot * bins * size, (slot * bins + binCount(binning)) * size);
    const countsByBin = counts?.subarray(slot * bins);
    const allBins = rowRange(0, binCount(binning));
    const order = binning.thresholds ? allBins : categoryOrder(byBin, size, measure);
    const choiceOf = (gain: number, leftBins: Int32Array): Choice => ({
      feature,
      gain,
      leftBins,
      left: [...left],
      right: [...right],
    });
    // Sums of labels round by their order, so each feature has its own total, as in Spark.
    sumBins(total, byBin, order);
    if (triesAllSubsets(binning, size, params)) {
      for (let subset = 1; subset < 2 ** (allBins.length - 1); subset++) {
        const chosen = allBins.filter((bin) => subset & (1 << bin));
        sumBins(left, byBin, chosen);
        const gain = gainOfLeft(countsByBin && sumOf(gathered(countsByBin, chosen)));
        if (isBest(gain)) best = choiceOf(gain, chosen);
      }
    } else {
      left.fill(0);
      let leftCount = 0;
      for (let count = 1; count < order.length; count++) {
        addBin(left, byBin, order[count - 1]);
        if (countsByBin) leftCount += countsByBin[order[count - 1]];
        const gain = gainOfLeft(countsByBin && leftCount);
        if (isBest(gain)) best = choiceOf(gain, order.subarray(0, count));
      }
    }
  }
  return best;
}
