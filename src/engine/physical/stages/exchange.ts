import type { Batch } from '../../columns/column.ts';
import { concatBatches } from '../../columns/concat.ts';
import { exportRows, rowRange } from '../../columns/take.ts';
import type { Partitioner } from '../../compute/partition-rows.ts';
import { sortRows } from '../../compute/sort-rows.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { Job } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';
import type { Distribution } from '../plan.ts';

/** Keys drawn for each partition to be made, which leaves their sizes within about a tenth. */
const SAMPLES_PER_PARTITION = 100;

interface Sampling {
  /** Positions of columns. */
  readonly keys: readonly number[];
  readonly stride: number;
}

export const sampleKeys = defineStep(
  'sample keys',
  ({ columns, length }: Batch, { keys, stride }: Sampling): Batch =>
    exportRows(
      { length, columns: keys.map((key) => columns[key]) },
      rowRange(0, Math.ceil(length / stride)).map((i) => i * stride),
    ),
  { fresh: true },
);

/** The rows to place, with the field that each of their columns holds. */
interface Unplaced {
  readonly dataset: Dataset<Batch>;
  readonly ids: readonly number[];
  /** Asked only for a range, whose rows have been counted. */
  rows(): number;
}

/** How tasks are to place rows. A range needs a sample of the keys for that. */
export async function partitionerFor(
  job: Job,
  { dataset, ids, rows }: Unplaced,
  distribution: Distribution,
): Promise<Partitioner> {
  if (distribution.kind === 'single' || distribution.count === 1)
    return { kind: 'roundRobin', count: 1 };
  if (distribution.kind === 'roundRobin') return distribution;
  const keys = distribution.keys.map((id) => ids.indexOf(id));
  if (distribution.kind === 'hash') return { ...distribution, keys };
  const { directions, count } = distribution;
  const stride = Math.ceil(rows() / count / SAMPLES_PER_PARTITION);
  const drawn = concatBatches(await job.collect(dataset.map(sampleKeys, { keys, stride })));
  const order = sortRows(drawn.columns, directions, drawn.length);
  const bounds = exportRows(
    drawn,
    rowRange(1, count).map((i) => order[Math.floor((i * order.length) / count)]),
  );
  return { kind: 'range', keys, directions, bounds };
}

export const mergePartitions = defineStep('coalesce', (batches: readonly Batch[], _: null) =>
  concatBatches(batches),
);

/** Fewer partitions, with no shuffle: each holds the values of some neighbours. */
export function neighbours<T>(dataset: Dataset<T>, count: number): Dataset<readonly T[]> {
  const parts = dataset.parts();
  const edge = (group: number): number => Math.floor((group * parts.length) / count);
  return Dataset.merge(Array.from({ length: count }, (_, i) => parts.slice(edge(i), edge(i + 1))));
}

export function coalesce(rows: Dataset<Batch>, count: number): Dataset<Batch> {
  return count < rows.partitions ? neighbours(rows, count).map(mergePartitions, null) : rows;
}
