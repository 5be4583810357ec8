import { rowRange } from '../../engine/columns/take.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { JavaRandom } from '../../engine/compute/random/java-random.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { bestSplit } from './best-split.ts';
import { binCount } from './binned-rows.ts';
import { GrowingTree } from './growing-tree.ts';
import type { GrowingNode } from './growing-tree.ts';
import { tallyByBin } from './histograms.ts';
import { featuresPerNode } from './params.ts';
import { prepareGrowth } from './prepare-growth.ts';
import type { Growth, TreeTraining } from './prepare-growth.ts';
import type { TreeNode } from './tree-node.ts';
import { sparkTreeOrder } from './tree-order.ts';

export interface Forest {
  readonly roots: readonly TreeNode[];
  /** Only boosted trees have them. */
  readonly weights?: readonly number[];
  readonly numFeatures: number;
  /** 0 for regression. */
  readonly numClasses: number;
}

/** A node, and the features that it chooses from. */
interface Turn {
  readonly node: GrowingNode;
  readonly features: Int32Array;
}

/** Spark's limit on one round, which decides the order of its random draws. */
const ROUND_BYTES = 256 * 2 ** 20;
/** Ours on the tallies that one stage brings to the driver. */
const STAGE_BYTES = 64 * 2 ** 20;

/** A reservoir sample. Its order breaks ties between features, so it is not sorted. */
function drawFeatures(count: number, total: number, seeds: JavaRandom): Int32Array {
  const features = rowRange(0, count);
  if (count === total) return features;
  const random = new XorShiftRandom(seeds.nextLong());
  for (let feature = count; feature < total; feature++) {
    const slot = Math.floor(random.nextDouble() * (feature + 1));
    if (slot < count) features[slot] = feature;
  }
  return features;
}

function takeRound(
  waiting: GrowingNode[],
  { binnings, tallySize, params }: Growth,
  seeds: JavaRandom,
): Turn[] {
  const byTree = new Map<number, Turn[]>();
  for (let bytes = 0; waiting.length > 0 && bytes < ROUND_BYTES;) {
    const features = drawFeatures(featuresPerNode(params, binnings.length), binnings.length, seeds);
    bytes += 8 * tallySize * sumOf(Array.from(features, (feature) => binCount(binnings[feature])));
    if (bytes > ROUND_BYTES && byTree.size > 0) break;
    const turn = { node: waiting.pop() as GrowingNode, features };
    if (!byTree.get(turn.node.tree.index)?.push(turn)) byTree.set(turn.node.tree.index, [turn]);
  }
  return sparkTreeOrder([...byTree.keys()]).flatMap((tree) => byTree.get(tree) ?? []);
}

function addTallies(all: Float64Array, part: Int32Array | Float64Array): void {
  for (let at = 0; at < all.length; at++) all[at] += part[at];
}

/** Counts the nodes' rows in one stage and splits them. Returns the children that wait in turn. */
async function splitNodes(
  turns: readonly Turn[],
  bins: number,
  { job, rows, binnings, tallySize, leastWeight, params }: Growth,
): Promise<GrowingNode[]> {
  const places = new Map(turns.map(({ node }, place) => [node, place]));
  const censuses = [...new Set(turns.map(({ node }) => node.tree))].map((tree) => ({
    ...tree.routes(),
    places: Int32Array.from(tree.nodes, (node) => places.get(node) ?? -1),
  }));
  const perNode = turns[0].features.length;
  const shape = {
    tallySize,
    bins,
    perNode,
    features: Int32Array.from(turns.flatMap(({ features }) => [...features])),
  };
  const cells = shape.features.length * bins;
  const isWeighted = params.weightCol !== undefined;
  const all = new Float64Array(cells * (tallySize + Number(isWeighted)));
  for (const part of await job.collect(rows.map(tallyByBin, { censuses, shape })))
    addTallies(all, part);
  return turns.flatMap(({ node, features }, place) => {
    const tallies = all.subarray(place * perNode * bins * tallySize);
    const counts = isWeighted
      ? all.subarray(cells * tallySize + place * perNode * bins)
      : undefined;
    if (node.depth === 0) {
      const tally = new Array<number>(tallySize).fill(0);
      for (let at = 0; at < bins * tallySize; at++) tally[at % tallySize] += tallies[at];
      node.tally = tally;
    }
    const choice =
      node.depth < params.maxDepth &&
      bestSplit({ features, binnings, tallies, counts, bins, leastWeight }, node.tally, params);
    return choice ? node.tree.split(node, choice) : [];
  });
}

export async function grow(
  growth: Growth,
  onLevel?: (level: number) => void,
): Promise<GrowingTree[]> {
  const { rows, binnings, tallySize, params } = growth;
  const bins = binnings.reduce((most, binning) => Math.max(most, binCount(binning)), 1);
  const trees = Array.from(
    { length: params.numTrees },
    (_, index) => new GrowingTree(index, bins, params),
  );
  const waiting = trees.map(({ nodes }) => nodes[0]);
  const seeds = new JavaRandom(params.seed);
  const nodeBytes =
    8 * featuresPerNode(params, binnings.length) * bins * tallySize * rows.partitions;
  const perStage = Math.ceil(STAGE_BYTES / nodeBytes);
  while (waiting.length > 0) {
    const turns = takeRound(waiting, growth, seeds);
    onLevel?.(turns[0].node.depth + 1);
    for (let start = 0; start < turns.length; start += perStage) {
      for (const child of await splitNodes(turns.slice(start, start + perStage), bins, growth))
        waiting.push(child);
    }
  }
  return trees;
}

export const growForest = defineProgram(
  'grow trees',
  async (job, training: OnPlan & TreeTraining): Promise<Forest> => {
    const growth = await prepareGrowth(job, training);
    const { binnings, classes, params } = growth;
    const trees = await grow(growth, (level) =>
      job.expect(0.3 + (0.7 * level) / (params.maxDepth || 1), `Growing level ${level}`),
    );
    return {
      roots: trees.map((tree) => tree.finish(binnings)),
      numFeatures: binnings.length,
      numClasses: classes,
    };
  },
);
