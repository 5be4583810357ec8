import { functions as F, ml } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { UNSPACED_SCRIPTS } from './language.ts';
import { BUCKETS, hasPairs } from './stages.ts';
import type { TextSettings } from './stages.ts';

interface Term {
  readonly term: string;
  /** How far one use of it moves the log-odds toward positive, before a row is scaled. */
  readonly weight: number;
}

export interface Terms {
  readonly positive: readonly Term[];
  readonly negative: readonly Term[];
}

const SHOWN_TERMS = 15;
/** A rarer term has its weight from too few reviews to mean much. */
const LEAST_SHARE = 0.002;

/** A pair of characters of a script without spaces is written without one. */
export function asWritten(term: string): string {
  return term.replace(new RegExp(`(?<=[${UNSPACED_SCRIPTS}]) (?=[${UNSPACED_SCRIPTS}])`, 'u'), '');
}

/** A bucket is named by the commonest of the rows' `words` that falls in it. */
export async function strongestTerms(
  rows: DataFrame,
  { idf, regression }: { idf: ml.IDFModel; regression: ml.LogisticRegressionModel },
  settings: TextSettings,
  options: JobOptions,
): Promise<Terms> {
  const rarity = idf.idf.values;
  const coefficients = regression.coefficients.values;
  const hashing = new ml.HashingTF({ numFeatures: BUCKETS });
  const paired = new ml.NGram({ inputCol: 'words', outputCol: 'pairs' }).transform(rows);
  const least = LEAST_SHARE * (await rows.count(options));
  const byBucket = new Map<number, Term>();
  for (const [run, column] of (hasPairs(settings) ? ['words', 'pairs'] : ['words']).entries()) {
    const common = paired
      .select(F.explode(F.array_distinct(column)).alias('term'))
      .groupBy('term')
      .count()
      .filter(F.col('count').geq(least))
      .orderBy(F.desc('count'), 'term');
    for (const row of await common.collect(options)) {
      const term = row.term as string;
      const bucket = run * BUCKETS + hashing.indexOf(term);
      const weight = coefficients[bucket] * rarity[bucket];
      if (!byBucket.has(bucket)) byBucket.set(bucket, { term: asWritten(term), weight });
    }
  }
  const side = (sign: number): Term[] =>
    [...byBucket.values()]
      .filter(({ weight }) => sign * weight > 0)
      .sort((a, b) => sign * (b.weight - a.weight))
      .slice(0, SHOWN_TERMS);
  return { positive: side(1), negative: side(-1) };
}
