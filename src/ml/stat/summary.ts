import type { Batch, VectorColumn } from '../../engine/columns/column.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { execute } from '../../engine/physical/execute.ts';
import { featureCount, presentVectors } from '../instances.ts';
import type { Roles } from '../instances.ts';
import { narrow } from '../narrow.ts';

/** Of each position of some vectors. */
export interface Summary {
  readonly rows: number;
  readonly size: number;
  readonly weight: number;
  readonly squaredWeight: number;
  readonly mean: Float64Array;
  /** The weighted sum of squared distances from the mean. */
  readonly spread: Float64Array;
}

/** Of one partition. Its arrays hold only `positions`; at the others every row is 0. */
export interface PartSummary extends Summary {
  readonly positions: Int32Array;
}

const BLOCK_ROWS = 256;

/**
 * Adds to each column's sum its values' distances from a centre, or their squares. It goes down
 * two columns of a block at a time, so that the sums stay in registers and the rows in the cache.
 */
function addGaps(
  values: Float64Array,
  size: number,
  centres: Float64Array,
  squares: boolean,
  sums: Float64Array,
): void {
  for (let start = 0; start < values.length; start += BLOCK_ROWS * size) {
    const end = Math.min(values.length, start + BLOCK_ROWS * size);
    for (let j = 0; j < size; j += 2) {
      const next = Math.min(1, size - 1 - j);
      const centre = centres[j];
      const nextCentre = centres[j + next];
      let sum = sums[j];
      let nextSum = sums[j + next];
      for (let at = start + j; at < end; at += size) {
        const gap = values[at] - centre;
        const nextGap = values[at + next] - nextCentre;
        sum += squares ? gap * gap : gap;
        nextSum += squares ? nextGap * nextGap : nextGap;
      }
      sums[j] = sum;
      sums[j + next] = nextSum;
    }
  }
}

/** Two passes, which is both quicker and more accurate than updating a mean for every value. */
export function summarizeAll(
  { values, size, length, csr }: VectorColumn,
  weights?: Float64Array,
): Summary {
  const [mean, spread, seen] = [0, 0, 0].map(() => new Float64Array(size));
  // Sums start from the first row, so that a constant column has exactly its value as its mean.
  const origin = csr ? new Float64Array(size) : values.slice(0, size);
  if (!csr && !weights && length > 0) {
    addGaps(values, size, origin, false, mean);
    for (let j = 0; j < size; j++) mean[j] = origin[j] + mean[j] / length;
    addGaps(values, size, mean, true, spread);
    return { rows: length, size, weight: length, squaredWeight: length, mean, spread };
  }
  let [weight, squaredWeight] = [0, 0];
  for (let row = 0; row < length; row++) {
    const w = weights ? weights[row] : 1;
    weight += w;
    squaredWeight += w * w;
    if (csr)
      for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++)
        mean[csr.indices[at]] += w * values[at];
    else for (let j = 0, at = row * size; j < size; j++) mean[j] += w * (values[at++] - origin[j]);
  }
  for (let j = 0; j < size && weight > 0; j++) mean[j] = origin[j] + mean[j] / weight;
  for (let row = 0; row < length; row++) {
    const w = weights ? weights[row] : 1;
    if (csr) {
      for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++) {
        const j = csr.indices[at];
        spread[j] += w * (values[at] - mean[j]) * (values[at] - mean[j]);
        seen[j] += w;
      }
    } else {
      for (let j = 0, at = row * size; j < size; j++, at++)
        spread[j] += w * (values[at] - mean[j]) * (values[at] - mean[j]);
    }
  }
  for (let j = 0; csr && j < size; j++) spread[j] += (weight - seen[j]) * mean[j] * mean[j];
  return { rows: length, size, weight, squaredWeight, mean, spread };
}

export function summarize(given: VectorColumn, weights?: Float64Array): PartSummary {
  const { vectors, positions } = narrow(given);
  return { ...summarizeAll(vectors, weights), size: given.size, positions };
}

export function mergeSummaries(stage: string, parts: readonly PartSummary[]): Summary {
  const size = featureCount(stage, parts);
  const [mean, spread] = [0, 0].map(() => new Float64Array(size));
  let [rows, weight, squaredWeight] = [0, 0, 0];
  for (const part of parts.filter(({ rows }) => rows > 0)) {
    const share = part.weight && part.weight / (weight + part.weight);
    for (let j = 0, own = 0; j < size; j++) {
      const isUsed = part.positions[own] === j;
      const gap = (isUsed ? part.mean[own] : 0) - mean[j];
      spread[j] = spread[j] + (isUsed ? part.spread[own++] : 0) + gap * gap * weight * share;
      mean[j] += gap * share;
    }
    rows += part.rows;
    weight += part.weight;
    squaredWeight += part.squaredWeight;
  }
  return { rows, size, weight, squaredWeight, mean, spread };
}

/** The sample variances; 0 for a single row. */
export function variancesOf({ spread, weight, squaredWeight }: Summary): Float64Array {
  const freedom = weight - squaredWeight / weight;
  return spread.map((each) => (freedom > 0 ? each / freedom : 0));
}

export function deviationsOf(summary: Summary): Float64Array {
  return variancesOf(summary).map(Math.sqrt);
}

export const summarizeVectors = defineStep(
  'summarize',
  ({ columns }: Batch, { stage, featuresCol }: Roles) =>
    summarize(presentVectors(stage, featuresCol, columns[0])),
);

/** Over the one column of its plan. */
export const summarizeColumn = defineProgram(
  'summarize',
  async (job, { plan, ...roles }: OnPlan & Roles) =>
    mergeSummaries(
      roles.stage,
      await job.collect((await execute(job, plan)).map(summarizeVectors, roles)),
    ),
);
