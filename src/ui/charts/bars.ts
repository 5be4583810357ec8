import { counted } from '../../jobs/words.ts';
import { widestOf } from '../parts/labels.ts';
import { FONT_SIZE, numberTick, ticksAcross, TITLED } from './axes.ts';
import { BLUE, namedAxis } from './chart.ts';
import type { Chart } from './chart.ts';

export interface Bar {
  readonly name: string;
  readonly value: number;
  readonly color?: string;
}

interface BarOptions extends Pick<Chart, 'title' | 'note' | 'legend' | 'onPick'> {
  readonly bars: readonly Bar[];
  /** What the names and the values are. */
  readonly axes: readonly [names: string, values: string];
  readonly format: (value: number) => string;
  readonly domain?: readonly [number, number];
  /** A value to draw a line at. */
  readonly reference?: number;
}

export const MOST_BARS = 24;

/** Horizontal bars with their values. Past two dozen, the rest are only in the download. */
export function barChart({
  bars: all,
  axes,
  format,
  domain,
  reference,
  ...caption
}: BarOptions): Chart {
  const bars = all.slice(0, MOST_BARS);
  const cut =
    all.length > bars.length
      ? ` The first ${bars.length} of ${counted(all.length, 'bar')} are drawn; the CSV has the others too.`
      : '';
  return {
    ...caption,
    note: `${caption.note ?? ''}${cut}`.trim(),
    data: { columns: axes, rows: all.map(({ name, value }) => [name, value]) },
    options(plot, width) {
      const { margin, scale } = namedAxis(
        bars.map(({ name }) => name),
        width * 0.36,
      );
      const y = (_: Bar, i: number): number => i;
      const text = ({ value }: Bar): string => format(value);
      const marginRight = Math.max(52, 8 + widestOf(bars.map(text), FONT_SIZE));
      const span = domain ?? [0, ...bars.map(({ value }) => value)];
      return {
        height: 44 + 24 * bars.length,
        marginTop: 4,
        marginBottom: 40,
        marginLeft: margin,
        marginRight,
        x: {
          ...TITLED,
          label: axes[1],
          domain,
          grid: true,
          ticks: ticksAcross(span, width - margin - marginRight),
          tickFormat: numberTick,
        },
        y: { ...scale, padding: 0.25 },
        color: { type: 'identity' },
        marks: [
          plot.barX(bars, { x: 'value', y, fill: (bar: Bar) => bar.color ?? BLUE }),
          plot.ruleX([0], { strokeOpacity: 0.5 }),
          plot.ruleX(reference === undefined ? [] : [reference], { strokeDasharray: '3 3' }),
          plot.text(bars, {
            x: ({ value }: Bar) => Math.max(value, 0),
            y,
            text,
            textAnchor: 'start',
            dx: 5,
            fill: 'currentColor',
            stroke: 'var(--surface)',
          }),
        ],
      };
    },
  };
}
