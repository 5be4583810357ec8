import { withScratch } from '../columns/scratch.ts';
import type { Scratch } from '../columns/scratch.ts';
import type { LoadExtra } from './extras/extras.ts';
import { withExtras } from './extras/extras.ts';
import type { FileHandle } from './file-handle.ts';
import { withPythonAdditions } from './python.ts';
import { Registry } from './registry.ts';

/** What one piece of work has added to an accumulator, for one partition. */
export interface Addition {
  readonly accumulator: number;
  readonly work: number;
  readonly partition: number;
  readonly total: unknown;
}

export interface TaskContext {
  /** The index of the partition being computed. Seeds of random draws follow from it. */
  readonly partition: number;
  /** The id of the dataset that the step is making. */
  readonly dataset?: number;
  readonly extra: LoadExtra;
  /** It is in use until a step's first await. A step may keep nothing of its input, or of this, beyond its output. */
  readonly scratch?: Scratch;
  /** The client hears of it once, when the job has succeeded, however often the task was run. */
  accumulate?(addition: Addition): void;
  /** Bytes `[start, end)` of a file, cut short at its end. */
  read(file: FileHandle, start: number, end: number): Promise<Uint8Array>;
}

/**
 * What an executor does to one partition. A step is a pure function that leaves its input
 * unchanged, since lost work is recovered by running it again. `Args` must be plain data.
 */
export interface Step<Input, Args, Output> {
  /** Shown in plans and stage names. */
  readonly name: string;
  run(input: Input, args: Args, task: TaskContext): Output | Promise<Output>;
  /** Its output shares no buffer with anything else, so it is transferred rather than copied. */
  readonly fresh: boolean;
}

export type AnyStep = Step<unknown, unknown, unknown>;

export const steps = new Registry<AnyStep>('step', 'the nearest steps.ts or list.ts');

export function defineStep<Input, Args, Output>(
  name: string,
  run: (input: Input, args: Args, task: TaskContext) => Output | Promise<Output>,
  { fresh = false } = {},
): Step<Input, Args, Output> {
  return { name, run, fresh };
}

export function runStep(
  step: AnyStep,
  input: unknown,
  args: unknown,
  task: TaskContext,
): Promise<unknown> {
  const { partition, dataset: work = 0 } = task;
  const run = (): unknown => withScratch(task.scratch, () => step.run(input, args, task));
  return withExtras(task.extra, () =>
    withPythonAdditions(run, ([accumulator, total]) =>
      task.accumulate?.({ accumulator, work, partition, total }),
    ),
  );
}
