import { ArgumentError, castTo } from '../expressions/coerce.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
import { isInterval } from '../types/data-type.ts';
import { constantOf, define, family } from './define.ts';

type Extractor = (source: Expr) => Expr;

function calling(name: string): Extractor {
  return (source) => makeCall(name, [source]);
}

function isoWeekday(source: Expr): Expr {
  return makeCall('+', [makeCall('weekday', [source]), literal(1, 'integer')]);
}

/** A week belongs to the year that its Thursday is in. */
function yearOfWeek(source: Expr): Expr {
  const toThursday = makeCall('-', [literal(4, 'integer'), isoWeekday(source)]);
  return makeCall('year', [makeCall('date_add', [source, toThursday])]);
}

function secondWithFraction(source: Expr): Expr {
  return castTo(makeCall('date_format', [source, literal('ss.SSSSSS', 'string')]), 'decimal(8,6)');
}

/** By their spellings. */
const FIELDS: Readonly<Record<string, Extractor>> = {
  'year y years yr yrs': calling('year'),
  yearofweek: yearOfWeek,
  'quarter quarters qtr': calling('quarter'),
  'month mon mons months': calling('month'),
  'week w weeks': calling('weekofyear'),
  'day d days': calling('dayofmonth'),
  'dow dayofweek': calling('dayofweek'),
  'dow_iso dayofweek_iso': isoWeekday,
  doy: calling('dayofyear'),
  'hour h hours hr hrs': calling('hour'),
  'minute m min mins minutes': calling('minute'),
  'second s sec seconds secs': secondWithFraction,
};

const PARAMS = ['field =string', 'source any'] as const;

function fieldOf([field, source]: Expr[]): Expr {
  const name = constantOf<string | null>(field, 'field')?.toLowerCase();
  if (name === undefined) return literal(null, 'double');
  const known = Object.keys(FIELDS);
  const found = known.find((spellings) => spellings.split(' ').includes(name));
  const usual = (spellings: string): string => spellings.split(' ')[0];
  if (!found)
    throw new ArgumentError(
      `there is no field "${name}". Use one of ${known.map(usual).join(', ')}.`,
    );
  if (!isInterval(source.type)) return FIELDS[found](source);
  return makeCall('interval field', [literal(usual(found), 'string'), source]);
}

export const date_part = define({
  name: 'date_part',
  doc: "A field of a date, a time or an interval, such as 'year'; 'second' has its fraction.",
  params: PARAMS,
  rewrite: fieldOf,
});

export const datepart = define({
  name: 'datepart',
  doc: 'The same as `date_part`.',
  params: PARAMS,
  format: ([field, source]) => `datepart(${field} FROM ${source})`,
  rewrite: fieldOf,
});

export const extract = define({
  name: 'extract',
  doc: 'The same as `date_part`. In SQL, `EXTRACT(YEAR FROM d)`.',
  params: PARAMS,
  format: ([field, source]) => `extract(${field} FROM ${source})`,
  rewrite: fieldOf,
});

export const DATE_FIELD_FUNCTIONS = family(date_part, datepart, extract);
