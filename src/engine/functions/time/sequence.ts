import { invalidArgument } from '../../../common/arguments.ts';
import { PercikError } from '../../../common/errors.ts';
import { ArgumentError, unify } from '../../expressions/coerce.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { byRowWith } from '../../expressions/evaluators.ts';
import { NEVER_NULL } from '../../expressions/nulls.ts';
import { arrayOf, isInterval, isTemporal } from '../../types/data-type.ts';
import { MICROS_PER_DAY } from '../../types/values/calendar.ts';
import { DAY, formatUnits } from '../../types/values/interval.ts';
import type { CalendarParts } from '../../types/values/interval.ts';
import { LONGEST_SEQUENCE } from '../arrays.ts';
import { family, printedAs } from '../define.ts';
import { moved, partsOf } from './moving.ts';
import type { IntervalValue } from './moving.ts';

const SHORTEST_MONTH = 28n;

/** Each step is counted from the start, so a short month does not shift the days after it. */
function timesBetween(start: number, stop: number, step: CalendarParts): number[] {
  const stride = Number((step.months * SHORTEST_MONTH + step.days) * DAY + step.micros);
  if (start === stop) return [start];
  const steps = (stop - start) / stride;
  if (!(steps > 0 && steps < LONGEST_SEQUENCE)) {
    throw new PercikError(
      'LIMIT_EXCEEDED',
      `sequence cannot go from its start to its stop by ${formatUnits(step)} in ${LONGEST_SEQUENCE} steps. Check the step.`,
    );
  }
  const times: number[] = [];
  let time = start;
  while (stride > 0 ? time <= stop : time >= stop) {
    times.push(time);
    time = moved(start, step, BigInt(times.length));
  }
  return times;
}

const sequenceOfTimes: Definition = {
  name: 'sequence of times',
  params: ['start any', 'stop any', 'step? any'],
  coerce([start, stop, ...step]) {
    const ends = unify([start, stop]);
    if (isTemporal(ends[0].type) && step.every(({ type }) => isInterval(type)))
      return [...ends, ...step];
    throw new ArgumentError('an interval is the step between two dates or two timestamps.');
  },
  returns: ([{ type }]) => arrayOf(type),
  parts: () => [NEVER_NULL],
  format: printedAs('sequence'),
  evaluate: byRowWith(({ args }) => (start: number, stop: number, step?: IntervalValue) => {
    const oneDay = { months: 0n, days: start <= stop ? 1n : -1n, micros: 0n };
    const parts = step === undefined ? oneDay : partsOf(args[2].type, step);
    if (args[0].type === 'timestamp') return timesBetween(start, stop, parts);
    if (parts.months === 0n && parts.days === 0n && parts.micros / DAY === 0n)
      throw invalidArgument(
        'A sequence of dates needs a step of a day or more. Cast its ends to timestamp.',
      );
    const times = timesBetween(start * MICROS_PER_DAY, stop * MICROS_PER_DAY, parts);
    return times.map((time) => Math.floor(time / MICROS_PER_DAY));
  }),
};

export const TIME_SEQUENCE_FUNCTIONS = family(sequenceOfTimes);
