// Timestamps from their fields, and from text that may not fit.
import { unsupported } from '../../../common/errors.ts';
import { castTo } from '../../expressions/coerce.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { isTemporal } from '../../types/data-type.ts';
import { daysFromCivil, microsOfDay, timestampOf } from '../../types/values/calendar.ts';
import { MINUTE } from '../../types/values/interval.ts';
import { noSuchTime } from '../ansi.ts';
import { define, family } from '../define.ts';
import type { ColumnFunction } from '../define.ts';

const FIELDS = ['years', 'months', 'days', 'hours', 'mins'].map((name) => `${name} integer`);

/** The 60th second is the start of the next minute. */
function timestampOfFields(fields: readonly number[], micros: bigint): number | null {
  const [year, month, day, hour, minute] = fields;
  const days = daysFromCivil(year, month, day);
  const clock = hour >= 0 && minute >= 0 ? microsOfDay(hour, minute, 0) : null;
  if (days === null || clock === null || micros < 0n || micros > MINUTE) return null;
  return timestampOf(days, clock + Number(micros));
}

function fromFields(name: string, mayFail: boolean): Definition {
  return {
    name,
    params: [...FIELDS, 'secs decimal(16,6)'],
    returns: 'timestamp',
    nullable: true,
    evaluate: byRowWith((_, { ansi }) => (...values: (number | bigint)[]) => {
      const fields = values.slice(0, FIELDS.length) as number[];
      const micros = values[FIELDS.length] as bigint;
      const timestamp = timestampOfFields(fields, micros);
      if (timestamp === null && ansi && mayFail)
        throw noSuchTime([...fields, Number(micros) / 1e6]);
      return timestamp;
    }),
  };
}

/** Spark also takes a date and a TIME, of which only a null can be given here. */
function fromDate([date, ...others]: Expr[]): Expr {
  if (others.length === 0) return castTo(castTo(date, 'date'), 'timestamp');
  if (others[0].type === 'void') return literal(null, 'timestamp');
  throw unsupported('the type TIME', 'Give the year, month, day, hour, minute and second.');
}

const PARTS = [
  'years any',
  'months? any',
  'days? any',
  'hours? any',
  'mins? any',
  'secs? any',
  'timezone? any',
] as const;

function maker(name: string, doc: string): ColumnFunction<typeof PARTS> {
  const inner = name.startsWith('try') ? 'try timestamp of fields' : 'timestamp of fields';
  return define({
    name,
    doc,
    params: (name.endsWith('ntz') ? PARTS.slice(0, -1) : PARTS) as typeof PARTS,
    rewrite(args) {
      if (args.length <= 3 && (isTemporal(args[0].type) || args[0].type === 'void'))
        return fromDate(args);
      const local = makeCall(inner, args.slice(0, 6));
      return args.length > 6 ? makeCall('to_utc_timestamp', [local, args[6]]) : local;
    },
  });
}

export const make_timestamp = maker(
  'make_timestamp',
  'The timestamp of six fields, in a zone or in UTC; null if there is none.',
);
export const make_timestamp_ltz = maker('make_timestamp_ltz', 'The same as `make_timestamp`.');
export const make_timestamp_ntz = maker('make_timestamp_ntz', '`make_timestamp` with no zone.');
export const try_make_timestamp = maker(
  'try_make_timestamp',
  'Like `make_timestamp`, with null in ANSI mode too.',
);
export const try_make_timestamp_ltz = maker(
  'try_make_timestamp_ltz',
  'The same as `try_make_timestamp`.',
);
export const try_make_timestamp_ntz = maker(
  'try_make_timestamp_ntz',
  '`try_make_timestamp` with no zone.',
);

function tryParsing([value, pattern]: Expr[], type: 'date' | 'timestamp'): Expr {
  if (!pattern || isTemporal(value.type)) return makeCall('try_cast', [value], type);
  return castTo(makeCall('try parse time', [value, pattern]), type);
}

export const try_to_date = define({
  name: 'try_to_date',
  doc: 'Like `to_date`, with null in ANSI mode too.',
  params: ['col any', 'format? =string'],
  rewrite: (args) => tryParsing(args, 'date'),
});

export const try_to_timestamp = define({
  name: 'try_to_timestamp',
  doc: 'Like `to_timestamp`, with null in ANSI mode too.',
  params: ['col any', 'format? string'],
  rewrite: (args) => tryParsing(args, 'timestamp'),
});

export const TIME_MAKING_FUNCTIONS = family(
  fromFields('timestamp of fields', true),
  fromFields('try timestamp of fields', false),
  make_timestamp,
  make_timestamp_ltz,
  make_timestamp_ntz,
  try_make_timestamp,
  try_make_timestamp_ltz,
  try_make_timestamp_ntz,
  try_to_date,
  try_to_timestamp,
);
