import { abortedError } from '../common/errors.ts';
import type { PercikError } from '../common/errors.ts';
import { onEmptyStack } from '../common/graph.ts';
import type { Progress } from '../common/job-options.ts';
import type { Dataset } from '../engine/runtime/dataset.ts';
import { bytesIn, checkResultSize } from '../engine/runtime/measure.ts';
import type { Job, PrintPlan } from '../engine/runtime/program.ts';
import type { LoadExtra } from '../engine/runtime/extras/extras.ts';
import { readFile } from '../engine/runtime/file-handle.ts';
import type { FileHandle } from '../engine/runtime/file-handle.ts';
import type { Settings } from '../engine/runtime/settings.ts';
import type { Addition } from '../engine/runtime/step.ts';
import type { FileSystem } from '../storage/file-system.ts';
import type { FolderMode } from '../storage/types.ts';
import type { WriteTerms } from '../storage/write-files.ts';
import type { Holdings } from './holdings.ts';
import { ProgressMeter } from './progress-meter.ts';
import { keyOf } from './recipe.ts';
import type { Inspection } from './recipe.ts';
import type { Scheduler } from './scheduler.ts';
import { StageTasks } from './stage-tasks.ts';
import { newTask, TaskRunner } from './task-runner.ts';
import type { Sent, Task } from './task-runner.ts';

export interface JobContext {
  readonly files: FileSystem;
  readonly scheduler: Scheduler;
  readonly extra: LoadExtra;
  readonly signal: AbortSignal;
}

let lastStageId = 0;

function shuffledIn(inspections: readonly Inspection[]): Dataset<unknown>[] {
  return [...new Set(inspections.flatMap(({ shuffled }) => [...shuffled]))];
}

/** Cuts a job's datasets into stages and tasks, and runs again whatever a lost executor had. */
export class RunningJob implements Job {
  readonly caches: Holdings;
  readonly extra: LoadExtra;
  readonly #context: JobContext;
  readonly #meter: ProgressMeter;
  readonly #runner: TaskRunner;
  readonly #cancels = new Set<(error: PercikError) => void>();

  constructor(
    readonly id: number,
    readonly settings: Settings,
    context: JobContext,
    report: (progress: Progress) => void,
  ) {
    this.#context = context;
    this.#meter = new ProgressMeter(report);
    this.extra = context.extra;
    this.caches = context.scheduler.holdings;
    this.#runner = new TaskRunner(settings, context.scheduler);
  }

  findFiles(path: string): Promise<FileHandle[]> {
    return this.#context.files.find(path);
  }

  exists(path: string): Promise<boolean> {
    return this.#context.files.exists(path);
  }

  writeFolder(
    path: string,
    files: ReadonlyMap<string, Blob>,
    mode: FolderMode,
    terms?: WriteTerms,
  ): Promise<void> {
    return this.#context.files.putAll(path, files, mode, {
      signal: this.#context.signal,
      ...terms,
    });
  }

  async read(file: FileHandle, start: number, end: number): Promise<Uint8Array> {
    if (this.#runner.hasEnded) throw abortedError();
    return readFile(this.#context.files.replicas, file, start, end);
  }

  expect(fraction: number, message: string): void {
    this.#meter.expect(fraction, message);
  }

  explain(print: PrintPlan): (printMore: PrintPlan) => void {
    return this.#context.scheduler.history.addPlan(this.id, print);
  }

  async collect<T>(dataset: Dataset<T>): Promise<T[]> {
    const values = new Array<T>(dataset.partitions);
    let bytes = 0;
    await this.#deliver(dataset, (value, partition) => {
      checkResultSize((bytes += bytesIn(value)), this.settings);
      values[partition] = value;
    });
    return values;
  }

  each<T>(dataset: Dataset<T>, take: (value: T) => void): Promise<void> {
    const early = new Map<number, T>();
    let next = 0;
    return this.#deliver(dataset, (value, partition) => {
      early.set(partition, value);
      while (early.has(next)) {
        take(early.get(next) as T);
        early.delete(next++);
      }
    });
  }

  async compute(dataset: Dataset<unknown>): Promise<void> {
    const parts = dataset.parts();
    for (const part of parts) this.#runner.touched.add(keyOf(part));
    await this.#complete(
      parts.filter((part) => !this.caches.holderOf(keyOf(part))).map((part) => newTask(part)),
    );
  }

  release(dataset: Dataset<unknown>): void {
    const kept = dataset.lineage.kind === 'shuffle' ? dataset.lineage.parent : dataset;
    for (const part of kept.parts()) this.#runner.touched.delete(keyOf(part));
    this.caches.sweep();
  }

  additions(): Addition[] {
    return this.#runner.additions.list();
  }

  /** Withdraws its waiting tasks, and abandons those that are running. */
  end(): void {
    this.#runner.end();
    for (const cancel of this.#cancels) cancel(abortedError());
  }

  #deliver<T>(dataset: Dataset<T>, take: (value: T, partition: number) => void): Promise<void> {
    return this.#complete(
      dataset.parts().map((part) => newTask(part, (value) => take(value as T, part.partition))),
    );
  }

  async #complete(tasks: readonly Task[]): Promise<void> {
    for (let pending = tasks; pending.length > 0;) {
      if (this.#runner.hasEnded) throw abortedError();
      const inspect = (): Inspection[] => pending.map(({ part }) => this.#runner.inspect(part));
      const inspections = inspect();
      const isReady = inspections.every(({ recipe }) => recipe !== undefined);
      for (const dataset of shuffledIn(inspections))
        await onEmptyStack(() => this.compute(dataset));
      pending = await this.#runStage(pending, isReady ? inspections : inspect());
    }
  }

  /** Returns the tasks that must be run again. */
  async #runStage(tasks: readonly Task[], inspections: readonly Inspection[]): Promise<Task[]> {
    const runner = this.#runner;
    if (runner.hasEnded) throw abortedError();
    const { dispatcher, emit, pool } = this.#context.scheduler;
    // A stage of several tasks is spread already.
    if (tasks.length === 1) tasks[0].canMove = runner.isWorthMoving(tasks[0], inspections[0]);
    const ids = { jobId: this.id, stageId: ++lastStageId };
    const stage = { ...ids, name: [...new Set(inspections[0].steps)].join(' → ') || 'values' };
    const keys = [
      ...inspections.flatMap((inspection) => inspection.keys),
      ...shuffledIn(inspections).flatMap((dataset) => dataset.parts().map(keyOf)),
    ];
    const parents = [...new Set(keys.flatMap((key) => this.caches.makerOf(key) ?? []))];
    emit('stageStart', { ...stage, tasks: tasks.length, parents });
    const advance = this.#meter.startStage(stage.name, tasks.length);
    const sent: Sent = new Map();
    let lost: Task[];
    try {
      lost = await new Promise<Task[]>((resolve, reject) => {
        const running = new StageTasks(stage, sent, runner, dispatcher, {
          onTaskDone: advance,
          onEnd: (again) => {
            this.#cancels.delete(running.fail);
            resolve(again);
          },
          onFailure: (error) => {
            this.#cancels.delete(running.fail);
            reject(error);
          },
        });
        this.#cancels.add(running.fail);
        running.start(tasks, inspections);
      });
    } catch (error) {
      emit('stageEnd', { ...ids, status: runner.hasEnded ? 'aborted' : 'failed' });
      throw error;
    } finally {
      for (const [id, shared] of sent) pool.drop(id, [...shared]);
    }
    emit('stageEnd', { ...ids, status: lost.length > 0 ? 'failed' : 'succeeded' });
    return lost;
  }
}
