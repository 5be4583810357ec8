import { cellText } from '../../jobs/job.ts';

export { formatBytes } from '../../common/bytes.ts';

/** A cell, with a long fraction cut short. Whole numbers may be IDs, and are left as they are. */
export function formatCell(cell: unknown, places = 4): string {
  if (typeof cell !== 'number' || Number.isInteger(cell)) return cellText(cell);
  return String(
    Math.abs(cell) >= 1 ? Number(cell.toFixed(places)) : Number(cell.toPrecision(places)),
  );
}

export function shortened(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}

// `toLocaleString` builds a formatter anew on each call that has options.
const FIXED: Intl.NumberFormat[] = [];
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 4 });

export function withDecimals(value: number, places: number): string {
  FIXED[places] ??= new Intl.NumberFormat('en', {
    minimumFractionDigits: places,
    maximumFractionDigits: places,
    signDisplay: 'negative',
  });
  return FIXED[places].format(value);
}

/** Such as 20.9K, for an axis or a label that has little room. */
export function compact(value: number): string {
  return COMPACT.format(value);
}

export function fixed(places: number): (value: number) => string {
  return (value) => withDecimals(value, places);
}

const MOMENT = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function formatTime(time: number): string {
  return MOMENT.format(time);
}

export function formatDuration(millis: number): string {
  return millis < 1000 ? `${Math.round(millis)} ms` : `${(millis / 1000).toFixed(1)} s`;
}
