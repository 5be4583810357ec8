import type { ScaleOptions } from '@observablehq/plot';
import { compact } from '../parts/format.ts';
import { shortenedApart, widestOf } from '../parts/labels.ts';

export const FONT_SIZE = 12;

export const TITLED = { labelAnchor: 'center', labelArrow: false } as const;

/** Hides the last bits that adding up steps gets wrong. */
function plain(value: number): string {
  if (Math.abs(value) < 1e15) return String(Number(value.toPrecision(15)));
  const exponential = value.toExponential();
  return exponential.length < String(value).length ? exponential : String(value);
}

/** Such as 20K where that is exact for every tick, and otherwise in full, so that a year is 2024. */
export function numberTick(value: number, _: number, ticks: readonly number[] = [value]): string {
  const largest = Math.max(...ticks.map(Math.abs));
  const isRound = ticks.every((tick) => Number(tick.toPrecision(4)) === tick);
  return isRound && largest >= 1e4 && largest < 1e15 ? compact(value) : plain(value);
}

/** For years, steps and counts, which have nothing between them. */
export function wholeTick(value: number, index: number, ticks?: readonly number[]): string {
  return Number.isInteger(value) ? numberTick(value, index, ticks) : '';
}

/** About how wide the widest tick is on an axis that spans these numbers. */
function tickWidth(numbers: readonly number[]): number {
  const finite = numbers.filter(Number.isFinite);
  if (finite.length === 0) return 0;
  const low = finite.reduce((a, b) => Math.min(a, b));
  const high = finite.reduce((a, b) => Math.max(a, b));
  if (low === high) return widestOf([plain(low)], FONT_SIZE);
  const step = 10 ** Math.floor(Math.log10((high - low) / 10));
  const ends = [low, high].flatMap((end) => [0, 1].map((i) => (Math.round(end / step) + i) * step));
  return widestOf(ends.map(numberTick), FONT_SIZE);
}

/** The margin for a vertical axis of these numbers, with its title. */
export function leftMargin(numbers: readonly number[]): number {
  return Math.max(58, 34 + tickWidth(numbers));
}

/** How many ticks to ask for along `room` pixels. Round steps may give half as many again. */
export function ticksAcross(numbers: readonly number[], room: number): number {
  return Math.max(1, Math.min(8, Math.floor(room / (1.6 * (tickWidth(numbers) + 12)))));
}

/** A horizontal axis, and the margins that it needs. */
export interface BottomAxis {
  readonly scale: ScaleOptions & { readonly tickRotate?: number };
  readonly marginLeft: number;
  readonly marginRight: number;
  readonly marginBottom: number;
}

export function numberAxis(numbers: readonly number[], width: number, left: number): BottomAxis {
  const marginRight = Math.max(20, tickWidth(numbers) / 2);
  const isWhole = numbers.every(Number.isInteger);
  return {
    marginLeft: left,
    marginRight,
    marginBottom: 40,
    scale: {
      ticks: ticksAcross(numbers, width - left - marginRight),
      tickSize: isWhole ? 0 : undefined,
      tickFormat: isWhole ? wholeTick : numberTick,
    },
  };
}

const LONGEST_NAME = 18;
const SLANT = { degrees: -38, across: 0.79, down: 0.62, spacing: 26 };

/** Names by position. Long ones slant, and where all would not fit only every so many is written. */
export function categoryAxis(names: readonly string[], width: number, left: number): BottomAxis {
  const shown = shortenedApart(names, LONGEST_NAME);
  const widest = widestOf(shown, FONT_SIZE);
  const flatSpacing = widest + 14;
  const isSlanted = flatSpacing * names.length > width - left - 20 && widest > 6 * FONT_SIZE;
  const marginLeft = Math.max(left, isSlanted ? SLANT.across * widest + 10 : widest / 2);
  const marginRight = isSlanted ? 20 : Math.max(20, Math.min(widest / 2, 40));
  const room = Math.max(1, width - marginLeft - marginRight);
  const every = Math.ceil(((isSlanted ? SLANT.spacing : flatSpacing) * names.length) / room);
  return {
    marginLeft,
    marginRight,
    marginBottom: isSlanted ? SLANT.down * widest + 44 : 40,
    scale: {
      domain: [-0.5, names.length - 0.5],
      ticks: [...names.keys()].filter((i) => i % every === 0),
      tickFormat: (i: number) => shown[i],
      tickRotate: isSlanted ? SLANT.degrees : 0,
    },
  };
}
