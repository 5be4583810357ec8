import type { ShownChart } from '../../notebook/outputs.ts';
import { exactText } from '../parts/labels.ts';
import { colorOf, GREY } from './chart.ts';
import type { Chart } from './chart.ts';
import { captionOf, seriesOf } from './series.ts';
import type { Series } from './series.ts';

/** There are no more colours. */
const MOST_SLICES = 8;
const CORNERS_A_TURN = 180;
const SMALLEST_LABELLED = 0.025;
const LABEL_RADIUS = 1.17;
const REACH = 1.35;
const SIZE = 300;

interface Slice {
  readonly name: string;
  readonly share: number;
  readonly color: string;
}

/** Rows of one name are added up. The largest come first, and the smallest share a slice. */
function slicesOf({ points }: Series): Slice[] {
  const sums = new Map<string, number>();
  for (const { x, y } of points)
    if (y > 0) sums.set(exactText(x), (sums.get(exactText(x)) ?? 0) + y);
  const total = [...sums.values()].reduce((sum, value) => sum + value, 0);
  const slices = [...sums]
    .sort(([, a], [, b]) => b - a)
    .map(([name, value], i) => ({ name, share: value / total, color: colorOf(i) }));
  const rest = slices.splice(MOST_SLICES);
  if (rest.length === 0) return slices;
  const share = rest.reduce((sum, slice) => sum + slice.share, 0);
  return [
    ...slices,
    { name: rest.length > 1 ? `${rest.length} others` : rest[0].name, share, color: GREY },
  ];
}

/** A turn is counted clockwise from the top. */
function pointAt(turn: number, radius: number): [x: number, y: number] {
  return [radius * Math.sin(2 * Math.PI * turn), radius * Math.cos(2 * Math.PI * turn)];
}

/** Plot has no arcs, so a slice is a polygon. */
function outlineOf(start: number, share: number): [x: number, y: number][] {
  const sides = Math.ceil(share * CORNERS_A_TURN);
  const rim = Array.from({ length: sides + 1 }, (_, i) => pointAt(start + (share * i) / sides, 1));
  return [[0, 0], ...rim, [0, 0]];
}

export function pieChart(shown: ShownChart): Chart {
  const [series] = seriesOf(shown);
  const slices = slicesOf(series);
  return {
    ...captionOf(shown, [series]),
    legend: slices.map(({ name, color }) => ({ label: name, color })),
    options(plot, width) {
      const size = Math.min(width, SIZE);
      let turned = 0;
      return {
        width: size,
        height: size,
        margin: 0,
        x: { axis: null, domain: [-REACH, REACH] },
        y: { axis: null, domain: [-REACH, REACH] },
        marks: slices.map(({ share, color }) => {
          const start = turned;
          turned += share;
          const label = share < SMALLEST_LABELLED ? [] : [pointAt(start + share / 2, LABEL_RADIUS)];
          return [
            plot.line(outlineOf(start, share), { fill: color, stroke: 'var(--surface)' }),
            plot.text(label, { text: () => `${(100 * share).toFixed(1)}%` }),
          ];
        }),
      };
    },
  };
}
