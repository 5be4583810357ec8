import type { ExactCell } from '../../notebook/exact-rows.ts';
import type { ShownChart } from '../../notebook/outputs.ts';
import { exactText, roundingFor } from '../parts/labels.ts';
import { categoryAxis, leftMargin, numberAxis, numberTick, TITLED } from './axes.ts';
import type { BottomAxis } from './axes.ts';
import { barChart, MOST_BARS } from './bars.ts';
import { colorOf } from './chart.ts';
import type { Chart } from './chart.ts';
import { captionOf, labelsOf, numberOf, seriesOf } from './series.ts';
import type { Series } from './series.ts';

/** How one kind of value is laid along the bottom. A value with no place is at NaN. */
interface Placing {
  place(x: ExactCell): number | Date;
  axis(width: number, left: number): BottomAxis;
}

const MOST_DOTS = 40;
const MILLIS_A_DAY = 86_400_000;

function dateOf(cell: ExactCell): Date {
  return new Date(String(cell).replace(/ (.*)/, 'T$1Z'));
}

function byDate(xs: readonly ExactCell[]): Placing {
  const days = xs.map((x) => dateOf(x).getTime() / MILLIS_A_DAY).filter(Number.isFinite);
  // More ticks than days would be at hours, which whole days do not have.
  const mostTicks = days.every(Number.isInteger) ? Math.max(...days) - Math.min(...days) : Infinity;
  return {
    place: dateOf,
    axis: (width, left) => ({
      marginLeft: left,
      marginRight: 24,
      marginBottom: 54,
      scale: {
        type: 'utc',
        ticks: Math.max(1, Math.min(mostTicks, Math.round((width - left) / 110))),
      },
    }),
  };
}

function byNumber(xs: readonly ExactCell[]): Placing {
  const numbers = xs.map(numberOf).filter(Number.isFinite);
  return { place: numberOf, axis: (width, left) => numberAxis(numbers, width, left) };
}

/** Names keep the order of their rows, unless they start with a year, as 2024-03 does. */
function byName(xs: readonly ExactCell[]): Placing {
  const names = [...new Set(xs.filter((x) => x !== null).map(exactText))];
  if (names.every((name) => /^\d{4}/.test(name)))
    names.sort(new Intl.Collator('en', { numeric: true }).compare);
  const positions = new Map(names.map((name, i) => [name, i]));
  return {
    place: (x) => positions.get(exactText(x)) ?? NaN,
    axis: (width, left) => categoryAxis(names, width, left),
  };
}

function placingOf(xs: readonly ExactCell[], isDated: boolean): Placing {
  if (isDated) return byDate(xs);
  return xs.some((x) => typeof x === 'number') ? byNumber(xs) : byName(xs);
}

function singleBars(shown: ShownChart, series: Series, wholeCsv: Chart['wholeCsv']): Chart {
  const { points } = series;
  const caption = captionOf(shown, [series], wholeCsv);
  const chart = barChart({
    ...caption,
    bars: points.map(({ x, y }) => ({ name: exactText(x), value: y })),
    axes: labelsOf(shown),
    format: roundingFor(points.slice(0, MOST_BARS).map(({ y }) => y)),
  });
  return { ...chart, data: caption.data, wholeCsv };
}

/**
 * Lines, areas or dots for each series, or bars for the first.
 * `wholeCsv` has the rows that the table's note leaves out.
 */
export function pairChart(shown: ShownChart, wholeCsv?: Chart['wholeCsv']): Chart {
  const { kind } = shown;
  const given = seriesOf(shown);
  if (kind === 'bars') return singleBars(shown, given[0], wholeCsv);

  const xs = given.flatMap(({ points }) => points.map(({ x }) => x));
  const placing = placingOf(xs, shown.isDated);
  const series = given.map(({ name, points }) => ({
    name,
    points: points
      .map((point) => ({ ...point, place: placing.place(point.x) }))
      .filter(({ place }) => Number.isFinite(Number(place))),
  }));
  // Areas lie on top of each other, so a point's height includes those of the series before.
  const stacked = shown.rows.map(() => 0);
  const layers = series.map(({ points }) =>
    points.map(({ row, place, y }) => {
      const base = kind === 'area' ? stacked[row] : 0;
      stacked[row] = base + y;
      return { x: place, base, y: base + y };
    }),
  );
  const heights = layers.flat().map(({ y }) => y);
  const [xLabel, yLabel] = labelsOf(shown);
  return {
    ...captionOf(shown, series, wholeCsv),
    options(plot, width) {
      const { scale, ...margins } = placing.axis(width, leftMargin(heights));
      return {
        ...margins,
        insetBottom: 8,
        height: 240 + margins.marginBottom,
        x: { ...TITLED, ...scale, label: xLabel },
        y: { ...TITLED, label: yLabel, grid: true, nice: true, ticks: 5, tickFormat: numberTick },
        marks: layers.map((points, i) => {
          const fill = colorOf(i);
          const hasDots = kind === 'dots' || points.length <= MOST_DOTS;
          return [
            kind === 'area'
              ? plot.areaY(points, {
                  x: 'x',
                  y1: 'base',
                  y2: 'y',
                  sort: 'x',
                  fill,
                  fillOpacity: 0.35,
                })
              : null,
            kind === 'dots' ? null : plot.line(points, { x: 'x', y: 'y', sort: 'x', stroke: fill }),
            hasDots ? plot.dot(points, { x: 'x', y: 'y', r: 2.5, fill, fillOpacity: 0.6 }) : null,
          ];
        }),
      };
    },
  };
}
