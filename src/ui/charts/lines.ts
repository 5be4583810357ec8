import { leftMargin, numberTick, TITLED, wholeTick } from './axes.ts';
import { colorOf, GREY, legendOf } from './chart.ts';
import type { Chart } from './chart.ts';

export type Point = readonly [x: number, y: number];

interface LineOptions extends Pick<Chart, 'title' | 'note'> {
  readonly axes: readonly [string, string];
  readonly lines: readonly { readonly name: string; readonly points: readonly Point[] }[];
  /** A height to draw a dashed line at. */
  readonly reference?: number;
  /** Moments to mark, with a word at the top. A faint one is dashed. */
  readonly events?: readonly {
    readonly x: number;
    readonly text: string;
    readonly isFaint?: boolean;
  }[];
  readonly xDomain?: readonly [number, number];
  readonly yType?: 'sqrt';
  readonly isFromZero?: boolean;
}

const MOST_DOTS = 100;

/** Lines over whole steps. */
export function lineChart({
  axes,
  lines,
  reference,
  events = [],
  xDomain,
  yType,
  isFromZero,
  ...caption
}: LineOptions): Chart {
  const heights = lines.flatMap(({ points }) => points.map(([, y]) => y));
  return {
    ...caption,
    legend: lines.length > 1 ? legendOf(lines.map(({ name }) => name)) : undefined,
    data: {
      columns: ['Line', ...axes],
      rows: lines.flatMap(({ name, points }) => points.map((point) => [name, ...point])),
    },
    options: (plot) => ({
      height: 210,
      marginTop: events.length > 0 ? 22 : 10,
      marginLeft: leftMargin(isFromZero ? [0, ...heights] : heights),
      marginBottom: 40,
      x: {
        ...TITLED,
        label: axes[0],
        domain: xDomain,
        inset: 10,
        tickFormat: wholeTick,
        tickSize: 0,
      },
      y: {
        ...TITLED,
        label: axes[1],
        type: yType,
        zero: isFromZero,
        grid: true,
        nice: true,
        ticks: 5,
        tickFormat: numberTick,
      },
      color: { type: 'identity' },
      marks: [
        plot.ruleY(reference === undefined ? [] : [reference], { strokeDasharray: '3 3' }),
        events.map(({ x, isFaint }) =>
          plot.ruleX([x], { stroke: GREY, strokeDasharray: isFaint ? '2 4' : undefined }),
        ),
        plot.text(events, { x: 'x', text: 'text', frameAnchor: 'top', dy: -16 }),
        lines.map(({ points }, i) => [
          plot.line(points, { stroke: colorOf(i), strokeWidth: 2 }),
          points.length <= MOST_DOTS ? plot.dot(points, { fill: colorOf(i), r: 3 }) : null,
        ]),
      ],
    }),
  };
}
