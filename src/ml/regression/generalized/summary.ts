import { PercikError, unsupported } from '../../../common/errors.ts';
import type { JobOptions } from '../../../common/job-options.ts';
import type { DataFrame } from '../../../engine/api/dataframe.ts';
import { invalidParameter } from '../../params.ts';
import { normalCumulative, studentPValue } from '../../stat/distributions.ts';
import { once, SupervisedSummary } from '../../summaries/model-summary.ts';
import { measureDeviances, RESIDUAL_TYPES, toResiduals } from './deviance.ts';
import type { Deviances } from './deviance.ts';
import { familyAndLink } from './params.ts';
import type { GeneralizedParams } from './params.ts';
import { observedColumns, problemOf } from './training.ts';
import type { GeneralizedFit, Problem } from './training.ts';

function fittedOf({ model }: SupervisedSummary): Problem & { fit: GeneralizedFit } {
  const problem = problemOf(model.kind, model.params as GeneralizedParams);
  return { ...problem, fit: model.state as GeneralizedFit };
}

function hasUnitDispersion(summary: SupervisedSummary): boolean {
  return ['binomial', 'poisson'].includes(fittedOf(summary).params.family.toLowerCase());
}

/** How a generalised linear model does on some rows. */
export class GeneralizedLinearRegressionSummary extends SupervisedSummary {
  readonly #deviances = once((options) => {
    const fitted = fittedOf(this);
    const rows = this.predictions.select(observedColumns(this.predictions, fitted));
    return rows.run(measureDeviances, fitted, options);
  });

  /** @internal */
  measure(options?: JobOptions): Promise<Deviances> {
    return this.#deviances(options);
  }

  /** One column, named after the type, such as `devianceResiduals`. */
  residuals(type: 'deviance' | 'pearson' | 'working' | 'response' = 'deviance'): DataFrame {
    if (!RESIDUAL_TYPES.includes(type))
      throw invalidParameter(
        `There are no residuals of the type "${type}". Give one of ${RESIDUAL_TYPES.join(', ')}.`,
      );
    const fitted = fittedOf(this);
    const columns = observedColumns(this.predictions, fitted);
    const residuals = toResiduals(columns, { type: 'vector', data: { ...fitted, type } });
    return this.predictions.select(residuals.getItem(0).alias(`${type}Residuals`));
  }

  get numInstances(): Promise<number> {
    return this.measure().then(({ rows }) => rows);
  }

  /** The number of coefficients, with the intercept. */
  get rank(): number {
    const { fit, params } = fittedOf(this);
    return fit.weights.length + Number(params.fitIntercept);
  }

  get degreesOfFreedom(): Promise<number> {
    return this.numInstances.then((rows) => rows - this.rank);
  }

  get residualDegreeOfFreedom(): Promise<number> {
    return this.degreesOfFreedom;
  }

  get residualDegreeOfFreedomNull(): Promise<number> {
    return this.numInstances.then((rows) => rows - Number(fittedOf(this).params.fitIntercept));
  }

  get deviance(): Promise<number> {
    return this.measure().then(({ deviance }) => deviance);
  }

  /** The deviance of the model that has no features. */
  get nullDeviance(): Promise<number> {
    return this.measure().then(({ nullDeviance }) => nullDeviance);
  }

  /** 1 for the binomial and Poisson families, and else from the Pearson residuals. */
  get dispersion(): Promise<number> {
    if (hasUnitDispersion(this)) return Promise.resolve(1);
    return this.measure().then(({ pearson, rows }) => pearson / (rows - this.rank));
  }

  /** Akaike's information criterion. */
  get aic(): Promise<number> {
    return this.measure().then(({ logLikelihood }) => {
      const { family } = familyAndLink(fittedOf(this).params);
      if (!family.logLikelihood)
        throw unsupported('an AIC for the tweedie family', 'Compare the deviances.');
      return 2 * (this.rank + Number(family.hasDispersion) - logLikelihood);
    });
  }
}

/** Also how the fit went, and how sure its coefficients are. */
export class GeneralizedLinearRegressionTrainingSummary extends GeneralizedLinearRegressionSummary {
  get numIterations(): number {
    return fittedOf(this).fit.summary.totalIterations;
  }

  get solver(): string {
    return fittedOf(this).params.solver;
  }

  /** One for each coefficient, and last the intercept's. */
  get coefficientStandardErrors(): Promise<number[]> {
    return this.dispersion.then((dispersion) => {
      const { variances } = fittedOf(this).fit;
      if (variances.length > 0)
        return Array.from(variances, (variance) => Math.sqrt(variance * dispersion));
      throw new PercikError(
        'INVALID_MODEL',
        `This ${this.model.kind} has no standard errors, t-values or p-values, because a feature is constant, or follows from the others. Leave it out.`,
      );
    });
  }

  get tValues(): Promise<number[]> {
    const { weights, intercepts } = fittedOf(this).fit;
    return this.coefficientStandardErrors.then((errors) =>
      errors.map((error, j) => (weights[j] ?? intercepts[0]) / error),
    );
  }

  /** Two-sided. */
  get pValues(): Promise<number[]> {
    return Promise.all([this.tValues, this.degreesOfFreedom]).then(([tValues, degrees]) =>
      tValues.map((t) =>
        hasUnitDispersion(this)
          ? 2 * (1 - normalCumulative(Math.abs(t)))
          : studentPValue(t, degrees),
      ),
    );
  }
}
