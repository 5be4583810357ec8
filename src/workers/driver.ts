import { checkWhole } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import type { JobOptions, Progress } from '../common/job-options.ts';
import { fences } from '../common/lock.ts';
import type { Fence } from '../common/lock.ts';
import { withExtras } from '../engine/runtime/extras/extras.ts';
import { programs } from '../engine/runtime/program.ts';
import type { Settings } from '../engine/runtime/settings.ts';
import type { Addition } from '../engine/runtime/step.ts';
import type { Admin } from '../storage/admin.ts';
import { FileSystem } from '../storage/file-system.ts';
import type { RecordChanges, StoredRecord } from '../storage/record-store.ts';
import type { StorageOptions } from '../storage/types.ts';
import type { CacheInfo, ClusterEvents, Emit, ExecutorInfo } from './events.ts';
import type { Incident, JobRecord, JobSummary } from './history.ts';
import { Link, moved, serve } from './link.ts';
import { extraLoader } from './load-extra.ts';
import type { ExtraSource } from './load-extra.ts';
import { RunningJob } from './running-job.ts';
import { Scheduler } from './scheduler.ts';
import { clearOldSpills } from './spill-area.ts';
import type { Spawn } from './threads.ts';

/** What the driver tells a client. It shares the port with answers, and so keeps their order. */
export interface Listener {
  event<Name extends keyof ClusterEvents>(name: Name, event: ClusterEvents[Name]): void;
  progress(callId: number, progress: Progress): void;
  accumulated(additions: readonly Addition[]): void;
  extra: ExtraSource;
  pythonPort(): MessagePort;
}

export interface ClusterOptions extends StorageOptions {
  readonly executors: number;
}

export type FileCalls = Omit<
  FileSystem,
  'persistent' | 'records' | 'replicas' | 'admin' | 'close' | 'find' | 'putAll'
>;
export type AdminCalls = Omit<Admin, 'healer' | 'heartbeat' | 'suspect'>;

/** A call that can be followed and stopped. */
export interface Tracking {
  readonly callId: number;
  readonly wantsProgress: boolean;
  readonly fence?: Fence;
}

export function clusterStopped(): PercikError {
  return new PercikError(
    'CLUSTER_STOPPED',
    'This cluster has been stopped. Start another with Percik.start().',
  );
}

interface Cluster {
  readonly scheduler: Scheduler;
  readonly files: FileSystem;
  readonly extra: ExtraSource;
}

const LONGEST_DELAY = 10_000;

let lastJobId = 0;

/** Serves one client: the page that started the cluster, or a guest that the page lets in. */
export class Driver {
  readonly #client: Link<Listener>;
  readonly #spawn: Spawn;
  readonly #calls = new Map<number, AbortController>();
  readonly #guests = new Map<string, { driver: Driver; port: MessagePort }>();
  #name = 'page';
  #cluster!: Cluster;
  #wanted: readonly string[] = [];

  constructor(client: Link<Listener>, spawn: Spawn) {
    this.#client = client;
    this.#spawn = spawn;
  }

