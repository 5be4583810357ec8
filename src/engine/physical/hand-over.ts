import type { Batch } from '../columns/column.ts';
import { exportRows, rowRange } from '../columns/take.ts';
import { defineStep } from '../runtime/step.ts';

/** Copies a partition onto buffers that can go to the driver. */
export const handOver = defineStep(
  'collect',
  (batch: Batch, _: null): Batch => exportRows(batch, rowRange(0, batch.length)),
  { fresh: true },
);
