import { PercikError } from '../../common/errors.ts';
import { denseBlocks } from '../../engine/columns/vector-rows.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { findBins, searchTableOf } from '../../engine/compute/kernels/bins.ts';
import type { BinnedRows } from '../../engine/compute/kernels/histograms.ts';
import { poissonDraws } from '../../engine/compute/kernels/poisson.ts';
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

function drawRows(
  length: number,
  { numTrees, subsamplingRate, bootstrap, seed }: ForestParams,
  partition: number,
): Uint8Array[] {
  const ownSeed = BigInt(seed) + BigInt(partition + 1);
  if (bootstrap) return poissonDraws(numTrees, length, subsamplingRate, ownSeed);
  const draws = Array.from({ length: numTrees }, () => new Uint8Array(length));
  if (subsamplingRate === 1) return draws.map((counts) => counts.fill(1));
  const uniform = new XorShiftRandom(ownSeed);
  for (let row = 0; row < length; row++) {
    for (let tree = 0; tree < numTrees; tree++)
      draws[tree][row] = Number(uniform.nextDouble() < subsamplingRate);
  }
  return draws;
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

function binCategories(
  values: Float64Array,
  bins: BinnedRows['bins'],
  binnings: readonly Binning[],
): void {
  const width = binnings.length;
  binnings.forEach((binning, j) => {
    if (binning.thresholds) return;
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
    { features, labels, weights }: Instances,
    { binnings, params }: { binnings: readonly Binning[]; params: ForestParams },
    { partition },
  ): BinnedRows => {
    const width = binnings.length;
    const bins = new (
      binnings.every((binning) => binCount(binning) <= 256) ? Uint8Array : Uint16Array
    )(labels.length * width);
    const table = searchTableOf(binnings.map(({ thresholds }) => thresholds ?? []));
    for (const { start, values } of denseBlocks(features)) {
      const own = bins.subarray(start * width);
      findBins(values, table, own);
      binCategories(values, own, binnings);
    }
    return {
      width,
      bins,
      weights,
      labels: params.impurity === 'variance' ? labels : new Uint16Array(labels),
      ...bagged(labels.length, params, partition),
    };
  },
);
