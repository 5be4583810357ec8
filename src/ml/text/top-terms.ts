import type { ColumnData, VectorColumn } from '../../engine/columns/column.ts';
import { isValid } from '../../engine/columns/validity.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { featuresCol, ONE_COLUMN, whole } from '../params.ts';
import { addColumn, inputColumn } from '../schema.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { bucketOf } from './hashing-tf.ts';
import { wordsColumn } from './word-lists.ts';
import type { WordsColumn } from './word-lists.ts';

const PARAMS = {
  ...ONE_COLUMN,
  featuresCol,
  n: whole(5, 'The most terms to give for each row.', { least: 1 }),
};

function weightsOf({ csr, values, size }: VectorColumn, row: number): (position: number) => number {
  if (!csr) return (position) => values[row * size + position];
  const weights = new Map<number, number>();
  for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++)
    weights.set(csr.indices[at], values[at]);
  return (position) => weights.get(position) ?? 0;
}

export const pickTerms = defineKernel<number>('top terms', (inputs: ColumnData[], n) => {
  const [words, vectors] = inputs as [WordsColumn, VectorColumn];
  const { codes, dictionary, validity } = words.elements;
  const [offsets, picked] = [new Int32Array(words.length + 1), new Int32Array(codes.length)];
  let count = 0;
  for (let row = 0; row < words.length; offsets[++row] = count) {
    if (!isValid(words.validity, row) || !isValid(vectors.validity, row)) continue;
    const [weightAt, weights] = [weightsOf(vectors, row), new Map<number, number>()];
    for (let at = words.offsets[row]; at < words.offsets[row + 1]; at++) {
      if (!isValid(validity, at) || weights.has(codes[at])) continue;
      const [start, end] = [dictionary.offsets[codes[at]], dictionary.offsets[codes[at] + 1]];
      weights.set(codes[at], weightAt(bucketOf(dictionary.bytes, start, end, vectors.size)));
    }
    const ranked = [...weights].filter(([, weight]) => weight > 0).sort((a, b) => b[1] - a[1]);
    for (const [code] of ranked.slice(0, n)) picked[count++] = code;
  }
  return wordsColumn(offsets, picked.slice(0, count), dictionary, words.validity);
});

/** Each row's words with the largest values in the vector that HashingTF made of them; of equals, the earliest. Not in Spark. */
export class TopTerms extends DeclaredTransformer<typeof TopTerms.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'TopTerms', sparkPackage: null };

  protected applyTo(dataset: DataFrame): DataFrame {
    const { kind, params } = this;
    const inputs = [
      inputColumn(kind, dataset, this.required('inputCol'), 'words'),
      inputColumn(kind, dataset, params.featuresCol, 'vectors'),
    ];
    return addColumn(
      kind,
      dataset,
      this.required('outputCol'),
      pickTerms(inputs, { type: 'array<string>', data: params.n }),
    );
  }
}
