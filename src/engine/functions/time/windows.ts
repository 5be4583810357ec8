// Windows and buckets of time. `logical/prepare.ts` gives a row a copy for each window that it is in.
import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import { numberColumn } from '../../columns/column.ts';
import type { ColumnData, NumberColumn } from '../../columns/column.ts';
import { unfilled } from '../../columns/scratch.ts';
import { isValid } from '../../columns/validity.ts';
import { ArgumentError, castTo } from '../../expressions/coerce.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRow } from '../../expressions/evaluators.ts';
import { literal } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { civil, MICROS_PER_DAY } from '../../types/values/calendar.ts';
import { DAY, isSpan, parseUnits } from '../../types/values/interval.ts';
import { timestampFromUnits, timestampToLong } from '../../types/values/timestamps.ts';
import { constantOf, define, family } from '../define.ts';
import { moved } from './moving.ts';
import type { Count } from './spans.ts';

const WINDOW = 'struct<start:timestamp,end:timestamp>';
const WINDOWS = `array<${WINDOW}>` as const;

/** Over this, the copies of a partition's rows would not fit in memory. */
const MOST_OVERLAPS = 10_000;

function microsOf(duration: Expr, name: string): number {
  const text = constantOf<string | null>(duration, name);
  const parts = parseUnits(text ?? '');
  if (parts?.months === 0n) return Number(parts.days * DAY + parts.micros);
  throw new ArgumentError(
    `its ${name} is "${text}". Give weeks or less, as in '10 minutes'. For months, use date_trunc.`,
  );
}

interface Tiling {
  readonly length: number;
  readonly slide: number;
  readonly offset: number;
}

function tilingOf([, duration, slideDuration = duration, startTime]: readonly Expr[]): Tiling {
  const length = microsOf(duration, 'windowDuration');
  const slide = microsOf(slideDuration, 'slideDuration');
  const offset = startTime ? microsOf(startTime, 'startTime') : 0;
  if (!(Math.abs(offset) < slide && slide <= length))
    throw new ArgumentError(
      'its slideDuration must be longer than its startTime, and no longer than its windowDuration.',
    );
  if (length / slide > MOST_OVERLAPS)
    throw new ArgumentError(
      `over ${MOST_OVERLAPS} of its windows overlap. Give a longer slideDuration.`,
    );
  return { length, slide, offset };
}

/** Each time's windows, the latest first. A null is in none. */
function windowsOf({ values: times, validity }: NumberColumn, tiling: Tiling): ColumnData {
  const { length, slide, offset } = tiling;
  const offsets = new Int32Array(times.length + 1);
  const room = unfilled(Float64Array, times.length * Math.ceil(length / slide));
  let count = 0;
  for (let row = 0; row < times.length; row++) {
    if (isValid(validity, row)) {
      const past = (times[row] - offset) % slide;
      const latest = times[row] - (past < 0 ? past + slide : past);
      for (let back = 0; times[row] - latest + back < length; back += slide)
        room[count++] = latest - back;
    }
    offsets[row + 1] = count;
  }
  const starts = room.subarray(0, count);
  const ends = starts.map((start) => start + length);
  const children = [starts, ends].map((edges) => numberColumn('timestamp', edges));
  const elements: ColumnData = {
    layout: 'struct',
    type: WINDOW,
    length: count,
    validity: null,
    children,
  };
  return { layout: 'list', type: WINDOWS, length: times.length, validity: null, offsets, elements };
}

const timeWindows: Definition = {
  name: 'time windows',
  params: ['time timestamp', '...durations string'],
  returns: WINDOWS,
  nullable: false,
  evaluate: ({ args }, frame) => windowsOf(frame.evaluate(args[0]) as NumberColumn, tilingOf(args)),
};

function lastMoment(window: Expr): Expr {
  const end = makeCall('struct member', [window, literal('end', 'string')]);
  return makeCall('-', [end, literal(1n, 'interval second')]);
}

export const window = define({
  name: 'window',
  doc: "The `start` and `end` of each window of time, such as '10 minutes', that the row is in. Rows with no time are dropped.",
  params: [
    'timeColumn any',
    'windowDuration =string plain',
    'slideDuration? =string plain',
    'startTime? =string plain',
  ],
  coerce(args) {
    tilingOf(args);
    const [time, ...durations] = args;
    return [time.type === WINDOW ? lastMoment(time) : castTo(time, 'timestamp'), ...durations];
  },
  returns: WINDOW,
  nullable: false,
  format: () => 'window',
  evaluate() {
    throw new PercikError(
      'INVALID_QUERY',
      'One step can have only one window of time, and a join can have none. Make each a column of its own first.',
    );
  },
});

export const window_time = define({
  name: 'window_time',
  doc: 'The last microsecond of a `window`.',
  params: [`windowColumn ${WINDOW}`],
  rewrite: ([given]) => lastMoment(given),
});

function monthsSinceYearZero(timestamp: number): number {
  const { year, month } = civil(Math.floor(timestamp / MICROS_PER_DAY));
  return 12 * year + month;
}

function monthBucket(size: number, time: number, origin: number): number {
  const step = { months: BigInt(size), days: 0n, micros: 0n };
  const months = monthsSinceYearZero(time) - monthsSinceYearZero(origin);
  const steps = BigInt(Math.floor(months / size));
  const start = moved(origin, step, steps);
  return start <= time ? start : moved(origin, step, steps - 1n);
}

function fixedBucket(size: bigint, time: number, origin: number): number {
  const micros = timestampToLong(time);
  const past = (((micros - timestampToLong(origin)) % size) + size) % size;
  return timestampFromUnits(micros - past, 1_000_000n);
}

export const time_bucket = define({
  name: 'time_bucket',
  doc: 'The start of the bucket that a time is in, where buckets of an interval follow on from `origin` or 1970.',
  params: ['bucket_size any', 'ts timestamp', 'origin? timestamp'],
  coerce(args) {
    if (isSpan(args[0].type) || args[0].type === 'void') return args;
    throw new ArgumentError('its bucket_size must be an interval, such as INTERVAL 15 MINUTES.');
  },
  returns: 'timestamp',
  evaluate: byRow((size: Count, time: number, origin = 0) => {
    if (size <= 0) throw invalidArgument('time_bucket needs a bucket_size above zero.');
    return typeof size === 'number'
      ? monthBucket(size, time, origin)
      : fixedBucket(size, time, origin);
  }),
});

export const TIME_WINDOW_FUNCTIONS = family(timeWindows, window, window_time, time_bucket);
