import type { StorageEvent } from '../storage/types.ts';

export type Status = 'succeeded' | 'failed' | 'aborted';

/** Why an executor went. `stopped` is for one that would not give up a stopped job's task. */
export type Loss = 'killed' | 'removed' | 'crashed' | 'stuck' | 'stopped';

export interface TaskMetrics {
  /** The rows that it started from, and those in the last table or list that it made. */
  readonly rowsIn: number;
  readonly rowsOut: number;
  /** From files. */
  readonly readBytes: number;
  /** Taken in from shuffles. */
  readonly shuffleBytes: number;
  /** Left in the executor's memory, as a cache or for a shuffle. */
  readonly keptBytes: number;
  /** Written to storage for want of memory. */
  readonly spilledBytes: number;
}

export function epochMillis(): number {
  return performance.timeOrigin + performance.now();
}

export const NO_METRICS: TaskMetrics = {
  rowsIn: 0,
  rowsOut: 0,
  readBytes: 0,
  shuffleBytes: 0,
  keptBytes: 0,
  spilledBytes: 0,
};

export interface StageEvent {
  readonly jobId: number;
  readonly stageId: number;
}

export interface TaskEvent extends StageEvent {
  readonly taskId: number;
  readonly partition: number;
  readonly executorId: string;
  /** The stage's name. */
  readonly name: string;
}

/** What `cluster.on` can listen for, and what each event carries. */
export interface ClusterEvents {
  executorAdded: { readonly executorId: string };
  executorLost: { readonly executorId: string; readonly reason: Loss };
  /** `client` is `'page'`, or the name of a notebook. */
  jobStart: { readonly jobId: number; readonly name: string; readonly client: string };
  jobEnd: { readonly jobId: number; readonly status: Status; readonly error?: string };
  /** `parents` are the stages whose partitions it reads. */
  stageStart: StageEvent & {
    readonly name: string;
    readonly tasks: number;
    readonly parents: readonly number[];
  };
  stageEnd: StageEvent & { readonly status: Status };
  taskStart: TaskEvent;
  /** A lost task is run again, and a failed one up to three more times. Times are in milliseconds, and `started` counts from 1970. */
  taskEnd: TaskEvent & {
    readonly status: Status | 'lost';
    readonly started: number;
    readonly duration: number;
    readonly metrics: TaskMetrics;
  };
  storage: StorageEvent;
  slowMotion: { readonly millis: number };
}

export const EVENT_NAMES: readonly (keyof ClusterEvents)[] = [
  'executorAdded',
  'executorLost',
  'jobStart',
  'jobEnd',
  'stageStart',
  'stageEnd',
  'taskStart',
  'taskEnd',
  'storage',
  'slowMotion',
];

export type Emit = <Name extends keyof ClusterEvents>(
  name: Name,
  event: ClusterEvents[Name],
) => void;

export interface ExecutorInfo {
  readonly id: string;
  readonly runningTasks: number;
  /** Cached partitions, and shuffle outputs of running jobs. */
  readonly heldPartitions: number;
  /** Estimates of what it holds in memory, and of what is on disk instead. */
  readonly memoryBytes: number;
  readonly spilledBytes: number;
  /** The part of `memoryBytes` that its Python takes: 0 until a task has needed one. */
  readonly pythonBytes: number;
}

export interface CacheInfo {
  readonly label: string;
  /** Whether it stays until `unpersist`. A file that was lately opened makes way for others. */
  readonly pinned: boolean;
  readonly partitions: number;
  /** Those of them that executors hold now, in memory or spilled. */
  readonly heldPartitions: number;
  readonly bytes: number;
  readonly executors: readonly string[];
}
