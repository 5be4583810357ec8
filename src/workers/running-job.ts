import { abortedError, PercikError } from '../common/errors.ts';
import type { Progress } from '../common/job-options.ts';
import type { Dataset, Part } from '../engine/execution/dataset.ts';
import type { Job } from '../engine/execution/program.ts';
import type { LoadExtra } from '../engine/extras/extras.ts';
import { readFile } from '../engine/formats/source.ts';
import type { FileHandle } from '../engine/formats/source.ts';
import type { Settings } from '../engine/settings.ts';
import type { FileSystem } from '../storage/file-system.ts';
import type { FolderMode } from '../storage/types.ts';
import type { Dispatcher } from './dispatcher.ts';
import type { Emit } from './events.ts';
import type { Holdings } from './holdings.ts';
import type { Member } from './pool.ts';
import { ProgressMeter } from './progress-meter.ts';
import { inspect, keyOf } from './recipe.ts';
import type { Inspection } from './recipe.ts';

export interface JobContext {
  readonly files: FileSystem;
  readonly holdings: Holdings;
  readonly dispatcher: Dispatcher;
  readonly emit: Emit;
  readonly extra: LoadExtra;
  readonly signal: AbortSignal;
}

interface Task {
  readonly part: Part<unknown>;
  /** Absent where only what the task leaves on its executor is wanted. */
  readonly deliver?: (value: unknown) => void;
  crashes: number;
}

interface Stage {
  readonly jobId: number;
  readonly stageId: number;
  readonly name: string;
}

/** A task that takes this many executors down with it is given up. */
const MOST_CRASHES = 4;

let lastStageId = 0;
let lastTaskId = 0;

/** Cuts a job's datasets into stages and tasks, and runs again whatever a lost executor had. */
export class RunningJob implements Job {
  readonly caches: Holdings;
  readonly extra: LoadExtra;
  readonly #context: JobContext;
  readonly #meter: ProgressMeter;
  readonly #touched = new Set<string>();
  readonly #cancels = new Set<(error: PercikError) => void>();
  #hasEnded = false;
  #runningTasks = 0;

