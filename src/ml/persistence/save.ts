import { invalidArgument } from '../../common/arguments.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { describeJs, isRecord } from '../../engine/types/values/from-js.ts';
import { Vector } from '../../engine/types/values/vectors.ts';
import { pack } from './model-file.ts';
import type { StoredArray } from './model-file.ts';

export interface SaveOptions extends JobOptions {
  readonly overwrite?: boolean;
}

/** What saving and loading need of a running Percik. */
export interface Workspace {
  readonly fs: {
    put(file: Blob, path: string, options?: SaveOptions): Promise<void>;
    get(path: string, options?: JobOptions): Promise<Blob>;
  };
  readonly registry?: { downloadModel(uri: string, options?: JobOptions): Promise<Blob> };
  range(end: number): DataFrame;
  /** @internal */
  loadLate?(): Promise<void>;
  /** @internal */
  openSparkModel?(source: string | Blob, name: string, options?: JobOptions): Promise<unknown>;
}

/** JSON, with a tag on each object, so that no key of the user's can be taken for one of ours. */
export type Encoded =
  | null
  | boolean
  | number
  | string
  | readonly Encoded[]
  | { readonly number: string }
  | { readonly bigint: string }
  | { readonly array: number }
  | { readonly record: Readonly<Record<string, Encoded>> }
  | {
      readonly stage: string;
      readonly uid: string;
      readonly params: Encoded;
      readonly state: Encoded;
    };

interface Savable {
  readonly kind: string;
  readonly uid: string;
  readonly params: object;
  readonly state?: unknown;
}

export function checkWorkspace(caller: string, spark: Workspace): void {
  if (typeof spark?.fs?.put === 'function') return;
  throw invalidArgument(
    `${caller} takes the running Percik and then a path, but got ${describeJs(spark)} first. Write ${caller}(spark, '/models/mine').`,
  );
}

export async function writeStage(top: Savable): Promise<Blob> {
  const arrays: StoredArray[] = [];
  function encode(value: unknown): Encoded {
    if (typeof value === 'number')
      return Number.isFinite(value) ? value : { number: String(value) };
    if (typeof value === 'bigint') return { bigint: String(value) };
    if (typeof value === 'string' || typeof value === 'boolean' || value === null) return value;
    if (Array.isArray(value)) return value.map(encode);
    // Only a parameter holds one, and it takes an array too.
    if (value instanceof Vector) return encode(value.toArray());
    if (ArrayBuffer.isView(value)) return { array: arrays.push(value as StoredArray) - 1 };
    if (isRecord(value)) {
      const present = Object.entries(value).filter(([, item]) => item !== undefined);
      return { record: Object.fromEntries(present.map(([key, item]) => [key, encode(item)])) };
    }
    const { kind, uid, params, state = null } = value as Savable;
    if (uid) return { stage: kind, uid, params: encode(params), state: encode(state) };
    throw invalidArgument(
      `This ${top.kind} has a stage of your own, whose code cannot be saved. Apply that stage outside the pipeline.`,
    );
  }
  return pack({ content: encode(top), arrays });
}

export async function saveStage(
  stage: Savable,
  spark: Workspace,
  path: string,
  options?: SaveOptions,
): Promise<void> {
  checkWorkspace('save', spark);
  await spark.fs.put(await writeStage(stage), path, options);
}
