// Why the model answers as it does.
import { functions as F, ml } from '../../index.ts';
import type { DataFrame, JobOptions, Percik } from '../../index.ts';
import type { SmallTable } from '../job.ts';
import { CLEANING_STEPS } from './presets.ts';
import { BUCKETS, cleanerOf, wordStages } from './stages.ts';
import type { SentimentSettings } from './survey.ts';

export interface Term {
  readonly term: string;
  /** How far one use of it moves the log-odds toward positive, before a row is scaled. */
  readonly weight: number;
}

const SHOWN_TERMS = 15;
/** A rarer term has its weight from too few reviews to mean much. */
const LEAST_SHARE = 0.002;

/** A bucket is named by the commonest term of the sample that falls in it. */
export async function strongestTerms(
  sample: DataFrame,
  termCols: readonly string[],
  [idf, regression]: readonly [ml.IDFModel, ml.LogisticRegressionModel],
  options: JobOptions,
): Promise<{ positive: Term[]; negative: Term[] }> {
  const [rarity, coefficients] = [idf.idf.values, regression.coefficients.values];
  const [hashing, byBucket] = [new ml.HashingTF({ numFeatures: BUCKETS }), new Map<number, Term>()];
  const least = LEAST_SHARE * (await sample.count(options));
  for (const [run, column] of termCols.entries()) {
    const common = sample
      .select(F.explode(F.array_distinct(column)).alias('term'))
      .groupBy('term')
      .count();
    for (const row of await common
      .filter(F.col('count').geq(least))
      .orderBy(F.desc('count'), 'term')
      .collect(options)) {
      const term = row.term as string;
      const bucket = run * BUCKETS + hashing.indexOf(term);
      if (!byBucket.has(bucket))
        byBucket.set(bucket, { term, weight: coefficients[bucket] * rarity[bucket] });
    }
  }
  const side = (sign: number): Term[] =>
    [...byBucket.values()]
      .filter(({ weight }) => sign * weight > 0)
      .sort((a, b) => sign * (b.weight - a.weight))
      .slice(0, SHOWN_TERMS);
  return { positive: side(1), negative: side(-1) };
}

/** One review after each step: of the first short ones, that which most steps change. */
export async function cleaningExample(
  reviews: DataFrame,
  settings: SentimentSettings,
  options: JobOptions,
): Promise<SmallTable> {
  const { cleaning, stopWords } = settings;
  const cleaners = cleaning.map((_, i) =>
    cleanerOf(settings, cleaning.slice(0, i + 1), `after${i}`),
  );
  const candidates = reviews
    .limit(500)
    .orderBy(F.greatest(F.length('text'), F.lit(240)))
    .limit(200);
  const shown = [
    'text',
    ...cleaners.map((cleaner) => cleaner.getOutputCol() as string),
    ...(stopWords === 'none' ? [] : [F.array_join('words', ' ')]),
  ];
  const rows = await new ml.PipelineModel([...cleaners, ...wordStages(settings)])
    .transform(candidates)
    .select(shown)
    .collect(options);
  const versions = rows.map((row) => Object.values(row) as string[]);
  const best = versions.reduce((most, each) =>
    new Set(each).size > new Set(most).size ? each : most,
  );
  const steps = ['As written', ...cleaning.map((step) => CLEANING_STEPS[step]), 'Drop stop words'];
  return {
    columns: ['Step', 'The review'],
    rows: best.map((text, i) => [steps[i], text === best[i - 1] ? '(no change)' : text]),
  };
}

export interface Verdict {
  /** Of being positive. */
  readonly probability: number;
  /** The text in pieces, each with how far it moves the log-odds toward positive. */
  readonly pieces: readonly { readonly text: string; readonly effect: number }[];
}

const MOST_WEIGHED_WORDS = 300;

/** A word's effect is what the score loses without it, which takes in its pairs and all the cleaning. */
export async function judgeText(
  spark: Percik,
  model: ml.Transformer,
  text: string,
  options?: JobOptions,
): Promise<Verdict> {
  const pieces = text.split(/(\s+)/).filter(Boolean);
  const words = [...pieces.keys()].filter((i) => pieces[i].trim()).slice(0, MOST_WEIGHED_WORDS);
  const variants = [text, ...words.map((left) => pieces.filter((_, i) => i !== left).join(''))];
  const scored = model.transform(
    spark.createDataFrame(
      variants.map((variant) => [variant]),
      'text string',
    ),
  );
  const rows = await scored
    .select(F.col('rawPrediction').getItem(1).alias('margin'))
    .collect(options);
  const [whole, ...without] = rows.map(({ margin }) => Number(margin));
  return {
    probability: 1 / (1 + Math.exp(-whole)),
    pieces: pieces.map((piece, i) => ({
      text: piece,
      effect: whole - (without[words.indexOf(i)] ?? whole),
    })),
  };
}
