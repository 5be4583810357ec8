import type { Batch } from '../columns/column.ts';
import { defineStep } from './step.ts';

export const pickColumns = defineStep(
  'columns',
  ({ length, columns }: Batch, positions: readonly number[]): Batch => ({
    length,
    columns: positions.map((position) => columns[position]),
  }),
);

export const countRows = defineStep('count', ({ length }: Batch, _: null): number => length);
