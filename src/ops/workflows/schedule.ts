import { invalidDag } from './dag.ts';
import type { Dag } from './dag.ts';

export interface Schedule {
  /** The first time after this one, if any. */
  next(after: number): number | undefined;
  /** The times in `(after, until]` that are to run. */
  due(after: number, until: number): number[];
}

/** Catch-up makes this many runs at a time. */
const MOST_DUE = 100;

export async function parseSchedule({
  id,
  schedule,
  timezone = 'UTC',
  catchup,
}: Dag): Promise<Schedule | undefined> {
  if (schedule === undefined || schedule === null) return undefined;
  const { Cron } = await import('croner');
  let next: Schedule['next'];
  try {
    // Croner would take text with a colon for a single date.
    if (typeof schedule !== 'string' || schedule.includes(':'))
      throw new Error('that is not cron text');
    const cron = new Cron(schedule, { timezone });
    next = (after) => cron.nextRun(new Date(after))?.getTime();
    if (next(0) === undefined) throw new Error('no date fits it');
  } catch (error) {
    const cause = (error as Error).message.replace(/^Cron\w*: |\.$/g, '');
    throw invalidDag(
      id,
      `its schedule "${schedule}" cannot be used (${cause}). Write the minute, hour, day, month and weekday, as in "30 6 * * 1-5", or "@daily".`,
    );
  }
  const isDue = (after: number, until: number): boolean => (next(after) ?? Infinity) <= until;
  return {
    next,
    due(after, until) {
      let from = after;
      // Halving finds where the latest missed run is, however many came before it.
      for (let span = until - after; !catchup && span > 1000; span /= 2)
        if (isDue(from + span / 2, until)) from += span / 2;
      const times: number[] = [];
      while (times.length < MOST_DUE && isDue(from, until))
        times.push((from = next(from) as number));
      return catchup ? times : times.slice(-1);
    },
  };
}
