import { counted } from '../../jobs/words.ts';
import type { ExactCell } from '../../notebook/exact-rows.ts';
import type { ShownChart } from '../../notebook/outputs.ts';
import { exactText, roundingFor } from '../parts/labels.ts';
import { categoryAxis, leftMargin, numberAxis, numberTick, TITLED } from './axes.ts';
import type { BottomAxis } from './axes.ts';
import { barChart, MOST_BARS } from './bars.ts';
import { BLUE } from './chart.ts';
import type { Chart } from './chart.ts';

interface Pair {
  readonly x: ExactCell;
  readonly y: number;
}

/** How one kind of value is laid along the bottom. A value with no place is at NaN. */
interface Placing {
  place(x: ExactCell): number | Date;
  axis(width: number, left: number): BottomAxis;
}

const MOST_DOTS = 40;
const MILLIS_A_DAY = 86_400_000;

/** Numbers too long for JavaScript come as text. */
function numberOf(cell: ExactCell): number {
  return cell === null || cell === '' || typeof cell === 'boolean' ? NaN : Number(cell);
}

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

function placingOf(pairs: readonly Pair[], isDated: boolean): Placing {
  const xs = pairs.map(({ x }) => x);
  if (isDated) return byDate(xs);
  return xs.some((x) => typeof x === 'number') ? byNumber(xs) : byName(xs);
}

function noteOf({ note, rows }: ShownChart, drawable: number, isWhole: boolean): string {
  const sentences = note
    ? [note, isWhole ? 'The CSV has every row.' : 'The CSV has only those rows.']
    : [];
  if (drawable < rows.length)
    sentences.push(`Not drawn: ${counted(rows.length - drawable, 'row')} with a missing value.`);
  return sentences.join(' ');
}

/** Bars, a line or dots, of a table with two columns. `wholeCsv` has the rows that its note leaves out. */
export function pairChart(shown: ShownChart, wholeCsv?: Chart['wholeCsv']): Chart {
  const { kind, title, columns, rows } = shown;
  const [xName, yName] = columns;
  const downloads = { data: { columns, rows }, wholeCsv };
  const pairs = rows.map(([x, y]) => ({ x, y: numberOf(y) })).filter(({ y }) => Number.isFinite(y));
  const heights = pairs.map(({ y }) => y);
  if (kind === 'bars') {
    const chart = barChart({
      title,
      note: noteOf(shown, pairs.length, wholeCsv !== undefined),
      bars: pairs.map(({ x, y }) => ({ name: exactText(x), value: y })),
      axes: [xName, yName],
      format: roundingFor(heights.slice(0, MOST_BARS)),
    });
    return { ...chart, ...downloads };
  }

  const placing = placingOf(pairs, shown.isDated);
  const points = pairs
    .map(({ x, y }) => ({ x: placing.place(x), y }))
    .filter(({ x }) => Number.isFinite(Number(x)));
  return {
    title,
    note: noteOf(shown, points.length, wholeCsv !== undefined),
    ...downloads,
    options(plot, width) {
      const { scale, ...margins } = placing.axis(width, leftMargin(heights));
      const hasDots = kind === 'dots' || points.length <= MOST_DOTS;
      return {
        ...margins,
        insetBottom: 8,
        height: 240 + margins.marginBottom,
        x: { ...TITLED, ...scale, label: xName },
        y: { ...TITLED, label: yName, grid: true, nice: true, ticks: 5, tickFormat: numberTick },
        marks: [
          kind === 'line' ? plot.line(points, { x: 'x', y: 'y', sort: 'x', stroke: BLUE }) : null,
          hasDots
            ? plot.dot(points, { x: 'x', y: 'y', r: 2.5, fill: BLUE, fillOpacity: 0.6 })
            : null,
        ],
      };
    },
  };
}
