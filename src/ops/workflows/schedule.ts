import { PercikError, unsupported } from '../../common/errors.ts';
import { cronTimes } from './cron-times.ts';
import type { NextTime } from './cron-times.ts';
import { cronInWords } from './cron-words.ts';
import { parseCron } from './cron.ts';
import { invalidDag } from './dag.ts';
import type { Dag } from './dag.ts';
import type { DagRecord } from './state.ts';

/** What Airflow calls a timetable. */
export interface Schedule {
  readonly description: string;
  /** The logical date of the next run, if there is to be one. It may have passed. */
  next(record: DagRecord, now: number): number | undefined;
}

/** Every run is stored, so a continuous DAG of quick tasks must not spin. */
const CONTINUOUS_GAP_MILLIS = 1000;

function once(start: number | undefined): Schedule {
  return {
    description: 'Once',
    next: ({ hasScheduledRuns }, now) => (hasScheduledRuns ? undefined : (start ?? now)),
  };
}

function continuous(start: number | undefined): Schedule {
  return {
    description: 'Again whenever its last run has ended, at most once a second',
    next({ hasScheduledRuns, cursor, queue }, now) {
      if (queue.length > 0) return undefined;
      return Math.max(now, start ?? now, hasScheduledRuns ? cursor + CONTINUOUS_GAP_MILLIS : now);
    },
  };
}

/** The latest time in `(after, now]`, or failing that the first to come. */
function latestOrNext(nextTime: NextTime, after: number, now: number): number | undefined {
  const isDue = (from: number): boolean => (nextTime(from) ?? Infinity) <= now;
  if (!isDue(after)) return nextTime(after);
  let from = after;
  // Halving finds it, however many came before it. Times are at least a second apart.
  for (let span = now - after; span > 500; span /= 2) if (isDue(from + span / 2)) from += span / 2;
  return nextTime(from);
}

async function cron(text: string, dag: Dag, start: number | undefined): Promise<Schedule> {
  const { id, timezone = 'UTC', catchup } = dag;
  const refuse = (cause: string): PercikError =>
    invalidDag(
      id,
      `its schedule "${text}" cannot be used (${cause}). Write the minute, hour, day, month and weekday, as in "30 6 * * 1-5", or "@daily".`,
    );
  let fields;
  try {
    fields = parseCron(text);
  } catch (error) {
    throw error instanceof PercikError ? error : refuse((error as Error).message);
  }
  const nextTime = await cronTimes(fields, timezone);
  if (nextTime(0) === undefined) throw refuse('no date fits it');
  return {
    description: cronInWords(fields, timezone),
    next({ hasScheduledRuns, cursor }, now) {
      // Until it has run, a DAG follows its start date, wherever that is moved to.
      const passed = start === undefined || hasScheduledRuns ? cursor : -Infinity;
      const after = Math.max(passed, (start ?? -Infinity) - 1);
      return catchup ? nextTime(after) : latestOrNext(nextTime, after, now);
    },
  };
}

async function unending(text: string, dag: Dag): Promise<Schedule> {
  const start = Number(dag.startDate ?? NaN);
  const earliest = Number.isNaN(start) ? undefined : start;
  if (text === '@once') return once(earliest);
  return text === '@continuous' ? continuous(earliest) : cron(text, dag, earliest);
}

export async function parseSchedule(dag: Dag): Promise<Schedule | undefined> {
  if (dag.schedule === undefined || dag.schedule === null) return undefined;
  if (typeof dag.schedule !== 'string')
    throw unsupported(
      'schedules by a length of time, by assets or by a timetable',
      `Give the DAG "${dag.id}" cron text, such as "*/15 * * * *", or trigger it from another DAG.`,
    );
  const schedule = await unending(dag.schedule, dag);
  const end = Number(dag.endDate ?? Infinity);
  return {
    description: schedule.description,
    next(record, now) {
      const time = schedule.next(record, now);
      return time !== undefined && time <= end ? time : undefined;
    },
  };
}
