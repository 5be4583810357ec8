import type { JobOptions } from '../common/job-options.ts';

export interface StorageOptions {
  /** The stored workspace. Two names on one origin share nothing. */
  readonly name: string;
  /** A workspace that already has more data nodes keeps them. */
  readonly dataNodes: number;
  readonly replication: number;
  readonly blockSize: number;
}

export interface FileStatus {
  readonly path: string;
  readonly isDirectory: boolean;
  /** In bytes; 0 for a folder. */
  readonly size: number;
  /** 0 for a folder. */
  readonly replication: number;
  /** Milliseconds since 1970. */
  readonly modified: number;
}

export interface BlockInfo {
  readonly id: string;
  readonly size: number;
  /** The live data nodes that hold the block. */
  readonly replicas: readonly string[];
}

export interface DataNodeInfo {
  readonly id: string;
  readonly live: boolean;
}

export interface PutOptions extends JobOptions {
  readonly replication?: number;
  readonly overwrite?: boolean;
}

/** Whether a folder must be new, gains files, or loses all that it held. */
export type FolderMode = 'create' | 'append' | 'overwrite';

export interface RemoveOptions {
  readonly recursive?: boolean;
}

/** One version of a file's bytes. It outlives a rename, but not an overwrite. */
export interface StoredFile {
  readonly id: string;
  readonly path: string;
  readonly size: number;
  readonly blockSize: number;
}
