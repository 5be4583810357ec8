// As list.ts and kernels.ts, for the stages in late-stages.ts.
import type { Definition } from '../engine/expressions/definitions.ts';
import type { AnyProgram } from '../engine/runtime/program.ts';
import type { AnyStep } from '../engine/runtime/step.ts';

export const LATE_ML_KERNELS: readonly Definition[] = [
  // What fitted models compute for each row.
];

export const LATE_ML_STEPS: readonly AnyStep[] = [
  // What a fit runs on each partition.
];

export const LATE_ML_PROGRAMS: readonly AnyProgram[] = [
  // What a fit runs on the driver.
];
