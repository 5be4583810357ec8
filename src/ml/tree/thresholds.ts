import { take } from '../../engine/columns/take.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { bucketRows } from '../../engine/compute/group-rows.ts';
import { rddSample } from '../../engine/compute/random/rdd-sample.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import type { Instances } from '../instances.ts';

/** Each feature's values in a sample, in order and so no longer as rows. Zeros are left out. */
export const sampleValues = defineStep(
  'sample values',
  (
    { features }: Instances,
    { fraction, seed, size }: { fraction: number; seed: number; size: number },
    { partition },
  ) => {
    const { values, csr } = take(
      features,
      rddSample(features.length, fraction, seed, partition),
    ) as VectorColumn;
    const { rows, offsets } = bucketRows(
      csr?.indices ?? new Int32Array(values.length).map((_, at) => at % size),
      size,
    );
    return Array.from({ length: size }, (_, j) =>
      Float64Array.from(rows.subarray(offsets[j], offsets[j + 1]), (at) => values[at])
        .filter((value) => value !== 0)
        .sort(),
    );
  },
);

/** Midpoints that cut the values into about equally full bins. `expected` counts the zeros too. */
function cut(nonzeros: readonly Float64Array[], expected: number, bins: number): Float64Array {
  const counts = new Map<number, number>();
  let seen = 0;
  for (const part of nonzeros) {
    for (const value of part) counts.set(value, (counts.get(value) ?? 0) + 1);
    seen += part.length;
  }
  if (expected - seen > 100 * Number.EPSILON * seen) counts.set(0, expected - seen);
  const values = Float64Array.from(counts.keys()).sort();
  const countAt = (i: number): number => counts.get(values[i]) ?? 0;
  const thresholds: number[] = [];
  const stride = expected / bins;
  for (let i = 1, below = countAt(0), target = stride; i < values.length; below += countAt(i++)) {
    if (values.length > bins && Math.abs(below - target) >= Math.abs(below + countAt(i) - target))
      continue;
    thresholds.push((values[i - 1] + values[i]) / 2);
    target += stride;
  }
  return Float64Array.from(thresholds);
}

/** The thresholds that each feature may be split at, fixed once before any tree grows. */
export async function findThresholds(
  job: Job,
  instances: Dataset<Instances>,
  { rows, size, bins, seed }: { rows: number; size: number; bins: number; seed: bigint },
): Promise<Float64Array[]> {
  const fraction = Math.min(1, Math.max(bins * bins, 10_000) / rows);
  const parts = await job.collect(
    instances.map(sampleValues, { fraction, size, seed: new XorShiftRandom(seed).nextInt() }),
  );
  return Array.from({ length: size }, (_, j) =>
    cut(
      parts.map((part) => part[j]),
      fraction * rows,
      bins,
    ),
  );
}
