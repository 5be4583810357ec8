import { tallyRows } from '../../engine/compute/kernels/histograms.ts';
import type { BinnedRows, Census, CensusShape } from '../../engine/compute/kernels/histograms.ts';
import { defineStep } from '../../engine/runtime/step.ts';

export const tallyByBin = defineStep(
  'histograms',
  (rows: BinnedRows, { censuses, shape }: { censuses: readonly Census[]; shape: CensusShape }) =>
    tallyRows(rows, censuses, shape),
  { fresh: true },
);
