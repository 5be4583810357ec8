import type { DataType } from '../types/data-type.ts';
import type { Value } from '../types/values/value.ts';
import type { TableStatistics } from './statistics/statistics.ts';

/** Columns that the names of folders give, after those of the files. */
export interface FolderColumns {
  readonly first: number;
  readonly types: readonly DataType[];
  /** By partition, and then by column. */
  readonly values: readonly (readonly Value[])[];
  /** Columns that some files hold, and that for the others a folder gives. */
  readonly shared: readonly { readonly column: number; readonly values: readonly Value[] }[];
}

/** All that a format needs in order to read some files again. Each format adds its own members. */
export interface Source {
  readonly format: string;
  /** The files, as plans and messages name them. */
  readonly label: string;
  /** The file behind each partition. */
  readonly paths: readonly string[];
  readonly folders?: FolderColumns;
  /** What opening the files has learnt of them. */
  readonly statistics?: TableStatistics;
}
