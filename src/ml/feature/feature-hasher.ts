import { PercikError } from '../../common/errors.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import { sparseVectorColumn } from '../../engine/columns/column.ts';
import type { BytesColumn, NumberColumn } from '../../engine/columns/column.ts';
import { entryCount } from '../../engine/columns/dictionary.ts';
import { gatherInts } from '../../engine/columns/take.ts';
import { isValid } from '../../engine/columns/validity.ts';
import type { Column } from '../../engine/expressions/column.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { isNumeric } from '../../engine/types/data-type.ts';
import { encodeText } from '../../engine/types/values/utf8.ts';
import type { Declaration } from '../declaration.ts';
import { columns, ONE_COLUMN, texts } from '../params.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { addColumn, runOf } from '../schema.ts';
import { bucketOf, HashingTF } from '../text/hashing-tf.ts';

const PARAMS = {
  numFeatures: HashingTF.specs.numFeatures,
  inputCols: columns('The number, boolean and text columns to hash.'),
  outputCol: ONE_COLUMN.outputCol,
  categoricalCols: texts(undefined, 'The columns of numbers that stand for categories.'),
};

/** The bucket of each row: that of its text, or for a number that of the column's name. */
function bucketsOf(input: BytesColumn | NumberColumn, name: string, size: number): Int32Array {
  if (input.layout === 'number') {
    const bytes = encodeText(name);
    return new Int32Array(input.length).fill(bucketOf(bytes, 0, bytes.length, size));
  }
  const { bytes, offsets } = input.dictionary;
  const byCode = new Int32Array(entryCount(input.dictionary));
  for (let code = 0; code < byCode.length; code++)
    byCode[code] = bucketOf(bytes, offsets[code], offsets[code + 1], size);
  return gatherInts(byCode, input.codes);
}

export const hashColumns = defineKernel<
  { names: readonly string[]; size: number },
  BytesColumn | NumberColumn
>('hash columns', (inputs, { names, size }) => {
  const { length } = inputs[0];
  const buckets = inputs.map((input, i) => bucketsOf(input, names[i], size));
  const offsets = new Int32Array(length + 1);
  const indices = new Int32Array(length * inputs.length);
  const values = new Float64Array(indices.length);
  let count = 0;
  for (let row = 0; row < length; row++) {
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i];
      if (!isValid(input.validity, row)) continue;
      const bucket = buckets[i][row];
      let at = offsets[row];
      while (at < count && indices[at] < bucket) at++;
      if (at === count || indices[at] !== bucket) {
        for (let to = count++; to > at; to--) {
          indices[to] = indices[to - 1];
          values[to] = values[to - 1];
        }
        indices[at] = bucket;
        values[at] = 0;
      }
      values[at] += input.layout === 'number' ? input.values[row] : 1;
    }
    offsets[row + 1] = count;
  }
  return sparseVectorColumn(size, offsets, indices.slice(0, count), values.slice(0, count));
});

function hashedColumn(dataset: DataFrame, name: string, isCategory: boolean): Column {
  const { type } = dataset.field(name);
  if (isNumeric(type) && !isCategory) return dataset.col(name).cast('double');
  if (isNumeric(type) || type === 'string' || type === 'boolean')
    return F.concat(F.lit(`${name}=`), dataset.col(name).cast('string'));
  throw new PercikError(
    'TYPE_MISMATCH',
    `FeatureHasher needs numbers, booleans or text, but the column "${name}" is ${type}. Cast it to string.`,
  );
}

/** Hashes columns into one sparse vector: a number by its column's name, and a category by that and its value. */
export class FeatureHasher extends DeclaredTransformer<typeof FeatureHasher.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'FeatureHasher', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    const { numFeatures: size, categoricalCols = [] } = this.params;
    const names = this.required('inputCols');
    const output = this.required('outputCol');
    const inputs = names.map((name) => hashedColumn(dataset, name, categoricalCols.includes(name)));
    const vectors = hashColumns(inputs, { type: 'vector', data: { names, size } });
    return addColumn(this.kind, dataset, output, vectors, runOf(output, size));
  }
}
