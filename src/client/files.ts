import { checkFlag, checkOptions, invalidArgument } from '../common/arguments.ts';
import { checkJobOptions } from '../common/job-options.ts';
import type { JobOptions } from '../common/job-options.ts';
import { describeJs } from '../engine/types/values/from-js.ts';
import { checkNoMore } from '../ops/arguments.ts';
import type { BackupOptions, RestoreOptions } from '../storage/contents.ts';
import type { Entry } from '../storage/namespace.ts';
import type { ShellOptions } from '../storage/shell/context.ts';
import type {
  BlockInfo,
  CopyOptions,
  DataNodeInfo,
  FileBlocks,
  FileStatus,
  GetOptions,
  Health,
  KeptOptions,
  PutOptions,
  RemoveOptions,
  StoredFile,
} from '../storage/types.ts';
import type { AdminCalls, FileCalls } from '../workers/driver.ts';
import type { Connection } from './connection.ts';

type Calls = FileCalls & AdminCalls;

function checkBlob(caller: string, blob: unknown): void {
  if (!(blob instanceof Blob))
    throw invalidArgument(
      `${caller} takes a File or Blob first, but got ${describeJs(blob)}. Wrap text as new Blob([text]).`,
    );
}

function checkOnMissing(caller: string, onMissing: unknown): void {
  if (onMissing != null && typeof onMissing !== 'function')
    throw invalidArgument(`${caller}'s onMissing must be a function, which takes a list of paths.`);
}

function warnOfMissing(paths: readonly string[]): void {
  console.warn(
    `This backup lacks the files that could not be read when it was made: ${paths.join(', ')}`,
  );
}

/** The workspace's file system. Paths are absolute, and may start with `hdfs://host:port`. */
export class Files {
  readonly #connection: Connection;
  readonly #announceSwap: () => void;

  /** @internal */
  constructor(connection: Connection, announceSwap: () => void) {
    this.#connection = connection;
    this.#announceSwap = announceSwap;
  }

  /** Stores a file, whole or not at all. Makes parent folders, and replaces a file only if told. */
  async put(blob: Blob, path: string, options: PutOptions = {}): Promise<void> {
    checkJobOptions('fs.put', options, ['replication', 'overwrite']);
    checkFlag('overwrite', options.overwrite ?? false);
    checkBlob('fs.put', blob);
    return this.#call('put', [blob, path], options);
  }

  /** The file's bytes, each checked against its checksum. */
  async get(path: string, options?: GetOptions): Promise<Blob> {
    const { start = 0, end = Infinity } = checkJobOptions('fs.get', options, ['start', 'end']);
    if (end < start)
      throw invalidArgument(
        `fs.get cannot end at byte ${end}, before its start at ${start}. Swap the two.`,
      );
    return this.#call('get', [path], options);
  }

  /** What a folder holds, in name order; or a file's own entry. */
  async ls(path = '/', ...extra: never[]): Promise<FileStatus[]> {
    checkNoMore('fs.ls', extra, 'For the files in further folders, use fs.glob or fs.blockMap.');
    return this.#call('ls', [path]);
  }

  /** The files and folders that match a pattern with `*`, `?`, `[a-c]` or `{one,two}`. */
  glob(pattern: string): Promise<FileStatus[]> {
    return this.#call('glob', [pattern]);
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
    checkFlag('recursive', options.recursive ?? false);
    return this.#call('rm', [path], options);
  }

  /** Renames a file or folder, or moves it into the folder `to`. Never replaces anything. */
  async mv(from: string, to: string, ...extra: never[]): Promise<void> {
    checkNoMore('fs.mv', extra, 'It never replaces anything, so remove the target first.');
    return this.#call('mv', [from, to]);
  }

  /** Like `mv`, but copies, and replaces a file if told. */
  async cp(from: string, to: string, options?: CopyOptions): Promise<void> {
    checkFlag('overwrite', checkJobOptions('fs.cp', options, ['overwrite']).overwrite ?? false);
    return this.#call('cp', [from, to], options);
  }

  /** Of a file's bytes, or a folder's data files, from their blocks' checksums. It tells changes, but is no seal. */
  checksum(path: string): Promise<string> {
    return this.#call('checksum', [path]);
  }

  blocks(path: string): Promise<BlockInfo[]> {
    return this.#call('blocks', [path]);
  }

  /** Every file at or beneath a path, with its blocks. `verify` reads every replica, as `fsck` does. */
  async blockMap(path = '/', options?: JobOptions & { verify?: boolean }): Promise<FileBlocks[]> {
    checkFlag('verify', checkJobOptions('fs.blockMap', options, ['verify']).verify ?? false);
    return this.#call('blockMap', [path], options);
  }

  /** Reads every replica at or beneath a path. What it finds damaged is then repaired. */
  async fsck(path = '/', options?: JobOptions): Promise<Health> {
    return this.#call('fsck', [path], checkJobOptions('fs.fsck', options));
  }

