import { MONTHS, WEEKDAYS } from './cron.ts';
import type { CronFields } from './cron.ts';

const ORDINALS = ['first', 'second', 'third', 'fourth', 'fifth'];
const MOST_TIMES = 6;

/** Three or more numbers in a row become a range. */
function listed<T extends number | string>(
  values: readonly T[],
  show: (value: T) => string = String,
): string {
  const runs: T[][] = [];
  for (const [i, value] of values.entries()) {
    if (Number(value) === Number(values[i - 1]) + 1) runs[runs.length - 1].push(value);
    else runs.push([value]);
  }
  return new Intl.ListFormat('en-GB').format(
    runs.flatMap((run) =>
      run.length > 2 ? `${show(run[0])} to ${show(run[run.length - 1])}` : run.map(show),
    ),
  );
}

function counted(unit: string, values: readonly number[] | undefined): string {
  return values ? `${unit}${values.length > 1 ? 's' : ''} ${listed(values)}` : `every ${unit}`;
}

function timeInWords({ seconds, minutes, hours }: CronFields): string {
  const hasSeconds = seconds?.join() !== '0';
  if (hours && minutes && !hasSeconds && hours.length * minutes.length <= MOST_TIMES) {
    const padded = (value: number): string => String(value).padStart(2, '0');
    return listed(
      hours.flatMap((hour) => minutes.map((minute) => `${padded(hour)}:${padded(minute)}`)),
    );
  }
  const parts = [counted('minute', minutes), counted('hour', hours)];
  return (hasSeconds ? [counted('second', seconds), ...parts] : parts).join(' of ');
}

function dayInWords(day: string): string {
  const which = day.startsWith('l') ? 'the last day' : `day ${parseInt(day)}`;
  return day.endsWith('w') ? `the weekday nearest ${which}` : which;
}

function weekdayInWords(weekday: string): string {
  const [number, nth] = weekday.split('#');
  const name = WEEKDAYS[Number(number)];
  return nth ? `the ${ORDINALS[Number(nth) - 1] ?? 'last'} ${name} of the month` : name;
}

function dateInWords({ days, weekdays, needsBoth }: CronFields): string {
  const parts = [
    days && `on ${listed(days, dayInWords)} of the month`,
    weekdays && `on ${listed(weekdays, weekdayInWords)}`,
  ].filter(Boolean);
  return parts.join(needsBoth ? ' if that falls ' : ' and also ') || 'every day';
}

/** Such as "At 06:30, on Monday to Friday (UTC)". */
export function cronInWords(fields: CronFields, timeZone: string): string {
  const { months, years } = fields;
  const parts = [
    `At ${timeInWords(fields)}`,
    dateInWords(fields),
    months && `in ${listed(months, (month) => MONTHS[month - 1])}`,
    years && `in ${listed(years)}`,
  ];
  return `${parts.filter(Boolean).join(', ')} (${timeZone})`;
}
