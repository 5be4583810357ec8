import { ArgumentError, castTo } from '../expressions/coerce.ts';
import { literal } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { makeCall } from '../expressions/make-call.ts';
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

export const date_part = define({
  name: 'date_part',
  aliases: ['extract'],
  doc: "A field of a date or time, such as 'year'; 'second' has its fraction. In SQL also `EXTRACT(YEAR FROM d)`.",
  params: ['field =string', 'source any'],
  rewrite: ([field, source]) => {
    const name = constantOf<string | null>(field, 'field')?.toLowerCase();
    if (name === undefined) return literal(null, 'double');
    const known = Object.keys(FIELDS);
    const found = known.find((spellings) => spellings.split(' ').includes(name));
    if (found) return FIELDS[found](source);
    const choices = known.map((spellings) => spellings.split(' ')[0]).join(', ');
    throw new ArgumentError(`there is no field "${name}". Use one of ${choices}.`);
  },
});

export const DATE_FIELD_FUNCTIONS = family(date_part);
