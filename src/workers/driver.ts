import { invalidArgument } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import type { JobOptions, Progress } from '../common/job-options.ts';
import { suggest } from '../common/suggest.ts';
import { programs } from '../engine/execution/program.ts';
import type { Settings } from '../engine/settings.ts';
import { FileSystem } from '../storage/file-system.ts';
import type { RecordChanges, StoredRecord } from '../storage/record-store.ts';
import type { StorageOptions } from '../storage/types.ts';
import { Dispatcher } from './dispatcher.ts';
import type { ClusterEvents, Emit, ExecutorInfo } from './events.ts';
import { Holdings } from './holdings.ts';
import { Link, moved, serve } from './link.ts';
import { extraLoader } from './load-extra.ts';
import type { ExtraSource } from './load-extra.ts';
import { Pool } from './pool.ts';
import { RunningJob } from './running-job.ts';
import type { Spawn } from './threads.ts';

/** What the driver tells a client. It shares the port with answers, and so keeps their order. */
export interface Listener {
  event<Name extends keyof ClusterEvents>(name: Name, event: ClusterEvents[Name]): void;
  progress(callId: number, progress: Progress): void;
  extra: ExtraSource;
}

export interface ClusterOptions extends StorageOptions {
  readonly executors: number;
}

export type FileMethod = Exclude<
  keyof FileSystem,
  'persistent' | 'records' | 'replicas' | 'close' | 'find' | 'putAll'
>;

/** A call that can be followed and stopped. */
export interface Tracking {
  readonly callId: number;
  readonly wantsProgress: boolean;
}

export function clusterStopped(): PercikError {
  return new PercikError(
    'CLUSTER_STOPPED',
    'This cluster has been stopped. Start another with Percik.start().',
  );
}

export class Driver {
  readonly #client: Link<Listener>;
  readonly #pool: Pool;
  readonly #dispatcher: Dispatcher;
  readonly #holdings: Holdings;
  readonly #calls = new Map<number, AbortController>();
  #files!: FileSystem;
  #wanted: readonly string[] = [];
  #lastJobId = 0;

  constructor(client: Link<Listener>, spawn: Spawn) {
    this.#client = client;
    this.#holdings = new Holdings((holder, keys) =>
      this.#pool.members.get(holder)?.link.send('drop', keys),
    );
    this.#pool = new Pool({
      spawn,
      emit: this.#emit,
      services: {
        replica: (...request) => this.#files.replicas(...request),
        extra: this.#extraSource,
      },
      onChange: (lostId) => {
        if (lostId) this.#holdings.forget(lostId);
        this.#dispatcher.dispatch();
      },
    });
    this.#dispatcher = new Dispatcher(this.#pool);
  }

  async start(options: ClusterOptions): Promise<{ persistent: boolean }> {
    const started = Array.from({ length: options.executors }, () => this.#pool.add());
    this.#files = await FileSystem.open(options);
    await Promise.all(started);
    return { persistent: this.#files.persistent };
  }

  stop(): void {
    for (const call of this.#calls.values()) call.abort();
    this.#pool.stop(clusterStopped());
    this.#files?.close();
  }

  /** Only the events that someone listens for are sent. */
  subscribe(names: readonly string[]): void {
    this.#wanted = names;
  }

  abort(callId: number): void {
    this.#calls.get(callId)?.abort();
  }

  run(tracking: Tracking, name: string, args: unknown, settings: Settings): Promise<unknown> {
    return this.#track(tracking, async ({ signal, onProgress }) => {
      const program = programs.get(name);
      const context = {
        files: this.#files,
        holdings: this.#holdings,
        dispatcher: this.#dispatcher,
        emit: this.#emit,
        extra: extraLoader(this.#extraSource),
        signal,
      };
      const job = new RunningJob(++this.#lastJobId, settings, context, onProgress);
      signal.addEventListener('abort', () => job.end());
      this.#emit('jobStart', { jobId: job.id, name });
      try {
        const result = await program.run(job, args);
        this.#emit('jobEnd', { jobId: job.id, status: 'succeeded' });
        return program.fresh ? moved(result) : result;
      } catch (error) {
        this.#emit('jobEnd', { jobId: job.id, status: signal.aborted ? 'aborted' : 'failed' });
        throw error;
      } finally {
        job.end();
      }
    });
  }

  /** Calls the file system. `options`, if given, goes last, with a signal and progress added. */
  files(
    tracking: Tracking,
    method: FileMethod,
    args: unknown[],
    options?: object,
  ): Promise<unknown> {
    const call = (this.#files[method] as (...all: unknown[]) => Promise<unknown>).bind(this.#files);
    return this.#track(tracking, (live) => call(...args, { ...options, ...live }));
  }

  getRecord(key: string): Promise<StoredRecord | undefined> {
    return this.#files.records.get(key);
  }

  listRecords(prefix: string): Promise<StoredRecord[]> {
    return this.#files.records.list(prefix);
  }

  commitRecords(changes: RecordChanges): Promise<boolean> {
    return this.#files.records.commit(changes);
  }

  executors(): ExecutorInfo[] {
    return [...this.#pool.members.values()].map(({ id, running }) => ({
      id,
      runningTasks: running,
      heldPartitions: this.#holdings.countHeldBy(id),
    }));
  }

  killExecutor(id: string): void {
    const ids = [...this.#pool.members.keys()];
    if (!ids.includes(id))
      throw invalidArgument(`There is no live executor "${id}". ${suggest(String(id), ids)}`);
    this.#pool.replace(id);
  }

  readonly #extraSource: ExtraSource = (name) => this.#client.call('extra', name);

  readonly #emit: Emit = (name, event) => {
    if (this.#wanted.includes(name)) this.#client.send('event', name, event);
  };

  async #track<T>(
    { callId, wantsProgress }: Tracking,
    work: (options: Required<JobOptions>) => Promise<T>,
  ): Promise<T> {
    const controller = new AbortController();
    this.#calls.set(callId, controller);
    const onProgress = (progress: Progress): void => {
      if (wantsProgress) this.#client.send('progress', callId, progress);
    };
    try {
      return await work({ signal: controller.signal, onProgress });
    } finally {
      this.#calls.delete(callId);
    }
  }
}

export function serveDriver(port: MessagePort, spawn: Spawn): void {
  serve(new Driver(new Link(port), spawn), port);
}
