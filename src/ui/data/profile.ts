import { functions as F } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { holdsWholeNumbers, kindOf } from '../../jobs/columns.ts';
import { exactRows } from '../../notebook/exact-rows.ts';
import type { ExactCell } from '../../notebook/exact-rows.ts';
import { exactText, roundingFor } from '../parts/labels.ts';

export interface Profile {
  readonly nulls: number;
  /** How many values are NaN or infinite, and so in neither the bars nor the range. */
  readonly nonFinite?: number;
  /** A histogram, or for text the commonest values. */
  readonly bars: readonly { readonly label: string; readonly count: number }[];
  /** The range, or the commonest value. */
  readonly summary: string;
}

const BINS = 16;
const COMMONEST = 8;

type Distribution = Omit<Profile, 'nulls'>;

async function commonest(values: DataFrame, options: JobOptions): Promise<Distribution> {
  const counts = values.dropna().groupBy('value').count().orderBy(F.desc('count'), 'value');
  const top = await exactRows(counts, COMMONEST, options);
  const bars = top.map(([value, count]) => ({ label: exactText(value), count: Number(count) }));
  if (bars.length === 0) return { bars, summary: '' };
  if (bars.length === 1) return { bars, summary: `always ${bars[0].label}` };
  return { bars, summary: bars[0].count > 1 ? `most often ${bars[0].label}` : 'all different' };
}

function rangeText(least: ExactCell, greatest: ExactCell): string {
  if (least === greatest) return `always ${least}`;
  if (typeof least === 'number' && typeof greatest === 'number')
    return [least, greatest].map(roundingFor([least, greatest])).join(' to ');
  const ends = [least, greatest].map(String);
  const days = ends.map((end) => end.replace(/ .*/, ''));
  return (days[0] === days[1] ? ends : days).join(' to ');
}

/** Gives the time of day only where days alone would repeat. */
function momentTexts(seconds: readonly number[]): string[] {
  const moments = seconds.map((each) => new Date(each * 1000).toISOString().replace('T', ' '));
  const days = moments.map((moment) => moment.replace(/ .*/, ''));
  if (new Set(days).size === days.length) return days;
  return moments.map((moment) => moment.replace(/(\.000)?Z/, ''));
}

const SECONDS_A_DAY = 86_400;

async function histogram(values: DataFrame, options: JobOptions): Promise<Distribution> {
  const [{ type }] = values.schema;
  const isDated = kindOf(type) === 'date';
  const number = (isDated ? F.col('value').cast('timestamp') : F.col('value')).cast('double');
  const numbers = values.select('value', number.alias('x'));
  const finite = numbers.filter(F.abs('x').lt(Infinity));
  const ends = finite.agg(F.min('value'), F.max('value'), F.min('x'), F.max('x'));
  const [[least, greatest, ...span]] = await exactRows(ends, 1, options);
  const nonFinite =
    type === 'float' || type === 'double'
      ? await numbers.filter(F.abs('x').geq(Infinity)).count(options)
      : 0;
  if (least === null) return { bars: [], summary: '', nonFinite };

  const [low, high] = span.map(Number);
  // Whole numbers and days get bins of a whole width, or some bins would hold more of them than others.
  const unit = type === 'date' ? SECONDS_A_DAY : Number(holdsWholeNumbers(type));
  const width = unit
    ? unit * Math.ceil(((high - low) / unit + 1) / BINS)
    : high / BINS - low / BINS || 1;
  const bins = Math.min(BINS, Math.floor((high - low) / width) + 1);
  const bin = F.least(F.floor(F.col('x').minus(low).div(width)), F.lit(bins - 1));
  const counts = await finite.groupBy(bin.alias('bin')).count().collect(options);
  const starts = Array.from({ length: bins }, (_, i) => low + i * width);
  const labels = isDated ? momentTexts(starts) : starts.map(roundingFor(starts));
  const bars = labels.map((label, i) => ({
    label: `from ${label}`,
    count: Number(counts.find((row) => row.bin === i)?.count ?? 0),
  }));
  return { bars, summary: rangeText(least, greatest), nonFinite };
}

/** Looks at every row of a table's only column. */
export async function profileOf(column: DataFrame, options: JobOptions): Promise<Profile> {
  const values = column.toDF('value');
  const kind = kindOf(values.schema[0].type);
  const nulls = await values.filter(F.isnull('value')).count(options);
  if (kind === 'text' || kind === 'boolean')
    return { nulls, ...(await commonest(values, options)) };
  if (kind === 'number' || kind === 'date') return { nulls, ...(await histogram(values, options)) };
  return { nulls, bars: [], summary: '' };
}
