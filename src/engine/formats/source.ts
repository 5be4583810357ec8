import type { ReplicaSource } from '../../storage/block-reader.ts';
import { readRange } from '../../storage/block-reader.ts';
import { readBlob } from '../../storage/read-blob.ts';
import type { StoredFile } from '../../storage/types.ts';
import type { Batch } from '../columns/column.ts';
import type { Dataset } from '../execution/dataset.ts';
import type { Job } from '../execution/program.ts';
import { Registry } from '../execution/registry.ts';
import type { Scan } from '../plans/plan.ts';
import type { StructField } from '../types.ts';

/** A file that is read in place, or what was unpacked or decoded from one. */
export interface LooseFile {
  readonly blob: Blob;
  readonly path: string;
  readonly size: number;
}

export type FileHandle = StoredFile | LooseFile;

export function looseFile(blob: Blob, path: string): LooseFile {
  return { blob, path, size: blob.size };
}

export function readFile(
  replicas: ReplicaSource,
  file: FileHandle,
  start: number,
  end: number,
): Promise<Uint8Array> {
  return 'blob' in file
    ? readBlob(file.blob, file.path, start, end)
    : readRange(replicas, file, start, end);
}

/** All that a format needs in order to read some files again. Each format adds its own members. */
export interface Source {
  readonly format: string;
  /** The files, as plans and messages name them. */
  readonly label: string;
}

export type ReadOptions = Readonly<Record<string, unknown>>;

export interface Opened {
  readonly source: Source;
  readonly schema: readonly StructField[];
  readonly warnings: readonly string[];
  /** The options in force, whether given or detected. */
  readonly options: ReadOptions;
}

export interface Format {
  readonly name: string;
  /** The options that it takes. */
  readonly options: readonly string[];
  /** Works out the columns, and whatever the options leave open. No file is empty. */
  open(
    job: Job,
    files: readonly FileHandle[],
    options: ReadOptions,
    label: string,
  ): Promise<Opened>;
  scan(job: Job, scan: Scan): Dataset<Batch> | Promise<Dataset<Batch>>;
}

export const formats = new Registry<Format>();
