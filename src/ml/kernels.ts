import { family } from '../engine/functions/define.ts';
import { toClass, toProbabilities } from './classification/classifier.ts';
import { likelihoods } from './classification/naive-bayes.ts';
import { toCluster } from './clustering/kmeans.ts';
import { toBuckets } from './feature/bucketizer.ts';
import { toLabels } from './feature/index-to-string.ts';
import { rescale } from './feature/min-max-scaler.ts';
import { normalize } from './feature/normalizer.ts';
import { oneHot } from './feature/one-hot-encoder.ts';
import { project } from './feature/pca.ts';
import { standardize } from './feature/standard-scaler.ts';
import { indexLabels } from './feature/string-indexer.ts';
import { assemble } from './feature/vector-assembler.ts';
import { margins } from './linear/scorer.ts';
import { predictRatings } from './recommendation/als.ts';
import { topScores } from './recommendation/recommend.ts';
import { moveCopies } from './sampling/smote.ts';
import { aggregateMetrics } from './stat/summarizer.ts';
import { lookUpTerms } from './text/count-vectorizer.ts';
import { hashTerms } from './text/hashing-tf.ts';
import { weighTerms } from './text/idf.ts';
import { joinRuns } from './text/ngram.ts';
import { removeStopWords } from './text/stop-words-remover.ts';
import { damp } from './text/sublinear-tf.ts';
import { cleanText } from './text/text-cleaner.ts';
import { tokenize, tokenizeByPattern } from './text/tokenizer.ts';
import { pickTerms } from './text/top-terms.ts';
import { scoreForest } from './tree/score-forest.ts';

export const ML_KERNELS = family(
  toProbabilities,
  toClass,
  likelihoods,
  toCluster,
  toBuckets,
  toLabels,
  rescale,
  normalize,
  oneHot,
  project,
  standardize,
  indexLabels,
  assemble,
  margins,
  predictRatings,
  topScores,
  moveCopies,
  lookUpTerms,
  hashTerms,
  weighTerms,
  joinRuns,
  removeStopWords,
  damp,
  cleanText,
  tokenize,
  tokenizeByPattern,
  pickTerms,
  scoreForest,
  aggregateMetrics,
);
