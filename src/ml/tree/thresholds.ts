import { take } from '../../engine/columns/take.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { bucketRows } from '../../engine/compute/group-rows.ts';
import { rddSample } from '../../engine/compute/random/rdd-sample.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import type { Instances } from '../instances.ts';
import { sumOf } from '../optimize/vector-math.ts';

function densePositions(count: number, size: number): Int32Array {
  const positions = new Int32Array(count);
  for (let at = 0; at < count; at++) positions[at] = at % size;
  return positions;
}

function nonzerosAt(values: Float64Array, places: Int32Array): Float64Array {
  const found = new Float64Array(places.length);
  let count = 0;
  for (let i = 0; i < places.length; i++)
    if (values[places[i]] !== 0) found[count++] = values[places[i]];
  return found.slice(0, count);
}

/** Each feature's values in a sample. Zeros are left out. */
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
    const { rows, offsets } = bucketRows(csr?.indices ?? densePositions(values.length, size), size);
    return Array.from({ length: size }, (_, j) =>
      nonzerosAt(values, rows.subarray(offsets[j], offsets[j + 1])),
    );
  },
);

/** The different values in order, and how often each occurs. `expected` counts the zeros too. */
function countValues(
  parts: readonly Float64Array[],
  expected: number,
): { values: Float64Array; counts: Float64Array } {
  const seen = sumOf(parts.map(({ length }) => length));
  const hasZeros = expected - seen > 100 * Number.EPSILON * seen;
  const values = new Float64Array(seen + Number(hasZeros));
  let filled = 0;
  for (const part of parts) {
    values.set(part, filled);
    filled += part.length;
  }
  values.sort();
  const counts = new Float64Array(values.length);
  let distinct = 0;
  for (let i = 0; i < values.length; i++) {
    if (distinct === 0 || values[i] !== values[distinct - 1]) values[distinct++] = values[i];
    counts[distinct - 1] += values[i] === 0 ? expected - seen : 1;
  }
  return { values: values.subarray(0, distinct), counts };
}

/** Midpoints that cut the values into about equally full bins. */
function cut(nonzeros: readonly Float64Array[], expected: number, bins: number): Float64Array {
  const { values, counts } = countValues(nonzeros, expected);
  const thresholds: number[] = [];
  const stride = expected / bins;
  let target = stride;
  let below = 0;
  for (let i = 1; i < values.length; i++) {
    below += counts[i - 1];
    if (values.length > bins && Math.abs(below - target) >= Math.abs(below + counts[i] - target))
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
