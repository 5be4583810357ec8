import { PercikError } from '../../common/errors.ts';
import { numberColumn } from '../../engine/columns/column.ts';
import type { NumberColumn } from '../../engine/columns/column.ts';
import { isValid } from '../../engine/columns/validity.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { formatDouble } from '../../engine/types/values/doubles.ts';
import { choice, invalidParameter, MANY_COLUMNS } from '../params.ts';
import type { Param } from '../params.ts';
import { addColumn, columnPairs, inputColumn } from '../schema.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';

export type Splits = readonly number[];

function areSplits(value: unknown): boolean {
  return (
    Array.isArray(value) &&
    value.length > 2 &&
    value.every((edge, i) => typeof edge === 'number' && (i === 0 || edge > value[i - 1]))
  );
}

const splits: Param<Splits | undefined> = {
  doc: 'The edges of the buckets. Each holds its lower edge, and the last its upper one too.',
  fallback: undefined,
  wanted: 'three or more rising numbers, such as [-Infinity, 0, Infinity]',
  accepts: areSplits,
};

const splitsArray: Param<readonly Splits[] | undefined> = {
  doc: 'The edges for each of `inputCols`.',
  fallback: undefined,
  wanted: 'an array of three or more rising numbers for each column',
  accepts: (value) => Array.isArray(value) && value.every(areSplits),
};

const PARAMS = {
  ...MANY_COLUMNS,
  splits,
  splitsArray,
  handleInvalid: choice(
    ['error', 'skip', 'keep'],
    'For NaN: fail, drop the row, or give one more bucket.',
  ),
};

export const toBuckets = defineKernel<
  { name: string; edges: Splits; keepsNaN: boolean },
  NumberColumn
>('bucketize', ([{ values, validity }], { name, edges, keepsNaN }) => {
  const last = edges.length - 1;
  const bucketOf = (value: number): number => {
    if (value !== value && keepsNaN) return last;
    if (!(value >= edges[0] && value <= edges[last])) {
      const cure =
        value === value
          ? 'Begin the splits with -Infinity and end them with Infinity'
          : 'Set handleInvalid to "keep" or "skip"';
      throw new PercikError(
        'INVALID_FEATURE',
        `Bucketizer has no bucket for ${value}, in the column "${name}". ${cure}.`,
      );
    }
    let [low, high] = [0, last];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (value < edges[middle]) high = middle;
      else low = middle;
    }
    return low;
  };
  return numberColumn(
    'double',
    values.map((value, row) => (isValid(validity, row) ? bucketOf(value) : 0)),
    validity,
  );
});

/** Numbers the range that each value falls in, and marks the result as categorical. */
export class Bucketizer extends DeclaredTransformer<typeof Bucketizer.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'Bucketizer', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    const { kind, params } = this;
    const pairs = columnPairs(kind, params);
    const all = params.inputCols ? this.required('splitsArray') : [this.required('splits')];
    if (all.length !== pairs.length)
      throw invalidParameter(
        `Bucketizer has ${pairs.length} inputCols, but ${all.length} lists in splitsArray. Give one for each.`,
      );
    const keepsNaN = params.handleInvalid === 'keep';
    const rows =
      params.handleInvalid === 'skip'
        ? dataset.dropna({ subset: pairs.map(({ input }) => input) })
        : dataset;
    return pairs.reduce((current, { input, output }, i) => {
      const edges = all[i];
      const buckets = toBuckets([inputColumn(kind, current, input, 'numbers')], {
        type: 'double',
        data: { name: input, edges, keepsNaN },
      });
      const ranges = edges
        .slice(1)
        .map((edge, j) => `${formatDouble(edges[j])}, ${formatDouble(edge)}`);
      return addColumn(kind, current, output, buckets, {
        categories: keepsNaN ? [...ranges, 'NaN'] : ranges,
      });
    }, rows);
  }
}
