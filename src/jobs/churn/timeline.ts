import type { Percik } from '../../index.ts';
import { championVersion } from './champion.ts';
import type { Loop } from './days.ts';
import { readJournal } from './journal.ts';
import type { Inspection, Training } from './journal.ts';

export interface Day {
  readonly day: number;
  /** What the simulator did. */
  readonly truth?: string;
  readonly inspection?: Inspection;
  /** Those that have been compared with the champion. */
  readonly trainings: readonly Training[];
}

export interface Champion {
  readonly version: number;
  /** Absent if this loop did not train it. */
  readonly training?: Training;
}

/** The earliest day first. */
export async function timelineOf(spark: Percik, loop: Loop): Promise<Day[]> {
  const batches = await readJournal(spark, loop, 'batches');
  const inspections = await readJournal(spark, loop, 'inspections');
  const trainings = await readJournal(spark, loop, 'trainings');
  const last = Math.max(0, ...batches.map(({ day }) => day));
  return Array.from({ length: last + 1 }, (_, day) => ({
    day,
    truth: batches.find((batch) => batch.day === day)?.description,
    inspection: inspections.find((found) => found.day === day),
    trainings: trainings.filter((each) => each.day === day && each.isPromoted !== undefined),
  }));
}

export async function championOf(spark: Percik, loop: Loop): Promise<Champion | undefined> {
  const champion = await championVersion(spark);
  if (!champion) return undefined;
  const trainings = await readJournal(spark, loop, 'trainings');
  const training = trainings.find(({ runId }) => runId === champion.runId);
  return { version: champion.version, training };
}
