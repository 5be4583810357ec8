import { freeName } from '../../../jobs/columns.ts';
import type { Figure } from '../../../jobs/workbench/tool.ts';
import { barChart } from '../../charts/bars.ts';
import { colorOf, legendOf } from '../../charts/chart.ts';
import type { Chart } from '../../charts/chart.ts';
import { heatmap } from '../../charts/heatmap.ts';
import { compact } from '../../parts/format.ts';

const MOST_LEGEND = 16;

function scatterChart({
  title,
  note,
  axes,
  groups,
  points,
  centres = [],
}: Extract<Figure, { kind: 'scatter' }>): Chart {
  const axis = {
    labelAnchor: 'center',
    labelArrow: false,
    grid: true,
    tickFormat: compact,
    nice: true,
  } as const;
  return {
    title,
    note,
    legend: groups.length > 1 && groups.length <= MOST_LEGEND ? legendOf(groups) : undefined,
    data: {
      columns: [...axes, freeName(axes, 'Group')],
      rows: points.map(([x, y, group]) => [x, y, groups[group]]),
    },
    options: (plot) => ({
      height: 360,
      marginTop: 10,
      marginLeft: 56,
      marginBottom: 40,
      x: { ...axis, label: axes[0] },
      y: { ...axis, label: axes[1] },
      color: { type: 'identity' },
      marks: [
        plot.dot(points, {
          r: points.length > 500 ? 2.2 : 3.2,
          fill: (point) => colorOf(point[2]),
          fillOpacity: 0.7,
        }),
        plot.dot(centres, {
          r: 7,
          fill: (_, i) => colorOf(i),
          stroke: 'currentColor',
          strokeWidth: 2,
        }),
      ],
    }),
  };
}

const short = (value: number): string =>
  Math.abs(value) < 1 ? String(Number(value.toFixed(4))) : compact(value);

export function chartOf(figure: Exclude<Figure, { kind: 'table' }>): Chart {
  if (figure.kind === 'scatter') return scatterChart(figure);
  if (figure.kind === 'bars') return barChart({ ...figure, format: short });
  return heatmap({
    ...figure,
    format: short,
    full:
      figure.values
        .flat()
        .reduce<number>((most, value) => Math.max(most, Math.abs(value ?? 0)), 0) || 1,
  });
}
