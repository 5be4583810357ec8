import { defineStep } from '../../engine/runtime/step.ts';
import type { BinnedRows } from './binned-rows.ts';

/** One growing tree, in terms of bins. */
export interface Routes {
  readonly tree: number;
  /** The most bins that a feature has. */
  readonly bins: number;
  /** By node: its left child, which its right one follows; 0 if it is not split. */
  readonly lefts: Int32Array;
  /** By node: the feature that splits it. */
  readonly splitFeatures: Int32Array;
  /** By node and bin: 1 for the right side. */
  readonly sides: Uint8Array;
}

/** What the executors need in order to tally the rows of some of a tree's nodes. */
export interface Census extends Routes {
  /** By node: its place among those being tallied, or -1. */
  readonly places: Int32Array;
}

export interface CensusShape {
  readonly tallySize: number;
  readonly bins: number;
  readonly perNode: number;
  /** By place: the `perNode` features that the node chooses from. */
  readonly features: Int32Array;
}

/** The node where each row ends. */
export function descend(
  { bins, width, reached: all }: BinnedRows,
  routes: Routes,
): Uint16Array | Int32Array {
  const { lefts, splitFeatures, sides, bins: binsEach } = routes;
  const reached = all[routes.tree];
  for (let row = 0, first = 0; row < reached.length; row++, first += width) {
    let node = reached[row];
    while (lefts[node] !== 0)
      node = lefts[node] + sides[node * binsEach + bins[first + splitFeatures[node]]];
    reached[row] = node;
  }
  return reached;
}

function countClasses(
  rows: BinnedRows,
  census: Census,
  shape: CensusShape,
  counts: Int32Array,
): void {
  const [{ bins, width }, { places }, { tallySize, perNode, features }] = [rows, census, shape];
  const [labels, draws, nodes] = [
    rows.labels as Uint16Array,
    rows.draws[census.tree],
    descend(rows, census),
  ];
  const stride = shape.bins * tallySize;
  for (let row = 0, first = 0; row < labels.length; row++, first += width) {
    const place = places[nodes[row]];
    if (place < 0) continue;
    const drawn = draws[row];
    let at = place * perNode * stride + labels[row];
    for (let slot = place * perNode, end = slot + perNode; slot < end; slot++, at += stride)
      counts[at + bins[first + features[slot]] * tallySize] += drawn;
  }
}

function sumLabels(rows: BinnedRows, census: Census, shape: CensusShape, sums: Float64Array): void {
  const [{ bins, width }, { places }, { tallySize, perNode, features }] = [rows, census, shape];
  const [labels, draws, nodes] = [
    rows.labels as Float64Array,
    rows.draws[census.tree],
    descend(rows, census),
  ];
  const stride = shape.bins * tallySize;
  for (let row = 0, first = 0; row < labels.length; row++, first += width) {
    const place = places[nodes[row]];
    const drawn = draws[row];
    if (place < 0 || drawn === 0) continue;
    const sum = drawn * labels[row];
    const square = sum * labels[row];
    for (let slot = place * perNode, end = slot + perNode; slot < end; slot++) {
      const at = slot * stride + bins[first + features[slot]] * tallySize;
      sums[at] += drawn;
      sums[at + 1] += sum;
      sums[at + 2] += square;
    }
  }
}

/** A tally for each place, feature and bin. */
export const tallyByBin = defineStep(
  'histograms',
  (
    rows: BinnedRows,
    { censuses, shape }: { censuses: readonly Census[]; shape: CensusShape },
  ): Int32Array | Float64Array => {
    const length = shape.features.length * shape.bins * shape.tallySize;
    const tallies =
      rows.labels instanceof Float64Array ? new Float64Array(length) : new Int32Array(length);
    for (const census of censuses) {
      if (tallies instanceof Float64Array) sumLabels(rows, census, shape, tallies);
      else countClasses(rows, census, shape, tallies);
    }
    return tallies;
  },
  { fresh: true },
);
