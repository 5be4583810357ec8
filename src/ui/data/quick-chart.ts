import type { DataFrame, JobOptions } from '../../index.ts';
import { kindOf } from '../../jobs/columns.ts';
import { smallTable } from '../../jobs/job.ts';
import type { Chart } from '../charts/chart.ts';
import { pairChart } from '../charts/pairs.ts';

export interface ChartChoice {
  readonly kind: 'bars' | 'line' | 'dots';
  /** Positions of columns. */
  readonly x: number;
  readonly y: number;
}

const MOST_ROWS = 2000;

/** Nothing, if there are not two columns with numbers in one of them. */
export function guessChart({ schema }: DataFrame, rows: number): ChartChoice | undefined {
  const kinds = schema.map(({ type }) => kindOf(type));
  const y = kinds.findLastIndex((kind) => kind === 'number');
  if (y < 0 || kinds.length < 2 || rows < 2) return undefined;
  const x = y === 0 ? 1 : 0;
  return {
    x,
    y,
    kind: kinds[x] === 'date' ? 'line' : kinds[x] === 'number' && rows > 24 ? 'dots' : 'bars',
  };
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
  return pairChart({
    ...(await smallTable(pair, MOST_ROWS, options)),
    kind,
    title: `${columns[y]} by ${columns[x]}`,
    note: total > MOST_ROWS ? `From the first ${MOST_ROWS.toLocaleString('en')} rows.` : undefined,
    isDated: kindOf(schema[x].type) === 'date',
  });
}
