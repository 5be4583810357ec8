import { Region } from './heap.ts';

/** The rows of one partition, as trees are grown on them. */
export interface BinnedRows {
  readonly width: number;
  /** Row-major. */
  readonly bins: Uint8Array | Uint16Array;
  /** Classes, or doubles for regression. */
  readonly labels: Uint16Array | Float64Array;
  /** Absent where all rows weigh 1. `tallyRows` does not read them. */
  readonly weights?: Float64Array;
  /** For each tree, how often it drew each row. */
  readonly draws: readonly Uint8Array[];
  /**
   * For each tree, a node that each row is known to reach. It only saves the walk from the root, so
   * changing it leaves the step that reads it pure.
   */
  readonly reached: readonly (Uint16Array | Int32Array)[];
}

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

const NODE_WORDS = 4;
/** A block of rows stays in the cache while every tree visits it. */
const BLOCK_BINS = 2 ** 17;
const LEAST_BLOCK_ROWS = 256;
const MOST_BLOCK_ROWS = 8192;

/** The nodes of all the trees as the kernels read them, one tree after another. */
function packTrees(censuses: readonly Census[]): { nodes: Int32Array; sides: Uint8Array } {
  const nodeCount = censuses.reduce((sum, { lefts }) => sum + lefts.length, 0);
  const nodes = new Int32Array(NODE_WORDS * nodeCount);
  const sides = new Uint8Array(censuses.reduce((sum, census) => sum + census.sides.length, 0));
  let word = 0;
  let firstSide = 0;
  for (const census of censuses) {
    for (let node = 0; node < census.lefts.length; node++) {
      nodes[word++] = census.lefts[node];
      nodes[word++] = census.splitFeatures[node];
      nodes[word++] = census.places[node];
      nodes[word++] = firstSide + node * census.bins;
    }
    sides.set(census.sides, firstSide);
    firstSide += census.sides.length;
  }
  return { nodes, sides };
}

/**
 * A tally for each place, feature and bin. It also moves `reached` down to the leaves. The rows pass
 * through the kernels' memory a block at a time, so a partition is never held twice.
 */
export function tallyRows(
  rows: BinnedRows,
  censuses: readonly Census[],
  shape: CensusShape,
): Int32Array | Float64Array {
  const { width } = rows;
  const hasClasses = rows.labels instanceof Uint16Array;
  const hasWideBins = rows.bins instanceof Uint16Array;
  const Tallies = hasClasses ? Int32Array : Float64Array;
  const tallyCount = shape.features.length * shape.bins * shape.tallySize;
  const fitting = Math.min(MOST_BLOCK_ROWS, Math.ceil(BLOCK_BINS / width));
  const blockRows = Math.min(rows.labels.length, Math.max(LEAST_BLOCK_ROWS, fitting));
  const trees = packTrees(censuses);
  const sizes = {
    bins: blockRows * width * rows.bins.BYTES_PER_ELEMENT,
    labels: blockRows * rows.labels.BYTES_PER_ELEMENT,
    draws: blockRows,
    reached: blockRows * Int32Array.BYTES_PER_ELEMENT,
    visits: 2 * blockRows * Int32Array.BYTES_PER_ELEMENT,
    nodes: trees.nodes.byteLength,
    sides: trees.sides.byteLength,
    features: shape.features.byteLength,
    tallies: tallyCount * Tallies.BYTES_PER_ELEMENT,
  };
  const { region, at } = Region.divided(sizes);
  const { kernels } = region;
  const addVisits = hasClasses ? kernels.countClasses : kernels.sumLabels;
  region.write(at.nodes, trees.nodes);
  region.write(at.sides, trees.sides);
  region.write(at.features, shape.features);
  for (let start = 0; start < rows.labels.length; start += blockRows) {
    const end = start + blockRows;
    region.write(at.bins, rows.bins.subarray(start * width, end * width));
    region.write(at.labels, rows.labels.subarray(start, end));
    let root = at.nodes;
    for (const { tree, lefts } of censuses) {
      const reached = rows.reached[tree].subarray(start, end);
      region.write(at.reached, reached);
      region.write(at.draws, rows.draws[tree].subarray(start, end));
      const visitCount = kernels.descend(
        at.bins,
        hasWideBins,
        width,
        reached.length,
        at.reached,
        reached instanceof Int32Array,
        at.draws,
        root,
        at.sides,
        at.visits,
      );
      region.read(at.reached, reached);
      addVisits(
        at.bins,
        hasWideBins,
        width,
        at.labels,
        at.draws,
        at.visits,
        visitCount,
        at.features,
        shape.perNode,
        shape.bins,
        at.tallies,
        shape.tallySize,
      );
      root += NODE_WORDS * lefts.byteLength;
    }
  }
  const tallies = new Tallies(region.kernels.memory.buffer, at.tallies, tallyCount).slice();
  region.release();
  return tallies;
}

/** The node where each row ends. */
export function descend(rows: BinnedRows, routes: Routes): Uint16Array | Int32Array {
  const places = new Int32Array(routes.lefts.length).fill(-1);
  const nothing = { tallySize: 0, bins: 0, perNode: 0, features: new Int32Array() };
  tallyRows(rows, [{ ...routes, places }], nothing);
  return rows.reached[routes.tree];
}
