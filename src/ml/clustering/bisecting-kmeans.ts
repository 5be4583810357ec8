import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { columnOf } from '../../engine/columns/build.ts';
import { numberColumn } from '../../engine/columns/column.ts';
import type { ColumnData, VectorColumn } from '../../engine/columns/column.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { loadInstances, selectInstances, vectorsOfSize } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { positive } from '../late-params.ts';
import { birthOf } from '../lineage.ts';
import { DeclaredModel } from '../model.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { choice, featuresCol, predictionCol, seed, weightCol, whole } from '../params.ts';
import { checkDataset } from '../roles/dataset.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { addColumn, checkNewColumns, inputColumn } from '../schema.ts';
import { ClusteringSummary } from '../summaries/clustering.ts';
import { trainingOf } from '../summaries/model-summary.ts';
import { trainBisecting } from './bisecting-training.ts';
import type { BisectingFit } from './bisecting-training.ts';
import { costOfLeaves, leavesOf, leavesReached, squaredDistances } from './cluster-tree.ts';
import type { Cluster } from './cluster-tree.ts';
import { directionsOf } from './directions.ts';

const PARAMS = {
  featuresCol,
  predictionCol,
  maxIter: whole(20, 'The most iterations for each split.', { least: 1 }),
  seed,
  k: whole(4, 'The most clusters to make.', { least: 2 }),
  minDivisibleClusterSize: positive(
    1,
    'The fewest rows that a cluster needs to be split; below 1, a share of all rows.',
  ),
  distanceMeasure: choice(
    ['euclidean', 'cosine'],
    'The distance. `cosine` goes by direction alone.',
  ),
  weightCol,
};

/** Starts from one cluster, and splits clusters in two by k-means, level by level. */
export class BisectingKMeans extends DeclaredEstimator<
  typeof BisectingKMeans.specs,
  BisectingKMeansModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'BisectingKMeans',
    sparkPackage: 'ml.clustering',
    model: () => BisectingKMeansModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<BisectingKMeansModel> {
    const { kind: stage, params } = this;
    const roles = { stage, featuresCol: params.featuresCol, weightCol: params.weightCol };
    checkNewColumns(stage, dataset, [params.predictionCol]);
    return this.fitted(
      await selectInstances(dataset, roles).run(trainBisecting, { roles, params }, options),
    );
  }
}

interface Hierarchy {
  readonly roles: Roles;
  readonly clusters: readonly Cluster[];
  readonly isCosine: boolean;
}

function pointsIn(input: ColumnData, { roles, clusters, isCosine }: Hierarchy): VectorColumn {
  const vectors = vectorsOfSize(roles.stage, roles.featuresCol, input, clusters[0].centre.length);
  return isCosine ? directionsOf(vectors) : vectors;
}

function leafNumbers(input: ColumnData, hierarchy: Hierarchy): Int32Array {
  const { clusters } = hierarchy;
  const numbers = new Int32Array(clusters.length);
  leavesOf(clusters).forEach((leaf, number) => (numbers[leaf] = number));
  return leavesReached(pointsIn(input, hierarchy), clusters).map((leaf) => numbers[leaf]);
}

export const toLeaf = defineKernel<Hierarchy>('nearest leaf', ([input], hierarchy) =>
  numberColumn('integer', leafNumbers(input, hierarchy)),
);

export const sumLeafDistances = defineStep(
  'sum distances to leaves',
  ({ features }: Instances, hierarchy: Hierarchy) =>
    squaredDistances(pointsIn(features, hierarchy), hierarchy.clusters),
);

export const measureLeafCost = defineProgram(
  'cost of leaves',
  async (job, { plan, ...hierarchy }: OnPlan & Hierarchy) => {
    const instances = await loadInstances(job, plan, hierarchy.roles);
    const squares = sumOf(await job.collect(instances.map(sumLeafDistances, hierarchy)));
    return hierarchy.isCosine ? squares / 2 : squares;
  },
);

export class BisectingKMeansSummary extends ClusteringSummary {
  readonly k: number;
  /** As in Spark, this is `maxIter`, even where the splits settled sooner. */
  readonly numIter: number;
  /** The weighted sum of what `computeCost` measures. */
  readonly trainingCost: number;
  readonly clusterSizes: readonly number[];

  /** @internal */
  constructor(model: BisectingKMeansModel) {
    super(trainingOf(model));
    const { clusters, clusterSizes } = model.state;
    this.k = model.params.k;
    this.numIter = model.params.maxIter;
    this.trainingCost = costOfLeaves(clusters);
    this.clusterSizes = Array.from({ length: this.k }, (_, i) => clusterSizes[i] ?? 0);
  }
}

/** A row goes down the tree of splits, to the nearer half each time. */
export class BisectingKMeansModel extends DeclaredModel<typeof BisectingKMeans.specs> {
  /** @internal */
  static readonly declaration = modelOf(BisectingKMeans, 'BisectingKMeansModel');
  /** @internal */
  declare readonly state: BisectingFit;

  get numFeatures(): number {
    return this.state.clusters[0].centre.length;
  }

  /** False for a model that was loaded, whose summary has no rows. */
  get hasSummary(): boolean {
    return birthOf(this) !== undefined;
  }

  get summary(): BisectingKMeansSummary {
    return new BisectingKMeansSummary(this);
  }

  override get warnings(): readonly string[] {
    const { k } = this.params;
    const found = this.state.clusterSizes.length;
    if (found >= k) return [];
    return [
      `BisectingKMeans was asked for ${k} clusters, but could split the rows into only ${found}.`,
    ];
  }

  /** There are fewer than k if no more clusters could be split. */
  clusterCenters(): number[][] {
    const { clusters } = this.state;
    return leavesOf(clusters).map((leaf) => Array.from(clusters[leaf].centre));
  }

  /** The sum of the rows' squared distances from the centres of their clusters, or of their cosine distances. */
  async computeCost(dataset: DataFrame, options?: JobOptions): Promise<number> {
    checkDataset(this.kind, 'computeCost', dataset);
    const hierarchy = this.#hierarchy();
    const rows = selectInstances(dataset, hierarchy.roles);
    return rows.run(measureLeafCost, hierarchy, checkJobOptions('computeCost', options));
  }

  predict(features: Vector): number {
    return leafNumbers(columnOf('vector', [features]), this.#hierarchy())[0];
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const features = inputColumn(this.kind, dataset, this.params.featuresCol, 'vectors');
    const leaf = toLeaf([features], { type: 'integer', nullable: false, data: this.#hierarchy() });
    return addColumn(this.kind, dataset, this.params.predictionCol, leaf);
  }

  #hierarchy(): Hierarchy {
    const { clusters, isCosine } = this.state;
    return {
      roles: { stage: this.kind, featuresCol: this.params.featuresCol },
      clusters,
      isCosine,
    };
  }
}
