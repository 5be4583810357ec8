import type { JobOptions } from '../../common/job-options.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { selectInstances } from '../instances.ts';
import { marginsOf } from '../linear/margins.ts';
import type { LinearWeights } from '../linear/margins.ts';
import { Matrix } from '../matrix.ts';
import { DeclaredModel } from '../model.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { choice, real, weightCol } from '../params.ts';
import { defineScorer } from '../scorer.ts';
import type { Scorer } from '../scorer.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import {
  CLASSIFIER_PARAMS,
  classifierRoles,
  classify,
  classifyOne,
  probabilitiesOfOne,
  scoresOfOne,
} from './classifier.ts';
import { checkValues, trainBayes } from './naive-bayes-training.ts';
import type { BayesFit, BayesType } from './naive-bayes-training.ts';

const PARAMS = {
  ...CLASSIFIER_PARAMS,
  weightCol,
  modelType: choice<BayesType>(
    ['multinomial', 'bernoulli', 'gaussian'],
    'What the features are: counts, zeros and ones, or any measurements.',
  ),
  smoothing: real(1, 'What is added to every count, so that none is zero. Not used by gaussian.', {
    least: 0,
  }),
};

export class NaiveBayes extends DeclaredEstimator<typeof NaiveBayes.specs, NaiveBayesModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'NaiveBayes',
    sparkPackage: 'ml.classification',
    model: () => NaiveBayesModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<NaiveBayesModel> {
    const { params } = this;
    const roles = classifierRoles(this.kind, dataset, params);
    return this.fitted(
      await selectInstances(dataset, roles).run(trainBayes, { roles, params }, options),
    );
  }
}

/** The log-likelihood is linear in counts, and in zeros and ones. */
function asLinear({ pi, theta }: BayesFit, modelType: BayesType): LinearWeights {
  if (modelType === 'multinomial') return { weights: theta, intercepts: pi };
  const size = theta.length / pi.length;
  const absent = theta.map((present) => Math.log1p(-Math.exp(present)));
  return {
    weights: theta.map((present, at) => present - absent[at]),
    intercepts: pi.map((prior, k) => prior + sumOf(absent.subarray(k * size, (k + 1) * size))),
  };
}

/** A sparse row starts from the score of all zeros, and is corrected where it is not zero. */
function gaussianScores(
  { values, csr, length, size }: VectorColumn,
  { pi, theta, sigma }: BayesFit,
): Float64Array {
  const scores = new Float64Array(length * pi.length);
  pi.forEach((prior, k) => {
    const [means, variances] = [theta, sigma].map((all) => all.subarray(k * size, (k + 1) * size));
    const base = sumOf(
      variances.map((variance, j) => Math.log(variance) + (csr ? means[j] ** 2 / variance : 0)),
    );
    for (let row = 0; row < length; row++) {
      let sum = 0;
      if (csr) {
        for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++)
          sum +=
            (values[at] * (values[at] - 2 * means[csr.indices[at]])) / variances[csr.indices[at]];
      } else
        for (let j = 0; j < size; j++)
          sum += (values[row * size + j] - means[j]) ** 2 / variances[j];
      scores[row * pi.length + k] = prior - (sum + base) / 2;
    }
  });
  return scores;
}

export const likelihoods = defineScorer<{
  modelType: BayesType;
  name: string;
  fit: BayesFit | LinearWeights;
}>('likelihoods', (vectors, { modelType, name, fit }) => {
  checkValues(vectors, modelType, name);
  return 'pi' in fit ? gaussianScores(vectors, fit) : marginsOf(vectors, fit);
});

export class NaiveBayesModel extends DeclaredModel<typeof NaiveBayes.specs> {
  /** @internal */
  static readonly declaration = modelOf(NaiveBayes, 'NaiveBayesModel');
  /** @internal */
  declare readonly state: BayesFit;

  get numClasses(): number {
    return this.state.pi.length;
  }

  get numFeatures(): number {
    return this.state.theta.length / this.numClasses;
  }

  /** The log of each class's prior. */
  get pi(): Vector {
    return Vectors.dense(this.state.pi);
  }

  /** By class and feature: the log of its probability, or for gaussian its mean. */
  get theta(): Matrix {
    return new Matrix(this.numClasses, this.numFeatures, this.state.theta);
  }

  /** For gaussian, the variances; otherwise empty. */
  get sigma(): Matrix {
    const { sigma } = this.state;
    return new Matrix(sigma.length && this.numClasses, sigma.length && this.numFeatures, sigma);
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return classify(this, dataset, this.#scorer(), { link: 'softmax' });
  }

  predict(features: Vector): number {
    return classifyOne(this, features, this.#scorer(), { link: 'softmax' });
  }

  predictRaw(features: Vector): Vector {
    return scoresOfOne(features, this.#scorer());
  }

  predictProbability(features: Vector): Vector {
    return probabilitiesOfOne(features, this.#scorer(), { link: 'softmax' });
  }

  #scorer(): Scorer {
    const { modelType, featuresCol: name } = this.params;
    const fit = modelType === 'gaussian' ? this.state : asLinear(this.state, modelType);
    return likelihoods(
      this,
      { features: this.numFeatures, scores: this.numClasses },
      { modelType, name, fit },
    );
  }
}
