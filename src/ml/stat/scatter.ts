import type { VectorColumn } from '../../engine/columns/column.ts';
import type { Dataset } from '../../engine/runtime/dataset.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { denseScatter } from '../../engine/compute/kernels/scatter.ts';
import type { Instances, Roles } from '../instances.ts';
import { addAt, narrow } from '../narrow.ts';
import { dot } from '../optimize/vector-math.ts';
import { mergeSummaries, summarizeAll } from './summary.ts';
import type { Summary } from './summary.ts';

export const MOST_COVARIANCE_FEATURES = 4096;

/** The most that one stage brings to the driver. */
const STAGE_BYTES = 256 * 2 ** 20;

export interface Scatter extends Summary {
  /** For each pair of positions, the weighted sum of their products about the means. */
  readonly products: Float64Array;
}

function ofDense(vectors: VectorColumn, weights?: Float64Array): Scatter {
  const { length: rows, size } = vectors;
  const { weight, mean, products } = denseScatter(vectors, weights);
  const spread = mean.map((_, j) => products[j * size + j]);
  const squaredWeight = weights ? dot(weights, weights) : rows;
  return { rows, size, weight, squaredWeight, mean, spread, products };
}

/** Centring would fill the rows, so the means are taken from the sums instead. */
function ofSparse(vectors: VectorColumn, weights?: Float64Array): Scatter {
  const { values, size, length, csr } = vectors;
  const summary = summarizeAll(vectors, weights);
  const { mean, weight, spread } = summary;
  const { offsets, indices } = csr as NonNullable<typeof csr>;
  const products = new Float64Array(size * size);
  for (let row = 0; row < length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) {
      const own = values[at] * (weights ? weights[row] : 1);
      for (let other = offsets[row]; other < at; other++)
        products[indices[at] * size + indices[other]] += own * values[other];
    }
  }
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) products[i * size + j] -= weight * mean[i] * mean[j];
    products[i * size + i] = spread[i];
  }
  return { ...summary, products };
}

/** The lower triangle, over the positions that the partition uses. */
export const crossProducts = defineStep(
  'cross products',
  ({ features, weights }: Instances, _: null) => {
    const { vectors, positions } = narrow(features);
    const scatter = (vectors.csr ? ofSparse : ofDense)(vectors, weights);
    return { ...scatter, size: features.size, positions };
  },
  { fresh: true },
);

/** `width` is the size of the vectors, if it is known; wide ones are then fetched in several stages. */
export async function scatterOf(
  job: Job,
  instances: Dataset<Instances>,
  { stage }: Roles,
  width = 1,
): Promise<Scatter> {
  const parts = [];
  let products: Float64Array | undefined;
  for (const batch of instances
    .map(crossProducts, null)
    .inBatches(STAGE_BYTES / (8 * width * width))) {
    for (const { products: own, ...part } of await job.collect(batch)) {
      const { positions, size, rows } = part;
      if (rows === 0) continue;
      products ??= new Float64Array(size * size);
      for (let i = 0; i < positions.length; i++)
        for (let j = 0; j <= i; j++)
          products[positions[i] * size + positions[j]] += own[i * positions.length + j];
      parts.push(part);
    }
  }
  const summary = mergeSummaries(stage, parts);
  const { size, mean } = summary;
  const all = products as Float64Array;
  for (const part of parts) {
    const gaps = addAt(
      mean.map((each) => -each),
      part.positions,
      part.mean,
    );
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) all[i * size + j] += part.weight * gaps[i] * gaps[j];
  }
  for (let i = 0; i < size; i++) for (let j = 0; j < i; j++) all[j * size + i] = all[i * size + j];
  return { ...summary, products: all };
}
