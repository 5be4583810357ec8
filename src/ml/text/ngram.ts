import { DictionaryBuilder, grown } from '../../engine/columns/dictionary.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { derived } from '../one-column.ts';
import { ONE_COLUMN, whole } from '../params.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { filterWords, wordsColumn } from './word-lists.ts';
import type { WordsColumn } from './word-lists.ts';

const PARAMS = { ...ONE_COLUMN, n: whole(2, 'The words in each run.', { least: 1 }) };

export const joinRuns = defineKernel<number, WordsColumn>('n-grams', ([given], n) => {
  const {
    offsets: rows,
    elements,
    length,
    validity,
  } = given.elements.validity ? filterWords(given, () => true) : given;
  const [{ codes }, { bytes, offsets: edges }, builder] = [
    elements,
    elements.dictionary,
    new DictionaryBuilder(),
  ];
  const [offsets, runs] = [new Int32Array(length + 1), new Int32Array(codes.length)];
  let joined: Uint8Array = new Uint8Array(256);
  let count = 0;
  for (let row = 0; row < length; offsets[++row] = count) {
    for (let first = rows[row]; first + n <= rows[row + 1]; first++) {
      let size = 0;
      for (let at = first; at < first + n; at++) {
        const [from, to] = [edges[codes[at]], edges[codes[at] + 1]];
        if (size + to - from >= joined.length)
          joined = grown(joined, new Uint8Array(2 * (size + to - from)));
        for (let i = from; i < to; i++) joined[size++] = bytes[i];
        joined[size++] = 32;
      }
      runs[count++] = builder.intern(joined, 0, size - 1);
    }
  }
  return wordsColumn(offsets, runs.slice(0, count), builder.finish(), validity);
});

/** Every run of n words, joined by spaces. */
export class NGram extends DeclaredTransformer<typeof NGram.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = { kind: 'NGram', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    return derived(this, dataset, 'words', (words) =>
      joinRuns([words], { type: 'array<string>', data: this.params.n }),
    );
  }
}
