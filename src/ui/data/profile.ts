import { functions as F } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { kindOf } from '../../jobs/columns.ts';
import { cellText } from '../../jobs/job.ts';
import { formatCell } from '../parts/format.ts';

export interface Profile {
  readonly nulls: number;
  /** A histogram, or for text the commonest values. */
  readonly bars: readonly { readonly label: string; readonly count: number }[];
  /** The range, or the commonest value. */
  readonly summary: string;
}

const BINS = 16;
const COMMONEST = 8;

/** Looks at every row of a table's only column. */
export async function profileOf(column: DataFrame, options: JobOptions): Promise<Profile> {
  const values = column.toDF('value');
  const [{ type }] = values.schema;
  const kind = kindOf(type);
  const nulls = await values.filter(F.isnull('value')).count(options);
  if (kind === 'other') return { nulls, bars: [], summary: '' };
  if (kind === 'text' || kind === 'boolean') {
    const top = await values
      .dropna()
      .groupBy('value')
      .count()
      .orderBy(F.desc('count'), 'value')
      .take(COMMONEST, options);
    const bars = top.map(({ value, count }) => ({ label: cellText(value), count: Number(count) }));
    return {
      nulls,
      bars,
      summary:
        bars[0]?.count > 1 ? `most often ${bars[0].label}` : bars.length > 0 ? 'all different' : '',
    };
  }
  const number = (kind === 'date' ? F.col('value').cast('timestamp') : F.col('value')).cast(
    'double',
  );
  const numbers = values.select(number.alias('x')).filter(F.abs('x').lt(Infinity));
  const [{ low, high }] = (await numbers
    .agg(F.min('x').alias('low'), F.max('x').alias('high'))
    .collect(options)) as Record<string, number>[];
  if (low === null) return { nulls, bars: [], summary: '' };
  // Whole numbers get bins of a whole width, or some bins would hold more of them than others.
  const isWhole = type === 'integer' || type === 'long';
  const width = isWhole ? Math.ceil((high - low + 1) / BINS) : (high - low) / BINS || 1;
  const bins = Math.min(BINS, Math.floor((high - low) / width) + 1);
  const bin = F.least(F.col('x').minus(low).div(width).cast('integer'), F.lit(bins - 1));
  const counts = await numbers.groupBy(bin.alias('bin')).count().collect(options);
  const shown = (x: number): string =>
    kind === 'date'
      ? new Date(x * 1000).toISOString().slice(0, 10)
      : formatCell(isWhole ? x : Number(x.toPrecision(4)));
  const bars = Array.from({ length: bins }, (_, i) => ({
    label: `from ${shown(low + i * width)}`,
    count: Number(counts.find((row) => row.bin === i)?.count ?? 0),
  }));
  return { nulls, bars, summary: `${shown(low)} to ${shown(high)}` };
}
