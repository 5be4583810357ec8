import type { Batch } from '../../columns/column.ts';
import { longsFromNumbers } from '../../columns/longs.ts';
import { Dataset } from '../../runtime/dataset.ts';
import { defineStep } from '../../runtime/step.ts';
import type { Range } from '../../logical/plan.ts';

export const countUp = defineStep(
  'range',
  (
    [from, to]: readonly [number, number],
    { start, step }: Pick<Range, 'start' | 'step'>,
  ): Batch => {
    const values = new Float64Array(to - from);
    for (let row = 0; row < values.length; row++) values[row] = start + (from + row) * step;
    return { length: values.length, columns: [longsFromNumbers(values)] };
  },
);

export function executeRange({ start, step, count, partitions }: Range): Dataset<Batch> {
  const edge = (index: number): number => Math.floor((index * count) / partitions);
  const slices = Array.from({ length: partitions }, (_, i) => [edge(i), edge(i + 1)] as const);
  return Dataset.of(slices).map(countUp, { start, step });
}
