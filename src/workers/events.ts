export type Status = 'succeeded' | 'failed' | 'aborted';

interface StageEvent {
  readonly jobId: number;
  readonly stageId: number;
}

interface TaskEvent extends StageEvent {
  readonly taskId: number;
  readonly partition: number;
  readonly executorId: string;
  /** The stage's name. */
  readonly name: string;
}

/** What `cluster.on` can listen for, and what each event carries. */
export interface ClusterEvents {
  executorAdded: { readonly executorId: string };
  executorLost: { readonly executorId: string };
  jobStart: { readonly jobId: number; readonly name: string };
  jobEnd: { readonly jobId: number; readonly status: Status };
  stageStart: StageEvent & { readonly name: string; readonly tasks: number };
  stageEnd: StageEvent & { readonly status: Status };
  taskStart: TaskEvent;
  /** A lost task is run again. `duration` is in milliseconds. */
  taskEnd: TaskEvent & {
    readonly status: 'succeeded' | 'failed' | 'lost';
    readonly duration: number;
  };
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
}
