import { checkOptions, invalidArgument } from '../common/arguments.ts';
import type { JobOptions } from '../common/job-options.ts';
import { describeJs } from '../engine/values/from-js.ts';
import type { FileSystem } from '../storage/file-system.ts';
import type {
  BlockInfo,
  DataNodeInfo,
  FileStatus,
  PutOptions,
  RemoveOptions,
} from '../storage/types.ts';
import type { FileMethod } from '../workers/driver.ts';
import type { Connection } from './connection.ts';

/** The workspace's file system. Paths are absolute, and may start with `hdfs://host:port`. */
export class Files {
  readonly #connection: Connection;

  /** @internal */
  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Stores a file, whole or not at all. Makes parent folders, and replaces a file only if told. */
  async put(blob: Blob, path: string, options: PutOptions = {}): Promise<void> {
    checkOptions('fs.put', options, ['replication', 'overwrite', 'signal', 'onProgress']);
    if (!(blob instanceof Blob)) {
      throw invalidArgument(
        `fs.put takes a File or Blob and then a path, but got ${describeJs(blob)} first. Wrap text as new Blob([text]).`,
      );
    }
    return this.#call('put', [blob, path], options);
  }

  /** The file's bytes, each checked against its checksum. */
  get(path: string, options?: JobOptions): Promise<Blob> {
    return this.#call('get', [path], options);
  }

  /** What a folder holds, in name order; or a file's own entry. */
  ls(path = '/'): Promise<FileStatus[]> {
    return this.#call('ls', [path]);
  }

  exists(path: string): Promise<boolean> {
    return this.#call('exists', [path]);
  }

  /** The bytes in a file or beneath a folder, counting one replica. */
  du(path = '/'): Promise<number> {
    return this.#call('du', [path]);
  }

  /** Makes a folder and any missing parents. */
  mkdir(path: string): Promise<void> {
    return this.#call('mkdir', [path]);
  }

  async rm(path: string, options: RemoveOptions = {}): Promise<void> {
    checkOptions('fs.rm', options, ['recursive']);
    return this.#call('rm', [path], options);
  }

  /** Renames a file or folder, or moves it into the folder `to`. Never replaces anything. */
  mv(from: string, to: string): Promise<void> {
    return this.#call('mv', [from, to]);
  }

  /** Like `mv`, but copies. */
  cp(from: string, to: string, options?: JobOptions): Promise<void> {
    return this.#call('cp', [from, to], options);
  }

  /** Of a file's bytes, or a folder's data files, from their blocks' checksums. It tells changes, but is no seal. */
  checksum(path: string): Promise<string> {
    return this.#call('checksum', [path]);
  }

  blocks(path: string): Promise<BlockInfo[]> {
    return this.#call('blocks', [path]);
  }

  dataNodes(): Promise<DataNodeInfo[]> {
    return this.#call('dataNodes', []);
  }

  /** Takes a node out of service, in every tab, until it is started again. */
  stopDataNode(id: string): Promise<void> {
    return this.#call('stopDataNode', [id]);
  }

  startDataNode(id: string): Promise<void> {
    return this.#call('startDataNode', [id]);
  }

  /** Damages one replica, for teaching and tests. */
  corruptReplica(blockId: string, nodeId: string): Promise<void> {
    return this.#call('corruptReplica', [blockId, nodeId]);
  }

  #call<Method extends FileMethod>(
    method: Method,
    args: unknown[],
    options: PutOptions & RemoveOptions = {},
  ): ReturnType<FileSystem[Method]> {
    const { signal, onProgress, ...plain } = options;
    return this.#connection.track({ signal, onProgress }, (tracking) =>
      this.#connection.driver.call('files', tracking, method, args, plain),
    ) as ReturnType<FileSystem[Method]>;
  }
}
