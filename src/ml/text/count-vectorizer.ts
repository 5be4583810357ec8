import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { Batch, ListColumn } from '../../engine/columns/column.ts';
import { compactList } from '../../engine/columns/copy-lists.ts';
import {
  compareEntries,
  DictionaryBuilder,
  entryCount,
  withDistinctDictionary,
} from '../../engine/columns/dictionary.ts';
import { rowsWhere } from '../../engine/columns/take.ts';
import { isValid } from '../../engine/columns/validity.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { execute } from '../../engine/physical/execute.ts';
import { decodeText } from '../../engine/types/values/utf8.ts';
import { emptyData } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { derived } from '../one-column.ts';
import { ONE_COLUMN, real, whole } from '../params.ts';
import type { Values } from '../params.ts';
import { checkNewColumns, inputColumn, runOf } from '../schema.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';
import { binary, countTerms, MOST_TERMS } from './count-terms.ts';
import type { Counting } from './count-terms.ts';
import { entriesOf } from './word-lists.ts';
import type { WordsColumn } from './word-lists.ts';

const PARAMS = {
  ...ONE_COLUMN,
  binary,
  vocabSize: whole(2 ** 18, 'The most terms to keep: the commonest.', {
    least: 1,
    most: MOST_TERMS,
  }),
  minDF: real(1, 'The fewest rows that a term must be in; below 1, a share of the rows.', {
    least: 0,
  }),
  maxDF: real(2 ** 63, 'The most rows that a term may be in; below 1, a share of the rows.', {
    least: 0,
  }),
  minTF: real(
    1,
    "The fewest times that a term must occur in a row to count there; below 1, a share of the row's terms.",
    { least: 0 },
  ),
};

/** The partitions whose terms the driver holds at once. */
const PARTITIONS_A_STAGE = 16;

export const tallyTerms = defineStep('count terms', ({ columns }: Batch, _: null) => {
  const { offsets, elements, length, validity } = compactList(
    columns[0] as ListColumn,
  ) as WordsColumn;
  const { codes, dictionary } = withDistinctDictionary(elements);
  const [uses, documents, lastRow] = [0, 0, -1].map((start) =>
    new Int32Array(entryCount(dictionary)).fill(start),
  );
  for (let row = 0; row < length; row++) {
    for (let at = offsets[row]; at < offsets[row + 1] && isValid(validity, row); at++) {
      if (!isValid(elements.validity, at)) continue;
      uses[codes[at]]++;
      if (lastRow[codes[at]] !== row) documents[codes[at]]++;
      lastRow[codes[at]] = row;
    }
  }
  return { rows: length, dictionary, uses, documents };
});

export const findVocabulary = defineProgram(
  'CountVectorizer',
  async (job, { plan, params }: OnPlan & { params: Values<typeof PARAMS> }) => {
    const [builder, uses, documents] = [new DictionaryBuilder(), [] as number[], [] as number[]];
    let rows = 0;
    for (const batch of (await execute(job, plan))
      .map(tallyTerms, null)
      .inBatches(PARTITIONS_A_STAGE)) {
      for (const part of await job.collect(batch)) {
        const { bytes, offsets } = part.dictionary;
        rows += part.rows;
        part.uses.forEach((count, own) => {
          if (count === 0) return;
          const code = builder.intern(bytes, offsets[own], offsets[own + 1]);
          uses[code] = (uses[code] ?? 0) + count;
          documents[code] = (documents[code] ?? 0) + part.documents[own];
        });
      }
    }
    if (rows === 0) throw emptyData('CountVectorizer');
    const [least, most] = [params.minDF, params.maxDF].map((limit) =>
      limit >= 1 ? limit : limit * rows,
    );
    const terms = builder.finish();
    const kept = rowsWhere(
      uses.length,
      (code) => documents[code] >= least && documents[code] <= most,
    )
      .sort((a, b) => uses[b] - uses[a] || compareEntries(terms, a, terms, b))
      .subarray(0, params.vocabSize);
    if (kept.length > 0)
      return Array.from(kept, (code) =>
        decodeText(terms.bytes, terms.offsets[code], terms.offsets[code + 1]),
      );
    throw new PercikError(
      'EMPTY_DATA',
      `CountVectorizer found no term in "${params.inputCol}" that is in enough rows. Lower minDF, or check that the text is not empty.`,
    );
  },
);

/** Counts terms by a vocabulary of the commonest. Equally common ones go alphabetically. */
export class CountVectorizer extends DeclaredEstimator<
  typeof CountVectorizer.specs,
  CountVectorizerModel
> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'CountVectorizer',
    sparkPackage: 'ml.feature',
    model: () => CountVectorizerModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<CountVectorizerModel> {
    const { kind, params } = this;
    const words = dataset.select(inputColumn(kind, dataset, this.required('inputCol'), 'words'));
    checkNewColumns(kind, dataset, [this.required('outputCol')]);
    return this.fitted(await words.run(findVocabulary, { params }, options));
  }
}

export const lookUpTerms = defineKernel<Counting & { vocabulary: readonly string[] }, WordsColumn>(
  'look up terms',
  ([words], counting) => {
    const known = new Map(counting.vocabulary.map((term, position) => [term, position]));
    return countTerms(
      words,
      Int32Array.from(entriesOf(words.elements.dictionary), (term) => known.get(term) ?? -1),
      counting,
    );
  },
);

export class CountVectorizerModel extends DeclaredModel<typeof CountVectorizer.specs> {
  /** @internal */
  static readonly declaration = modelOf(CountVectorizer, 'CountVectorizerModel');
  /** @internal */
  declare readonly state: readonly string[];

  get vocabulary(): readonly string[] {
    return this.state;
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    const [{ binary, minTF }, { vocabulary }] = [this.params, this];
    const data = { binary, minTF, vocabulary, size: vocabulary.length };
    return derived(
      this,
      dataset,
      'words',
      (words) => lookUpTerms([words], { type: 'vector', data }),
      runOf('term', data.size),
    );
  }
}
