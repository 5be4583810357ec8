import type { DataFrame, JobOptions } from '../../index.ts';
import { kindOf } from '../../jobs/columns.ts';
import { counted } from '../../jobs/words.ts';
import { exactRows } from '../../notebook/exact-rows.ts';
import { MOST_BARS } from '../charts/bars.ts';
import type { Chart } from '../charts/chart.ts';
import { pairChart } from '../charts/pairs.ts';

export interface ChartChoice {
  readonly kind: 'bars' | 'line' | 'dots';
  /** Positions of columns. */
  readonly x: number;
  readonly y: number;
}

const MOST_ROWS = 2000;
const PERIOD = /(^|_|\b)(year|quarter|month|week|day|date|tahun|bulan|minggu|hari|tanggal)(_|\b)/i;

/** Nothing, if there are not two columns with numbers in one of them. */
export function guessChart({ schema }: DataFrame, rows: number): ChartChoice | undefined {
  const kinds = schema.map(({ type }) => kindOf(type));
  const y = kinds.findLastIndex((kind) => kind === 'number');
  if (y < 0 || kinds.length < 2 || rows < 2) return undefined;
  const x = y === 0 ? 1 : 0;
  const isPeriod = rows > MOST_BARS && PERIOD.test(schema[x].name);
  if (kinds[x] === 'date' || isPeriod) return { x, y, kind: 'line' };
  return { x, y, kind: kinds[x] === 'number' && rows > MOST_BARS ? 'dots' : 'bars' };
}

export async function quickChart(
  table: DataFrame,
  total: number,
  { kind, x, y }: ChartChoice,
  options: JobOptions,
): Promise<Chart> {
  const { columns, schema } = table;
  const pair = table
    .toDF(columns.map((_, i) => `c${i}`))
    .select(`c${x}`, `c${y}`)
    .toDF(columns[x], columns[y]);
  const shown = {
    columns: pair.columns,
    rows: await exactRows(pair, MOST_ROWS, options),
    kind,
    title: `${columns[y]} by ${columns[x]}`,
    note:
      total > MOST_ROWS
        ? `From the first ${MOST_ROWS.toLocaleString('en')} of ${counted(total, 'row')}.`
        : undefined,
    isDated: kindOf(schema[x].type) === 'date',
  };
  return pairChart(shown, () => pair.write.csvBlob());
}
