import type { ops, Percik } from '../../index.ts';
import { MONITOR } from './monitor-dag.ts';
import type { Inspection } from './monitor-dag.ts';
import { SIMULATE } from './simulate-dag.ts';
import type { Simulated } from './simulate-dag.ts';
import { TRAIN } from './train-dag.ts';
import type { Cleaned, Trained } from './train-dag.ts';

export interface Training {
  readonly version: number;
  readonly quality: number;
  readonly isPromoted: boolean;
}

export interface Day {
  readonly day: number;
  /** What the simulator did. */
  readonly truth?: string;
  readonly inspection?: Inspection;
  readonly trainings: readonly Training[];
}

export function returned<T>({ tasks }: ops.DagRun, taskId: string): T | undefined {
  return tasks.find((task) => task.taskId === taskId && task.state === 'success')?.xcom
    .return_value as T | undefined;
}

/** From what the DAGs' tasks returned, the earliest day first. */
export async function timelineOf({ workflows }: Percik, loop: string): Promise<Day[]> {
  const [simulations, inspections, trainings] = await Promise.all(
    [SIMULATE, MONITOR, TRAIN].map((id) => workflows.listRuns(id)),
  );
  const isOf = (day: number, found?: { loop: string; day: number }): boolean =>
    found?.loop === loop && found.day === day;
  const batches = simulations.map((run) => returned<Simulated>(run, 'generate_batch'));
  const last = Math.max(0, ...batches.map((batch) => (batch?.loop === loop ? batch.day : 0)));
  return Array.from({ length: last + 1 }, (_, day) => ({
    day,
    truth: batches.find((batch) => isOf(day, batch))?.description,
    inspection: inspections
      .map((run) => returned<Inspection>(run, 'detect_drift'))
      .findLast((found) => isOf(day, found)),
    trainings: trainings
      .filter((run) => run.state === 'success' && isOf(day, returned<Cleaned>(run, 'clean')))
      .reverse()
      .map((run) => ({
        version: Number(returned(run, 'register')),
        quality: Number(returned<Trained>(run, 'train')?.quality),
        isPromoted: run.tasks.some(
          ({ taskId, state }) => taskId === 'promote' && state === 'success',
        ),
      })),
  }));
}
