import type { PlotOptions } from '@observablehq/plot';
import type { ShownChart } from '../../notebook/outputs.ts';
import { exactText } from '../parts/labels.ts';
import { categoryAxis, leftMargin, numberTick, ticksAcross, TITLED } from './axes.ts';
import { colorOf, namedAxis } from './chart.ts';
import type { Chart, Plot } from './chart.ts';
import { captionOf, labelsOf, seriesOf } from './series.ts';

/** How much of the room between two rows their bars take. */
const GROUP_WIDTH = 0.8;
const TALLEST = 640;
const NAME_HEIGHT = 16;

/** A group of bars for each row, with a bar for each series. They stand or lie, as the kind says. */
export function groupedBarChart(shown: ShownChart): Chart {
  const series = seriesOf(shown);
  const names = shown.rows.map(([x]) => exactText(x));
  const thickness = GROUP_WIDTH / series.length;
  const bars = series.flatMap(({ points }, i) =>
    points.map(({ row, y }) => {
      const from = row - GROUP_WIDTH / 2 + i * thickness;
      return { from, to: from + thickness, base: 0, value: y, color: colorOf(i) };
    }),
  );
  const values = [0, ...bars.map(({ value }) => value)];
  const [nameLabel, valueLabel] = labelsOf(shown);
  const valueScale = {
    ...TITLED,
    label: valueLabel,
    grid: true,
    nice: true,
    tickFormat: numberTick,
  };

  function standing(plot: Plot, width: number): PlotOptions {
    const { scale, ...margins } = categoryAxis(names, width, leftMargin(values));
    return {
      ...margins,
      height: 240 + margins.marginBottom,
      x: { ...TITLED, ...scale, label: nameLabel },
      y: { ...valueScale, ticks: 5 },
      color: { type: 'identity' },
      marks: [
        plot.rectY(bars, { x1: 'from', x2: 'to', y1: 'base', y2: 'value', fill: 'color' }),
        plot.ruleY([0], { strokeOpacity: 0.5 }),
      ],
    };
  }

  function lying(plot: Plot, width: number): PlotOptions {
    const { margin, scale } = namedAxis(names, width * 0.36);
    const room = Math.min(TALLEST, names.length * (12 + 12 * series.length));
    const every = Math.ceil((names.length * NAME_HEIGHT) / room);
    return {
      height: 44 + room,
      marginTop: 4,
      marginBottom: 40,
      marginLeft: margin,
      x: { ...valueScale, ticks: ticksAcross(values, width - margin) },
      y: {
        ...scale,
        type: 'linear',
        domain: [names.length - 0.5, -0.5],
        ticks: [...names.keys()].filter((i) => i % every === 0),
      },
      color: { type: 'identity' },
      marks: [
        plot.rectY(bars, { y1: 'from', y2: 'to', x1: 'base', x2: 'value', fill: 'color' }),
        plot.ruleX([0], { strokeOpacity: 0.5 }),
      ],
    };
  }

  return { ...captionOf(shown, series), options: shown.kind === 'columns' ? standing : lying };
}
