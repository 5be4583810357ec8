import { OPS_FOLDER } from '../records.ts';
import type { Signature } from '../signature.ts';

export const RUN_STATUSES: readonly RunStatus[] = ['RUNNING', 'FINISHED', 'FAILED', 'KILLED'];
export type RunStatus = 'RUNNING' | 'FINISHED' | 'FAILED' | 'KILLED';

export interface RunInput {
  readonly path: string;
  readonly checksum: string;
  /** In bytes. */
  readonly size: number;
}

/** Times are milliseconds since 1970. */
export interface Run {
  readonly runId: string;
  readonly runName: string;
  readonly experiment: string;
  readonly status: RunStatus;
  readonly startTime: number;
  readonly endTime?: number;
  readonly params: Readonly<Record<string, string>>;
  /** The value at each metric's highest step. */
  readonly metrics: Readonly<Record<string, number>>;
  readonly tags: Readonly<Record<string, string>>;
  readonly inputs: readonly RunInput[];
  readonly artifacts: readonly string[];
  /** Present if a model was logged. */
  readonly model?: { readonly signature?: Signature };
}

export interface MetricPoint {
  readonly value: number;
  readonly step: number;
  readonly timestamp: number;
}

export const MODEL_ARTIFACT = 'model.percik';

export function artifactFolder(runId: string): string {
  return `${OPS_FOLDER}/artifacts/${runId}`;
}
