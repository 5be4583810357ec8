// As list.ts and kernels.ts, for the stages in late-stages.ts.
import type { Definition } from '../engine/expressions/definitions.ts';
import type { AnyProgram } from '../engine/runtime/program.ts';
import type { AnyStep } from '../engine/runtime/step.ts';
import { measureCost, sumDistances } from './clustering/kmeans-cost.ts';
import { measureResiduals, sumResiduals } from './regression/residuals.ts';
import { testCoefficients } from './regression/significance.ts';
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
];

export const LATE_ML_STEPS: readonly AnyStep[] = [
  // What a fit runs on each partition.
  sketchPositions,
  largestOf,
  listValues,
  countByLabel,
  sumDistances,
  sumResiduals,
];

export const LATE_ML_PROGRAMS: readonly AnyProgram[] = [
  // What a fit runs on the driver.
  findQuartiles,
  findLargest,
  findCategories,
  testIndependence,
  measureCost,
  measureResiduals,
  testCoefficients,
];
