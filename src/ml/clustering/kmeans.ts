import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { columnOf } from '../../engine/columns/build.ts';
import { numberColumn } from '../../engine/columns/column.ts';
import type { ColumnData } from '../../engine/columns/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { pointsOf } from '../../engine/compute/kernels/nearest.ts';
import type { Points } from '../../engine/compute/kernels/nearest.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import {
  featureCount,
  loadInstances,
  measure,
  selectInstances,
  vectorsOfSize,
} from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { lateProgram } from '../late-program.ts';
import { birthOf } from '../lineage.ts';
import { convergenceWarnings, DeclaredModel } from '../model.ts';
import { addScaled, dot, norm, sumOf } from '../optimize/vector-math.ts';
import { choice, featuresCol, predictionCol, real, seed, weightCol, whole } from '../params.ts';
import type { Values } from '../params.ts';
import { addColumn, checkNewColumns, inputColumn } from '../schema.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { checkDataset } from '../roles/dataset.ts';
import { ClusteringSummary } from '../summaries/clustering.ts';
import { trainingOf } from '../summaries/model-summary.ts';
import { directionOf, directionsOf } from './directions.ts';
import { assign, firstCentres, joined } from './kmeans-start.ts';

const PARAMS = {
  featuresCol,
  predictionCol,
  seed,
  weightCol,
  k: whole(2, 'The number of clusters.', { least: 2 }),
  initMode: choice(['k-means||', 'random'], 'How the first centres are chosen.'),
  initSteps: whole(2, 'The rounds of k-means||.', { least: 1 }),
  maxIter: whole(20, 'The most iterations to run.'),
  tol: real(1e-4, 'It has converged when no centre moves further than this.', { least: 0 }),
  distanceMeasure: choice(
    ['euclidean', 'cosine'],
    'The distance. `cosine` goes by direction alone.',
  ),
};

type Params = Values<typeof PARAMS>;

export interface KMeansFit {
  readonly k: number;
  readonly numIter: number;
  readonly trainingCost: number;
  readonly converged: boolean;
  readonly clusterSizes: readonly number[];
  readonly centerHistory: readonly (readonly Float64Array[])[];
}

export class KMeansSummary extends ClusteringSummary {
  readonly k: number;
  readonly numIter: number;
  /** What `computeCost` measures, in the last iteration, before its centres moved. */
  readonly trainingCost: number;
  /** False if it stopped at `maxIter`. Not in Spark. */
  readonly converged: boolean;
  readonly clusterSizes: readonly number[];
  /** The centres at the start and after each iteration. Not in Spark. */
  readonly centerHistory: readonly (readonly Float64Array[])[];

  /** @internal */
  constructor(model: KMeansModel) {
    super(trainingOf(model));
    this.k = model.state.k;
    this.numIter = model.state.numIter;
    this.trainingCost = model.state.trainingCost;
    this.converged = model.state.converged;
    this.clusterSizes = model.state.clusterSizes;
    this.centerHistory = model.state.centerHistory;
  }
}

export const toCloud = defineStep('tile points', ({ features }: Instances, size: number) =>
  pointsOf(features, size),
);

export const toCloudOfDirections = defineStep(
  'tile directions',
  ({ features }: Instances, size: number) => pointsOf(directionsOf(features), size),
);

function distanceBetween(a: Float64Array, b: Float64Array, isCosine: boolean): number {
  return isCosine ? 1 - dot(directionOf(a), directionOf(b)) : norm(addScaled(a.slice(), -1, b));
}

export const train = defineProgram(
  'KMeans',
  async (
    job,
    {
      plan,
      roles,
      params,
      start,
    }: OnPlan & { roles: Roles; params: Params; start?: Float64Array[] },
  ): Promise<KMeansFit> => {
    const { k, maxIter, tol, initMode, initSteps } = params;
    const isCosine = params.distanceMeasure === 'cosine';
    job.expect(0.3, 'Choosing the first centres');
    const instances = (await loadInstances(job, plan, roles)).keep();
    const parts = await job.collect(instances.map(measure, null));
    const size = featureCount(roles.stage, parts);
    const clustering = {
      job,
      size,
      rows: sumOf(parts.map(({ rows }) => rows)),
      instances,
      clouds: instances.map(isCosine ? toCloudOfDirections : toCloud, size).memo(),
      isCosine,
    };
    let centres =
      start ??
      (await firstCentres(
        clustering,
        k,
        params.seed,
        initMode === 'random' ? 'random' : initSteps,
      ));
    const centerHistory = [centres];
    let [trainingCost, isMoving] = [0, true];
    for (; isMoving && centerHistory.length <= maxIter; centerHistory.push(centres)) {
      job.expect(0.3 + (0.7 * centerHistory.length) / maxIter, `Iteration ${centerHistory.length}`);
      const { means, cost } = await assign(clustering, centres, roles.weightCol !== undefined);
      isMoving = means.some((mean, i) => distanceBetween(mean, centres[i], isCosine) > tol);
      [centres, trainingCost] = [means, isCosine ? cost / 2 : cost];
    }
    const { sizes } = await assign(clustering, centres);
    return {
      k,
      numIter: centerHistory.length - 1,
      trainingCost,
      converged: !isMoving,
      centerHistory,
      clusterSizes: Array.from({ length: k }, (_, i) => sizes[i] ?? 0),
    };
  },
);

