// As list.ts and kernels.ts, for the stages in late-stages.ts.
import type { Definition } from '../engine/expressions/definitions.ts';
import type { AnyProgram } from '../engine/runtime/program.ts';
import type { AnyStep } from '../engine/runtime/step.ts';
import { measureCost, sumDistances } from './clustering/kmeans-cost.ts';
import { descend, fitByLbfgs, sumBatch } from './linear/mllib-training.ts';
import { covarianceOf, gramianOf, sumOuterProducts } from './stat/row-matrix.ts';
import { measureResiduals, sumResiduals } from './regression/residuals.ts';
import { testCoefficients } from './regression/significance.ts';
import {
  dropFeatures,
  measureDeviances,
  sumAgainstTotals,
  sumDeviances,
  toResiduals,
} from './regression/generalized/deviance.ts';
import { toMeans } from './regression/generalized/estimator.ts';
import {
  firstResponses,
  observe,
  reweigh,
  trainGeneralized,
} from './regression/generalized/training.ts';
import { scoresOfOnes } from './classification/one-vs-rest.ts';
import { binarize } from './feature/binarizer.ts';
import { interact } from './feature/interaction.ts';
import { findLargest, largestOf, scalePositions } from './feature/max-abs-scaler.ts';
import { expand } from './feature/polynomial-expansion.ts';
import {
  countUnseen,
  findCategories,
  indexPositions,
  listValues,
} from './feature/vector-indexer.ts';
import { slicePositions } from './feature/vector-slicer.ts';
import { countByLabel, testIndependence } from './stat/chi-square-test.ts';
import { hashColumns } from './feature/feature-hasher.ts';
import { findQuartiles, sketchPositions } from './feature/robust-scaler.ts';
import { arrayToVector, vectorToArray } from './vector-functions.ts';
import { measureLeafCost, sumLeafDistances, toLeaf } from './clustering/bisecting-kmeans.ts';
import {
  countByLeaf,
  placeRows,
  sumHalves,
  toDirections,
  trainBisecting,
} from './clustering/bisecting-training.ts';
import { toLikeliest, toMemberships } from './clustering/gaussian-mixture.ts';
import {
  countByGaussian,
  drawPoints,
  sumMoments,
  trainMixture,
} from './clustering/mixture-training.ts';
import { dealSentences, planEpoch } from './embedding/sentences.ts';
import { learnStretch, trainWord2Vec } from './embedding/word2vec-training.ts';
import { averageWords } from './embedding/word2vec.ts';
import { backpropagate, surveyLabels, trainPerceptron } from './neural/perceptron-training.ts';
import { feedForward } from './neural/perceptron.ts';
import { countItems, findPatterns, mineItemsets, rankItems } from './patterns/mining.ts';
import { applyRules } from './patterns/rules.ts';
import {
  inferMinibatch,
  narrowDocuments,
  surveyDocuments,
  trainLda,
} from './topics/lda-training.ts';
import { topicShares } from './topics/lda.ts';
import { boundDocuments, boundLikelihood } from './topics/likelihood.ts';

export const LATE_ML_KERNELS: readonly Definition[] = [
  // What fitted models compute for each row.
  hashColumns.definition,
  arrayToVector,
  vectorToArray,
  scoresOfOnes.definition,
  binarize.definition,
  interact.definition,
  scalePositions.definition,
  expand.definition,
  countUnseen.definition,
  indexPositions.definition,
  slicePositions.definition,
  toLeaf.definition,
  toMemberships.definition,
  toLikeliest.definition,
  averageWords.definition,
  feedForward.definition,
  applyRules.definition,
  topicShares.definition,
  toMeans.definition,
  toResiduals.definition,
];

export const LATE_ML_STEPS: readonly AnyStep[] = [
  // What a fit runs on each partition.
  sketchPositions,
  largestOf,
  listValues,
  countByLabel,
  sumLeafDistances,
  toDirections,
  placeRows,
  sumHalves,
  countByLeaf,
  drawPoints,
  sumMoments,
  countByGaussian,
  dealSentences,
  planEpoch,
  learnStretch,
  surveyLabels,
  backpropagate,
  countItems,
  rankItems,
  mineItemsets,
  narrowDocuments,
  surveyDocuments,
  inferMinibatch,
  boundDocuments,
  sumDistances,
  sumResiduals,
  sumBatch,
  sumOuterProducts,
  observe,
  firstResponses,
  reweigh,
  sumDeviances,
  sumAgainstTotals,
  dropFeatures,
];

export const LATE_ML_PROGRAMS: readonly AnyProgram[] = [
  // What a fit runs on the driver.
  findQuartiles,
  findLargest,
  findCategories,
  testIndependence,
  measureLeafCost,
  trainBisecting,
  trainMixture,
  trainWord2Vec,
  trainPerceptron,
  findPatterns,
  trainLda,
  boundLikelihood,
  measureCost,
  measureResiduals,
  testCoefficients,
  descend,
  fitByLbfgs,
  covarianceOf,
  gramianOf,
  trainGeneralized,
  measureDeviances,
];
