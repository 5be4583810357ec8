// The layouts of mixtures, topics and word vectors.
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { withDensity } from '../../ml/clustering/gaussians.ts';
import type { MixtureFit } from '../../ml/clustering/mixture-training.ts';
import type { WordVectors } from '../../ml/embedding/word2vec-training.ts';
import { START_SHAPE } from '../../ml/topics/inference.ts';
import type { LdaFit } from '../../ml/topics/lda-training.ts';
import type { Layout } from './layout.ts';
import { MATRIX, rowMajor, sparkMatrix } from './matrices.ts';
import type { SparkMatrix } from './matrices.ts';

interface StoredMixture {
  readonly weights: readonly number[];
  readonly mus: readonly Vector[];
  readonly sigmas: readonly SparkMatrix[];
}

interface StoredTopics {
  readonly topicsMatrix: SparkMatrix;
  readonly docConcentration: Vector;
  readonly topicConcentration: number;
}

export const MIXTURE: Layout<MixtureFit> = {
  write({ gaussians }) {
    const schema = `weights array<double>, mus array<vector>, sigmas array<${MATRIX}>`;
    const row = [
      gaussians.map(({ weight }) => weight),
      gaussians.map(({ mean }) => Vectors.dense(mean)),
      gaussians.map(({ mean, covariance }) => sparkMatrix(mean.length, covariance)),
    ];
    return { tables: { data: { schema, rows: [row], hasOldVectors: true } } };
  },
  async read([[{ weights, mus, sigmas }]]: readonly (readonly StoredMixture[])[]) {
    const { library: algebra } = await import('../../engine/runtime/extras/algebra.ts');
    const gaussians = weights.map((weight, i) => {
      const mean = Float64Array.from(mus[i].toArray());
      return withDensity({ weight, mean, covariance: rowMajor(sigmas[i]) }, algebra);
    });
    return { gaussians, logLikelihood: NaN, numIter: 0, converged: true, clusterSizes: [] };
  },
};

export const TOPICS: Layout<LdaFit> = {
  write({ weights, alpha, eta }) {
    const schema = `vocabSize int, topicsMatrix ${MATRIX}, docConcentration vector, topicConcentration double, gammaShape double`;
    const size = weights.length / alpha.length;
    const row = [size, sparkMatrix(size, weights), Vectors.dense(alpha), eta, START_SHAPE];
    return { tables: { data: { schema, rows: [row] } } };
  },
  read: ([[row]]: readonly (readonly StoredTopics[])[]) => ({
    weights: rowMajor(row.topicsMatrix),
    alpha: Float64Array.from(row.docConcentration.toArray()),
    eta: row.topicConcentration,
  }),
};

export const WORD_VECTORS: Layout<WordVectors> = {
  write({ words, vectors }) {
    const size = vectors.length / words.length;
    const rows = words.map((word, i) => [word, [...vectors.subarray(i * size, (i + 1) * size)]]);
    return { tables: { data: { schema: 'word string, vector array<float>', rows } } };
  },
  read: ([rows]: readonly (readonly { word: string; vector: number[] }[])[]) => ({
    words: rows.map(({ word }) => word),
    vectors: Float32Array.from(rows.flatMap(({ vector }) => vector)),
  }),
};
