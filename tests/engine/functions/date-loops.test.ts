// Holds the date functions to JavaScript's own calendar.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { castTo } from '../../../src/engine/expressions/coerce.ts';
import { literal } from '../../../src/engine/expressions/expr.ts';
import { civil } from '../../../src/engine/types/values/calendar.ts';
import { call, columnIn, evaluated, field, forAll } from '../../support/expressions.ts';

const DAY = 86_400_000;

test('every day of a cycle of 400 years, around the year 0, has its date', () => {
  const wrong = [];
  for (let days = -800_000; days < -650_000; days++) {
    const date = new Date(days * DAY);
    const { year, month, day } = civil(days);
    if (
      year !== date.getUTCFullYear() ||
      month !== date.getUTCMonth() + 1 ||
      day !== date.getUTCDate()
    )
      wrong.push(days);
  }
  expect(wrong).toEqual([]);
});

/** Times within a few days are looked up in a table, and those far apart are not. */
const times = fc
  .tuple(fc.integer({ min: -30_000, max: 30_000 }), fc.constantFrom(4, 30_000))
  .chain(([first, days]) => {
    const millis = fc.integer({ min: first * DAY, max: (first + days) * DAY });
    return fc.array(millis, { minLength: 10, maxLength: 10 });
  });

const time = field(0, 'timestamp');
const unit = (name) => literal(name, 'string');
const monthStart = (date, month) => Date.UTC(date.getUTCFullYear(), month);

const PARTS = {
  year: [call('year', time), (date) => date.getUTCFullYear()],
  quarter: [call('quarter', time), (date) => Math.floor(date.getUTCMonth() / 3) + 1],
  day: [call('day', time), (date) => date.getUTCDate()],
  dayofweek: [call('dayofweek', time), (date) => date.getUTCDay() + 1],
  hour: [call('hour', time), (date) => date.getUTCHours()],
  minute: [call('minute', time), (date) => date.getUTCMinutes()],
  second: [call('second', time), (date) => date.getUTCSeconds()],
  date_format: [
    call('date_format', time, unit('yyyy-MM-dd')),
    (date) => date.toISOString().slice(0, 10),
  ],
  unix_timestamp: [call('unix_timestamp', time), (date) => BigInt(Math.trunc(date / 1000))],
  'a cast to long': [castTo(time, 'long'), (date) => BigInt(Math.floor(date / 1000))],
  last_day: [call('last_day', time), (date) => monthStart(date, date.getUTCMonth() + 1) / DAY - 1],
  trunc: [call('trunc', time, unit('MM')), (date) => monthStart(date, date.getUTCMonth()) / DAY],
  'date_trunc to a year': [
    call('date_trunc', unit('year'), time),
    (date) => monthStart(date, 0) * 1000,
  ],
  'date_trunc to an hour': [
    call('date_trunc', unit('Hour'), time),
    (date) => date.setUTCMinutes(0, 0, 0) * 1000,
  ],
};

test.each(Object.keys(PARTS))('%s', (name) => {
  const [expr, calculate] = PARTS[name];
  forAll(40, times, (millis) => {
    const columns = [
      columnIn(
        'timestamp',
        millis.map((milli) => milli * 1000),
      ),
    ];
    expect(evaluated(expr, columns)).toEqual(millis.map((milli) => calculate(new Date(milli))));
  });
});
