import type { JobOptions } from '../../../common/job-options.ts';
import type { DataFrame } from '../../../engine/api/dataframe.ts';
import { denseVectorColumn } from '../../../engine/columns/column.ts';
import type { VectorColumn } from '../../../engine/columns/column.ts';
import { defineKernel } from '../../../engine/functions/kernel.ts';
import { Vectors } from '../../../engine/types/values/vectors.ts';
import type { Vector } from '../../../engine/types/values/vectors.ts';
import { modelOf } from '../../declaration.ts';
import type { Declaration } from '../../declaration.ts';
import { finiteNumbers } from '../../instances.ts';
import { birthOf } from '../../lineage.ts';
import { linearScorer } from '../../linear/scorer.ts';
import { convergenceWarnings, DeclaredModel } from '../../model.ts';
import { DeclaredEstimator } from '../../roles/estimator.ts';
import { addColumn, checkNewColumns, inputColumn } from '../../schema.ts';
import { evaluated, trainingOf } from '../../summaries/model-summary.ts';
import { familyAndLink, PARAMS } from './params.ts';
import {
  GeneralizedLinearRegressionSummary,
  GeneralizedLinearRegressionTrainingSummary,
} from './summary.ts';
import { observedColumns, problemOf, trainGeneralized } from './training.ts';
import type { GeneralizedFit, Problem } from './training.ts';

/** From the margins, and the offsets if there are any: each row's mean and linear predictor. */
export const toMeans = defineKernel<Problem>('generalized means', (columns, { roles, params }) => {
  const { family, link } = familyAndLink(params);
  const { values: margins, length } = columns[0] as VectorColumn;
  const offsets = params.offsetCol
    ? finiteNumbers(roles.stage, params.offsetCol, columns[1])
    : null;
  const scores = new Float64Array(2 * length);
  for (let row = 0; row < length; row++) {
    const predictor = margins[row] + (offsets ? offsets[row] : 0);
    scores[2 * row] = family.clamp(link.meanOf(predictor));
    scores[2 * row + 1] = predictor;
  }
  return denseVectorColumn(length, 2, scores);
});

/** A linear model of a function of the label's mean, for counts, shares and amounts. */
export class GeneralizedLinearRegression extends DeclaredEstimator<
  typeof GeneralizedLinearRegression.specs,
  GeneralizedLinearRegressionModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'GeneralizedLinearRegression',
    sparkPackage: 'ml.regression',
    model: () => GeneralizedLinearRegressionModel,
  };

  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<GeneralizedLinearRegressionModel> {
    const { kind, params } = this;
    checkNewColumns(
      kind,
      dataset,
      [params.predictionCol, params.linkPredictionCol ?? ''].filter(Boolean),
    );
    const problem = problemOf(kind, params);
    const rows = dataset.select(observedColumns(dataset, problem));
    return this.fitted(await rows.run(trainGeneralized, problem, options));
  }
}

export class GeneralizedLinearRegressionModel extends DeclaredModel<
  typeof GeneralizedLinearRegression.specs
> {
  /** @internal */
  static readonly declaration = modelOf(
    GeneralizedLinearRegression,
    'GeneralizedLinearRegressionModel',
  );
  /** @internal */
  declare readonly state: GeneralizedFit;
  #summary: GeneralizedLinearRegressionTrainingSummary | undefined;

  get coefficients(): Vector {
    return Vectors.dense(this.state.weights);
  }

  get intercept(): number {
    return this.state.intercepts[0];
  }

  get numFeatures(): number {
    return this.state.weights.length;
  }

  /** False for a model that was loaded, whose summary has no rows. */
  get hasSummary(): boolean {
    return birthOf(this) !== undefined;
  }

  get summary(): GeneralizedLinearRegressionTrainingSummary {
    return (this.#summary ??= new GeneralizedLinearRegressionTrainingSummary(trainingOf(this)));
  }

  override get warnings(): readonly string[] {
    const { converged } = this.state.summary;
    return convergenceWarnings('GeneralizedLinearRegression', converged, this.params.maxIter);
  }

  /** How it does on other rows. */
  evaluate(dataset: DataFrame, options?: JobOptions): Promise<GeneralizedLinearRegressionSummary> {
    return evaluated(GeneralizedLinearRegressionSummary, this, dataset, options);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const { kind, params } = this;
    const { offsetCol, predictionCol, linkPredictionCol } = params;
    const margins = linearScorer(this, this.state, 'values').column(dataset);
    const offsets = offsetCol ? [inputColumn(kind, dataset, offsetCol, 'numbers')] : [];
    const scores = toMeans([margins, ...offsets], {
      type: 'vector',
      data: problemOf(kind, params),
    });
    const withPredictor = linkPredictionCol
      ? addColumn(kind, dataset, linkPredictionCol, scores.getItem(1))
      : dataset;
    return predictionCol
      ? addColumn(kind, withPredictor, predictionCol, scores.getItem(0))
      : withPredictor;
  }

  /** With an offset of 0. */
  predict(features: Vector): number {
    const { family, link } = familyAndLink(this.params);
    const [margin] = linearScorer(this, this.state, 'values').one(features).values;
    return family.clamp(link.meanOf(margin));
  }
}
