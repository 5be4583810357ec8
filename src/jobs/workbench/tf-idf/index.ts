import { functions as F, ml, PercikError } from '../../../index.ts';
import { counted } from '../../words.ts';
import type { Role } from '../roles.ts';
import { stageOf } from '../saved-models.ts';
import { declared } from '../tool.ts';
import type { Bench, Outcome, Tool } from '../tool.ts';
import { weighTerms } from './steps.ts';
import type { TfIdfParams } from './steps.ts';
import sentences from './steps.ts?sentences';

/** Text with fewer characters than this, on average, is more likely a name or a category. */
const SHORT_TEXT = 15;

function whyNoWeight(documents: number, minDocFreq: number, isSaved: boolean): string {
  if (documents === 1 && !isSaved)
    return 'Every weight is 0, since one document has no others to differ from. Give one document a row, or a line.';
  const orRare = minDocFreq > 1 ? ', or in fewer than minDocFreq' : '';
  return `Every weight is 0, since each term is in all documents${orRare}.`;
}

async function run(bench: Bench<TfIdfParams>): Promise<Outcome> {
  const { rows, settings, quietly } = bench;
  const { model, wordsCol, scored, answers, result, commonest } = await weighTerms(bench);
  const size = F.size(wordsCol);
  const [totals] = await scored
    .agg(F.sum(size).alias('words'), F.count_if(size.eq(0)).alias('empty'))
    .collect(quietly);
  const words = Number(totals.words);
  const empty = Number(totals.empty);
  if (words === 0)
    throw new PercikError(
      'EMPTY_DATA',
      'No document has a word in it. Choose a column of text, or a text file with one document a line.',
    );
  const idf = stageOf<ml.IDFModel>(model, 'IDFModel');
  const { docFreq } = idf;
  const used = docFreq.filter(Boolean).length;
  const top = await commonest.collect(quietly);
  const bars = top.map((row) => ({ name: String(row.term), value: Number(row.count) }));

  const notes = [];
  if (empty > 0)
    notes.push(
      `${counted(empty, 'document has', 'documents have')} no words, and so a vector of zeros.`,
    );
  if (used > docFreq.length / 4 && !settings.model)
    notes.push('Many words share a feature, and so a weight. Raise numFeatures.');
  const source = settings.model ? '' : ` in "${settings.columns.text}"`;
  const inUse = settings.model
    ? `the model knows ${used.toLocaleString('en')}`
    : counted(used, 'is used', 'are used');
  return {
    finding: [
      `${counted(rows, 'document')}${source} became vectors of ${counted(docFreq.length, 'feature')}, of which ${inUse}.`,
      bars.length > 0
        ? 'A term weighs most where a document uses it often and few others do.'
        : whyNoWeight(rows, idf.getMinDocFreq(), settings.model !== ''),
    ],
    isWarning: bars.length === 0,
    metrics: { used_features: used },
    headlines: { Documents: rows, Words: words },
    notes,
    figures:
      bars.length > 0
        ? [{ kind: 'bars', title: 'Most often a top term', axes: ['Term', 'Documents'], bars }]
        : [],
    tables: { result },
    contents: { result: 'Each document, with its top terms and its vector.' },
    answers,
    model,
  };
}

const TEXT: Role = {
  name: 'text',
  label: 'Text',
  noun: 'text',
  fits: ({ kind }) => kind === 'text',
  suits: ({ length = 0 }) => length > 0,
  // A name is no proof: "review" may hold a verdict of one word, beside a column of sentences.
  names: [],
  guess(columns) {
    const [longest, next] = columns.toSorted((a, b) => Number(b.length) - Number(a.length));
    const column = longest.name;
    const taken = `"${column}" was taken as the text because its values are the longest`;
    if (next && Number(longest.length) < SHORT_TEXT)
      return { column, doubt: `${taken}, but they are short for documents.` };
    if (next && Number(next.length) > Number(longest.length) / 2)
      return { column, doubt: `${taken}, but those of "${next.name}" are long too.` };
    return { column };
  },
};

export const tfIdf: Tool<TfIdfParams> = {
  id: 'tf-idf',
  title: 'TF-IDF',
  summary: 'Turn documents into vectors, and find the words that mark each out.',
  sample: 'synthetic_reviews.csv',
  steps: sentences,
  roles: [TEXT],
  lastStage: 'TopTerms',
  fields: () => [
    declared(new ml.HashingTF().numFeatures),
    declared(new ml.IDF().minDocFreq),
    declared(new ml.TopTerms().n),
  ],
  readOptions: (path) => (/\.txt(\.gz)?$/i.test(path) ? { format: 'text' } : {}),
  run,
};
