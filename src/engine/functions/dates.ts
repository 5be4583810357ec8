import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import { columnOf } from '../columns/build.ts';
import { numberColumn } from '../columns/column.ts';
import type { NumberColumn } from '../columns/column.ts';
import { asDoubles, longsFromNumbers } from '../columns/longs.ts';
import { valuesOf } from '../columns/read.ts';
import { intersectValidity } from '../columns/validity.ts';
import { combineInts } from '../compute/arithmetic.ts';
import { ArgumentError, castTo } from '../expressions/coerce.ts';
import type { Carrier, Definition, Evaluator } from '../expressions/definitions.ts';
import {
  byColumn,
  byRow,
  byRowWith,
  evaluateSides,
  oncePerValue,
} from '../expressions/evaluators.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { isNumeric, isTemporal } from '../types/data-type.ts';
import { civil, daysFromCivil, MICROS_PER_DAY } from '../types/values/calendar.ts';
import {
  addMonths,
  dayOfYear,
  daysInMonth,
  isoWeek,
  mondayIndex,
  SECONDS_IN_UNIT,
  truncate,
} from '../types/values/date-arithmetic.ts';
import { dateFormatter, dateParser } from '../types/values/date-patterns.ts';
import { isLegacyPattern, timeParser } from '../types/values/time-parsers.ts';
import type { TimeParserPolicy } from '../types/values/time-parsers.ts';
import { fractionOf } from '../types/values/timestamps.ts';
import { ANSI_CURE, noSuchTime } from './ansi.ts';
import { daysOf, midnightsOf, secondsOf } from './cast-numbers.ts';
import { byClock, byDay, floorToSeconds, mapDays, monthsBetween } from './date-loops.ts';
import { define, exposeAs, family, memoized } from './define.ts';
import type { ColumnFunction } from './define.ts';

const DEFAULT_PATTERN = 'yyyy-MM-dd HH:mm:ss';
const ONE_DATE = ['col date'] as const;
const ONE_TIME = ['col timestamp'] as const;

function datePart(
  names: string[],
  doc: string,
  part: (days: number) => number,
): ColumnFunction<typeof ONE_DATE> {
  const [name, ...aliases] = names;
  return define({
    name,
    aliases,
    doc,
    params: ONE_DATE,
    returns: 'integer',
    evaluate: byDay(part),
  });
}

export const year = datePart(['year'], 'The year.', (days) => civil(days).year);
export const quarter = datePart(['quarter'], 'The quarter, from 1 to 4.', (days) =>
  Math.ceil(civil(days).month / 3),
);
export const month = datePart(['month'], 'The month, from 1 to 12.', (days) => civil(days).month);
export const dayofmonth = datePart(
  ['dayofmonth', 'day'],
  'The day of the month.',
  (days) => civil(days).day,
);
export const day = exposeAs('day', ONE_DATE);
export const dayofweek = datePart(
  ['dayofweek'],
  'From 1 for Sunday to 7.',
  (days) => ((mondayIndex(days) + 1) % 7) + 1,
);
export const weekday = datePart(['weekday'], 'From 0 for Monday to 6.', mondayIndex);
export const weekofyear = datePart(['weekofyear'], 'The ISO week number.', isoWeek);
export const dayofyear = datePart(['dayofyear'], 'The day of the year, from 1.', dayOfYear);

function timePart(
  name: 'hour' | 'minute' | 'second',
  seconds: number,
  count: number,
): ColumnFunction<typeof ONE_TIME> {
  return define({
    name,
    doc: `The ${name}, from 0 to ${count - 1}.`,
    params: ONE_TIME,
    returns: 'integer',
    evaluate: byClock(seconds, count),
  });
}

export const hour = timePart('hour', 3600, 24);
export const minute = timePart('minute', 60, 60);
export const second = timePart('second', 1, 60);

function dayArithmetic(operator: '+' | '-'): Evaluator {
  return (call, frame) => {
    const [a, b] = evaluateSides<NumberColumn>(call, frame);
    const days = combineInts(
      operator,
      a.values as Int32Array,
      b.values as Int32Array,
      frame.length,
    );
    return numberColumn(call.type as 'date' | 'integer', days, intersectValidity([a, b]));
  };
}

const TWO_DATES = ['end date', 'start date'] as const;
const DATE_AND_DAYS = ['start date', 'days integer plain'] as const;

