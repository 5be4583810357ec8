import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { counted } from '../words.ts';

const MOST_POINTS = 1500;

/** Evenly drawn rows of `x`, `y` and `group`, few enough to plot. */
export async function somePoints(
  scored: DataFrame,
  count: number,
  [x, y, group]: readonly Column[],
  options: JobOptions,
): Promise<[number, number, unknown][]> {
  const points = scored.select(x.alias('x'), y.alias('y'), group.alias('group'));
  const drawn = count > MOST_POINTS ? points.sample(MOST_POINTS / count, 1) : points;
  const rows = await drawn.collect(options);
  return rows.map((row) => [Number(row.x), Number(row.y), row.group]);
}

/** The title of a plot, which says so if it has only some of the rows. */
export function plotTitle(title: string, points: number, count: number): string {
  return points < count ? `${title}, in a sample of ${counted(points, 'row')}` : title;
}
