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

export type KeptOptions = Readonly<Record<string, unknown>>;

/** What is noted about a file or folder, like HDFS's extended attributes. */
export interface Attributes {
  /** The options with which it is read. */
  readonly reading?: { readonly version: number; readonly options: KeptOptions };
  /** Its name in SQL, which no other entry has. */
  readonly tableName?: string;
  /** The name that it had until it was renamed. */
  readonly formerTableName?: string;
}

export interface BlockInfo {
  readonly id: string;
  readonly size: number;
  /** The live data nodes that hold the block. */
  readonly replicas: readonly string[];
  /** The live nodes whose copy is known to fail its checksum. */
  readonly damaged: readonly string[];
  /** The nodes that hold it, but are not live. */
  readonly offline: readonly string[];
}

export interface FileBlocks extends FileStatus {
  readonly blocks: readonly BlockInfo[];
}

/** Each number counts blocks. */
export interface Health {
  /** Whether all three are zero. */
  readonly healthy: boolean;
  /** With sound copies on live nodes, but too few. */
  readonly underReplicated: number;
  /** With a damaged copy. */
  readonly corrupt: number;
  /** With no copy on a live node. */
  readonly missing: number;
}

export interface DataNodeInfo {
  readonly id: string;
  readonly live: boolean;
  readonly state: 'live' | 'retiring' | 'stopped' | 'unresponsive';
  /** The replicas that it holds, and their size. */
  readonly blocks: number;
  readonly bytes: number;
  /** When this tab last had its heartbeat, in milliseconds since 1970. */
  readonly lastContact: number | null;
}

export interface StorageEvent {
  readonly kind: 'copied' | 'trimmed' | 'damaged' | 'collected' | 'node' | 'warning';
  readonly message: string;
}

export interface GetOptions extends JobOptions {
  /** The first byte to give, and the one after the last. */
  readonly start?: number;
  readonly end?: number;
}

export interface PutOptions extends JobOptions {
  readonly replication?: number;
  readonly overwrite?: boolean;
}

export interface CopyOptions extends JobOptions {
  /** Lets a file take the place of another. */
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
  /** Those kept with the folder that it was found by, or else its own. */
  readonly readOptions?: KeptOptions;
}