export const datediff = define({
  name: 'datediff',
  aliases: ['date_diff'],
  doc: 'The calendar days from `start` to `end`.',
  params: TWO_DATES,
  returns: 'integer',
  evaluate: dayArithmetic('-'),
});
export const date_diff = exposeAs('date_diff', TWO_DATES);

export const date_add = define({
  name: 'date_add',
  aliases: ['dateadd'],
  doc: 'The date so many days later.',
  params: DATE_AND_DAYS,
  evaluate: dayArithmetic('+'),
});
export const dateadd = exposeAs('date_add', DATE_AND_DAYS);

export const date_sub = define({
  name: 'date_sub',
  doc: 'The date so many days earlier.',
  params: DATE_AND_DAYS,
  evaluate: dayArithmetic('-'),
});

function checkedDate(days: number | null): number | null {
  if (days === null || days === (days | 0)) return days;
  throw new PercikError(
    'ARITHMETIC_OVERFLOW',
    'A date is over five million years away. Check the numbers that it is made from.',
  );
}

export const add_months = define({
  name: 'add_months',
  doc: 'The date so many months later, or the last day of that month.',
  params: ['start date', 'months integer plain'],
  evaluate: byRow((days: number, months: number) => checkedDate(addMonths(days, months))),
});

export const months_between = define({
  name: 'months_between',
  doc: 'The months from `date2` to `date1`, with a part month as days out of 31, to 8 places unless `roundOff` is false.',
  params: ['date1 timestamp', 'date2 timestamp', 'roundOff? =boolean plain'],
  returns: 'double',
  format: ([end, start, roundOff = 'true']) => `months_between(${end}, ${start}, ${roundOff})`,
  evaluate: byColumn<NumberColumn>((inputs) => {
    const [end, start] = inputs;
    const roundOff = inputs.at(2);
    const roundsOff = (row: number): boolean => !roundOff || roundOff.values[row] === 1;
    const months = monthsBetween(asDoubles(end.values), asDoubles(start.values), roundsOff);
    return numberColumn('double', months, intersectValidity(inputs));
  }),
});

export const last_day = define({
  name: 'last_day',
  doc: 'The last day of the month.',
  params: ['date date'],
  evaluate: byDay((days) => {
    const date = civil(days);
    return days - date.day + daysInMonth(date.year, date.month);
  }),
});

const WEEKDAYS = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

export const next_day = define({
  name: 'next_day',
  doc: "The first later date that falls on a weekday such as 'Mon'.",
  params: ['date date', 'dayOfWeek =string plain'],
  nullable: true,
  evaluate: byRowWith((_, { ansi }) => (days: number, name: string) => {
    const given = name.toLowerCase();
    const wanted = WEEKDAYS.findIndex((full) =>
      [full, full.slice(0, 2), full.slice(0, 3)].includes(given),
    );
    if (wanted < 0 && ansi)
      throw invalidArgument(`There is no weekday "${name}". Give one such as 'Mon', ${ANSI_CURE}.`);
    return wanted < 0 ? null : days + 1 + ((wanted - mondayIndex(days + 1) + 7) % 7);
  }),
});

export const make_date = define({
  name: 'make_date',
  doc: 'The date of a year, month and day; null if there is none.',
  params: ['year integer', 'month integer', 'day integer'],
  returns: 'date',
  nullable: true,
  evaluate: byRowWith((_, { ansi }) => (year: number, month: number, day: number) => {
    const days = daysFromCivil(year, month, day);
    if (days === null && ansi) throw noSuchTime([year, month, day]);
    return checkedDate(days);
  }),
});

/** Tells the units of a week or more from the others. */
const PERIOD = /^(y|q|mo|mm|w)/i;

function unitName(unit: Expr): string {
  return unit.kind === 'literal' && typeof unit.value === 'string' ? unit.value.toLowerCase() : '';
}

const truncateDates = byRow((days: number, unit: string) => {
  const micros = PERIOD.test(unit) ? truncate(days * MICROS_PER_DAY, unit) : null;
  return micros === null ? null : micros / MICROS_PER_DAY;
});

const truncateTimes = byRow((unit: string, micros: number) => truncate(micros, unit));

