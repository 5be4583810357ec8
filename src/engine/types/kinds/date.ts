import { simpleKind } from '../definition.ts';
import { formatDate, MICROS_PER_DAY, MILLIS_PER_DAY, parseDate } from '../values/calendar.ts';
import { isValidDate } from '../values/rows.ts';

/** A value is the days since 1970. */
export const dateKind = simpleKind({
  type: 'date',
  sqlName: 'date',
  family: 'temporal',
  storage: { layout: 'number', array: Int32Array, hashedAs: 'int' },
  fromJs(value) {
    if (typeof value === 'string') return parseDate(value);
    return isValidDate(value) ? Math.floor(value.getTime() / MILLIS_PER_DAY) : null;
  },
  toJs: (days: number) => new Date(days * MILLIS_PER_DAY),
  format: (days: number) => formatDate(days),
  parse: () => parseDate,
  castTo(target) {
    if (target.type === 'timestamp') return (days: number) => days * MICROS_PER_DAY;
    // Spark allows the cast to a number or a boolean, but it always gives null.
    return target.fromDouble && (() => null);
  },
});
