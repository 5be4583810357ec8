import { take } from '../../engine/columns/take.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { bucketRows } from '../../engine/compute/group-rows.ts';
import { rddSample } from '../../engine/compute/random/rdd-sample.ts';
import { XorShiftRandom } from '../../engine/compute/random/xorshift.ts';
import type { Instances } from '../instances.ts';
import { gathered } from '../narrow.ts';
import { sumOf } from '../optimize/vector-math.ts';

function densePositions(count: number, size: number): Int32Array {
  const positions = new Int32Array(count);
  for (let at = 0; at < count; at++) positions[at] = at % size;
  return positions;
}

/** One feature's values in a sample, without the zeros. */
interface Sample {
  readonly values: Float64Array;
  readonly weights?: Float64Array;
}

/** The values that are not 0, or what `instead` has in their places. */
function nonzerosAt(values: Float64Array, places: Int32Array, instead = values): Float64Array {
  const found = new Float64Array(places.length);
  let count = 0;
  for (let i = 0; i < places.length; i++)
    if (values[places[i]] !== 0) found[count++] = instead[places[i]];
  return found.slice(0, count);
}

/** For each stored value, the weight of its row. */
function weightsOfValues({ values, size, csr }: VectorColumn, weights: Float64Array): Float64Array {
  const spread = new Float64Array(values.length);
  weights.forEach((weight, row) =>
    spread.fill(weight, csr?.offsets[row] ?? row * size, csr?.offsets[row + 1] ?? (row + 1) * size),
  );
  return spread;
}

export const sampleValues = defineStep(
  'sample values',
  (
    { features, weights }: Instances,
    { fraction, seed, size }: { fraction: number; seed: number; size: number },
    { partition },
  ): Sample[] => {
    const drawn = rddSample(features.length, fraction, seed, partition);
    const sample = take(features, drawn) as VectorColumn;
    const { values, csr } = sample;
    const spread = weights && weightsOfValues(sample, gathered(weights, drawn));
    const { rows, offsets } = bucketRows(csr?.indices ?? densePositions(values.length, size), size);
    return Array.from({ length: size }, (_, j) => {
      const places = rows.subarray(offsets[j], offsets[j + 1]);
      return {
        values: nonzerosAt(values, places),
        weights: spread && nonzerosAt(values, places, spread),
      };
    });
  },
);

/** The different values in order, and how often each occurs or what it weighs. */
interface Spread {
  readonly values: Float64Array;
  readonly counts: Float64Array;
}

/** `expected` is the weight of the zeros too. */
function weighValues(samples: readonly Sample[], expected: number): Spread {
  const totals = new Map<number, number>();
  for (const { values, weights } of samples)
    weights?.forEach((weight, i) => totals.set(values[i], (totals.get(values[i]) ?? 0) + weight));
  const seen = sumOf(samples.map(({ values }) => values.length));
  const ofZeros = expected - sumOf([...totals.values()]);
  if (ofZeros > 100 * Number.EPSILON * seen) totals.set(0, ofZeros);
  const values = Float64Array.from(totals.keys()).sort();
  return { values, counts: values.map((value) => totals.get(value) as number) };
}

/** `expected` counts the zeros too. */
function countValues(samples: readonly Sample[], expected: number): Spread {
  const parts = samples.map(({ values }) => values);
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
function cut(samples: readonly Sample[], expected: number, bins: number): Float64Array {
  const { values, counts } = (samples[0].weights ? weighValues : countValues)(samples, expected);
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
  {
    rows,
    weight,
    size,
    bins,
    seed,
  }: Record<'rows' | 'weight' | 'size' | 'bins', number> & { seed: bigint },
): Promise<Float64Array[]> {
  const fraction = Math.min(1, Math.max(bins * bins, 10_000) / rows);
  const parts = await job.collect(
    instances.map(sampleValues, { fraction, size, seed: new XorShiftRandom(seed).nextInt() }),
  );
  return Array.from({ length: size }, (_, j) =>
    cut(
      parts.map((part) => part[j]),
      fraction * weight,
      bins,
    ),
  );
}
