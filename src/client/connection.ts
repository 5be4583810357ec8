import type { Table as ArrowTable } from 'apache-arrow';
import { internalError, throwIfAborted } from '../common/errors.ts';
import type { PercikError } from '../common/errors.ts';
import type { JobOptions, Progress } from '../common/job-options.ts';
import { fences } from '../common/lock.ts';
import type { Batch } from '../engine/columns/column.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import { uncache } from '../engine/api/session.ts';
import { applyAdditions } from '../engine/api/rdd/accumulator.ts';
import type { Session } from '../engine/api/session.ts';
import type { Program } from '../engine/runtime/program.ts';
import type { Plan } from '../engine/logical/plan.ts';
import { DEFAULT_SETTINGS } from '../engine/runtime/settings.ts';
import { SessionNames } from '../engine/expressions/session-names.ts';
import type { StructField } from '../engine/types/data-type.ts';
import type { Driver, Listener, Tracking } from '../workers/driver.ts';
import type { ClusterEvents } from '../workers/events.ts';
import { Link, moved, serve } from '../workers/link.ts';
import type { ExtraSource } from '../workers/load-extra.ts';
import type { StatementRunner } from './statements/runner.ts';

/** A listener's mistake is reported as uncaught, and spoils neither the job nor other listeners. */
function notify<T>(listener: ((value: T) => void) | undefined, value: T): void {
  try {
    listener?.(value);
  } catch (error) {
    queueMicrotask(() => {
      throw error;
    });
  }
}

/** Also lists the names that it has been given, so that all can be dropped. */
class CachedPlans extends WeakMap<Plan, string> {
  readonly names = new Set<string>();

  override set(plan: Plan, name: string): this {
    this.names.add(name);
    return super.set(plan, name);
  }

  override delete(plan: Plan): boolean {
    this.names.delete(this.get(plan) ?? '');
    return super.delete(plan);
  }
}

/** @internal What the page gives the executors, so that they can run Python. */
export interface ExecutorPython {
  script(): Promise<string>;
  /** A line on which an executor asks for Python's files. */
  connect(): MessagePort;
}

/** A client's end of the line to its driver. */
export class Connection implements Session {
  readonly driver: Link<Driver>;
  cached = new CachedPlans();
  readonly views = new Map<string, DataFrame>();
  /** The stored tables and files that CACHE TABLE has named. */
  readonly cachedTables = new Map<string, DataFrame>();
  readonly names = new SessionNames();
  /** The SparkSession puts its own here. */
  statements: (options?: JobOptions) => Promise<StatementRunner> = () =>
    Promise.reject(internalError('This connection has no session'));
  settings = DEFAULT_SETTINGS;
  /** Stops every call that is made while it is set, as a notebook's Stop must. */
  ambient: AbortSignal | undefined;
  /** Set on the page once Python has been started there. */
  python: ExecutorPython | undefined;
  readonly #port: MessagePort;
  readonly #listeners = new Set<{ name: string; listener: (event: never) => void }>();
  readonly #followers = new Map<number, (progress: Progress) => void>();
  #lastCallId = 0;

  constructor(
    readonly id: string,
    port: MessagePort,
    extra: ExtraSource,
  ) {
    this.#port = port;
    this.driver = new Link(port);
    serve<Listener>(
      {
        event: (name, event) => {
          for (const entry of [...this.#listeners])
            if (entry.name === name) notify(entry.listener, event as never);
        },
        accumulated: applyAdditions,
        extra: (name) => (name === 'python' ? this.#python().script() : extra(name)),
        pythonPort: () => moved(this.#python().connect()),
        progress: (callId, progress) => this.#followers.get(callId)?.(progress),
      },
      port,
    );
  }

  async toArrow(schema: readonly StructField[], batches: readonly Batch[]): Promise<ArrowTable> {
    return (await import('../engine/formats/arrow/to-arrow.ts')).toArrowTable(schema, batches);
  }

  uncacheTable(name: string): void {
    this.cachedTables.get(name)?.unpersist();
    this.cachedTables.delete(name);
  }

  clearCaches(): void {
    for (const name of this.cached.names) uncache(this, name);
    this.cached = new CachedPlans();
    this.cachedTables.clear();
  }

  on<Name extends keyof ClusterEvents>(
    name: Name,
    listener: (event: ClusterEvents[Name]) => void,
  ): () => void {
    const entry = { name, listener };
    const subscribe = (): void =>
      this.driver.send(
        'subscribe',
        [...this.#listeners].map((each) => each.name),
      );
    this.#listeners.add(entry);
    subscribe();
    return () => {
      this.#listeners.delete(entry);
      subscribe();
    };
  }

  run<Args, Result>(
    { name }: Program<Args, Result>,
    args: Args,
    options?: JobOptions,
  ): Promise<Result> {
    return this.track(options, (tracking) =>
      this.driver.call('run', tracking, name, args, this.settings),
    ) as Promise<Result>;
  }

  /** Makes a call that reports progress and can be stopped. */
  async track<T>(
    options: JobOptions | undefined,
    call: (tracking: Tracking) => Promise<T>,
  ): Promise<T> {
    const { onProgress } = options ?? {};
    const signals = [options?.signal, this.ambient];
    signals.forEach(throwIfAborted);
    const callId = ++this.#lastCallId;
    const abort = (): void => this.driver.send('abort', callId);
    for (const signal of signals) signal?.addEventListener('abort', abort);
    this.#followers.set(callId, (progress) => notify(onProgress, progress));
    try {
      const fence = options?.signal && fences.get(options.signal);
      const result = await call({ callId, wantsProgress: onProgress !== undefined, fence });
      notify(onProgress, { fraction: 1, message: 'Done' });
      return result;
    } finally {
      for (const signal of signals) signal?.removeEventListener('abort', abort);
      this.#followers.delete(callId);
    }
  }

  close(reason: PercikError): void {
    this.driver.break(reason);
    this.#port.close();
  }

  #python(): ExecutorPython {
    if (this.python) return this.python;
    throw internalError('A task needs Python, which this page has not started');
  }
}
