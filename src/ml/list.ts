// What fitting and evaluating run on the cluster. What a fitted model needs is in kernels.ts.
import type { AnyStep } from '../engine/runtime/step.ts';
import type { AnyProgram } from '../engine/runtime/program.ts';
import { survey as surveyLinearClasses } from './classification/linear-classes.ts';
import { train as trainLinearSvc } from './classification/linear-svc.ts';
import { train as trainLogisticRegression } from './classification/logistic-regression.ts';
import { sumByClass, summarizeByClass, trainBayes } from './classification/naive-bayes-training.ts';
import {
  drawByDistance,
  sampleRows,
  sumByCentre,
  weighByCentre,
} from './clustering/kmeans-start.ts';
import { toCloud, toCloudOfDirections, train as trainKmeans } from './clustering/kmeans.ts';
import { countByScore, mergeRuns } from './evaluation/binary.ts';
import { silhouette, sumClusters, sumSilhouettes, toDirections } from './evaluation/clustering.ts';
import { findRanges, rangesOf } from './feature/min-max-scaler.ts';
import {
  findAxes,
  survey as surveyPrincipalAxes,
  withZeroLabels,
} from './feature/principal-axes.ts';
import { checkInstances, measure } from './instances.ts';
import { evaluateLoss, prepareLoss } from './linear/losses.ts';
import { checkRatings, idsOfBlock, solveBlock, toBlock } from './recommendation/als-blocks.ts';
import { trainAls } from './recommendation/als-training.ts';
import {
  survey as surveyLinearRegression,
  train as trainLinearRegression,
} from './regression/linear-regression.ts';
import { withLabel } from './regression/normal-equations.ts';
import { correlate, toInstances } from './stat/correlation.ts';
import { crossProducts } from './stat/scatter.ts';
import { summarizeColumn, summarizeVectors } from './stat/summary.ts';
import { findVocabulary, tallyTerms } from './text/count-vectorizer.ts';
import { countDocuments, findFrequencies } from './text/idf.ts';
import { binRows } from './tree/binned-rows.ts';
import { boost, firstRound, nextRound } from './tree/boost.ts';
import { growForest } from './tree/grow-forest.ts';
import { tallyByBin } from './tree/histograms.ts';
import { survey as surveyPrepareGrowth } from './tree/prepare-growth.ts';
import { sampleValues } from './tree/thresholds.ts';

export const ML_STEPS: readonly AnyStep[] = [
  surveyLinearClasses,
  sumByClass,
  summarizeByClass,
  sampleRows,
  drawByDistance,
  sumByCentre,
  weighByCentre,
  toCloud,
  toCloudOfDirections,
  mergeRuns,
  sumClusters,
  sumSilhouettes,
  toDirections,
  rangesOf,
  surveyPrincipalAxes,
  withZeroLabels,
  checkInstances,
  measure,
  prepareLoss,
  evaluateLoss,
  checkRatings,
  idsOfBlock,
  toBlock,
  solveBlock,
  surveyLinearRegression,
  withLabel,
  toInstances,
  crossProducts,
  summarizeVectors,
  tallyTerms,
  countDocuments,
  binRows,
  firstRound,
  nextRound,
  tallyByBin,
  surveyPrepareGrowth,
  sampleValues,
];

export const ML_PROGRAMS: readonly AnyProgram[] = [
  trainLinearSvc,
  trainLogisticRegression,
  trainBayes,
  trainKmeans,
  countByScore,
  silhouette,
  findRanges,
  findAxes,
  trainAls,
  trainLinearRegression,
  correlate,
  summarizeColumn,
  findVocabulary,
  findFrequencies,
  boost,
  growForest,
];
