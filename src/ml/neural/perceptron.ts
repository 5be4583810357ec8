import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { Network, NETWORK_ROWS, weightCount } from '../../engine/compute/kernels/network.ts';
import { copyRows } from '../../engine/compute/kernels/work-area.ts';
import { Vector, Vectors } from '../../engine/types/values/vectors.ts';
import {
  CLASSIFIER_PARAMS,
  classifierRoles,
  classify,
  classifyOne,
  probabilitiesOfOne,
  scoresOfOne,
} from '../classification/classifier.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { selectInstances } from '../instances.ts';
import { numbers, positive } from '../late-params.ts';
import { birthOf } from '../lineage.ts';
import { convergenceWarnings, DeclaredModel } from '../model.ts';
import { choice, invalidParameter, real, seed, whole } from '../params.ts';
import type { Param, Values } from '../params.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { defineScorer } from '../scorer.ts';
import type { Scorer } from '../scorer.ts';
import { shortBlocks } from '../short-blocks.ts';
import {
  ClassificationSummary,
  ClassificationTrainingSummary,
} from '../summaries/classification.ts';
import { evaluated } from '../summaries/model-summary.ts';
import { trainPerceptron } from './perceptron-training.ts';
import type { PerceptronFit } from './perceptron-training.ts';

const MOST_WEIGHTS = 2 ** 22;
const MOST_LAYERS = 100;

const initialWeights: Param<readonly number[] | Vector | undefined> = numbers(
  "The weights to start from, laid out as a model's `weights`. Without them, the start is random.",
  'numbers, or a vector',
  () => true,
);

const PARAMS = {
  ...CLASSIFIER_PARAMS,
  maxIter: whole(100, 'The most iterations to run.'),
  tol: real(1e-6, 'The relative change at which it has converged.', { least: 0 }),
  seed,
  layers: numbers(
    'The size of each layer: first the number of features, and last the number of classes.',
    'whole numbers of 1 or more',
    (size) => Number.isInteger(size) && size > 0,
  ),
  blockSize: whole(128, "The rows of a block. The loss is the mean of the blocks' means.", {
    least: 1,
  }),
  stepSize: positive(0.03, 'The size of a step of the "gd" solver.'),
  solver: choice(['l-bfgs', 'gd'], 'L-BFGS, or plain gradient descent.'),
  initialWeights,
};

function checkLayers(stage: string, layers: readonly number[], weights?: ArrayLike<number>): void {
  const count = weightCount(layers);
  if (layers.length < 2) {
    throw invalidParameter(
      `${stage} needs at least two layers. Give the number of features, the size of any hidden layers, and the number of classes.`,
    );
  }
  if (count > MOST_WEIGHTS || layers.length > MOST_LAYERS) {
    throw new PercikError(
      'LIMIT_EXCEEDED',
      `${stage} takes at most ${MOST_LAYERS} layers and ${MOST_WEIGHTS} weights, but got ${layers.length} layers with ${count}. Make them smaller.`,
    );
  }
  if (!weights || weights.length === count) return;
  throw invalidParameter(
    `${stage} has ${weights.length} weights, but the layers [${layers.join(', ')}] need ${count}. Give layers and weights that match.`,
  );
}

/** A feed-forward neural network, with logistic hidden layers and a softmax on top. */
export class MultilayerPerceptronClassifier extends DeclaredEstimator<
  typeof MultilayerPerceptronClassifier.specs,
  MultilayerPerceptronClassificationModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'MultilayerPerceptronClassifier',
    sparkPackage: 'ml.classification',
    setOnly: ['thresholds'],
    model: () => MultilayerPerceptronClassificationModel,
  };

  /** A vector of `initialWeights` is kept as an array, which can be saved and exported. */
  override setParams(given: Partial<Values<typeof MultilayerPerceptronClassifier.specs>>): this {
    const weights = given?.initialWeights;
    return super.setParams(
      weights instanceof Vector ? { ...given, initialWeights: weights.toArray() } : given,
    );
  }

  protected async train(
    dataset: DataFrame,
    options?: JobOptions,
  ): Promise<MultilayerPerceptronClassificationModel> {
    const { kind, params } = this;
    const layers = this.required('layers');
    const start = params.initialWeights as readonly number[] | undefined;
    checkLayers(kind, layers, start);
    const roles = classifierRoles(kind, dataset, params);
    const args = { roles, layers, params: { ...params, initialWeights: start } };
    return this.fitted(await selectInstances(dataset, roles).run(trainPerceptron, args, options));
  }
}

export const feedForward = defineScorer<{ layers: readonly number[]; weights: Float64Array }>(
  'feed forward',
  (vectors, { layers, weights }) => {
    const network = new Network(layers, weights);
    const { values: top, stride } = network.top;
    const classes = layers[layers.length - 1];
    const scores = new Float64Array(vectors.length * classes);
    for (const { start, count, values } of shortBlocks(vectors, NETWORK_ROWS)) {
      network.forward(values, count);
      copyRows(top, stride, scores.subarray(start * classes), classes, count, classes);
    }
    return scores;
  },
);

export class MultilayerPerceptronClassificationModel extends DeclaredModel<
  typeof MultilayerPerceptronClassifier.specs
> {
  /** @internal */
  static readonly declaration = modelOf(
    MultilayerPerceptronClassifier,
    'MultilayerPerceptronClassificationModel',
  );
  /** @internal */
  declare readonly state: PerceptronFit;
  #summary: ClassificationTrainingSummary | undefined;

  get numFeatures(): number {
    return this.required('layers')[0];
  }

  get numClasses(): number {
    const layers = this.required('layers');
    return layers[layers.length - 1];
  }

  /** For each layer after the first: the weights from each of its inputs in turn, and then its biases. */
  get weights(): Vector {
    return Vectors.dense(this.state.weights);
  }

  /** False for a model that was loaded, whose summary has no rows. */
  get hasSummary(): boolean {
    return birthOf(this) !== undefined;
  }

  get summary(): ClassificationTrainingSummary {
    return (this.#summary ??= new ClassificationTrainingSummary(this, this.state.summary));
  }

  override get warnings(): readonly string[] {
    const { converged } = this.state.summary;
    return convergenceWarnings('MultilayerPerceptronClassifier', converged, this.params.maxIter);
  }

  /** How it does on other rows. */
  evaluate(dataset: DataFrame, options?: JobOptions): Promise<ClassificationSummary> {
    return evaluated(ClassificationSummary, this, dataset, options);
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

  protected applyTo(dataset: DataFrame): DataFrame {
    return classify(this, dataset, this.#scorer(), { link: 'softmax' });
  }

  #scorer(): Scorer {
    const layers = this.required('layers');
    const { weights } = this.state;
    checkLayers(this.kind, layers, weights);
    const shape = { features: this.numFeatures, scores: this.numClasses };
    return feedForward(this, shape, { layers, weights });
  }
}
