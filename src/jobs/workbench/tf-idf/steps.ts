import { functions as F, ml } from '../../../index.ts';
import type { DataFrame } from '../../../index.ts';
import { adding, quoted } from '../../sql-stages.ts';
import type { StepContext } from '../../steps.ts';
import { freeName } from '../../columns.ts';
import { withAnswers } from '../names.ts';
import { savedModel, stageOf } from '../saved-models.ts';
import type { Answers, ToolSettings } from '../tool.ts';

export type TfIdfParams = {
  readonly numFeatures: number;
  readonly minDocFreq: number;
  readonly n: number;
};

interface Weighing {
  readonly model: ml.PipelineModel;
  readonly wordsCol: string;
  readonly scored: DataFrame;
  readonly answers: Answers;
  readonly result: DataFrame;
  /** `term` and `count`. */
  readonly commonest: DataFrame;
}

/** Letters and digits of any script, as in "don't". */
const WORD = "[\\p{L}\\p{M}\\p{N}]+(?:'\\p{L}+)?";

export async function weighTerms({
  spark,
  table,
  settings,
  progress,
  quietly,
  keep,
  show,
}: StepContext<ToolSettings<TfIdfParams>>): Promise<Weighing> {
  /**
   * Cut each document into words, in lower case. A .txt file has one document a line.
   *
   * If a saved model is chosen, its stages are used, and nothing is fitted.
   */
  const saved = await savedModel(spark, settings.model, quietly);
  const free = (name: string): string => freeName(table.columns, name);
  const [copying, tokenizer] = saved?.stages ?? [
    adding({ [free('_text')]: `coalesce(CAST(${quoted(settings.columns.text)} AS string), '')` }),
    new ml.RegexTokenizer({
      inputCol: free('_text'),
      outputCol: free('_words'),
      gaps: false,
      pattern: WORD,
    }),
  ];
  const wordsCol = (tokenizer as ml.RegexTokenizer).getOutputCol() as string;
  show(() => tokenizer.transform(copying.transform(table)).select(wordsCol).limit(5));

  /** Count the words by their hash, weigh each by how few documents use it, and pick the heaviest. */
  const { numFeatures, minDocFreq, n } = settings.params;
  const stages = [
    copying,
    tokenizer,
    new ml.HashingTF({ inputCol: wordsCol, outputCol: free('_counts'), numFeatures }),
    new ml.IDF({ inputCol: free('_counts'), outputCol: free('_vector'), minDocFreq }),
    new ml.TopTerms({
      inputCol: wordsCol,
      featuresCol: free('_vector'),
      outputCol: free('_terms'),
      n,
    }),
  ];
  const model = saved ?? (await new ml.Pipeline({ stages }).fit(table, progress('Fitting')));
  const scored = keep(model.transform(table));
  const picking = stageOf<ml.TopTerms>(model, 'TopTerms');
  const answers = { topTerms: picking.getOutputCol() as string, tfIdf: picking.getFeaturesCol() };
  const result = withAnswers(table, scored, answers);
  show(() => result);

  /** Find the twenty words that are most often among a document's top terms. */
  const commonest = scored
    .select(F.explode(answers.topTerms).alias('term'))
    .groupBy('term')
    .count()
    .orderBy(F.desc('count'), 'term')
    .limit(20);
  show(({ chart }) => chart.bar(commonest, { title: 'Most often a top term' }));

  return { model, wordsCol, scored, answers, result, commonest };
}
