import type { Batch } from '../columns/column.ts';
import type { Dataset } from '../runtime/dataset.ts';
import type { Job } from '../runtime/program.ts';
import { Registry } from '../runtime/registry.ts';
import type { StructField } from '../types/data-type.ts';
import type { Bounds } from './may-match.ts';
import type { Source } from '../logical/source.ts';
import type { FileHandle } from '../runtime/file-handle.ts';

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

export const formats = new Registry<Format>('format', 'formats/list.ts');
