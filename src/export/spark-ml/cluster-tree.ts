// Spark stores a tree of clusters as a row for each, within a saved model of its older API.
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import type { BisectingFit } from '../../ml/clustering/bisecting-training.ts';
import { costOfLeaves, leavesOf } from '../../ml/clustering/cluster-tree.ts';
import type { Cluster } from '../../ml/clustering/cluster-tree.ts';
import { addScaled, norm } from '../../ml/optimize/vector-math.ts';
import type { Layout } from './layout.ts';

const SCHEMA =
  'index int, size long, center vector, norm double, cost double, height double, children array<int>';

interface StoredCluster {
  readonly index: number;
  readonly size: number;
  readonly center: Vector;
  readonly cost: number;
  readonly children: readonly number[];
}

function write({ clusters, isCosine }: BisectingFit): ReturnType<Layout['write']> {
  const leaves = leavesOf(clusters);
  // Leaves count up from 0, and the others have negative numbers.
  const indexOf = (at: number): number => (clusters[at].left === 0 ? leaves.indexOf(at) : -1 - at);
  const rows = clusters.map(({ centre, size, cost, left }, at) => {
    const halves = left === 0 ? [] : [left, left + 1];
    const gaps = halves.map((half) => norm(addScaled(centre.slice(), -1, clusters[half].centre)));
    const gap = Math.max(0, ...gaps);
    const height = isCosine ? (gap * gap) / 2 : gap;
    return [
      indexOf(at),
      size,
      Vectors.dense(centre),
      norm(centre),
      cost,
      height,
      halves.map(indexOf),
    ];
  });
  const inner = {
    class: 'org.apache.spark.mllib.clustering.BisectingKMeansModel',
    version: '3.0',
    rootId: indexOf(0),
    distanceMeasure: isCosine ? 'cosine' : 'euclidean',
    trainingCost: costOfLeaves(clusters),
  };
  return {
    tables: { 'data/data': { schema: SCHEMA, rows, hasOldVectors: true } },
    texts: { 'data/metadata': JSON.stringify(inner) },
  };
}

function clustersIn(rows: readonly StoredCluster[]): Cluster[] {
  const byIndex = new Map(rows.map((row) => [row.index, row]));
  const children = new Set(rows.flatMap((row) => row.children));
  const queue = rows.filter(({ index }) => !children.has(index));
  const clusters: Cluster[] = [];
  for (let row of queue) {
    // Spark keeps a split that left every row on one side.
    while (row.children.length === 1) row = takeFrom(byIndex, row.children[0]);
    const { center, size, cost } = row;
    const left = row.children.length === 0 ? 0 : queue.length;
    queue.push(...row.children.map((index) => takeFrom(byIndex, index)));
    clusters.push({ centre: Float64Array.from(center.toArray()), size, cost, left });
  }
  return clusters;
}

/** Each can be taken once, so a damaged tree cannot loop. */
function takeFrom(byIndex: Map<number, StoredCluster>, index: number): StoredCluster {
  const row = byIndex.get(index);
  if (!row) throw new RangeError(`There is no cluster ${index}`);
  byIndex.delete(index);
  return row;
}

export const CLUSTER_TREE: Layout<BisectingFit> = {
  folders: ['data/data'],
  write,
  read([rows], _facts, _inner, { params }) {
    const clusters = clustersIn(rows);
    const clusterSizes = leavesOf(clusters).map((leaf) => clusters[leaf].size);
    return { clusters, clusterSizes, isCosine: params.distanceMeasure === 'cosine' };
  },
};
