import type { PrintedPlan, PrintPlan } from '../engine/runtime/program.ts';
import { epochMillis, NO_METRICS } from './events.ts';
import type { ClusterEvents, Status, TaskMetrics } from './events.ts';

export interface Span<State> {
  status: State | 'running';
  /** In milliseconds since 1970. */
  readonly started: number;
  /** In milliseconds; null while it runs. */
  duration: number | null;
}

export interface TaskRecord extends Span<Status | 'lost'> {
  readonly id: number;
  readonly stageId: number;
  readonly partition: number;
  readonly executorId: string;
}

export interface StageRecord extends Span<Status> {
  readonly id: number;
  readonly name: string;
  readonly parents: readonly number[];
  readonly tasks: number;
  doneTasks: number;
  /** Summed over its tasks. */
  metrics: TaskMetrics;
}

export interface JobSummary extends Span<Status> {
  readonly id: number;
  readonly name: string;
  readonly client: string;
  error?: string;
  stageCount: number;
  taskCount: number;
  /** Tasks that failed, or were lost with an executor. */
  faultCount: number;
}

/** A long job's lists hold only its first plans, stages and tasks. */
export interface JobRecord extends JobSummary {
  readonly plans: PrintedPlan[];
  readonly stages: StageRecord[];
  readonly tasks: TaskRecord[];
}

export interface Incident {
  readonly time: number;
  readonly kind: ClusterEvents['storage']['kind'] | 'executor';
  readonly message: string;
}

const MOST = { jobs: 100, plans: 3, stages: 500, tasks: 2000, incidents: 200 };

const LOSSES = {
  killed: 'was killed',
  removed: 'was removed',
  crashed: 'crashed',
  stuck: 'stopped answering, and was ended',
  stopped: "was ended, to stop a job's task",
};

function begin(): Span<never> {
  return { status: 'running', started: epochMillis(), duration: null };
}

function end<State>(span: Span<State> | undefined, status: State): void {
  if (span) Object.assign(span, { status, duration: epochMillis() - span.started });
}

function latest<T extends { id: number }>(items: readonly T[] = [], id: number): T | undefined {
  for (let i = items.length - 1; i >= 0; i--) if (items[i].id === id) return items[i];
  return undefined;
}

function sum(a: TaskMetrics, b: TaskMetrics): TaskMetrics {
  const names = Object.keys(a) as (keyof TaskMetrics)[];
  return { ...a, ...Object.fromEntries(names.map((name) => [name, a[name] + b[name]])) };
}

/** What the latest jobs did, put together from the cluster's events and nothing else. */
export class History {
  readonly incidents: Incident[] = [];
  readonly #jobs = new Map<number, JobRecord>();

  summaries(): JobSummary[] {
    return [...this.#jobs.values()]
      .map(({ plans, stages, tasks, ...summary }) => summary)
      .reverse();
  }

  job(id: number): JobRecord | undefined {
    return this.#jobs.get(id);
  }

  addPlan(jobId: number, print: PrintPlan): (printMore: PrintPlan) => void {
    const plans = this.job(jobId)?.plans;
    if (!plans || plans.length >= MOST.plans) return () => undefined;
    const plan = { logical: '', optimized: '', physical: '', ...print() };
    plans.push(plan);
    return (printMore) => Object.assign(plan, printMore());
  }

  readonly on: { readonly [Name in keyof ClusterEvents]: (event: ClusterEvents[Name]) => void } = {
    executorAdded: ({ executorId }) => this.#note('executor', `${executorId} joined.`),
    executorLost: ({ executorId, reason }) =>
      this.#note('executor', `${executorId} ${LOSSES[reason]}.`),
    storage: ({ kind, message }) => this.#note(kind, message),
    slowMotion: ({ millis }) =>
      this.#note(
        'executor',
        millis ? `Slow motion is on: each task waits ${millis} ms.` : 'Slow motion is off.',
      ),
    jobStart: ({ jobId: id, name, client }) => {
      const counts = { stageCount: 0, taskCount: 0, faultCount: 0 };
      this.#jobs.set(id, {
        id,
        name,
        client,
        ...begin(),
        ...counts,
        plans: [],
        stages: [],
        tasks: [],
      });
      for (const job of this.#jobs.values()) {
        if (this.#jobs.size <= MOST.jobs) break;
        if (job.status !== 'running') this.#jobs.delete(job.id);
      }
    },
    jobEnd: ({ jobId, status, error }) => {
      const job = this.job(jobId);
      end(job, status);
      if (job && error) job.error = error;
    },
    stageStart: ({ jobId, stageId: id, name, tasks, parents }) => {
      const job = this.job(jobId);
      if (job && ++job.stageCount <= MOST.stages)
        job.stages.push({
          id,
          name,
          parents,
          tasks,
          doneTasks: 0,
          metrics: NO_METRICS,
          ...begin(),
        });
    },
    stageEnd: ({ jobId, stageId, status }) => end(latest(this.job(jobId)?.stages, stageId), status),
    taskStart: ({ jobId, stageId, taskId: id, partition, executorId }) => {
      const job = this.job(jobId);
      if (job && ++job.taskCount <= MOST.tasks)
        job.tasks.push({ id, stageId, partition, executorId, ...begin() });
    },
    taskEnd: ({ jobId, stageId, taskId, status, metrics, started, duration }) => {
      const job = this.job(jobId);
      const stage = latest(job?.stages, stageId);
      Object.assign(latest(job?.tasks, taskId) ?? {}, { status, started, duration });
      if (job && (status === 'failed' || status === 'lost')) job.faultCount++;
      if (!stage || status !== 'succeeded') return;
      stage.doneTasks++;
      stage.metrics = sum(stage.metrics, metrics);
    },
  };

  #note(kind: Incident['kind'], message: string): void {
    if (this.incidents.push({ time: Date.now(), kind, message }) > MOST.incidents)
      this.incidents.shift();
  }
}
