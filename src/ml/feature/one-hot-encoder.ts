import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { sparseVectorColumn } from '../../engine/columns/column.ts';
import type { NumberColumn } from '../../engine/columns/column.ts';
import { isValid } from '../../engine/columns/validity.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import * as F from '../../engine/api/functions.ts';
import { emptyData } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { choice, flag, MANY_COLUMNS } from '../params.ts';
import { addColumn, checkNewColumns, columnPairs, inputColumn, marksOf, runOf } from '../schema.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { MOST_TERMS } from '../text/count-terms.ts';

const PARAMS = {
  ...MANY_COLUMNS,
  dropLast: flag(
    true,
    'Whether the last category is all zeros, so that the positions are independent.',
  ),
  handleInvalid: choice(
    ['error', 'keep'],
    'For a null or unseen index: fail, or give one more category.',
  ),
};

async function countCategories(
  dataset: DataFrame,
  name: string,
  options?: JobOptions,
): Promise<number> {
  const index = dataset.col(name).cast('double');
  const isIndex = index.between(0, MOST_TERMS - 1).and(index.mod(1).eq(0));
  const [{ most, stray }] = await dataset
    .agg(F.max(index).alias('most'), F.min(F.when(isIndex.not(), index)).alias('stray'))
    .collect(options);
  if (most === null) throw emptyData('OneHotEncoder');
  if (stray === null) return Number(most) + 1;
  throw new PercikError(
    'INVALID_FEATURE',
    `OneHotEncoder needs the indices 0, 1, 2 and so on, but the column "${name}" holds ${Number(stray)}. Pass it through StringIndexer first.`,
  );
}

/** Turns an index into a sparse vector with a 1 at that position. */
export class OneHotEncoder extends DeclaredEstimator<
  typeof OneHotEncoder.specs,
  OneHotEncoderModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'OneHotEncoder',
    sparkPackage: 'ml.feature',
    model: () => OneHotEncoderModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<OneHotEncoderModel> {
    const { kind, params } = this;
    const pairs = columnPairs(kind, params);
    for (const { input } of pairs) inputColumn(kind, dataset, input, 'numbers');
    checkNewColumns(
      kind,
      dataset,
      pairs.map(({ output }) => output),
    );
    const sizes: number[] = [];
    for (const { input } of pairs)
      sizes.push(
        marksOf(dataset.field(input)).categories?.length ??
          (await countCategories(dataset, input, options)),
      );
    return this.fitted(sizes);
  }
}

export const oneHot = defineKernel<
  { name: string; categories: number; size: number; keepsUnseen: boolean },
  NumberColumn
>('one-hot', ([{ values, validity, length }], { name, categories, size, keepsUnseen }) => {
  const [offsets, indices] = [new Int32Array(length + 1), new Int32Array(length)];
  let count = 0;
  for (let row = 0; row < length; offsets[++row] = count) {
    const index = isValid(validity, row) ? values[row] : null;
    const isKnown = index !== null && index >= 0 && index < categories;
    if (!isKnown && !keepsUnseen) {
      throw new PercikError(
        index === null ? 'NULL_FEATURE' : 'UNSEEN_LABEL',
        `OneHotEncoder knows the indices 0 to ${categories - 1}, but the column "${name}" holds ${index}. Set handleInvalid to "keep".`,
      );
    }
    indices[count] = isKnown ? index : categories;
    if (indices[count] < size) count++;
  }
  return sparseVectorColumn(
    size,
    offsets,
    indices.slice(0, count),
    new Float64Array(count).fill(1),
  );
});

export class OneHotEncoderModel extends DeclaredModel<typeof OneHotEncoder.specs> {
  /** @internal */
  static readonly declaration = modelOf(OneHotEncoder, 'OneHotEncoderModel');
  /** @internal */
  declare readonly state: readonly number[];

  get categorySizes(): readonly number[] {
    return this.state;
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const { kind, params } = this;
    const keepsUnseen = params.handleInvalid === 'keep';
    return columnPairs(kind, params).reduce((current, { input, output }, i) => {
      const size = this.state[i] + Number(keepsUnseen) - Number(params.dropLast);
      const data = { name: input, categories: this.state[i], size, keepsUnseen };
      const vectors = oneHot([inputColumn(kind, current, input, 'numbers')], {
        type: 'vector',
        data,
      });
      const known = marksOf(current.field(input)).categories;
      const labels =
        known?.length === this.state[i] ? [...known, 'invalidValues'].slice(0, size) : undefined;
      return addColumn(kind, current, output, vectors, runOf(output, size, ['0', '1'], labels));
    }, dataset);
  }
}