  async start(options: ClusterOptions): Promise<{ persistent: boolean }> {
    const extra: ExtraSource = (name) => this.#client.call('extra', name);
    const scheduler = new Scheduler(this.#spawn, {
      extra,
      pythonPort: async () => moved(await this.#client.call('pythonPort')),
      replica: (...request) => files.replicas(...request),
    });
    scheduler.listeners.add(this.#forward);
    const started = Array.from({ length: options.executors }, () => scheduler.pool.add());
    const files = await FileSystem.open(options, (event) => scheduler.emit('storage', event)).catch(
      (error: PercikError) => {
        scheduler.pool.stop(error);
        throw error;
      },
    );
    this.#cluster = { scheduler, files, extra };
    files.admin.heartbeat.start();
    void clearOldSpills();
    await Promise.all(started);
    return { persistent: files.persistent };
  }

  async stop(): Promise<void> {
    const { scheduler, files } = this.#cluster;
    for (const id of this.#guests.keys()) this.dismiss(id);
    this.#abortAll();
    scheduler.pool.stop(clusterStopped());
    const { heartbeat } = files.admin;
    if (heartbeat.hasUnsavedEdits) await heartbeat.checkpoint().catch(() => undefined);
    files.close();
  }

  /** Serves another thread on `port`. `id` opens the names of its caches. */
  admit(id: string, name: string, port: MessagePort): void {
    const driver = new Driver(new Link(port), this.#spawn);
    [driver.#name, driver.#cluster] = [name, this.#cluster];
    this.#cluster.scheduler.listeners.add(driver.#forward);
    this.#guests.set(id, { driver, port });
    serve(driver, port);
  }

  /** Stops a guest's jobs, and drops what it cached. */
  dismiss(id: string): void {
    const guest = this.#guests.get(id);
    if (!guest) return;
    this.#guests.delete(id);
    guest.driver.#abortAll();
    guest.port.close();
    this.#cluster.scheduler.listeners.delete(guest.driver.#forward);
    this.#cluster.scheduler.holdings.deleteAll(id);
  }

  /** Only the events that someone listens for are sent. */
  subscribe(names: readonly string[]): void {
    this.#wanted = names;
  }

  abort(callId: number): void {
    this.#calls.get(callId)?.abort();
  }

  #abortAll(): void {
    for (const call of this.#calls.values()) call.abort();
  }

  run(tracking: Tracking, name: string, args: unknown, settings: Settings): Promise<unknown> {
    return this.#track(tracking, async ({ signal, onProgress }) => {
      const { scheduler, files, extra } = this.#cluster;
      const context = { files, scheduler, extra: extraLoader(extra), signal };
      const job = new RunningJob(++lastJobId, settings, context, onProgress);
      signal.addEventListener('abort', () => job.end());
      scheduler.emit('jobStart', { jobId: job.id, name, client: this.#name });
      try {
        const result = await withExtras(job.extra, () => programs.get(name).run(job, args));
        const additions = job.additions();
        if (additions.length > 0) await this.#client.call('accumulated', additions);
        scheduler.emit('jobEnd', { jobId: job.id, status: 'succeeded' });
        return programs.get(name).fresh ? moved(result) : result;
      } catch (error) {
        const outcome = signal.aborted
          ? { status: 'aborted' as const }
          : { status: 'failed' as const, error: (error as Error).message };
        scheduler.emit('jobEnd', { jobId: job.id, ...outcome });
        throw error;
      } finally {
        job.end();
      }
    });
  }

  /** Calls the file system. `options` goes last, with a signal and progress added. */
  files(
    tracking: Tracking,
    method: keyof (FileCalls & AdminCalls),
    args: unknown[],
    options: object,
  ): Promise<unknown> {
    const { files } = this.#cluster;
    const owner = (method in files ? files : files.admin) as unknown as Record<
      string,
      (...all: unknown[]) => Promise<unknown>
    >;
    return this.#track(tracking, (live) => owner[method](...args, { ...options, ...live }));
  }

  getRecord(key: string): Promise<StoredRecord | undefined> {
    return this.#cluster.files.records.get(key);
  }

  listRecords(prefix: string): Promise<StoredRecord[]> {
    return this.#cluster.files.records.list(prefix);
  }

  commitRecords(changes: RecordChanges): Promise<boolean> {
    return this.#cluster.files.records.commit(changes);
  }

  executors(): ExecutorInfo[] {
    return this.#cluster.scheduler.executors();
  }

  addExecutor(): Promise<string> {
    return this.#cluster.scheduler.addExecutor();
  }

  killExecutor(id: string): void {
    this.#cluster.scheduler.killExecutor(id);
  }

  removeExecutor(id: string): void {
    this.#cluster.scheduler.removeExecutor(id);
  }

  caches(): CacheInfo[] {
    return this.#cluster.scheduler.holdings.describe();
  }

  jobs(): JobSummary[] {
    return this.#cluster.scheduler.history.summaries();
  }

  job(id: number): JobRecord | null {
    return this.#cluster.scheduler.history.job(id) ?? null;
  }

  incidents(): Incident[] {
    return this.#cluster.scheduler.history.incidents;
  }

  slowMotion(): number {
    return this.#cluster.scheduler.delayMillis;
  }

  setSlowMotion(millis: number): void {
    const { scheduler, files } = this.#cluster;
    scheduler.delayMillis = checkWhole('The delay, in milliseconds,', millis, 0, LONGEST_DELAY);
    files.admin.healer.pauseMillis = millis;
    scheduler.emit('slowMotion', { millis });
  }

  readonly #forward: Emit = (name, event) => {
    if (this.#wanted.includes(name)) this.#client.send('event', name, event);
  };

  async #track<T>(
    { callId, wantsProgress, fence }: Tracking,
    work: (options: Required<JobOptions>) => Promise<T>,
  ): Promise<T> {
    const controller = new AbortController();
    this.#calls.set(callId, controller);
    if (fence) fences.set(controller.signal, fence);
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
