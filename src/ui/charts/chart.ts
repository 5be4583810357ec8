import type { PlotOptions, ScaleOptions } from '@observablehq/plot';
import type { SmallTable } from '../../jobs/job.ts';
import { shortenedApart, widestOf } from '../parts/labels.ts';
import { FONT_SIZE } from './axes.ts';
import type * as PlotLibrary from './plot.ts';

export type Plot = typeof PlotLibrary;

export interface Chart {
  readonly title: string;
  readonly note?: string;
  /** The numbers behind it, to download. */
  readonly data: SmallTable;
  /** The download, where `data` has only its first rows. */
  readonly wholeCsv?: () => Promise<Blob>;
  readonly legend?: readonly { readonly label: string; readonly color: string }[];
  /** Narrower than this, it scrolls. */
  readonly leastWidth?: number;
  /** Called with the position of a bar that is clicked. */
  readonly onPick?: (index: number) => void;
  options(plot: Plot, width: number): PlotOptions;
  /** Slow drawing that its marks have left for later. The chart is shown once this is done. */
  finish?(): Promise<void> | undefined;
}

/** Okabe and Ito's colours, which stay apart under colour blindness and show on either theme. */
const COLORS = [
  '#0b7fc0',
  '#e08a00',
  '#009e73',
  '#cc79a7',
  '#d55e00',
  '#56b4e9',
  '#b5a800',
  '#8c6bd1',
];

export const [BLUE, ORANGE] = COLORS;
export const GREY = '#8d8f98';

export function colorOf(index: number): string {
  return COLORS[index % COLORS.length];
}

export function legendOf(labels: readonly string[]): Chart['legend'] {
  return labels.map((label, i) => ({ label, color: colorOf(i) }));
}

const CHARACTER_WIDTH = 6.8;

/** An axis of names by position, since names may repeat, and the margin that it needs. */
export function namedAxis(
  names: readonly string[],
  room: number,
): { margin: number; scale: ScaleOptions } {
  const shown = shortenedApart(names, Math.max(6, Math.floor(room / CHARACTER_WIDTH)));
  return {
    margin: 12 + widestOf(shown, FONT_SIZE),
    scale: {
      domain: [...names.keys()],
      tickFormat: (i: number) => shown[i],
      tickSize: 0,
      label: null,
    },
  };
}
