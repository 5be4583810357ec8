import type { JobOptions } from '../../common/job-options.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import { numberColumn } from '../../engine/columns/column.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { fromRows } from '../../engine/logical/verbs/create.ts';
import { MATRIX_AS_STRUCT } from '../../engine/types/values/value.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { selectInstances } from '../instances.ts';
import { birthOf } from '../lineage.ts';
import { Matrix } from '../matrix.ts';
import { DeclaredModelWithTables } from '../model-with-tables.ts';
import { convergenceWarnings } from '../model.ts';
import { argmax } from '../optimize/vector-math.ts';
import { column, featuresCol, predictionCol, real, seed, weightCol, whole } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { addColumn, checkNewColumns } from '../schema.ts';
import { defineScorer } from '../scorer.ts';
import type { Scorer } from '../scorer.ts';
import { ClusteringSummary } from '../summaries/clustering.ts';
import { trainingOf } from '../summaries/model-summary.ts';
import { densitiesOf, memberships } from './gaussians.ts';
import { trainMixture } from './mixture-training.ts';
import type { MixtureFit } from './mixture-training.ts';

const PARAMS = {
  featuresCol,
  predictionCol,
  k: whole(2, 'The number of Gaussians.', { least: 2, most: 1000 }),
  probabilityCol: column('probability', "The column for each Gaussian's probability."),
  tol: real(0.01, 'It has converged when the log-likelihood changes by no more than this.', {
    least: 0,
  }),
  maxIter: whole(100, 'The most iterations to run.'),
  seed,
  aggregationDepth: whole(
    2,
    'How Spark adds up its partitions, in an export. It changes no result.',
    {
      least: 2,
    },
  ),
  weightCol,
};

/** Soft clusters: a mixture of Gaussians with full covariances, fitted by expectation-maximisation. */
export class GaussianMixture extends DeclaredEstimator<
  typeof GaussianMixture.specs,
  GaussianMixtureModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'GaussianMixture',
    sparkPackage: 'ml.clustering',
    model: () => GaussianMixtureModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<GaussianMixtureModel> {
    const { kind: stage, params } = this;
    const roles = { stage, featuresCol: params.featuresCol, weightCol: params.weightCol };
    checkNewColumns(stage, dataset, [params.probabilityCol, params.predictionCol].filter(Boolean));
    const fit = await selectInstances(dataset, roles).run(trainMixture, { roles, params }, options);
    return new GaussianMixtureModel(params, fit, dataset.session);
  }
}

export const toMemberships = defineScorer('memberships', memberships);

export const toLikeliest = defineKernel<null, VectorColumn>(
  'likeliest Gaussian',
  ([{ values, size, length }]) =>
    numberColumn(
      'integer',
      new Int32Array(length).map((_, row) => argmax(values, row * size, size)),
    ),
);

export class GaussianMixtureSummary extends ClusteringSummary {
  readonly k: number;
  readonly numIter: number;
  /** Of the training rows in the last iteration, before its Gaussians moved. */
  readonly logLikelihood: number;
  readonly clusterSizes: readonly number[];

  /** @internal */
  constructor(model: GaussianMixtureModel) {
    super(trainingOf(model));
    this.k = model.state.gaussians.length;
    this.numIter = model.state.numIter;
    this.logLikelihood = model.state.logLikelihood;
    this.clusterSizes = model.state.clusterSizes;
  }

  get probabilityCol(): string {
    return this.model.params.probabilityCol as string;
  }

  /** Each training row's probability of each Gaussian. */
  get probability(): DataFrame {
    const { predictions } = this;
    return predictions.select(predictions.col(this.probabilityCol));
  }
}

export class GaussianMixtureModel extends DeclaredModelWithTables<typeof GaussianMixture.specs> {
  /** @internal */
  static readonly declaration = modelOf(GaussianMixture, 'GaussianMixtureModel');
  /** @internal */
  declare readonly state: MixtureFit;

  get numFeatures(): number {
    return this.state.gaussians[0].mean.length;
  }

  /** Each Gaussian's share of the mixture. */
  get weights(): number[] {
    return this.state.gaussians.map(({ weight }) => weight);
  }

  get gaussians(): { mean: Vector; cov: Matrix }[] {
    return this.state.gaussians.map(({ mean, covariance }) => ({
      mean: Vectors.dense(mean),
      cov: new Matrix(mean.length, mean.length, covariance),
    }));
  }

  /** The columns `mean` and `cov`. A matrix is a struct, whose `values` hold its entries. */
  get gaussiansDF(): DataFrame {
    const size = this.numFeatures;
    const rows = this.state.gaussians.map(({ mean, covariance }) => [
      Vectors.dense(mean),
      { type: 1, numRows: size, numCols: size, values: [...covariance], isTransposed: false },
    ]);
    const schema = `mean vector, cov ${MATRIX_AS_STRUCT}`;
    return new DataFrame(this.session, fromRows(rows, schema, Infinity));
  }

  /** False for a model that was loaded, whose summary has no rows. */
  get hasSummary(): boolean {
    return birthOf(this) !== undefined;
  }

  get summary(): GaussianMixtureSummary {
    return new GaussianMixtureSummary(this);
  }

  override get warnings(): readonly string[] {
    return convergenceWarnings('GaussianMixture', this.state.converged, this.params.maxIter);
  }

  predict(features: Vector): number {
    return argmax(this.#scorer().one(features).values);
  }

  predictProbability(features: Vector): Vector {
    return Vectors.dense(this.#scorer().one(features).values);
  }

  /** Adds two columns, but for any whose name is empty. */
  protected applyTo(dataset: DataFrame): DataFrame {
    const { probabilityCol, predictionCol } = this.params;
    const chances = this.#scorer().column(dataset);
    const result = probabilityCol
      ? addColumn(this.kind, dataset, probabilityCol, chances)
      : dataset;
    if (!predictionCol) return result;
    const call = { type: 'integer', nullable: false, data: null } as const;
    const likeliest = toLikeliest([probabilityCol ? result.col(probabilityCol) : chances], call);
    return addColumn(this.kind, result, predictionCol, likeliest);
  }

  #scorer(): Scorer {
    const { gaussians } = this.state;
    const shape = { features: this.numFeatures, scores: gaussians.length };
    return toMemberships(this, shape, densitiesOf(gaussians));
  }
}
