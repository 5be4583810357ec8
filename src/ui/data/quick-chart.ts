import type { DataFrame, JobOptions } from '../../index.ts';
import { kindOf } from '../../jobs/columns.ts';
import { smallTable } from '../../jobs/job.ts';
import { barChart } from '../charts/bars.ts';
import { BLUE } from '../charts/chart.ts';
import type { Chart } from '../charts/chart.ts';
import { compact, formatCell } from '../parts/format.ts';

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
  const data = await smallTable(pair, MOST_ROWS, options);
  const rows = data.rows.filter(([, value]) => typeof value === 'number');
  const caption = {
    title: `${columns[y]} by ${columns[x]}`,
    note: total > MOST_ROWS ? `From the first ${MOST_ROWS.toLocaleString('en')} rows.` : undefined,
  };
  if (kind === 'bars') {
    const bars = rows.map(([name, value]) => ({ name: formatCell(name), value: Number(value) }));
    return barChart({
      ...caption,
      bars,
      axes: [columns[x], columns[y]],
      format: compact,
    });
  }
  const isDated = kindOf(schema[x].type) === 'date';
  const points = rows
    .filter(([at]) => at !== null)
    .map(([at, value]) => ({
      x: isDated
        ? new Date(`${String(at).replace(' ', 'T')}${String(at).length > 10 ? 'Z' : ''}`)
        : at,
      y: value,
    }));
  return {
    ...caption,
    data,
    options: (plot) => ({
      height: 280,
      marginLeft: 64,
      marginBottom: 40,
      x: { label: columns[x], labelAnchor: 'center', labelArrow: false },
      y: {
        label: columns[y],
        labelAnchor: 'center',
        labelArrow: false,
        grid: true,
        tickFormat: compact,
      },
      marks: [
        kind === 'line'
          ? plot.line(points, { x: 'x', y: 'y', sort: 'x', stroke: BLUE })
          : plot.dot(points, { x: 'x', y: 'y', r: 2.5, fill: BLUE, fillOpacity: 0.6 }),
      ],
    }),
  };
}
