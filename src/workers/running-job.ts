import { abortedError } from '../common/errors.ts';
import type { PercikError } from '../common/errors.ts';
import type { Progress } from '../common/job-options.ts';
import type { Dataset } from '../engine/execution/dataset.ts';
import type { Job } from '../engine/execution/program.ts';
import type { LoadExtra } from '../engine/extras/extras.ts';
import { readFile } from '../engine/formats/source.ts';
import type { FileHandle } from '../engine/formats/source.ts';
import type { Settings } from '../engine/settings.ts';
import type { FileSystem } from '../storage/file-system.ts';
import type { FolderMode } from '../storage/types.ts';
import type { PrintedPlan } from './history.ts';
import type { Holdings } from './holdings.ts';
import type { Member } from './pool.ts';
import { ProgressMeter } from './progress-meter.ts';
import { keyOf } from './recipe.ts';
import type { Scheduler } from './scheduler.ts';
import { newTask, TaskRunner } from './task-runner.ts';
import type { Task } from './task-runner.ts';

export interface JobContext {
  readonly files: FileSystem;
  readonly scheduler: Scheduler;
  readonly extra: LoadExtra;
  readonly signal: AbortSignal;
}

let lastStageId = 0;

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
    this.#runner = new TaskRunner(id, settings, context.scheduler);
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
    if (this.#runner.hasEnded) throw abortedError();
    return readFile(this.#context.files.replicas, file, start, end);
  }

  expect(fraction: number, message: string): void {
    this.#meter.expect(fraction, message);
  }

  explain(print: () => PrintedPlan): void {
    this.#context.scheduler.history.addPlan(this.id, print);
  }

  async collect<T>(dataset: Dataset<T>): Promise<T[]> {
    const values = new Array<T>(dataset.partitions);
    await this.#complete(
      dataset
        .parts()
        .map((part) => newTask(part, (value) => (values[part.partition] = value as T))),
    );
    return values;
  }

  release(dataset: Dataset<unknown>): void {
    for (const part of dataset.parts()) this.#runner.touched.delete(keyOf(part));
    this.caches.sweep();
  }

  /** Withdraws its waiting tasks, and abandons those that are running. */
  end(): void {
    this.#runner.end();
    for (const cancel of this.#cancels) cancel(abortedError());
  }

  async #complete(tasks: readonly Task[]): Promise<void> {
    for (let pending = tasks; pending.length > 0;) {
      if (this.#runner.hasEnded) throw abortedError();
      const shuffled = new Set(
        pending.flatMap(({ part }) => [...this.#runner.inspect(part).shuffled]),
      );
      for (const dataset of shuffled) {
        const missing = dataset.parts().filter((part) => !this.caches.holderOf(keyOf(part)));
        await this.#complete(missing.map((part) => newTask(part)));
      }
      pending = await this.#runStage(pending);
    }
  }

  /** Returns the tasks that must be run again. */
  async #runStage(tasks: readonly Task[]): Promise<Task[]> {
    const runner = this.#runner;
    if (runner.hasEnded) throw abortedError();
    const { dispatcher, emit } = this.#context.scheduler;
    const inspections = tasks.map(({ part }) => runner.inspect(part));
    const ids = { jobId: this.id, stageId: ++lastStageId };
    const stage = { ...ids, name: [...new Set(inspections[0].steps)].join(' → ') || 'values' };
    const keys = new Set(inspections.flatMap((inspection) => inspection.keys));
    const parents = [...new Set([...keys].flatMap((key) => this.caches.makerOf(key) ?? []))];
    emit('stageStart', { ...stage, tasks: tasks.length, parents });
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
          if (await runner.run(stage, task, member)) advance();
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
      emit('stageEnd', { ...ids, status: runner.hasEnded ? 'aborted' : 'failed' });
      throw error;
    }
    emit('stageEnd', { ...ids, status: lost.length > 0 ? 'failed' : 'succeeded' });
    return lost;
  }
}
