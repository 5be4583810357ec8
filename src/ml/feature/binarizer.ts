import { PercikError } from '../../common/errors.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import { denseVectorColumn } from '../../engine/columns/column.ts';
import { denseValues, withCompactRows } from '../../engine/columns/vector-rows.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import type { Declaration } from '../declaration.ts';
import { presentVectors } from '../instances.ts';
import { withoutZeros } from '../narrow.ts';
import { invalidParameter, MANY_COLUMNS, real } from '../params.ts';
import type { Param } from '../params.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { addColumn, columnPairs, runOf, slotsOf } from '../schema.ts';

const thresholds: Param<readonly number[] | undefined> = {
  doc: 'A threshold for each of `inputCols`.',
  fallback: undefined,
  wanted: 'an array with a number for each column',
  accepts: (value) => Array.isArray(value) && value.every((each) => typeof each === 'number'),
};

const PARAMS = {
  threshold: real(0, 'A value above this becomes 1, and any other 0.'),
  ...MANY_COLUMNS,
  thresholds,
};

const CATEGORIES = ['0', '1'];

export const binarize = defineKernel<{ name: string; threshold: number }>(
  'binarize',
  ([input], { name, threshold }) => {
    const given = presentVectors('Binarizer', name, input);
    // Below 0, the threshold makes ones of the zeros that a sparse vector leaves out.
    const vectors =
      threshold < 0 ? denseVectorColumn(given.length, given.size, denseValues(given)) : given;
    const values = new Float64Array(vectors.values.length);
    for (let at = 0; at < values.length; at++) values[at] = Number(vectors.values[at] > threshold);
    return withCompactRows(withoutZeros({ ...vectors, values }));
  },
);

function addBinary(dataset: DataFrame, name: string, output: string, threshold: number): DataFrame {
  const field = dataset.field(name);
  const input = dataset.col(name);
  if (field.type === 'vector') {
    const vectors = binarize([input], { type: 'vector', data: { name, threshold } });
    const slots = slotsOf(field).map((slot) => ({ ...slot, categories: undefined }));
    return addColumn('Binarizer', dataset, output, vectors, { slots });
  }
  if (field.type !== 'double') {
    throw new PercikError(
      'TYPE_MISMATCH',
      `Binarizer needs doubles or vectors, but the column "${name}" is ${field.type}. Cast it to double.`,
    );
  }
  const isAbove = input.gt(threshold).and(input.isNaN().not());
  return addColumn('Binarizer', dataset, output, F.when(isAbove, 1).otherwise(0).cast('double'), {
    ...runOf(output, 1, CATEGORIES),
    categories: CATEGORIES,
  });
}

/** Turns doubles, or each position of vectors, into 0 and 1. Null and NaN become 0. */
export class Binarizer extends DeclaredTransformer<typeof Binarizer.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'Binarizer', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    const { threshold, thresholds, inputCols } = this.params;
    const pairs = columnPairs(this.kind, this.params);
    if (thresholds && (thresholds.length !== inputCols?.length || threshold !== 0)) {
      throw invalidParameter(
        "Binarizer's thresholds need as many inputCols, and no threshold. Give one or the other.",
      );
    }
    return pairs.reduce(
      (current, { input, output }, i) =>
        addBinary(current, input, output, thresholds?.[i] ?? threshold),
      dataset,
    );
  }
}
