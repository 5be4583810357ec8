import { PercikError } from '../../common/errors.ts';
import { denseValues } from '../../engine/columns/vector-rows.ts';
import { defineStep } from '../../engine/execution/step.ts';
import { Well19937c } from '../../engine/random/well.ts';
import { XorShiftRandom } from '../../engine/random/xorshift.ts';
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
  readonly labels: Uint16Array;
  /** For each tree, how often it drew each row. */
  readonly draws: readonly Uint8Array[];
  /**
   * For each tree, a node that each row is known to reach. It only saves the walk from the root, so
   * changing it leaves the step that reads it pure.
   */
  readonly reached: readonly (Uint16Array | Int32Array)[];
}

type Bagging = Pick<
  ForestParams,
  'numTrees' | 'subsamplingRate' | 'bootstrap' | 'seed' | 'maxDepth'
>;

function drawRows(
  length: number,
  { numTrees, subsamplingRate, bootstrap, seed }: Bagging,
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

export const binRows = defineStep(
  'bin',
  (
    { features, labels }: Instances,
    { binnings, bagging }: { binnings: readonly Binning[]; bagging: Bagging },
    { partition },
  ): BinnedRows => {
    const [values, width] = [denseValues(features), binnings.length];
    const bins = new (
      binnings.every((binning) => binCount(binning) <= 256) ? Uint8Array : Uint16Array
    )(values.length);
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
    const draws = drawRows(labels.length, bagging, partition);
    const reached = draws.map(
      () => new (bagging.maxDepth < 16 ? Uint16Array : Int32Array)(labels.length),
    );
    return { width, bins, labels: new Uint16Array(labels), draws, reached };
  },
);

/** What the executors need of one growing tree, in order to count the rows of some of its nodes. */
export interface Census {
  readonly tree: number;
  /** By node: its left child, which its right one follows; 0 if it is not split. */
  readonly lefts: Int32Array;
  /** By node: the feature that splits it. */
  readonly splitFeatures: Int32Array;
  /** By node and bin: 1 for the right side. */
  readonly sides: Uint8Array;
  /** By node: its place among those being counted, or -1. */
  readonly places: Int32Array;
}

export interface CensusShape {
  readonly classes: number;
  readonly bins: number;
  readonly perNode: number;
  /** By place: the `perNode` features that the node chooses from. */
  readonly features: Int32Array;
}

function countTree(rows: BinnedRows, census: Census, shape: CensusShape, counts: Int32Array): void {
  const { bins, labels, width } = rows;
  const { lefts, splitFeatures, sides, places } = census;
  const { classes, bins: binsEach, perNode, features } = shape;
  const [draws, reached] = [rows.draws[census.tree], rows.reached[census.tree]];
  const featureStride = binsEach * classes;
  for (let row = 0, first = 0; row < labels.length; row++, first += width) {
    let node = reached[row];
    while (lefts[node] !== 0)
      node = lefts[node] + sides[node * binsEach + bins[first + splitFeatures[node]]];
    reached[row] = node;
    const place = places[node];
    if (place < 0) continue;
    const drawn = draws[row];
    let at = place * perNode * featureStride + labels[row];
    for (
      let slot = place * perNode, end = slot + perNode;
      slot < end;
      slot++, at += featureStride
    ) {
      counts[at + bins[first + features[slot]] * classes] += drawn;
    }
  }
}

/** Counts rows by place, feature, bin and class. */
export const countRowsByBin = defineStep(
  'histograms',
  (
    rows: BinnedRows,
    { censuses, shape }: { censuses: readonly Census[]; shape: CensusShape },
  ): Int32Array => {
    const counts = new Int32Array(shape.features.length * shape.bins * shape.classes);
    for (const census of censuses) countTree(rows, census, shape, counts);
    return counts;
  },
  { fresh: true },
);
