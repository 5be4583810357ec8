// What the charts of a table's columns share.
import { counted } from '../../jobs/words.ts';
import type { ExactCell } from '../../notebook/exact-rows.ts';
import type { ShownChart } from '../../notebook/outputs.ts';
import { legendOf } from './chart.ts';
import type { Chart } from './chart.ts';

/** One column of values, without the rows where it has no number. */
export interface Series {
  readonly name: string;
  readonly points: readonly { readonly row: number; readonly x: ExactCell; readonly y: number }[];
}

/** Numbers too long for JavaScript come as text. */
export function numberOf(cell: ExactCell): number {
  return cell === null || cell === '' || typeof cell === 'boolean' ? NaN : Number(cell);
}

/** A series for each column from `first` on. */
export function seriesOf({ columns, rows }: ShownChart, first = 1): Series[] {
  return columns.slice(first).map((name, i) => ({
    name,
    points: rows
      .map((cells, row) => ({ row, x: cells[0], y: numberOf(cells[first + i]) }))
      .filter(({ y }) => Number.isFinite(y)),
  }));
}

export function labelsOf({ columns, xLabel, yLabel }: ShownChart): [x: string, y: string] {
  return [xLabel ?? columns[0], yLabel ?? (columns.length === 2 ? columns[1] : 'value')];
}

/** All of a chart but its drawing. */
export function captionOf(
  { title, note, columns, rows }: ShownChart,
  series: readonly Series[],
  wholeCsv?: Chart['wholeCsv'],
): Omit<Chart, 'options'> {
  const sentences = note
    ? [note, wholeCsv ? 'The CSV has every row.' : 'The CSV has only those rows.']
    : [];
  const drawn = new Set(series.flatMap(({ points }) => points.map(({ row }) => row)));
  if (drawn.size < rows.length)
    sentences.push(`Not drawn: ${counted(rows.length - drawn.size, 'row')} with a missing value.`);
  return {
    title,
    note: sentences.join(' '),
    data: { columns, rows },
    wholeCsv,
    legend: series.length > 1 ? legendOf(series.map(({ name }) => name)) : undefined,
  };
}
