// From the user's table to the columns `text` and `label`.
import { functions as F } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { numberIn } from './scale.ts';
import type { SentimentSettings, SentimentSurvey } from './settings.ts';

/** Null where there is nothing but spaces. */
export function unlessBlank(text: Column): Column {
  return F.when(text.rlike(String.raw`\S`), text);
}

/** A label or a number, and null where a row has none. */
export function ratingOf(
  column: Column,
  { labels, isWritten, noAnswers }: Pick<SentimentSurvey, 'labels' | 'isWritten' | 'noAnswers'>,
): Column {
  if (labels) return unlessBlank(column.cast('string'));
  const number = isWritten ? numberIn(column) : column.cast('double');
  const isRating = F.abs(number).lt(Infinity);
  return F.when(
    noAnswers.length > 0 ? isRating.and(number.isin(noAnswers).not()) : isRating,
    number,
  );
}

/** 1 for positive, 0 for negative, and null for neither. */
export function labelOf(
  rating: Column,
  settings: SentimentSettings,
  { labels }: SentimentSurvey,
): Column {
  if (labels) {
    const isAmong = (side: readonly string[]): Column =>
      side.length > 0 ? rating.isin(side) : F.lit(false);
    return F.when(isAmong(settings.positive), 1).when(isAmong(settings.negative), 0);
  }
  const { neutral, neutralRows, isReversed } = settings;
  const label = F.when(rating.gt(neutral), isReversed ? 0 : 1).when(
    rating.lt(neutral),
    isReversed ? 1 : 0,
  );
  if (neutralRows === 'dropped') return label;
  return label.when(rating.eq(neutral), neutralRows === 'positive' ? 1 : 0);
}

/** Rows with one ID, text and rating are one review. With no ID, they may be by different people. */
export function withoutRepeats(
  table: DataFrame,
  id: string,
  { text, rating }: SentimentSettings,
): DataFrame {
  const rows = table.select([...new Set([id, text, rating])].map((name) => table.col(name)));
  const hasId = rows.col(id).isNotNull();
  return rows.filter(hasId).distinct().union(rows.filter(hasId.not()));
}

export interface ClassSizes {
  readonly negative: number;
  readonly positive: number;
}

export async function classSizes(rows: DataFrame, options: JobOptions): Promise<ClassSizes> {
  const [{ all, positive }] = await rows
    .agg(F.count('*').alias('all'), F.sum('label').alias('positive'))
    .collect(options);
  return { negative: Number(all) - Number(positive), positive: Number(positive) };
}