export class KMeans extends DeclaredEstimator<typeof KMeans.specs, KMeansModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'KMeans',
    sparkPackage: 'ml.clustering',
    model: () => KMeansModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<KMeansModel> {
    const { params } = this;
    const roles = {
      stage: this.kind,
      featuresCol: params.featuresCol,
      weightCol: params.weightCol,
    };
    checkNewColumns(this.kind, dataset, [params.predictionCol]);
    return this.fitted(
      await selectInstances(dataset, roles).run(train, { roles, params }, options),
    );
  }
}

export interface Centres {
  readonly name: string;
  readonly centres: readonly Float64Array[];
  readonly isCosine: boolean;
}

export interface Costing {
  readonly roles: Roles;
  readonly centres: Centres;
}

export function nearestCentres(
  input: ColumnData,
  { name, centres, isCosine }: Centres,
): ReturnType<Points['nearest']> {
  const size = centres[0].length;
  const vectors = vectorsOfSize('KMeansModel', name, input, size);
  const points = pointsOf(isCosine ? directionsOf(vectors) : vectors, size);
  const nearest = points.nearest(joined(isCosine ? centres.map(directionOf) : centres));
  points.release();
  return nearest;
}

export const toCluster = defineKernel<Centres>('nearest centre', ([input], data) =>
  numberColumn('integer', nearestCentres(input, data).indices),
);

export class KMeansModel extends DeclaredModel<typeof KMeans.specs> {
  /** @internal */
  static readonly declaration = modelOf(KMeans, 'KMeansModel');
  /** @internal */
  declare readonly state: KMeansFit;
  #summary: KMeansSummary | undefined;

  /** False for a model that was loaded, whose summary has no rows. */
  get hasSummary(): boolean {
    return birthOf(this) !== undefined;
  }

  get summary(): KMeansSummary {
    return (this.#summary ??= new KMeansSummary(this));
  }

  override get warnings(): readonly string[] {
    const { k, maxIter } = this.params;
    const found = this.#centres().centres.length;
    return [
      ...(found < k
        ? [
            `KMeans was asked for ${k} clusters, but found only ${found} different rows, and so made ${found}.`,
          ]
        : []),
      ...convergenceWarnings('KMeans', this.state.converged, maxIter),
    ];
  }

  /** There are fewer than k only if the data has fewer different rows. */
  clusterCenters(): number[][] {
    return this.#centres().centres.map((centre) => Array.from(centre));
  }

  /** The sum of the rows' squared distances from their nearest centres, or of their cosine distances. */
  async computeCost(dataset: DataFrame, options?: JobOptions): Promise<number> {
    checkDataset(this.kind, 'computeCost', dataset);
    const roles = { stage: this.kind, featuresCol: this.params.featuresCol };
    return selectInstances(dataset, roles).run(
      lateProgram<Costing & OnPlan, number>('cost of clusters'),
      { roles, centres: this.#centres() },
      checkJobOptions('computeCost', options),
    );
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const features = inputColumn(this.kind, dataset, this.params.featuresCol, 'vectors');
    return addColumn(
      this.kind,
      dataset,
      this.params.predictionCol,
      toCluster([features], { type: 'integer', nullable: false, data: this.#centres() }),
    );
  }

  predict(features: Vector): number {
    return nearestCentres(columnOf('vector', [features]), this.#centres()).indices[0];
  }

  #centres(): Centres {
    return {
      name: this.params.featuresCol,
      centres: this.state.centerHistory[this.state.numIter],
      isCosine: this.params.distanceMeasure === 'cosine',
    };
  }
}
