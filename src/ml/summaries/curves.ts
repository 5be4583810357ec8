// The curves of a binary classifier, as lazy tables.
import type { DataFrame } from '../../engine/api/dataframe.ts';
import * as F from '../../engine/api/functions.ts';
import type { Column } from '../../engine/expressions/column.ts';
import { Window } from '../../engine/expressions/window-spec.ts';

/** From twice as many different scores, a curve is thinned to about this many points. */
const POINTS = 1000;

function share(part: Column, whole: Column, otherwise = 0): Column {
  return F.coalesce(F.when(whole.gt(0), part.div(whole)), F.lit(otherwise));
}

/**
 * A row for each `threshold`, with the `recall`, `precision`, `F-Measure` and `FPR` of taking the
 * scores from there up for class 1. `place` counts the different scores from the highest down.
 */
export function thresholdsOf(
  rows: DataFrame,
  score: Column,
  label: Column,
  weight: Column,
): DataFrame {
  const weightWhere = (test: Column): Column => F.sum(test.cast('double').times(weight));
  const byScore = rows
    .groupBy(F.coalesce(score, F.lit(NaN)).alias('threshold'))
    .agg(weightWhere(label.gt(0.5)).alias('ones'), weightWhere(label.leq(0.5)).alias('zeros'));
  const downward = Window.orderBy(F.desc('threshold'));
  const all = downward.rowsBetween(Window.unboundedPreceding, Window.unboundedFollowing);
  const hits = F.sum('ones').over(downward);
  const misses = F.sum('zeros').over(downward);
  const rates = byScore.select(
    'threshold',
    F.row_number().over(downward).alias('place'),
    F.count('*').over(all).alias('places'),
    share(hits, F.sum('ones').over(all)).alias('recall'),
    share(hits, hits.plus(misses), 1).alias('precision'),
    share(misses, F.sum('zeros').over(all)).alias('FPR'),
  );
  const place = F.col('place');
  const run = F.greatest(F.floor(F.col('places').div(POINTS)), F.lit(1));
  const precision = F.col('precision');
  const recall = F.col('recall');
  return rates
    .filter(
      place
        .mod(run)
        .eq(0)
        .or(place.eq(F.col('places'))),
    )
    .withColumn('F-Measure', share(precision.times(recall).times(2), precision.plus(recall)));
}

export function byThreshold(thresholds: DataFrame, measure: string): DataFrame {
  return thresholds.orderBy('place').select('threshold', measure);
}

/** The first point of a curve, with other values for some of its measures. */
function movedPoint(thresholds: DataFrame, changes: Readonly<Record<string, number>>): DataFrame {
  const first = thresholds.orderBy('place').limit(1);
  return Object.entries(changes).reduce(
    (point, [name, value]) => point.withColumn(name, F.lit(value)),
    first,
  );
}

export function rocOf(thresholds: DataFrame): DataFrame {
  return thresholds
    .union(movedPoint(thresholds, { place: 0, FPR: 0, recall: 0 }))
    .union(movedPoint(thresholds, { place: Infinity, FPR: 1, recall: 1 }))
    .orderBy('place')
    .select('FPR', F.col('recall').alias('TPR'));
}

export function prOf(thresholds: DataFrame): DataFrame {
  return thresholds
    .union(movedPoint(thresholds, { place: 0, recall: 0 }))
    .orderBy('place')
    .select('recall', 'precision');
}
