// Charts of how the values of columns are spread. The engine has done the counting.
import type { ShownChart } from '../../notebook/outputs.ts';
import { exactText } from '../parts/labels.ts';
import { categoryAxis, leftMargin, numberAxis, numberTick, TITLED, wholeTick } from './axes.ts';
import { BLUE, colorOf } from './chart.ts';
import type { Chart } from './chart.ts';
import { captionOf, labelsOf, numberOf, seriesOf } from './series.ts';

const VALUE_SCALE = { ...TITLED, grid: true, nice: true, ticks: 5 } as const;
const HALF_A_BOX = 0.25;

/** The counts of several series lie on top of each other. */
export function histogramChart(shown: ShownChart): Chart {
  const series = seriesOf(shown, 2);
  const totals = shown.rows.map(() => 0);
  const bars = series.flatMap(({ points }, i) =>
    points.map(({ row, y }) => {
      const [from, to] = shown.rows[row].map(numberOf);
      const base = totals[row];
      totals[row] += y;
      return { from, to, base, top: base + y, color: colorOf(i) };
    }),
  );
  const edges = bars.flatMap(({ from, to }) => [from, to]);
  const [xLabel, yLabel] = labelsOf(shown);
  return {
    ...captionOf(shown, series),
    options(plot, width) {
      const { scale, ...margins } = numberAxis(edges, width, leftMargin([0, ...totals]));
      const channels = { x1: 'from', x2: 'to', y1: 'base', y2: 'top', fill: 'color' };
      return {
        ...margins,
        height: 240 + margins.marginBottom,
        x: { ...TITLED, ...scale, label: xLabel },
        y: { ...VALUE_SCALE, label: yLabel, tickFormat: wholeTick },
        color: { type: 'identity' },
        marks: [
          plot.rectY(bars, { ...channels, insetLeft: 0.5, insetRight: 0.5 }),
          plot.ruleY([0], { strokeOpacity: 0.5 }),
        ],
      };
    },
  };
}

export function boxChart(shown: ShownChart): Chart {
  const names = [...new Set(shown.rows.map(([name]) => exactText(name)))];
  const numbers = shown.rows.map(([name, statistic, value]) => ({
    x: names.indexOf(exactText(name)),
    statistic,
    y: numberOf(value),
  }));
  const boxes = names.map((_, x) => {
    const valueOf = (wanted: string): number | undefined =>
      numbers.find((number) => number.x === x && number.statistic === wanted)?.y;
    return {
      x,
      left: x - HALF_A_BOX,
      right: x + HALF_A_BOX,
      low: valueOf('lower whisker'),
      q1: valueOf('lower quartile'),
      median: valueOf('median'),
      q3: valueOf('upper quartile'),
      high: valueOf('upper whisker'),
    };
  });
  const outliers = numbers.filter(({ statistic }) => statistic === 'outlier');
  const heights = numbers.map(({ y }) => y);
  const [xLabel, yLabel] = labelsOf(shown);
  return {
    ...captionOf(shown, seriesOf(shown, 2)),
    options(plot, width) {
      const { scale, ...margins } = categoryAxis(names, width, leftMargin(heights));
      const across = { x1: 'left', x2: 'right', stroke: BLUE };
      return {
        ...margins,
        insetBottom: 8,
        height: 240 + margins.marginBottom,
        x: { ...TITLED, ...scale, label: xLabel },
        y: { ...VALUE_SCALE, label: yLabel, tickFormat: numberTick },
        marks: [
          plot.ruleX(boxes, { x: 'x', y1: 'low', y2: 'q1', stroke: BLUE }),
          plot.ruleX(boxes, { x: 'x', y1: 'q3', y2: 'high', stroke: BLUE }),
          plot.rectY(boxes, { ...across, y1: 'q1', y2: 'q3', fill: BLUE, fillOpacity: 0.3 }),
          plot.ruleY(boxes, { ...across, y: 'median', strokeWidth: 2 }),
          plot.dot(outliers, { x: 'x', y: 'y', r: 2.5, stroke: BLUE }),
        ],
      };
    },
  };
}
