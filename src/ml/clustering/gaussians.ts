import type { VectorColumn } from '../../engine/columns/column.ts';
import { MIXTURE_ROWS, MixtureBlock } from '../../engine/compute/kernels/mixture.ts';
import type { Density } from '../../engine/compute/kernels/mixture.ts';
import type { Extras } from '../../engine/runtime/extras/extras.ts';
import { dot } from '../optimize/vector-math.ts';
import { shortBlocks } from '../short-blocks.ts';

export interface Gaussian {
  /** Its share of the mixture. */
  readonly weight: number;
  readonly mean: Float64Array;
  readonly covariance: Float64Array;
}

/** Directions in which a Gaussian has no spread are left out, so a constant feature does no harm. */
export function withDensity(
  gaussian: Gaussian,
  { eigenpairs }: Extras['algebra'],
): Gaussian & Density {
  const { mean, covariance } = gaussian;
  const size = mean.length;
  const pairs = eigenpairs(
    Array.from(mean, (_, i) => Array.from(covariance.subarray(i * size, (i + 1) * size))),
  );
  const least = Number.EPSILON * pairs[0].value * size;
  const whitening = new Float64Array((size + 1) * size);
  let logDeterminant = 0;
  pairs.forEach(({ value, vector }, axis) => {
    if (!(value > least)) return;
    const scaled = vector.map((entry) => entry * Math.sqrt(1 / value));
    scaled.forEach((entry, j) => (whitening[j * size + axis] = entry));
    whitening[size * size + axis] = -dot(scaled, mean);
    logDeterminant += Math.log(value);
  });
  const logPeak = -0.5 * (size * Math.log(2 * Math.PI) + logDeterminant);
  return { ...gaussian, whitening, logPeak };
}

/** Only what the executors need. */
export function densitiesOf(gaussians: readonly Density[]): Density[] {
  return gaussians.map(({ whitening, logPeak, weight }) => ({ whitening, logPeak, weight }));
}

/** For each row, the chance that each Gaussian made it. */
export function memberships(vectors: VectorColumn, densities: readonly Density[]): Float64Array {
  const k = densities.length;
  const chances = new Float64Array(vectors.length * k);
  if (vectors.length === 0) return chances;
  const block = new MixtureBlock(densities, vectors.size);
  for (const { start, count, values } of shortBlocks(vectors, MIXTURE_ROWS)) {
    block.weigh(values, count);
    for (let row = 0; row < count; row++)
      for (let i = 0; i < k; i++)
        chances[(start + row) * k + i] = block.shares[i * MIXTURE_ROWS + row];
  }
  return chances;
}