  /** Of a file, or all beneath a folder. It resolves once the copies are made or trimmed. */
  setReplication(path: string, replication: number): Promise<void> {
    return this.#call('setReplication', [path, replication]);
  }

  /** Does now, and waits for, the copying and clearing that the heartbeats would soon start. */
  heal(): Promise<void> {
    return this.#call('heal', []);
  }

  /** Saves the name node's records on the data nodes now, rather than within a few seconds. */
  checkpoint(): Promise<void> {
    return this.#call('checkpoint', []);
  }

  /** Runs a line such as `hdfs dfs -ls /`, and gives what HDFS would print, errors included. */
  async shell(line: string, options: ShellOptions = {}): Promise<string> {
    checkOptions('fs.shell', options, ['pickFiles', 'saveFile', 'signal']);
    return (await import('../storage/shell/shell.ts')).runLine(line, this, options);
  }

  /** The whole workspace as a tar archive, read from the data nodes as the stream is read. */
  async backup(options: BackupOptions = {}): Promise<ReadableStream<Uint8Array>> {
    const { onMissing } = checkJobOptions('fs.backup', options, ['onMissing']);
    checkOnMissing('fs.backup', onMissing);
    const [{ pack, withoutUnreadable }, contents] = await Promise.all([
      import('../storage/backup.ts'),
      this.#call('contents', []),
    ]);
    const read = (file: StoredFile, start: number, end: number): Promise<Blob> =>
      this.#call('read', [file], { start, end });
    if (!onMissing) return pack(contents, read, options);
    const readable = await withoutUnreadable(contents, read, options);
    if (readable.missing.length > 0) await onMissing(readable.missing);
    return pack(readable, read, options);
  }

  /** @internal The files that a backup was made without. */
  async missingFrom(archive: Blob): Promise<readonly string[]> {
    return (await import('../storage/backup.ts')).missingFrom(archive);
  }

  /** Puts a backup in place, whole or not at all. Only with `replace` may the workspace hold anything. */
  async restore(
    archive: Blob | ReadableStream<Uint8Array>,
    options: RestoreOptions = {},
  ): Promise<void> {
    checkJobOptions('fs.restore', options, ['replace', 'onMissing']);
    checkOnMissing('fs.restore', options.onMissing);
    checkFlag('replace', options.replace ?? false);
    if (!(archive instanceof ReadableStream)) checkBlob('fs.restore', archive);
    const { unpack } = await import('../storage/backup.ts');
    const { missing, ...contents } = await unpack(
      archive instanceof Blob ? archive.stream() : archive,
      options.signal,
    );
    const { onMissing, ...replacing } = options;
    if (missing.length > 0) await (onMissing ?? warnOfMissing)(missing);
    await this.#call('replaceContents', [contents], replacing);
    this.#announceSwap();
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

  /** Gives its id. It starts empty, and takes its share of new blocks and repairs. */
  addDataNode(): Promise<string> {
    return this.#call('addDataNode', []);
  }

  /** Copies a node's blocks to the others, and then takes it away for good. */
  retireDataNode(id: string): Promise<void> {
    return this.#call('retireDataNode', [id]);
  }

  /** @internal The files that would be lost with a node's copies, or with its copy of one block. */
  lostWith(nodeId: string, blockId?: string, options?: JobOptions): Promise<string[]> {
    return this.#call('lostWith', [nodeId, blockId], options);
  }

  /** Erases all that a node holds, for teaching and tests. */
  wipeDataNode(id: string): Promise<void> {
    return this.#call('wipeDataNode', [id]);
  }

  /** Erases the name node's records, which then come back from the latest checkpoint. */
  async wipeNameNode(): Promise<void> {
    await this.#call('wipeNameNode', []);
    this.#announceSwap();
  }

  /** Damages one replica, for teaching and tests. */
  corruptReplica(blockId: string, nodeId: string): Promise<void> {
    return this.#call('corruptReplica', [blockId, nodeId]);
  }

  /** @internal A file's or a folder's own entry, if there is one. */
  status(path: string): Promise<FileStatus | undefined> {
    return this.#call('status', [path]);
  }

  /** @internal */
  entries(): Promise<Entry[]> {
    return this.#call('entries', []);
  }

  /** @internal */
  claimTableNames(names: ReadonlyMap<string, string>): Promise<void> {
    return this.#call('claimTableNames', [names]);
  }

  /** @internal */
  readOptions(path: string): Promise<KeptOptions> {
    return this.#call('readOptions', [path]);
  }

  /** @internal */
  setReadOptions(path: string, options: KeptOptions): Promise<void> {
    return this.#call('setReadOptions', [path, options]);
  }

  #call<Method extends keyof Calls>(
    method: Method,
    args: unknown[],
    options: object = {},
  ): ReturnType<Calls[Method]> {
    const { signal, onProgress, ...plain } = options as JobOptions;
    return this.#connection.track({ signal, onProgress }, (tracking) =>
      this.#connection.driver.call('files', tracking, method, args, plain),
    ) as ReturnType<Calls[Method]>;
  }
}
