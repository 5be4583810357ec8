import { PercikError } from '../../common/errors.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { loadInstances } from '../instances.ts';
import { solvePositiveDefinite } from '../optimize/cholesky.ts';
import { dot } from '../optimize/vector-math.ts';
import { studentPValue } from '../stat/distributions.ts';
import { MOST_COVARIANCE_FEATURES } from '../stat/scatter.ts';
import type { Regression, Significance } from '../summaries/regression.ts';
import { normalEquationsOf } from './normal-equations.ts';
import type { NormalEquations } from './normal-equations.ts';
import { qualityOf } from './residuals.ts';

function noStandardErrors(why: string): PercikError {
  return new PercikError(
    'INVALID_MODEL',
    `This LinearRegressionModel has no standard errors, t-values or p-values, because ${why}.`,
  );
}

function checkSolver({ params, fit }: Regression): void {
  if (params.solver === 'l-bfgs')
    throw noStandardErrors('it was fitted by L-BFGS. Set solver to "normal"');
  if (fit.weights.length > MOST_COVARIANCE_FEATURES)
    throw noStandardErrors(`it has over ${MOST_COVARIANCE_FEATURES} features. Assemble fewer`);
  if (params.regParam > 0 && params.elasticNetParam)
    throw noStandardErrors('it has an L1 penalty. Set elasticNetParam to 0');
}

/** The diagonal of a matrix's inverse, from the matrix's Cholesky factor. */
function inverseDiagonal(factor: Float64Array, size: number): Float64Array {
  const diagonal = new Float64Array(size);
  const column = new Float64Array(size);
  for (let j = 0; j < size; j++) {
    for (let i = j; i < size; i++) {
      let rest = i === j ? 1 : 0;
      for (let k = j; k < i; k++) rest -= factor[i * size + k] * column[k];
      column[i] = rest / factor[i * size + i];
      diagonal[j] += column[i] * column[i];
    }
  }
  return diagonal;
}

/** Of each coefficient and last the intercept, for noise and a total weight of 1. Absent if singular. */
export function unitVariances(
  { matrix, target, mean, scales }: NormalEquations,
  fitIntercept: boolean,
): number[] | undefined {
  const size = target.length;
  const factor = matrix.slice();
  const centres = mean.slice(0, size).map((each, j) => each * scales[j]);
  const solved = centres.slice();
  if (scales.subarray(0, size).includes(0) || !solvePositiveDefinite(factor, solved))
    return undefined;
  const variances = Array.from(
    inverseDiagonal(factor, size),
    (each, j) => each * scales[j] * scales[j],
  );
  if (fitIntercept) variances.push(1 + dot(centres, solved));
  return variances;
}

/** The equations are set up again, so that a fit pays nothing for figures that few ask for. */
export const testCoefficients = defineProgram(
  'test coefficients',
  async (job, regression: Regression): Promise<Significance> => {
    checkSolver(regression);
    const { plan, roles, params, fit } = regression;
    const size = fit.weights.length;
    const instances = (await loadInstances(job, plan, roles)).keep();
    const { meanSquaredError, degreesOfFreedom } = await qualityOf(job, instances, regression);
    if (degreesOfFreedom < 1)
      throw noStandardErrors('it has no more rows than coefficients. Fit it on more rows');
    const equations = await normalEquationsOf(job, instances, roles, size, params);
    const variances = unitVariances(equations, params.fitIntercept);
    if (!variances)
      throw noStandardErrors('a feature is constant, or follows from the others. Leave it out');
    const noise = meanSquaredError / degreesOfFreedom;
    const standardErrors = variances.map((variance) => Math.sqrt(variance * noise));
    const tValues = standardErrors.map((error, j) => (fit.weights[j] ?? fit.intercepts[0]) / error);
    const pValues = tValues.map((t) => studentPValue(t, degreesOfFreedom));
    return { standardErrors, tValues, pValues };
  },
);
