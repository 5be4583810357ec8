// As list.ts and kernels.ts, for the stages in late-stages.ts.
import type { Definition } from '../engine/expressions/definitions.ts';
import type { AnyProgram } from '../engine/runtime/program.ts';
import type { AnyStep } from '../engine/runtime/step.ts';
import { measureCost, sumDistances } from './clustering/kmeans-cost.ts';
import { measureResiduals, sumResiduals } from './regression/residuals.ts';
import { testCoefficients } from './regression/significance.ts';

export const LATE_ML_KERNELS: readonly Definition[] = [
  // What fitted models compute for each row.
];

export const LATE_ML_STEPS: readonly AnyStep[] = [
  // What a fit runs on each partition.
  sumDistances,
  sumResiduals,
];

export const LATE_ML_PROGRAMS: readonly AnyProgram[] = [
  // What a fit runs on the driver.
  measureCost,
  measureResiduals,
  testCoefficients,
];
