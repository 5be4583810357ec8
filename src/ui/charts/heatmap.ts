import { BLUE, namedAxis, ORANGE } from './chart.ts';
import type { Chart } from './chart.ts';

interface HeatmapOptions extends Pick<Chart, 'title' | 'note' | 'legend'> {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  /** By row. Blue is positive and orange negative. */
  readonly values: readonly (readonly (number | null)[])[];
  /** The size at which a colour is full. */
  readonly full: number;
  readonly format: (value: number) => string;
  readonly axes?: readonly [rows: string, columns: string];
  readonly cellHeight?: number;
}

const MOST_SIDE = 30;

export function heatmap({
  rows,
  columns,
  values,
  full,
  format,
  axes,
  cellHeight = 28,
  ...caption
}: HeatmapOptions): Chart {
  // The last row and column are kept, since that is where a label is.
  const kept = <T>(items: readonly T[]): T[] =>
    items.filter((_, i) => i < MOST_SIDE - 1 || i === items.length - 1);
  const cells = kept(values).flatMap((row, y) =>
    kept(row).map((value, x) => ({
      x,
      y,
      value: value ?? 0,
      text: value === null ? '–' : format(value),
    })),
  );
  const isCut = Math.max(rows.length, columns.length) > MOST_SIDE;
  const across = kept(columns).length;
  return {
    ...caption,
    note: isCut
      ? `${caption.note ?? ''} Only ${MOST_SIDE} a side are drawn; the download has all.`
      : caption.note,
    data: {
      columns: [axes?.join(' \\ ') ?? '', ...columns],
      rows: values.map((row, i) => [rows[i], ...row]),
    },
    leastWidth: 130 + 42 * across,
    options(plot, width) {
      const [y, x] = [
        namedAxis(kept(rows), Math.min(170, width * 0.26)),
        namedAxis(kept(columns), 150),
      ];
      const beside = y.margin + (axes ? 18 : 0);
      const isSlanted = x.margin - 8 > (width - beside) / across;
      // The first slanted name reaches to the left of its column.
      const marginLeft = isSlanted ? Math.max(beside, 0.79 * x.margin - 20) : beside;
      const marginBottom = (isSlanted ? 0.62 * x.margin + 12 : 22) + (axes ? 20 : 0);
      return {
        height: 4 + marginBottom + cellHeight * kept(rows).length,
        marginTop: 4,
        marginRight: 2,
        marginLeft,
        marginBottom,
        x: { ...x.scale, padding: 0.04, tickRotate: isSlanted ? -38 : 0, label: axes?.[1] ?? null },
        y: { ...y.scale, padding: 0.06, label: axes?.[0] ?? null },
        color: { type: 'identity' },
        opacity: { type: 'identity' },
        marks: [
          // Tints of one colour work on either theme, and stay light enough for the numbers.
          plot.cell(cells, {
            x: 'x',
            y: 'y',
            rx: 2,
            fill: ({ value }) => (value < 0 ? ORANGE : BLUE),
            fillOpacity: ({ value }) => 0.04 + 0.66 * Math.min(1, Math.abs(value) / full),
          }),
          plot.text(cells, { x: 'x', y: 'y', text: 'text' }),
        ],
      };
    },
  };
}
