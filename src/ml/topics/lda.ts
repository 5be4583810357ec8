import { checkWhole } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { checkJobOptions } from '../../common/job-options.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { DataFrame } from '../../engine/api/dataframe.ts';
import { fromRows } from '../../engine/logical/verbs/create.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { selectInstances } from '../instances.ts';
import type { Roles } from '../instances.ts';
import { numbers, positive } from '../late-params.ts';
import { recordApplication } from '../lineage.ts';
import { Matrix } from '../matrix.ts';
import { DeclaredModelWithTables } from '../model-with-tables.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { choice, column, flag, invalidParameter, seed, whole } from '../params.ts';
import { checkDataset } from '../roles/dataset.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { addColumn, checkNewColumns } from '../schema.ts';
import { defineScorer } from '../scorer.ts';
import { checkCounts, Inference, topicTotals } from './inference.ts';
import type { Topics } from './inference.ts';
import { trainLda } from './lda-training.ts';
import type { LdaFit } from './lda-training.ts';
import { boundLikelihood } from './likelihood.ts';
import type { Likelihood } from './likelihood.ts';

/** Whatever `seed` is, a model of Spark's starts inference from this: the Java hash of its class's name. */
const INFERENCE_SEED = 1421925485n;

const PARAMS = {
  featuresCol: column('features', "The vector of a document's counts of terms."),
  maxIter: whole(20, 'The number of samples to learn from.'),
  seed,
  checkpointInterval: whole(10, 'It concerns only the "em" optimizer.', { least: -1 }),
  k: whole(10, 'The number of topics.', { least: 2, most: 10_000 }),
  optimizer: choice(['online', 'em'], 'The method. Percik does not have "em".'),
  learningOffset: positive(1024, 'The larger it is, the less the first samples count.'),
  learningDecay: positive(
    0.51,
    'How fast later samples come to count less; from 0.5 to 1 is usual.',
  ),
  subsamplingRate: positive(0.05, 'The share of the documents in each sample.', 1),
  optimizeDocConcentration: flag(true, 'Whether to learn `docConcentration` too.'),
  docConcentration: numbers(
    "The prior of a document's topics, alpha: one number, or one for each topic. Without it, 1/k.",
    'positive numbers',
    (value) => value > 0,
  ),
  topicConcentration: positive(undefined, "The prior of a topic's terms, eta. Without it, 1/k."),
  topicDistributionCol: column('topicDistribution', "The column for each topic's share."),
  keepLastCheckpoint: flag(true, 'It concerns only the "em" optimizer.'),
};

/** Latent Dirichlet allocation: finds topics in counts of terms, learning from one sample after another. */
export class LDA extends DeclaredEstimator<typeof LDA.specs, LocalLDAModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'LDA',
    sparkPackage: 'ml.clustering',
    model: () => LocalLDAModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<LocalLDAModel> {
    const { kind, params } = this;
    if (params.optimizer === 'em') {
      throw new PercikError(
        'UNSUPPORTED_FEATURE',
        'Percik does not have the "em" optimizer of LDA. Use "online", which is the default.',
      );
    }
    const roles = { stage: kind, featuresCol: params.featuresCol };
    const priors = { alpha: this.#firstAlpha(), eta: params.topicConcentration ?? 1 / params.k };
    checkNewColumns(kind, dataset, [params.topicDistributionCol]);
    const documents = selectInstances(dataset, roles);
    const fit = await documents.run(trainLda, { roles, schedule: params, ...priors }, options);
    return new LocalLDAModel(params, fit, dataset.session);
  }

  #firstAlpha(): Float64Array {
    const { k, docConcentration = [1 / k] } = this.params;
    if (docConcentration.length === 1) return new Float64Array(k).fill(docConcentration[0]);
    if (docConcentration.length === k) return Float64Array.from(docConcentration);
    throw invalidParameter(
      `LDA's docConcentration has ${docConcentration.length} numbers for ${k} topics. Give one, or one for each topic.`,
    );
  }
}