/** For a constant unit of a week or more: the first day of the period that a day is in. */
function periodStart(unit: Expr): ((days: number) => number) | undefined {
  const name = unitName(unit);
  if (!PERIOD.test(name) || truncate(0, name) === null) return undefined;
  return (days) => Math.round((truncate(days * MICROS_PER_DAY, name) ?? 0) / MICROS_PER_DAY);
}

export const trunc = define({
  name: 'trunc',
  doc: "The first day of the 'year', 'quarter', 'month' or 'week'.",
  params: ['date date', 'format =string plain'],
  nullable: true,
  evaluate(call, frame) {
    const startOf = periodStart(call.args[1]);
    if (!startOf) return truncateDates(call, frame);
    return byDay(startOf)({ ...call, args: [call.args[0]] }, frame);
  },
});

export const date_trunc = define({
  name: 'date_trunc',
  doc: "The start of the 'year', 'quarter', 'month', 'week', 'day', 'hour', 'minute', 'second' or 'millisecond'.",
  params: ['format =string plain', 'timestamp timestamp'],
  returns: 'timestamp',
  nullable: true,
  evaluate(call, frame) {
    const [unit, time] = call.args;
    const seconds = SECONDS_IN_UNIT.get(unitName(unit));
    const startOf = periodStart(unit);
    if (!seconds && !startOf) return truncateTimes(call, frame);
    const { values, validity } = frame.evaluate(time) as NumberColumn;
    const times = asDoubles(values);
    const starts = startOf
      ? midnightsOf(mapDays(daysOf(times), startOf))
      : floorToSeconds(times, seconds as number);
    return numberColumn('timestamp', starts, validity);
  },
});

/** A constant pattern is checked at once, unless the policy that the query runs under may allow it. */
function checkingPattern(compile: (pattern: string) => unknown): (args: Expr[]) => Expr[] {
  return (args) => {
    const pattern = args[1].kind === 'literal' && args[1].value;
    if (typeof pattern === 'string' && !isLegacyPattern(pattern)) compile(pattern);
    return args;
  };
}

/** `logical/prepare.ts` gives a call any policy but the default. */
function policyOf({ data }: Carrier): TimeParserPolicy | undefined {
  return data as TimeParserPolicy | undefined;
}

const formatTimes = byRowWith((call) => {
  const formatterOf = memoized((pattern: string) =>
    dateFormatter(pattern, policyOf(call) === 'LEGACY'),
  );
  return (micros: number, pattern: string) => formatterOf(pattern)(micros);
});

/** A pattern that shows nothing of the time of day, and so is written once for each day. */
const DAY_PATTERN = /^[yMLdDEQq ,./-]*$/;

function dayOf(time: Expr): Expr {
  const isDate = time.kind === 'call' && time.name === 'cast' && time.args[0].type === 'date';
  return isDate ? time.args[0] : castTo(time, 'date');
}

export const date_format = define({
  name: 'date_format',
  doc: "The time as text in a pattern such as 'dd MMM yyyy'.",
  params: ['date timestamp', 'format =string plain'],
  coerce: checkingPattern(dateFormatter),
  returns: 'string',
  evaluate(call, frame) {
    const [time, format] = call.args;
    const pattern = format.kind === 'literal' ? format.value : null;
    if (typeof pattern !== 'string' || !DAY_PATTERN.test(pattern)) return formatTimes(call, frame);
    const write = dateFormatter(pattern, policyOf(call) === 'LEGACY');
    return oncePerValue([frame.evaluate(dayOf(time))], frame.length, ([dates]) => {
      const days = valuesOf(dates) as (number | null)[];
      return columnOf(
        'string',
        days.map((day) => (day === null ? null : write(day * MICROS_PER_DAY))),
      );
    });
  },
});

function parsing(name: string, mayFail: boolean, compile: typeof timeParser): Definition {
  return {
    name,
    params: ['text string', 'format string'],
    coerce: checkingPattern(dateParser),
    returns: 'timestamp',
    nullable: true,
    evaluate: byRowWith((call, { ansi }) => {
      const parserOf = memoized((pattern: string) => compile(pattern, policyOf(call)));
      return (text: string, pattern: string) => {
        const micros = parserOf(pattern)(text);
        if (micros !== null || !ansi || !mayFail) return micros;
        throw new PercikError(
          'INVALID_CAST',
          `"${text}" does not fit the pattern "${pattern}". Correct either, ${ANSI_CURE}.`,
        );
      };
    }),
  };
}

