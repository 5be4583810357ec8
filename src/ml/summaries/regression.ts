import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { selectInstances } from '../instances.ts';
import type { Roles } from '../instances.ts';
import { lateProgram } from '../late-program.ts';
import type { LinearFit, LinearParams } from '../linear/training.ts';
import type { TrainingSummary } from '../model.ts';
import { inputColumn } from '../schema.ts';
import { once, SupervisedSummary, trainingOf } from './model-summary.ts';

/** A linear regression, as the programs that judge it take it. */
export interface Regression extends OnPlan {
  readonly roles: Roles;
  readonly params: LinearParams & { readonly solver: string };
  readonly fit: LinearFit;
}

export interface FitQuality {
  readonly numInstances: number;
  readonly degreesOfFreedom: number;
  readonly meanSquaredError: number;
  readonly meanAbsoluteError: number;
  readonly explainedVariance: number;
  readonly r2: number;
  readonly r2adj: number;
  readonly devianceResiduals: number[];
}

export interface Significance {
  readonly standardErrors: number[];
  readonly tValues: number[];
  readonly pValues: number[];
}

async function judge<Result>(
  { model, predictions, featuresCol, labelCol, weightCol }: SupervisedSummary,
  program: string,
  options?: JobOptions,
): Promise<Result> {
  const roles = { stage: model.kind, featuresCol, labelCol, weightCol };
  const args = { roles, params: model.params, fit: model.state } as Regression;
  const rows = selectInstances(predictions, roles);
  return rows.run(lateProgram<Regression, Result>(program), args, options);
}

/** How a linear regression does on some rows. */
export class LinearRegressionSummary extends SupervisedSummary {
  readonly #quality = once((options) => judge<FitQuality>(this, 'measure residuals', options));

  /** @internal */
  measure(options?: JobOptions): Promise<FitQuality> {
    return this.#quality(options);
  }

  /** One column, `residuals`: each label less its prediction. */
  get residuals(): DataFrame {
    const { predictions: rows } = this;
    const label = inputColumn(this.model.kind, rows, this.labelCol, 'numbers');
    return rows.select(label.minus(rows.col(this.predictionCol)).alias('residuals'));
  }

  /** The rows that weigh more than 0. */
  get numInstances(): Promise<number> {
    return this.#figure('numInstances');
  }

  get degreesOfFreedom(): Promise<number> {
    return this.#figure('degreesOfFreedom');
  }

  get meanSquaredError(): Promise<number> {
    return this.#figure('meanSquaredError');
  }

  get rootMeanSquaredError(): Promise<number> {
    return this.meanSquaredError.then(Math.sqrt);
  }

  get meanAbsoluteError(): Promise<number> {
    return this.#figure('meanAbsoluteError');
  }

  /** The mean squared distance of the predictions from the label's mean. */
  get explainedVariance(): Promise<number> {
    return this.#figure('explainedVariance');
  }

  /** For a model with no intercept, it compares with 0 instead of with the label's mean. */
  get r2(): Promise<number> {
    return this.#figure('r2');
  }

  get r2adj(): Promise<number> {
    return this.#figure('r2adj');
  }

  /** The least and the greatest residual, each times the root of its row's weight. */
  get devianceResiduals(): Promise<number[]> {
    return this.#figure('devianceResiduals');
  }

  async #figure<Name extends keyof FitQuality>(name: Name): Promise<FitQuality[Name]> {
    return (await this.measure())[name];
  }
}

/** How a linear regression's fit went, how it does on its training rows, and how sure its coefficients are. */
export class LinearRegressionTrainingSummary
  extends LinearRegressionSummary
  implements TrainingSummary
{
  readonly objectiveHistory: readonly number[];
  readonly totalIterations: number;
  readonly converged: boolean;
  readonly #significance = once(() => judge<Significance>(this, 'test coefficients'));

  /** @internal */
  constructor(model: object, fit: TrainingSummary) {
    super(trainingOf(model));
    this.objectiveHistory = fit.objectiveHistory;
    this.totalIterations = fit.totalIterations;
    this.converged = fit.converged;
  }

  /** One for each coefficient, and last the intercept's. Only a fit by the normal equations has them. */
  get coefficientStandardErrors(): Promise<number[]> {
    return this.#significance().then(({ standardErrors }) => standardErrors);
  }

  get tValues(): Promise<number[]> {
    return this.#significance().then(({ tValues }) => tValues);
  }

  /** Two-sided. */
  get pValues(): Promise<number[]> {
    return this.#significance().then(({ pValues }) => pValues);
  }
}
