import { simpleKind } from '../definition.ts';
import {
  formatTimestamp,
  MICROS_PER_DAY,
  parseTimeOfToday,
  parseTimestamp,
} from '../values/calendar.ts';
import { powerOfTen } from '../values/decimal.ts';
import { isValidDate } from '../values/rows.ts';
import {
  FURTHEST_TIMESTAMP,
  MICROS_PER_SECOND,
  secondOf,
  timestampFromMillis,
  timestampFromUnits,
} from '../values/timestamps.ts';

function withinRange(micros: number, strict: boolean): number | null {
  if (Math.abs(micros) <= FURTHEST_TIMESTAMP) return micros;
  return strict ? null : Math.sign(micros) * FURTHEST_TIMESTAMP;
}

/** A value is the microseconds since 1970. In casts, a number stands for seconds. */
export const timestampKind = simpleKind(
  {
    type: 'timestamp',
    sqlName: 'timestamp',
    family: 'temporal',
    storage: { layout: 'number', array: Float64Array, hashedAs: 'micros' },
    fromJs(value) {
      if (typeof value === 'string') return parseTimestamp(value);
      return isValidDate(value) ? timestampFromMillis(value.getTime()) : null;
    },
    toJs: (micros: number) => new Date(Math.floor(micros / 1000)),
    format: (micros: number) => formatTimestamp(micros),
    parse: () => (text) => parseTimestamp(text) ?? parseTimeOfToday(text),
    fromExact: (scale, strict) => (value) =>
      withinRange(timestampFromUnits(value, powerOfTen(scale)), strict),
    fromDouble: (strict) => (seconds) =>
      Number.isFinite(seconds)
        ? withinRange(Math.trunc(seconds * MICROS_PER_SECOND), strict)
        : null,
    castTo(target) {
      if (target.type === 'date') return (micros: number) => Math.floor(micros / MICROS_PER_DAY);
      const cast = target.fromDouble?.(true);
      if (!cast) return undefined;
      if (target.family === 'integral') return (micros: number) => cast(secondOf(micros));
      return (micros: number) => cast(micros / MICROS_PER_SECOND);
    },
  },
  ['timestamp_ltz', 'timestamp_ntz'],
);