/** What is a date or a time already passes through, whatever the pattern. */
function parsed([value, pattern]: Expr[], type: 'date' | 'timestamp'): Expr {
  return castTo(
    pattern && !isTemporal(value.type) ? makeCall('parse time', [value, pattern]) : value,
    type,
  );
}

const PARSING = ['col any', 'format? =string'] as const;

export const to_date = define({
  name: 'to_date',
  doc: 'Text as a date, in ISO form or a pattern; null where it does not fit.',
  params: PARSING,
  rewrite: (args) => parsed(args, 'date'),
});

export const to_timestamp = define({
  name: 'to_timestamp',
  doc: "Text as a timestamp, in ISO form or a pattern such as 'M/d/yyyy H:mm'.",
  params: PARSING,
  rewrite: (args) => parsed(args, 'timestamp'),
});

export function withDefaultPattern(name: string): (args: string[]) => string {
  return ([time, pattern = DEFAULT_PATTERN]) => `${name}(${time}, ${pattern})`;
}

/** Rounds towards 1970, where a cast rounds down. */
const wholeSeconds: Definition = {
  name: 'whole seconds',
  params: ['time timestamp'],
  returns: 'long',
  format: withDefaultPattern('unix_timestamp'),
  evaluate: byColumn<NumberColumn>(([{ values, validity }]) => {
    const times = asDoubles(values);
    const seconds = secondsOf(times);
    for (let row = 0; row < times.length; row++) {
      if (times[row] < 0 && fractionOf(times[row]) > 0) seconds[row]++;
    }
    return longsFromNumbers(seconds, validity);
  }),
};

export const unix_timestamp = define({
  name: 'unix_timestamp',
  doc: 'The seconds from 1970 to the time, or to now.',
  params: ['timestamp? any', 'format? =string'],
  format: ([time = 'current_timestamp()', pattern]) =>
    withDefaultPattern('unix_timestamp')([time, pattern]),
  rewrite: ([value = makeCall('now', []), pattern]) => {
    if (isNumeric(value.type) && !pattern)
      throw new ArgumentError('it takes a time, not a number. To make one, use timestamp_seconds.');
    const time = parsed([value, pattern ?? literal(DEFAULT_PATTERN, 'string')], 'timestamp');
    return makeCall('whole seconds', [time]);
  },
});

export const from_unixtime = define({
  name: 'from_unixtime',
  doc: 'Seconds since 1970 as text.',
  params: ['timestamp long', 'format? =string'],
  format: withDefaultPattern('from_unixtime'),
  rewrite: ([seconds, pattern = literal(DEFAULT_PATTERN, 'string')]) =>
    makeCall('date_format', [castTo(seconds, 'timestamp'), pattern]),
});

export const timestamp_seconds = define({
  name: 'timestamp_seconds',
  doc: 'Seconds since 1970 as a timestamp.',
  params: ['col numeric'],
  rewrite: ([seconds]) => castTo(seconds, 'timestamp'),
});

export const current_timestamp = define({
  name: 'current_timestamp',
  aliases: ['now'],
  doc: 'The time in UTC at which the query was written.',
  params: [],
  rewrite: () => literal(Date.now() * 1000, 'timestamp'),
});

export const current_date = define({
  name: 'current_date',
  aliases: ['curdate'],
  doc: 'The date in UTC on which the query was written.',
  params: [],
  rewrite: () => castTo(makeCall('now', []), 'date'),
});

export const now = exposeAs('now', []);
export const curdate = exposeAs('curdate', []);

export const DATE_FUNCTIONS = family(
  year,
  quarter,
  month,
  dayofmonth,
  dayofweek,
  weekday,
  weekofyear,
  dayofyear,
  hour,
  minute,
  second,
  datediff,
  date_add,
  date_sub,
  add_months,
  months_between,
  last_day,
  next_day,
  make_date,
  trunc,
  date_trunc,
  date_format,
  parsing('parse time', true, timeParser),
  parsing('try parse time', false, timeParser),
  parsing('parse local time', true, (pattern) => dateParser(pattern, false)),
  to_date,
  to_timestamp,
  wholeSeconds,
  unix_timestamp,
  from_unixtime,
  timestamp_seconds,
  current_timestamp,
  current_date,
);
