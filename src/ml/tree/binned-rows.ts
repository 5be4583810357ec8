import { PercikError } from '../../common/errors.ts';
import { denseBlocks } from '../../engine/columns/vector-rows.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { Well19937c } from '../../engine/compute/random/well.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import type { Instances } from '../instances.ts';
import type { ForestParams } from './params.ts';

/** How one feature is binned: by its category, or by how many thresholds lie below its value. */
export type Binning =
  | { readonly name: string; readonly categories: number; readonly thresholds?: undefined }
  | { readonly name: string; readonly thresholds: Float64Array };

export function binCount(binning: Binning): number {
  return binning.thresholds ? binning.thresholds.length + 1 : binning.categories;
}

export interface BinnedRows {
  readonly width: number;
  /** Row-major. */
  readonly bins: Uint8Array | Uint16Array;
  /** Classes, or doubles for regression. */
  readonly labels: Uint16Array | Float64Array;
  /** For each tree, how often it drew each row. */
  readonly draws: readonly Uint8Array[];
  /**
   * For each tree, a node that each row is known to reach. It only saves the walk from the root, so
   * changing it leaves the step that reads it pure.
   */
  readonly reached: readonly (Uint16Array | Int32Array)[];
}

function drawRows(
  length: number,
  { numTrees, subsamplingRate, bootstrap, seed }: ForestParams,
  partition: number,
): Uint8Array[] {
  const draws = Array.from({ length: numTrees }, () => new Uint8Array(length));
  const ownSeed = BigInt(seed) + BigInt(partition + 1);
  if (!bootstrap && subsamplingRate === 1) return draws.map((counts) => counts.fill(1));
  const [poisson, uniform, floor] = [
    new Well19937c(ownSeed),
    new XorShiftRandom(ownSeed),
    Math.exp(-subsamplingRate),
  ];
  for (let row = 0; row < length; row++) {
    for (let tree = 0; tree < numTrees; tree++) {
      draws[tree][row] = bootstrap
        ? poisson.nextPoisson(floor)
        : Number(uniform.nextDouble() < subsamplingRate);
    }
  }
  return draws;
}

/** A binary search with no branch on the data, which would be mispredicted half the time. */
function binByThresholds(
  values: Float64Array,
  bins: BinnedRows['bins'],
  first: number,
  width: number,
  thresholds: Float64Array,
): void {
  const padded = new Float64Array(2 << Math.log2(thresholds.length + 1)).fill(Infinity);
  padded.set(thresholds);
  const half = 1 << (31 - Math.clz32(thresholds.length || 1));
  for (let at = first; at < values.length; at += width) {
    const value = values[at];
    let bin = 0;
    for (let step = half; step > 0; step >>= 1)
      bin += step & -Number(padded[bin + step - 1] < value);
    bins[at] = bin;
  }
}

/** Draws each tree's rows, and puts them all at its root. */
export function bagged(
  length: number,
  params: ForestParams,
  partition: number,
): Pick<BinnedRows, 'draws' | 'reached'> {
  const draws = drawRows(length, params, partition);
  return {
    draws,
    reached: draws.map(() => new (params.maxDepth < 16 ? Uint16Array : Int32Array)(length)),
  };
}

function binValues(
  values: Float64Array,
  bins: BinnedRows['bins'],
  binnings: readonly Binning[],
): void {
  const width = binnings.length;
  binnings.forEach((binning, j) => {
    if (binning.thresholds) return binByThresholds(values, bins, j, width, binning.thresholds);
    for (let at = j; at < values.length; at += width) {
      bins[at] = values[at];
      if (bins[at] === values[at] && bins[at] < binning.categories) continue;
      throw new PercikError(
        'INVALID_FEATURE',
        `The feature "${binning.name}" is marked as ${binning.categories} categories, but holds ${values[at]}. Index it again.`,
      );
    }
  });
}

export const binRows = defineStep(
  'bin',
  (
    { features, labels }: Instances,
    { binnings, params }: { binnings: readonly Binning[]; params: ForestParams },
    { partition },
  ): BinnedRows => {
    const width = binnings.length;
    const bins = new (
      binnings.every((binning) => binCount(binning) <= 256) ? Uint8Array : Uint16Array
    )(labels.length * width);
    for (const { start, values } of denseBlocks(features))
      binValues(values, bins.subarray(start * width), binnings);
    return {
      width,
      bins,
      labels: params.impurity === 'variance' ? labels : new Uint16Array(labels),
      ...bagged(labels.length, params, partition),
    };
  },
);