export const topicShares = defineScorer<{ roles: Roles; topics: Topics }>(
  'topic distribution',
  (documents, { roles, topics }) => {
    checkCounts(roles, documents);
    const k = topics.alpha.length;
    const inference = new Inference(documents, topics);
    const shares = new Float64Array(documents.length * k);
    for (let row = 0; row < documents.length; row++) {
      if (!inference.infer(row)) continue;
      const total = sumOf(inference.gamma);
      for (let topic = 0; topic < k; topic++)
        shares[row * k + topic] = inference.gamma[topic] / total;
    }
    return shares;
  },
);

/** A document with no terms gets a share of 0 in every topic. */
export class LocalLDAModel extends DeclaredModelWithTables<typeof LDA.specs> {
  /** @internal */
  static readonly declaration = modelOf(LDA, 'LocalLDAModel');
  /** @internal */
  declare readonly state: LdaFit;

  /** False: it holds the topics, and not the documents. */
  isDistributed(): boolean {
    return false;
  }

  vocabSize(): number {
    return this.state.weights.length / this.state.alpha.length;
  }

  /** A row for each term and a column for each topic. The columns do not add up to 1. */
  topicsMatrix(): Matrix {
    return new Matrix(this.vocabSize(), this.state.alpha.length, this.state.weights);
  }

  estimatedDocConcentration(): Vector {
    return Vectors.dense(this.state.alpha);
  }

  /** A row for each topic, with the positions of its likeliest terms and their chances. */
  describeTopics(maxTermsPerTopic = 10): DataFrame {
    checkWhole("describeTopics' maxTermsPerTopic", maxTermsPerTopic, 0);
    const { weights, totals } = this.#topics();
    const rows = Array.from(totals, (total, topic) => {
      const chances = new Float64Array(this.vocabSize()).map(
        (_, term) => weights[term * totals.length + topic] / total,
      );
      const terms = [...chances.keys()]
        .sort((a, b) => chances[b] - chances[a])
        .slice(0, maxTermsPerTopic);
      return [topic, terms, terms.map((term) => chances[term])];
    });
    const schema = 'topic int not null, termIndices array<int>, termWeights array<double>';
    const table = new DataFrame(this.session, fromRows(rows, schema, Infinity));
    return recordApplication(this, 'describeTopics', [maxTermsPerTopic], table);
  }

  /** A lower bound on the log-likelihood of these documents. Higher is better. */
  async logLikelihood(dataset: DataFrame, options?: JobOptions): Promise<number> {
    return (await this.#likelihood('logLikelihood', dataset, options)).bound;
  }

  /** An upper bound on the logarithm of the perplexity, for each word. Lower is better. */
  async logPerplexity(dataset: DataFrame, options?: JobOptions): Promise<number> {
    const { bound, tokens } = await this.#likelihood('logPerplexity', dataset, options);
    return -bound / tokens;
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const shape = { features: this.vocabSize(), scores: this.state.alpha.length };
    const shares = topicShares(this, shape, { roles: this.#roles(), topics: this.#topics() });
    return addColumn(this.kind, dataset, this.params.topicDistributionCol, shares.column(dataset));
  }

  #likelihood(method: string, dataset: DataFrame, options?: JobOptions): Promise<Likelihood> {
    checkDataset(this.kind, method, dataset);
    const args = { roles: this.#roles(), topics: this.#topics(), eta: this.state.eta };
    return selectInstances(dataset, args.roles).run(
      boundLikelihood,
      args,
      checkJobOptions(method, options),
    );
  }

  #roles(): Roles {
    return { stage: this.kind, featuresCol: this.params.featuresCol };
  }

  #topics(): Topics {
    const { weights, alpha } = this.state;
    const totals = topicTotals(weights, alpha.length);
    return { weights, alpha, totals, seed: INFERENCE_SEED };
  }
}
