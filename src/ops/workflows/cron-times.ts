import type { CronFields } from './cron.ts';

/** The first time after this one, if any. */
export type NextTime = (after: number) => number | undefined;

const DAY = 86_400_000;

/** Gives how far a zone's clocks are ahead of UTC at a time, in milliseconds. */
function offsetsIn(timeZone: string): (time: number) => number {
  const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
  return (time) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(format.format(time)) ?? [];
    const size = 1000 * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
    return sign === '+' ? size : -size;
  };
}

function earliest(times: readonly number[]): number | undefined {
  return times.length > 0 ? Math.min(...times) : undefined;
}

/** In a month too short for its day, `W` goes by the last day. */
function withShortMonths(fields: CronFields): CronFields[] {
  const [day] = fields.days ?? [];
  if (day === '31w') return [{ ...fields, days: ['lw'] }];
  const missesFebruary = (day === '29w' || day === '30w') && (fields.months?.includes(2) ?? true);
  return missesFebruary ? [fields, { ...fields, days: ['lw'], months: [2] }] : [fields];
}

function patternOf({ seconds, minutes, hours, days, months, weekdays, years }: CronFields): string {
  return [seconds, minutes, hours, days, months, weekdays, years]
    .map((values) => values?.join().toUpperCase() ?? '*')
    .join(' ');
}

/** In a calendar with no time zone. */
async function wallTimes(fields: CronFields): Promise<NextTime> {
  const { Cron } = await import('croner');
  const crons = withShortMonths(fields).map(
    (each) => new Cron(patternOf(each), { utcOffset: 0, domAndDow: each.needsBoth }),
  );
  return (after) =>
    earliest(crons.flatMap((cron) => cron.nextRun(new Date(after))?.getTime() ?? []));
}

/**
 * As in Airflow, a time that the clocks skip runs that much later. One that they repeat runs the
 * second time, or both times if the schedule covers every hour.
 */
export async function cronTimes(fields: CronFields, timeZone: string): Promise<NextTime> {
  const nextOnWall = await wallTimes(fields);
  if (timeZone === 'UTC') return nextOnWall;
  const offsetAt = offsetsIn(timeZone);
  const offsetsNear = (time: number): number[] => [
    ...new Set([offsetAt(time - DAY), offsetAt(time + DAY)]),
  ];
  function instantsOf(wall: number): number[] {
    const guesses = offsetsNear(wall).map((offset) => wall - offset);
    const real = guesses.filter((time) => time + offsetAt(time) === wall);
    if (real.length === 0) return [guesses[0]];
    return fields.hours ? real.slice(-1) : real;
  }
  return (after) => {
    const times = offsetsNear(after)
      .flatMap((offset) => nextOnWall(after + offset) ?? [])
      .flatMap(instantsOf)
      .filter((time) => time > after);
    return earliest(times);
  };
}
