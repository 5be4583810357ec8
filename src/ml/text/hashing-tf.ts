import { entryCount } from '../../engine/columns/dictionary.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { hashBytes } from '../../engine/compute/random/murmur3.ts';
import { encodeText } from '../../engine/types/values/utf8.ts';
import { derived } from '../one-column.ts';
import { ONE_COLUMN, whole } from '../params.ts';
import { runOf } from '../schema.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { binary, countTerms, MOST_TERMS } from './count-terms.ts';
import type { Counting } from './count-terms.ts';
import type { WordsColumn } from './word-lists.ts';

const PARAMS = {
  ...ONE_COLUMN,
  binary,
  numFeatures: whole(2 ** 18, 'The number of buckets that terms are hashed to.', {
    least: 1,
    most: MOST_TERMS,
  }),
};

const SEED = 42;

export function bucketOf(bytes: Uint8Array, start: number, end: number, size: number): number {
  return ((hashBytes(bytes, start, end, SEED) % size) + size) % size;
}

export const hashTerms = defineKernel<Counting, WordsColumn>('hash terms', ([words], counting) => {
  const { bytes, offsets } = words.elements.dictionary;
  const buckets = new Int32Array(entryCount(words.elements.dictionary));
  for (let code = 0; code < buckets.length; code++)
    buckets[code] = bucketOf(bytes, offsets[code], offsets[code + 1], counting.size);
  return countTerms(words, buckets, counting);
});

/** Counts terms by their hash, so that it needs no vocabulary. Two terms may share a bucket. */
export class HashingTF extends DeclaredTransformer<typeof HashingTF.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'HashingTF', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    const { numFeatures: size, binary } = this.params;
    return derived(
      this,
      dataset,
      'words',
      (words) => hashTerms([words], { type: 'vector', data: { size, binary } }),
      runOf('term', size),
    );
  }

  indexOf(term: string): number {
    const bytes = encodeText(term);
    return bucketOf(bytes, 0, bytes.length, this.params.numFeatures);
  }
}
