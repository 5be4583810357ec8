import { PercikError } from '../common/errors.ts';
import { sharedVectorSize } from '../engine/columns/build.ts';
import type { Batch, ColumnData, NumberColumn, VectorColumn } from '../engine/columns/column.ts';
import { firstNull } from '../engine/columns/validity.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import type { Dataset } from '../engine/runtime/dataset.ts';
import type { Job } from '../engine/runtime/program.ts';
import { defineStep } from '../engine/runtime/step.ts';
import { execute } from '../engine/physical/execute.ts';
import type { Plan } from '../engine/logical/plan.ts';
import { inputColumn } from './schema.ts';

/** The columns that a stage trains on, and its name for error messages. */
export interface Roles {
  readonly stage: string;
  readonly featuresCol: string;
  readonly labelCol?: string;
  readonly weightCol?: string;
}

/** One partition of training rows, in which every number is finite. */
export interface Instances {
  readonly features: VectorColumn;
  /** Empty if there is no label. */
  readonly labels: Float64Array;
  readonly weights?: Float64Array;
}

export function selectInstances(
  dataset: DataFrame,
  { stage, featuresCol, labelCol, weightCol }: Roles,
): DataFrame {
  const numbers = [labelCol, weightCol].flatMap((name) =>
    name === undefined ? [] : inputColumn(stage, dataset, name, 'numbers'),
  );
  return dataset.select(inputColumn(stage, dataset, featuresCol, 'vectors'), numbers);
}

/** How many values at the start are surely finite. A finite sum clears eight with one test. */
function finiteRun(values: Float64Array): number {
  let i = 0;
  for (const last = values.length - 8; i <= last; i += 8) {
    const low = values[i] + values[i + 1] + (values[i + 2] + values[i + 3]);
    const sum = low + (values[i + 4] + values[i + 5] + (values[i + 6] + values[i + 7]));
    if (sum - sum !== 0) break;
  }
  return i;
}

function firstNotFinite(values: Float64Array): number {
  for (let i = finiteRun(values); i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

export function presentVectors(stage: string, name: string, column: ColumnData): VectorColumn {
  if (firstNull(column.validity, column.length) < 0) return column as VectorColumn;
  throw new PercikError(
    'NULL_FEATURE',
    `${stage} found a null in the column "${name}". Drop such rows first, with dropna.`,
  );
}

/** The vectors, if there are none or they have the size that a model was fitted on. */
export function vectorsOfSize(
  stage: string,
  name: string,
  column: ColumnData,
  size: number,
): VectorColumn {
  const vectors = presentVectors(stage, name, column);
  if (vectors.length === 0 || vectors.size === size) return vectors;
  throw new PercikError(
    'INVALID_FEATURE',
    `${stage} was fitted on ${size} features, but the column "${name}" has ${vectors.size}. Assemble the same columns as for fitting.`,
  );
}

export function finiteVectors({ stage, featuresCol }: Roles, column: ColumnData): VectorColumn {
  const vectors = presentVectors(stage, featuresCol, column);
  const at = firstNotFinite(vectors.values);
  if (at < 0) return vectors;
  const value = vectors.values[at];
  throw new PercikError(
    value !== value ? 'NULL_FEATURE' : 'INVALID_FEATURE',
    `${stage} found ${value} at position ${vectors.csr?.indices[at] ?? at % vectors.size} of "${featuresCol}". ` +
      `Fill such values with Imputer or fillna, or drop their rows.`,
  );
}

export function finiteNumbers(
  stage: string,
  name: string | undefined,
  column: ColumnData,
): Float64Array {
  const values = (column as NumberColumn).values as Float64Array;
  const stray =
    firstNull(column.validity, column.length) >= 0 ? null : values[firstNotFinite(values)];
  if (stray === undefined) return values;
  throw new PercikError(
    'INVALID_LABEL',
    `${stage} found ${stray} in the column "${name}". Drop such rows first, with dropna.`,
  );
}

export function checkWeights(stage: string, name: string, column: ColumnData): Float64Array {
  const weights = finiteNumbers(stage, name, column);
  if (!weights.some((weight) => weight < 0)) return weights;
  throw new PercikError(
    'INVALID_LABEL',
    `${stage} found a negative weight in "${name}". Weights must be 0 or more.`,
  );
}

export const checkInstances = defineStep(
  'check rows',
  ({ columns }: Batch, roles: Roles): Instances => {
    const { stage, labelCol, weightCol } = roles;
    const weights =
      weightCol === undefined
        ? undefined
        : checkWeights(stage, weightCol, columns[columns.length - 1]);
    const labels =
      labelCol === undefined ? new Float64Array() : finiteNumbers(stage, labelCol, columns[1]);
    return { features: finiteVectors(roles, columns[0]), labels, weights };
  },
);

/** `plan` comes from `selectInstances`. */
export async function loadInstances(
  job: Job,
  plan: Plan,
  roles: Roles,
): Promise<Dataset<Instances>> {
  return (await execute(job, plan)).map(checkInstances, roles);
}

export function emptyData(stage: string): PercikError {
  return new PercikError(
    'EMPTY_DATA',
    `${stage} got no rows. Check the filters and splits that come before it.`,
  );
}

export function noWeight({ stage, weightCol }: Roles): PercikError {
  return new PercikError(
    'EMPTY_DATA',
    `${stage} would start from rows that all weigh 0 in "${weightCol}". Drop such rows first, with filter.`,
  );
}

/** The size of the vectors, from the partitions that have any. */
export function featureCount(
  stage: string,
  parts: readonly { readonly rows: number; readonly size: number }[],
): number {
  const sizes = parts.filter(({ rows }) => rows > 0).map(({ size }) => size);
  if (sizes.length === 0) throw emptyData(stage);
  return sharedVectorSize(sizes);
}

/** For what needs room for every position of every row, or for every pair of positions. */
export function checkWidth({ stage, featuresCol }: Roles, size: number, most: number): void {
  if (size <= most) return;
  throw new PercikError(
    'LIMIT_EXCEEDED',
    `${stage} takes at most ${most} features, but "${featuresCol}" has ${size}. Assemble fewer, or hash to fewer.`,
  );
}

/** The rows of a partition, and the size of their vectors. */
export const measure = defineStep('count rows', ({ features }: Instances, _: null) => ({
  rows: features.length,
  size: features.size,
}));
