import { rowRange } from '../../engine/columns/take.ts';
import type { Dataset } from '../../engine/execution/dataset.ts';
import { defineProgram } from '../../engine/execution/program.ts';
import type { Job } from '../../engine/execution/program.ts';
import { defineStep } from '../../engine/execution/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { JavaRandom } from '../../engine/random/java-random.ts';
import { XorShiftRandom } from '../../engine/random/xorshift.ts';
import type { ClassifierRoles } from '../classification/classifier.ts';
import { classWeights, mergeClassWeights } from '../classification/labels.ts';
import { featureCount, loadInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { sizedSlots } from '../schema.ts';
import type { Slot } from '../schema.ts';
import { invalidParameter } from '../stage.ts';
import { bestSplit } from './best-split.ts';
import { binCount, binRows, countRowsByBin } from './binned-rows.ts';
import type { BinnedRows, Binning } from './binned-rows.ts';
import { GrowingTree } from './growing-tree.ts';
import type { GrowingNode } from './growing-tree.ts';
import { featuresPerNode } from './params.ts';
import type { ForestParams } from './params.ts';
import { findThresholds } from './thresholds.ts';
import type { TreeNode } from './tree-node.ts';
import { sparkTreeOrder } from './tree-order.ts';

export interface Forest {
  readonly roots: readonly TreeNode[];
  readonly numFeatures: number;
  readonly numClasses: number;
}

interface Growth {
  readonly job: Job;
  readonly rows: Dataset<BinnedRows>;
  readonly binnings: readonly Binning[];
  readonly classes: number;
  readonly params: ForestParams;
}

/** A node, and the features that it chooses from. */
interface Turn {
  readonly node: GrowingNode;
  readonly features: Int32Array;
}

/** Spark's limit on one round, which decides the order of its random draws. */
const ROUND_BYTES = 256 * 2 ** 20;
/** Ours on the counts that one stage brings to the driver. */
const STAGE_BYTES = 64 * 2 ** 20;

const survey = defineStep('count classes', (instances: Instances, roles: Roles) => ({
  rows: instances.features.length,
  size: instances.features.size,
  classes: classWeights(instances, roles),
}));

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
  { binnings, classes, params }: Growth,
  seeds: JavaRandom,
): Turn[] {
  const byTree = new Map<number, Turn[]>();
  for (let bytes = 0; waiting.length > 0 && bytes < ROUND_BYTES;) {
    const features = drawFeatures(featuresPerNode(params, binnings.length), binnings.length, seeds);
    bytes += 8 * classes * sumOf(Array.from(features, (feature) => binCount(binnings[feature])));
    if (bytes > ROUND_BYTES && byTree.size > 0) break;
    const turn = { node: waiting.pop() as GrowingNode, features };
    if (!byTree.get(turn.node.tree.index)?.push(turn)) byTree.set(turn.node.tree.index, [turn]);
  }
  return sparkTreeOrder([...byTree.keys()]).flatMap((tree) => byTree.get(tree) ?? []);
}

/** Counts the nodes' rows in one stage and splits them. Returns the children that wait in turn. */
async function splitNodes(
  turns: readonly Turn[],
  bins: number,
  { job, rows, binnings, classes, params }: Growth,
): Promise<GrowingNode[]> {
  const places = new Map(turns.map(({ node }, place) => [node, place]));
  const censuses = [...new Set(turns.map(({ node }) => node.tree))].map((tree) =>
    tree.census(places, bins),
  );
  const perNode = turns[0].features.length;
  const shape = {
    classes,
    bins,
    perNode,
    features: Int32Array.from(turns.flatMap(({ features }) => [...features])),
  };
  const all = new Float64Array(shape.features.length * bins * classes);
  for (const part of await job.collect(rows.map(countRowsByBin, { censuses, shape }))) {
    for (let at = 0; at < all.length; at++) all[at] += part[at];
  }
  return turns.flatMap(({ node, features }, place) => {
    const counts = all.subarray(place * perNode * bins * classes);
    node.counts = new Array<number>(classes).fill(0);
    for (let at = 0; at < bins * classes; at++) node.counts[at % classes] += counts[at];
    const choice =
      node.depth < params.maxDepth &&
      bestSplit({ features, binnings, counts, bins, classes }, node.counts, params);
    return choice ? node.tree.split(node, choice) : [];
  });
}

async function grow(growth: Growth): Promise<TreeNode[]> {
  const { job, rows, binnings, classes, params } = growth;
  const trees = Array.from(
    { length: params.numTrees },
    (_, index) => new GrowingTree(index, params),
  );
  const waiting = trees.map(({ nodes }) => nodes[0]);
  const seeds = new JavaRandom(params.seed);
  const bins = binnings.reduce((most, binning) => Math.max(most, binCount(binning)), 1);
  const nodeBytes = 4 * featuresPerNode(params, binnings.length) * bins * classes * rows.partitions;
  const perStage = Math.ceil(STAGE_BYTES / nodeBytes);
  while (waiting.length > 0) {
    const turns = takeRound(waiting, growth, seeds);
    const level = turns[0].node.depth + 1;
    job.expect(0.3 + (0.7 * level) / (params.maxDepth || 1), `Growing level ${level}`);
    for (let start = 0; start < turns.length; start += perStage) {
      for (const child of await splitNodes(turns.slice(start, start + perStage), bins, growth))
        waiting.push(child);
    }
  }
  return trees.map((tree) => tree.finish(binnings));
}

export const growForest = defineProgram(
  'grow trees',
  async (
    job,
    {
      plan,
      roles,
      slots,
      params: given,
    }: OnPlan & { roles: ClassifierRoles; slots: readonly Slot[]; params: ForestParams },
  ): Promise<Forest> => {
    job.expect(0.3, 'Binning the features');
    const instances = (await loadInstances(job, plan, roles)).keep();
    const parts = await job.collect(instances.map(survey, roles));
    const size = featureCount(roles.stage, parts);
    const classes = mergeClassWeights(
      parts.map((part) => part.classes),
      roles,
      roles.declaredClasses,
    ).length;
    const count = sumOf(parts.map((part) => part.rows));
    const params = { ...given, maxBins: Math.min(given.maxBins, count) };
    const thresholds = await findThresholds(job, instances, {
      rows: count,
      size,
      bins: params.maxBins,
      seed: BigInt(params.seed),
    });
    const binnings = sizedSlots(slots, size).map(({ name, categories }, j): Binning => {
      if (!categories) return { name, thresholds: thresholds[j] };
      if (categories.length <= given.maxBins) return { name, categories: categories.length };
      throw invalidParameter(
        `${roles.stage} has maxBins ${given.maxBins}, but the feature "${name}" has ${categories.length} categories. ` +
          `Raise maxBins to that, or leave the feature out.`,
      );
    });
    const rows = instances.map(binRows, { binnings, bagging: params }).keep();
    return {
      roots: await grow({ job, rows, binnings, classes, params }),
      numFeatures: size,
      numClasses: classes,
    };
  },
);
