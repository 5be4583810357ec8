import type { ReplicaSource } from '../../storage/block-reader.ts';
import { readRange } from '../../storage/block-reader.ts';
import { readBlob } from '../../storage/read-blob.ts';
import type { StoredFile } from '../../storage/types.ts';
import type { Batch } from '../columns/column.ts';
import type { Dataset } from '../execution/dataset.ts';
import type { Job } from '../execution/program.ts';
import { Registry } from '../execution/registry.ts';
import type { StructField } from '../types.ts';
import type { Bounds } from './may-match.ts';
import type { FolderColumns } from './partitioned.ts';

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
  /** The file behind each partition. */
  readonly paths: readonly string[];
  readonly folders?: FolderColumns;
}

export type ReadOptions = Readonly<Record<string, unknown>>;

export interface Opened {
  readonly source: Source;
  readonly schema: readonly StructField[];
  readonly warnings: readonly string[];
  /** The options in force, whether given or detected. */
  readonly options: ReadOptions;
  readonly sheets?: readonly string[];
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
  /** The columns at these positions, and no more of the files than those need. */
  scan(job: Job, source: Source, columns: readonly number[]): Dataset<Batch>;
  /** For a format that knows the range of a column in a partition. */
  bounds?(source: Source, partition: number, column: number): Bounds | undefined;
}

export const formats = new Registry<Format>();
