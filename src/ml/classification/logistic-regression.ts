import type { JobOptions } from '../../common/job-options.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import type { ColumnData, VectorColumn } from '../../engine/columns/column.ts';
import type { DataFrame } from '../../engine/dataframe/dataframe.ts';
import { defineKernel } from '../../engine/dataframe/kernel.ts';
import { Vectors } from '../../engine/values/vectors.ts';
import type { Vector } from '../../engine/values/vectors.ts';
import { selectInstances, vectorsOfSize } from '../instances.ts';
import { Matrix } from '../matrix.ts';
import { choice, flag, real, weightCol, whole } from '../params.ts';
import type { Values } from '../params.ts';
import { invalidParameter, stage } from '../stage.ts';
import { CLASSIFIER_PARAMS, classifierRoles, classify, classifyOne } from './classifier.ts';
import type { Decision } from './classifier.ts';
import { trainLogistic } from './logistic-training.ts';
import type { LinearWeights } from './logistic-training.ts';

const PARAMS = {
  ...CLASSIFIER_PARAMS,
  weightCol,
  maxIter: whole(100, 'The most iterations to run.'),
  regParam: real(0, 'The strength of the penalty on the coefficients.', { least: 0 }),
  elasticNetParam: real(0, 'The share of L1 in the penalty; the rest is L2.', {
    least: 0,
    most: 1,
  }),
  tol: real(1e-6, 'The relative change at which it has converged.', { least: 0 }),
  fitIntercept: flag(true, 'Whether to fit an intercept.'),
  standardization: flag(
    true,
    'Whether the penalty is on the coefficients of standardised features.',
  ),
  threshold: real(0.5, 'The probability above which a binary model predicts 1.', {
    least: 0,
    most: 1,
  }),
  family: choice(
    ['auto', 'binomial', 'multinomial'],
    'Softmax or binary; `auto` goes by the number of classes.',
  ),
};

export class LogisticRegression extends stage('LogisticRegression', PARAMS) {
  async fit(dataset: DataFrame, options?: JobOptions): Promise<LogisticRegressionModel> {
    const { params } = this;
    const roles = classifierRoles(this.kind, dataset, params);
    const { history, ...fitted } = await selectInstances(dataset, roles).run(
      trainLogistic,
      { roles, params },
      options,
    );
    return new LogisticRegressionModel(params, fitted, history);
  }
}

type Scorer = LinearWeights & { readonly name: string };

/** A binary model's one margin is given as `[-margin, margin]`. */
function margins(input: ColumnData, { name, weights, intercepts }: Scorer): VectorColumn {
  const sets = intercepts.length;
  const size = weights.length / sets;
  const { values, csr, length } = vectorsOfSize('LogisticRegressionModel', name, input, size);
  const classes = Math.max(sets, 2);
  const raw = new Float64Array(length * classes);
  for (let row = 0; row < length; row++) {
    for (let k = 0; k < sets; k++) {
      let sum = 0;
      if (csr)
        for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++)
          sum += values[at] * weights[k * size + csr.indices[at]];
      else for (let j = 0; j < size; j++) sum += values[row * size + j] * weights[k * size + j];
      raw[(row + 1) * classes - sets + k] = sum + intercepts[k];
    }
    if (sets === 1) raw[2 * row] = -raw[2 * row + 1];
  }
  return denseVectorColumn(length, classes, raw);
}

const scoreLinear = defineKernel<Scorer>('margins', ([input], scorer) => margins(input, scorer));

export class LogisticRegressionModel extends stage('LogisticRegressionModel', PARAMS) {
  readonly numClasses: number;
  readonly numFeatures: number;
  /** A row for each class, or a single one for a binary model. */
  readonly coefficientMatrix: Matrix;
  readonly interceptVector: Vector;
  /** The objective at the start and after each iteration. */
  readonly summary: {
    readonly objectiveHistory: readonly number[];
    readonly totalIterations: number;
  };
  readonly #fitted: LinearWeights;

  /** @internal */
  constructor(params: Values<typeof PARAMS>, fitted: LinearWeights, history: number[]) {
    super(params);
    const sets = fitted.intercepts.length;
    this.#fitted = fitted;
    this.numClasses = Math.max(sets, 2);
    this.numFeatures = fitted.weights.length / sets;
    this.coefficientMatrix = new Matrix(sets, this.numFeatures, fitted.weights);
    this.interceptVector = Vectors.dense(fitted.intercepts);
    this.summary = { objectiveHistory: history, totalIterations: history.length - 1 };
  }

  get coefficients(): Vector {
    return Vectors.dense(this.#binary('coefficients', 'coefficientMatrix').weights);
  }

  get intercept(): number {
    return this.#binary('intercept', 'interceptVector').intercepts[0];
  }

  transform(dataset: DataFrame): DataFrame {
    const data = this.#scorer();
    return classify(
      this.kind,
      dataset,
      this.params,
      (features) => scoreLinear([features], { type: 'vector', data }),
      this.#decision(),
    );
  }

  predict(features: Vector): number {
    return classifyOne(features, (input) => margins(input, this.#scorer()), this.#decision());
  }

  #scorer(): Scorer {
    return { ...this.#fitted, name: this.params.featuresCol };
  }

  #decision(): Decision {
    return this.interceptVector.size === 1
      ? { link: 'logistic', threshold: this.params.threshold }
      : { link: 'softmax' };
  }

  #binary(member: string, instead: string): LinearWeights {
    if (this.interceptVector.size === 1) return this.#fitted;
    throw invalidParameter(
      `A multinomial model has ${member} for each class. Read its ${instead} instead.`,
    );
  }
}
