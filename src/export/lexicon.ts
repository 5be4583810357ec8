import { DataFrame } from '../engine/api/dataframe.ts';
import type { Session } from '../engine/api/session.ts';
import * as F from '../engine/api/functions.ts';
import type { Plan } from '../engine/logical/plan.ts';
import { fromRows } from '../engine/logical/verbs/create.ts';
import { applicationsOf } from '../ml/lineage.ts';
import { TextCleaner, WORD } from '../ml/text/text-cleaner.ts';

const NO_STEPS = {
  stripHtml: false,
  stripUrls: false,
  stripMentions: false,
  expand: false,
  lowercase: false,
  stripNonAscii: false,
  stripPunctuation: false,
  stripDigits: false,
};

/** The words that a cleaner's language model is asked about. */
function wordsMet(cleaner: TextCleaner['params'], table: DataFrame): DataFrame {
  const early = {
    ...cleaner,
    inputCol: 'text',
    outputCol: 'clean',
    contentWordsOnly: false,
    lemmatize: false,
  };
  const texts = table.select(table.col(cleaner.inputCol as string).alias('text'));
  return new TextCleaner(early)
    .transform(texts)
    .select(F.explode(F.split('clean', ' ')).alias('piece'))
    .distinct()
    .select(F.explode(F.regexp_extract_all('piece', F.lit(WORD.source), 0)).alias('word'));
}

/** The columns `word`, `lemma` and `is_content`, for all the text that is cleaned in these plans. */
export function lexiconOf(plans: Iterable<Plan>, session: Session): DataFrame {
  const cleanings = [...plans]
    .flatMap(applicationsOf)
    .filter(
      ({ stage, params }) =>
        stage instanceof TextCleaner && (params.lemmatize || params.contentWordsOnly),
    );
  const words = cleanings.reduce(
    (all, { params, args }) =>
      all.union(wordsMet(params as TextCleaner['params'], args[0] as DataFrame)),
    new DataFrame(session, fromRows([], 'word string', Infinity)),
  );
  const asking = (outputCol: string, steps: object): TextCleaner =>
    new TextCleaner({ ...NO_STEPS, ...steps, inputCol: 'word', outputCol });
  const lemmas = asking('lemma', { lemmatize: true }).transform(words.distinct().orderBy('word'));
  return asking('kept', { contentWordsOnly: true })
    .transform(lemmas)
    .select('word', 'lemma', F.col('kept').neq('').alias('is_content'));
}
