// A timestamp is a time in UTC, so these only move it by the offset of a zone.
import { invalidArgument } from '../../../common/arguments.ts';
import { numberColumn } from '../../columns/column.ts';
import type { NumberColumn } from '../../columns/column.ts';
import { unfilled } from '../../columns/scratch.ts';
import { isValid } from '../../columns/validity.ts';
import { castTo } from '../../expressions/coerce.ts';
import type { Evaluator } from '../../expressions/definitions.ts';
import { byRow } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { ZONE_AT_END } from '../../types/values/calendar.ts';
import { zoneOfCast } from '../../types/values/time-zones.ts';
import type { Zone } from '../../types/values/time-zones.ts';
import { addMicros, MICROS_PER_SECOND, secondOf } from '../../types/values/timestamps.ts';
import { define, family } from '../define.ts';

function zoneNamed(name: string): Zone {
  const zone = zoneOfCast(name);
  if (zone) return zone;
  throw invalidArgument(
    `There is no time zone "${name}". Give a region such as Asia/Jakarta, or an offset such as +07:00.`,
  );
}

/** `secondsToAdd` is given the seconds since 1970 that the timestamp shows. */
function shifting(secondsToAdd: (zone: Zone, seconds: number) => number): Evaluator {
  const shift = (time: number, zone: Zone): number =>
    addMicros(time, secondsToAdd(zone, secondOf(time)) * MICROS_PER_SECOND);
  const shiftRows = byRow((time: number, name: string) => shift(time, zoneNamed(name)));
  return (call, frame) => {
    const [time, name] = call.args;
    if (name.kind !== 'literal' || name.value === null) return shiftRows(call, frame);
    const zone = zoneNamed(name.value as string);
    const { values, validity } = frame.evaluate(time) as NumberColumn;
    const shifted = unfilled(Float64Array, values.length);
    for (let row = 0; row < values.length; row++)
      shifted[row] = isValid(validity, row) ? shift(values[row], zone) : 0;
    return numberColumn('timestamp', shifted, validity);
  };
}

export const from_utc_timestamp = define({
  name: 'from_utc_timestamp',
  doc: "What the clocks of a zone, such as 'Asia/Jakarta', show at a time in UTC.",
  params: ['timestamp timestamp', 'tz =string'],
  evaluate: shifting((zone, seconds) => zone.atInstant(seconds)),
});

export const to_utc_timestamp = define({
  name: 'to_utc_timestamp',
  doc: 'The time in UTC at which the clocks of a zone show this one.',
  params: ['timestamp timestamp', 'tz =string'],
  evaluate: shifting((zone, seconds) => -zone.atLocal(seconds)),
});

export const convert_timezone = define({
  name: 'convert_timezone',
  doc: 'A time in one zone as the clocks of another show it. With two arguments, the first zone is UTC.',
  params: ['sourceTz any', 'targetTz any', 'sourceTs? any'],
  format: (args) =>
    `convert_timezone(${args.length < 3 ? 'current_timezone(), ' : ''}${args.join(', ')})`,
  rewrite(args) {
    const [target, time] = args.slice(-2);
    const local = makeCall('to_timestamp_ntz', [time]);
    const utc = args.length < 3 ? local : makeCall('to_utc_timestamp', [local, args[0]]);
    return makeCall('from_utc_timestamp', [utc, target]);
  },
});

export const current_timezone = define({
  name: 'current_timezone',
  doc: "The session's time zone, which is always UTC.",
  params: [],
  rewrite: () => literal('UTC', 'string'),
});

export const localtimestamp = define({
  name: 'localtimestamp',
  doc: 'The same as `current_timestamp`.',
  params: [],
  rewrite: () => makeCall('now', []),
});

export const to_timestamp_ltz = define({
  name: 'to_timestamp_ltz',
  doc: 'The same as `to_timestamp`.',
  params: ['timestamp any', 'format? string'],
  rewrite: (args) => makeCall('to_timestamp', args),
});

export const to_timestamp_ntz = define({
  name: 'to_timestamp_ntz',
  doc: 'Like `to_timestamp`, but a zone in the text does not move the time.',
  params: ['timestamp any', 'format? string'],
  rewrite([value, pattern]) {
    if (value.type !== 'string') return castTo(value, 'timestamp');
    if (pattern) return makeCall('parse local time', [value, pattern]);
    const parts = [ZONE_AT_END.source, '$1'].map((text) => literal(text, 'string'));
    return castTo(makeCall('regexp_replace', [value, ...parts]), 'timestamp');
  },
});

export const ZONE_FUNCTIONS = family(
  from_utc_timestamp,
  to_utc_timestamp,
  convert_timezone,
  current_timezone,
  localtimestamp,
  to_timestamp_ltz,
  to_timestamp_ntz,
);
