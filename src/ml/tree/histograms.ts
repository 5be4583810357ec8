import { tallyRows } from '../../engine/compute/kernels/histograms.ts';
import type { BinnedRows, Census, CensusShape } from '../../engine/compute/kernels/histograms.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { tallyWeights } from './weighted-histograms.ts';

export const tallyByBin = defineStep(
  'histograms',
  (rows: BinnedRows, { censuses, shape }: { censuses: readonly Census[]; shape: CensusShape }) =>
    rows.weights
      ? tallyWeights(rows, rows.weights, censuses, shape)
      : tallyRows(rows, censuses, shape),
  { fresh: true },
);
