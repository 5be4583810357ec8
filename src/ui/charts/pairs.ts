import type { ShownChart } from '../../notebook/outputs.ts';
import { compact, formatCell } from '../parts/format.ts';
import { barChart } from './bars.ts';
import { BLUE } from './chart.ts';
import type { Chart } from './chart.ts';

/** Bars, a line or dots, of a table with two columns. */
export function pairChart({ kind, title, note, isDated, ...data }: ShownChart): Chart {
  const [caption, [xName, yName]] = [{ title, note }, data.columns];
  const rows = data.rows.filter(([, value]) => typeof value === 'number');
  if (kind === 'bars') {
    const bars = rows.map(([name, value]) => ({ name: formatCell(name), value: Number(value) }));
    return barChart({
      ...caption,
      bars,
      axes: [xName, yName],
      format: (value) => (Math.abs(value) < 1e5 ? formatCell(value) : compact(value)),
    });
  }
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
      x: { label: xName, labelAnchor: 'center', labelArrow: false },
      y: {
        label: yName,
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
