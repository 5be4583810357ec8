// What the resamplers share.
import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { Column } from '../../engine/expressions/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import { MOST_CLASSES } from '../classification/labels.ts';
import { nullInColumns } from '../evaluation/multiclass.ts';
import { emptyData } from '../instances.ts';
import { labelCol, real, seed } from '../params.ts';
import type { Values } from '../params.ts';
import { inputColumn } from '../schema.ts';

/** Changes which rows there are. In a Pipeline it sees the training rows alone. */
export interface Resampler {
  resample(dataset: DataFrame, options?: JobOptions): Promise<DataFrame>;
}

export const SAMPLER_PARAMS = {
  labelCol,
  seed,
  ratio: real(1, 'How large the smallest class should end up, as a share of the largest.', {
    least: 1e-9,
    most: 1,
  }),
};

export interface Sampler {
  readonly kind: string;
  readonly params: Values<typeof SAMPLER_PARAMS>;
}

/** For each row, a number that follows from the size of its class and the sizes of all. */
export async function byClassSize(
  { kind, params }: Sampler,
  dataset: DataFrame,
  compute: (own: number, all: readonly number[]) => number,
  options?: JobOptions,
): Promise<Column> {
  const label = inputColumn(kind, dataset, params.labelCol, 'numbers');
  const classes = await dataset
    .groupBy(label.alias('label'))
    .count()
    .take(MOST_CLASSES + 1, options);
  if (classes.length === 0) throw emptyData(kind);
  if (classes.some((row) => row.label === null)) throw nullInColumns(kind, [params.labelCol]);
  if (classes.length > MOST_CLASSES)
    throw new PercikError(
      'INVALID_LABEL',
      `${kind} found over ${MOST_CLASSES} different values in "${params.labelCol}". Choose a label of classes.`,
    );
  const sizes = classes.map(({ count }) => Number(count));
  const positions = F.lit(classes.map((row) => Number(row.label)));
  return F.element_at(
    F.lit(sizes.map((size) => compute(size, sizes))),
    F.array_position(positions, label).cast('int'),
  );
}

/** Repeats the rows of small classes. The column `name` is 0 for a row as it was, and counts its copies. */
export async function withCopies(
  sampler: Sampler,
  dataset: DataFrame,
  name: string,
  options?: JobOptions,
): Promise<DataFrame> {
  const { ratio, seed } = sampler.params;
  const wanted = await byClassSize(
    sampler,
    dataset,
    (own, all) => Math.max(0, (ratio * Math.max(...all)) / own - 1),
    options,
  );
  const copies = F.floor(wanted.plus(F.rand(seed))).cast('int');
  return dataset
    .withColumn(name, copies)
    .withColumn(name, F.explode(F.sequence(F.lit(0), F.col(name))));
}
