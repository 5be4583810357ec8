import { functions as F, ml, PercikError } from '../../index.ts';
import { longestText } from '../columns.ts';
import { counted } from '../words.ts';
import { adding, quoted } from '../sql-stages.ts';
import { applied, stageOf, withResults } from './features.ts';
import { declared } from './tool.ts';
import type { Bench, Outcome, Tool } from './tool.ts';

const SHOWN_TERMS = 20;

function train({
  table,
  settings: { columns, params },
  fitting,
}: Bench): Promise<ml.PipelineModel> {
  const stages = [
    adding({ _text: `coalesce(CAST(${quoted(columns.text)} AS string), '')` }),
    new ml.RegexTokenizer({
      inputCol: '_text',
      outputCol: '_words',
      gaps: false,
      pattern: "[\\p{L}\\p{M}\\p{N}]+(?:'\\p{L}+)?",
    }),
    new ml.HashingTF({
      inputCol: '_words',
      outputCol: '_counts',
      numFeatures: Number(params.numFeatures),
    }),
    new ml.IDF({
      inputCol: '_counts',
      outputCol: '_vector',
      minDocFreq: Number(params.minDocFreq),
    }),
    new ml.TopTerms({
      inputCol: '_words',
      featuresCol: '_vector',
      outputCol: '_terms',
      n: Number(params.n),
    }),
  ];
  return new ml.Pipeline({ stages }).fit(table, fitting);
}

async function run(bench: Bench): Promise<Outcome> {
  const { table, saved, quietly } = bench;
  const model = saved ?? (await train(bench));
  const { scored, count } = await applied(bench, model);
  const sizes = [F.size('_words'), F.size('_words').eq(0).cast('int')].map((size, i) =>
    F.sum(size).alias(`c${i}`),
  );
  const [words, empty] = Object.values((await scored.agg(sizes).collect(quietly))[0]).map(Number);
  if (words === 0)
    throw new PercikError(
      'EMPTY_DATA',
      'No document has a word in it. Choose a column of text, or a text file with one document a line.',
    );
  const { docFreq } = stageOf<ml.IDFModel>(model, 'IDFModel');
  const used = docFreq.filter(Boolean).length;
  const top = await scored
    .select(F.explode('_terms').alias('term'))
    .groupBy('term')
    .count()
    .orderBy(F.desc('count'), 'term')
    .take(SHOWN_TERMS, quietly);
  const answers = { topTerms: '_terms', tfIdf: '_vector' };
  const bars = top.map((row) => ({ name: String(row.term), value: Number(row.count) }));
  return {
    finding: [
      `${counted(count, 'document')} became vectors of ${counted(docFreq.length, 'feature')}, of which ${used.toLocaleString('en')} are used.`,
      bars.length > 0
        ? 'A term weighs most where a document uses it often and few others do.'
        : 'Every weight is 0, since each term is in all documents or in fewer than minDocFreq.',
    ],
    isWarning: bars.length === 0,
    metrics: { used_features: used },
    headlines: { Documents: count, Words: words },
    notes: [
      ...(empty > 0
        ? [
            `${counted(empty, 'document has', 'documents have')} no words, and so a vector of zeros.`,
          ]
        : []),
      ...(used > docFreq.length / 4
        ? ['Many words share a feature, and so a weight. Raise numFeatures.']
        : []),
    ],
    figures:
      bars.length > 0
        ? [{ kind: 'bars', title: 'Most often a top term', axes: ['Term', 'Documents'], bars }]
        : [],
    tables: { result: withResults(table, scored, answers) },
    answers,
    model,
  };
}

export const tfIdf: Tool = {
  id: 'tf-idf',
  title: 'TF-IDF',
  summary: 'Turn documents into vectors, and find the words that mark each out.',
  sample: 'synthetic_reviews.csv',
  steps: [
    'Cut each document into words, in lower case. A .txt file has one document a line.',
    'Count them by their hash, and weigh each by how few documents use it.',
    "Save each document's vector and top terms, and the model.",
  ],
  roles: [
    {
      name: 'text',
      label: 'Text',
      fits: ({ kind }) => kind === 'text',
      names: [],
      guess: (columns, sample, options) =>
        longestText(
          sample,
          columns.map(({ name }) => name),
          options,
        ),
    },
  ],
  usesFeatures: false,
  modelKind: 'IDFModel',
  fields: () => [
    declared(new ml.HashingTF().numFeatures),
    declared(new ml.IDF().minDocFreq),
    declared(new ml.TopTerms().n),
  ],
  readOptions: (path) => (/\.txt(\.gz)?$/i.test(path) ? { format: 'text' } : {}),
  run,
};