  constructor(
    readonly id: number,
    readonly settings: Settings,
    context: JobContext,
    report: (progress: Progress) => void,
  ) {
    this.#context = context;
    this.#meter = new ProgressMeter(report);
    this.extra = context.extra;
    this.caches = context.holdings;
    this.caches.claim(this.#touched);
  }

  findFiles(path: string): Promise<FileHandle[]> {
    return this.#context.files.find(path);
  }

  exists(path: string): Promise<boolean> {
    return this.#context.files.exists(path);
  }

  writeFolder(path: string, files: ReadonlyMap<string, Blob>, mode: FolderMode): Promise<void> {
    return this.#context.files.putAll(path, files, mode, { signal: this.#context.signal });
  }

  async read(file: FileHandle, start: number, end: number): Promise<Uint8Array> {
    if (this.#hasEnded) throw abortedError();
    return readFile(this.#context.files.replicas, file, start, end);
  }

  expect(fraction: number, message: string): void {
    this.#meter.expect(fraction, message);
  }

  async collect<T>(dataset: Dataset<T>): Promise<T[]> {
    const values = new Array<T>(dataset.partitions);
    await this.#complete(
      dataset.parts().map((part) => ({
        part,
        crashes: 0,
        deliver: (value) => (values[part.partition] = value as T),
      })),
    );
    return values;
  }

  release(dataset: Dataset<unknown>): void {
    for (const part of dataset.parts()) this.#touched.delete(keyOf(part));
    this.caches.sweep();
  }

  /** Withdraws its waiting tasks. What it kept is dropped once its running ones are done. */
  end(): void {
    this.#hasEnded = true;
    for (const cancel of this.#cancels) cancel(abortedError());
    if (this.#runningTasks === 0) this.caches.release(this.#touched);
  }

  #inspect(part: Part<unknown>): Inspection {
    const inspection = inspect(part, this.caches.holderOf);
    for (const key of inspection.keys) this.#touched.add(key);
    return inspection;
  }

  async #complete(tasks: readonly Task[]): Promise<void> {
    for (let pending = tasks; pending.length > 0;) {
      if (this.#hasEnded) throw abortedError();
      const shuffled = new Set(pending.flatMap(({ part }) => [...this.#inspect(part).shuffled]));
      for (const dataset of shuffled) {
        const missing = dataset.parts().filter((part) => !this.caches.holderOf(keyOf(part)));
        await this.#complete(missing.map((part) => ({ part, crashes: 0 })));
      }
      pending = await this.#runStage(pending);
    }
  }

  /** Returns the tasks that must be run again. */
  async #runStage(tasks: readonly Task[]): Promise<Task[]> {
    if (this.#hasEnded) throw abortedError();
    const { dispatcher, emit } = this.#context;
    const inspections = tasks.map(({ part }) => this.#inspect(part));
    const ids = { jobId: this.id, stageId: ++lastStageId };
    const stage = { ...ids, name: [...new Set(inspections[0].steps)].join(' → ') || 'values' };
    emit('stageStart', { ...stage, tasks: tasks.length });
    const advance = this.#meter.startStage(stage.name, tasks.length);
    const lost: Task[] = [];
    let [left, isOver] = [tasks.length, false];
    try {
      await new Promise<void>((resolve, reject) => {
        const fail = (error: PercikError): void => {
          isOver = true;
          this.#cancels.delete(fail);
          reject(error);
        };
        const run = async (task: Task, member: Member): Promise<void> => {
          if (await this.#runTask(stage, task, member)) advance();
          else lost.push(task);
          if (--left > 0) return;
          this.#cancels.delete(fail);
          resolve();
        };
        this.#cancels.add(fail);
        dispatcher.submit(
          tasks.map((task, i) => ({
            home: inspections[i].home,
            isWithdrawn: () => isOver,
            fail,
            run: (member) => run(task, member).catch(fail),
          })),
        );
      });
    } catch (error) {
      emit('stageEnd', { ...ids, status: this.#hasEnded ? 'aborted' : 'failed' });
      throw error;
    }
    emit('stageEnd', { ...ids, status: lost.length > 0 ? 'failed' : 'succeeded' });
    return lost;
  }

  /** Returns false if the task or its input was lost. */
  async #runTask(stage: Stage, task: Task, member: Member): Promise<boolean> {
    const { recipe, home } = this.#inspect(task.part);
    if (!recipe || (home && home !== member.id)) return false;
    const { emit } = this.#context;
    const event = {
      ...stage,
      taskId: ++lastTaskId,
      partition: task.part.partition,
      executorId: member.id,
    };
    const start = performance.now();
    let status: 'succeeded' | 'failed' | 'lost' = 'succeeded';
    emit('taskStart', event);
    this.#runningTasks++;
    try {
      const { value, kept } = await member.link.call('run', recipe, task.deliver !== undefined);
      this.caches.record(member.id, kept);
      task.deliver?.(value);
      return true;
    } catch (error) {
      status = (error as PercikError).code === 'EXECUTOR_LOST' ? 'lost' : 'failed';
      if (status === 'failed') throw error;
      if (member.crash && ++task.crashes >= MOST_CRASHES) throw keepsCrashing(stage, member.crash);
      return false;
    } finally {
      emit('taskEnd', { ...event, status, duration: performance.now() - start });
      if (--this.#runningTasks === 0 && this.#hasEnded) this.caches.release(this.#touched);
    }
  }
}

function keepsCrashing({ name }: Stage, cause: string): PercikError {
  return new PercikError(
    'EXECUTOR_LOST',
    `A task of "${name}" brought down ${MOST_CRASHES} executors in turn (${cause}). ` +
      `It may need more memory than there is: try fewer rows or columns.`,
  );
}
