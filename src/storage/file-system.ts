import { checkWhole } from '../common/arguments.ts';
import { PercikError, throwIfAborted } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { Admin, describeBlock } from './admin.ts';
import { claimTableNames, copiedAttributes, readOptionsOf, withReadOptions } from './attributes.ts';
import { BlockManager } from './block-manager.ts';
import { blockUnavailable, readRange } from './block-reader.ts';
import type { ReplicaSource } from './block-reader.ts';
import { xxHash32 } from './checksum.ts';
import { contentsOf, replaceContents } from './contents.ts';
import type { Contents, RestoreOptions } from './contents.ts';
import { restoreLostNames } from './healing/checkpoints.ts';
import { IndexedStore } from './indexed-store.ts';
import { MemoryStore } from './memory-store.ts';
import type { NameNode } from './name-node.ts';
import { Namespace, statusOf } from './namespace.ts';
import type { Entry } from './namespace.ts';
import { migrateImports } from './old-imports.ts';
import { childOf, nameOf, normalizePath, ROOT } from './paths.ts';
import { readBlob } from './read-blob.ts';
import { RecordStore } from './record-store.ts';
import { MOST_DATA_NODES } from './roster.ts';
import type { OpenStore } from './store.ts';
import type {
  BlockInfo,
  CopyOptions,
  FileStatus,
  FolderMode,
  GetOptions,
  KeptOptions,
  PutOptions,
  RemoveOptions,
  StorageEvent,
  StorageOptions,
  StoredFile,
} from './types.ts';
import { Workspace } from './workspace.ts';
import { checkUnchanged, writeFiles } from './write-files.ts';
import type { Transaction } from './store.ts';
import type { Creation, WriteTerms } from './write-files.ts';

/** A workspace's files. `src/client/files.ts` documents each call. */
export class FileSystem {
  readonly #workspace: Workspace;
  readonly #names: NameNode;
  readonly #blocks: BlockManager;
  readonly #options: StorageOptions;
  readonly records: RecordStore;
  readonly admin: Admin;
  /** False where the browser refuses IndexedDB, and files are held in memory. */
  readonly persistent: boolean;

  readonly replicas: ReplicaSource = (file, block, tried) => {
    // A reader comes back for another copy only when one has failed it.
    if (tried.length > 0) this.admin.suspect(`${file.id}-${block}`);
    return this.#blocks.replica(file, block, tried);
  };

  private constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.#names = workspace.names;
    this.#blocks = new BlockManager(workspace);
    this.#options = workspace.options;
    this.records = new RecordStore(workspace.store);
    this.admin = new Admin(workspace);
    this.persistent = workspace.persistent;
  }

  static async open(
    options: StorageOptions,
    tell: (event: StorageEvent) => void,
  ): Promise<FileSystem> {
    const openOn = async (openStore: OpenStore, persistent: boolean): Promise<FileSystem> => {
      const workspace = new Workspace(
        options,
        persistent,
        tell,
        await openStore('names'),
        openStore,
      );
      await Promise.all([workspace.locks.enter(), restoreLostNames(workspace)]);
      await workspace.roster.ensure(options.dataNodes);
      const files = new FileSystem(workspace);
      await migrateImports(files, workspace.store);
      return files;
    };
    try {
      return await openOn((part) => IndexedStore.open(`percik/${options.name}/${part}`), true);
    } catch (error) {
      if ((error as PercikError).code === 'UNSUPPORTED_FORMAT_VERSION') throw error;
      return openOn(async () => new MemoryStore(), false);
    }
  }

  async put(blob: Blob, to: string, options: PutOptions = {}): Promise<void> {
    const path = normalizePath(to);
    const { replication = this.#options.replication, overwrite = false } = options;
    checkWhole('replication', replication, 1, MOST_DATA_NODES);
    await this.#names.look((names) => names.checkFree(path, overwrite));
    await writeFiles(this.#workspace, [this.#creation(blob, path, replication)], options);
  }

  /** Puts files into a folder, all at one moment. Their names may hold further folders. */
  async putAll(
    to: string,
    blobs: ReadonlyMap<string, Blob>,
    mode: FolderMode,
    { unchanged, clears = [], ...options }: JobOptions & WriteTerms,
  ): Promise<void> {
    const folder = normalizePath(to);
    if (folder === ROOT)
      throw new PercikError(
        'INVALID_PATH',
        'A table cannot be written to the root. Name a folder for it.',
      );
    const files = [...blobs].map(([name, blob]) =>
      this.#creation(blob, normalizePath(childOf(folder, name))),
    );
    const inner = clears.map((name) => normalizePath(childOf(folder, name)));
    const cleared = mode === 'overwrite' ? [folder] : inner;
    const isNew = mode === 'create' || cleared.includes(folder);
    const creations = isNew ? [{ path: folder }, ...files] : files;
    const replacing = {
      overwrite: mode === 'append',
      clears: cleared,
      alongside: unchanged && ((records: Transaction) => checkUnchanged(records, unchanged)),
    };
    await writeFiles(this.#workspace, creations, { ...options, ...replacing });
  }

  async get(path: string, options: GetOptions = {}): Promise<Blob> {
    return this.read(await this.#storedFile(await this.#entry(path)), options);
  }

  async read(
    file: StoredFile,
    { start = 0, end = file.size, signal, onProgress }: GetOptions,
  ): Promise<Blob> {
    const [first, last] = [
      checkWhole('start', start, 0),
      Math.min(checkWhole('end', end, 0), file.size),
    ];
    // A Blob a block lets the browser move what is done out of memory.
    const pieces: Blob[] = [];
    for (let at = first; at < last;) {
      throwIfAborted(signal);
      const next = Math.min(last, at - (at % file.blockSize) + file.blockSize);
      pieces.push(new Blob([await readRange(this.replicas, file, at, next)]));
      at = next;
      onProgress?.({ fraction: (at - first) / (last - first), message: `Reading ${file.path}` });
    }
    return new Blob(pieces);
  }

  async ls(path: string): Promise<FileStatus[]> {
    const entries = await this.#names.look(async (names) => {
      const entry = await names.get(normalizePath(path));
      return entry.isDirectory ? names.children(entry.path) : [entry];
    });
    return entries.map(statusOf);
  }

  async glob(pattern: string): Promise<FileStatus[]> {
    const entries = await this.#names.look((names) => names.glob(normalizePath(pattern)));
    return entries.map(statusOf);
  }

  /** Every file and folder, with its attributes, in no set order. */
  entries(): Promise<Entry[]> {
    return this.#names.look((names) => names.beneath(ROOT));
  }

  claimTableNames(wanted: ReadonlyMap<string, string>): Promise<void> {
    return this.#workspace.store.write((records) => claimTableNames(records, wanted));
  }

  async readOptions(path: string): Promise<KeptOptions> {
    return readOptionsOf(await this.#entry(path)) ?? {};
  }

  async setReadOptions(at: string, options: KeptOptions): Promise<void> {
    const path = normalizePath(at);
    if (path === ROOT)
      throw new PercikError('INVALID_PATH', 'The root keeps no options. Name a file or a folder.');
    await this.#workspace.store.write(async (records) => {
      const names = new Namespace(records);
      await names.add(withReadOptions(await names.get(path), options));
    });
  }

  async exists(path: string): Promise<boolean> {
    return Boolean(await this.#names.look((names) => names.find(normalizePath(path))));
  }

  async status(path: string): Promise<FileStatus | undefined> {
    const entry = await this.#names.look((names) => names.find(normalizePath(path)));
    return entry && statusOf(entry);
  }

  async du(path: string): Promise<number> {
    const entries = await this.#names.look(async (names) =>
      names.subtree(await names.get(normalizePath(path))),
    );
    return entries.reduce((sum, { size }) => sum + size, 0);
  }

  async mkdir(path: string): Promise<void> {
    await this.#names.makeFolders(normalizePath(path));
  }

  async rm(path: string, { recursive = false }: RemoveOptions = {}): Promise<void> {
    const files = await this.#names.remove(normalizePath(path), recursive);
    await this.#blocks.deleteFiles(files.map(({ id }) => id));
  }

  async mv(from: string, to: string): Promise<void> {
    await this.#names.move(normalizePath(from), normalizePath(to));
  }

  async cp(from: string, to: string, options: CopyOptions = {}): Promise<void> {
    const copies = await this.#names.look((names) =>
      names.relocation(normalizePath(from), normalizePath(to), options.overwrite),
    );
    const creations = copies.map(async ({ source, path }): Promise<Creation> => {
      const attributes = copiedAttributes(source);
      if (source.isDirectory) return { path, attributes };
      const file = await this.#storedFile(source);
      const read = readRange.bind(null, this.replicas, file);
      return { path, attributes, content: { ...file, replication: source.replication, read } };
    });
    await writeFiles(this.#workspace, await Promise.all(creations), options);
  }

  async blocks(path: string): Promise<BlockInfo[]> {
    const { blocks } = await this.#blocks.record(await this.#storedFile(await this.#entry(path)));
    const live = await this.#workspace.liveNodeIds();
    return blocks.map((block) => describeBlock(block, live));
  }

  /**
   * The data files at a path, in a folder or matching a glob. Like Spark, it skips names such as
   * `_SUCCESS`, and of further folders enters only those like `year=2024`.
   */
  async find(pattern: string): Promise<StoredFile[]> {
    const path = normalizePath(pattern);
    const isData = (entry: Entry): boolean =>
      !entry.isDirectory && !/^[._]/.test(nameOf(entry.path));
    let shared: KeptOptions | undefined;
    const entries = await this.#names.look(async (names) => {
      const exact = await names.find(path);
      shared = exact && readOptionsOf(exact);
      if (exact && !exact.isDirectory) return [exact];
      const matches = exact ? [exact] : await names.glob(path);
      if (matches.length === 0) return names.refuseMissing(path);
      const found = [...matches];
      for (const [i, { path: folder, isDirectory }] of found.entries()) {
        const isEntered = isDirectory && (i < matches.length || nameOf(folder).includes('='));
        if (isEntered) for (const child of await names.children(folder)) found.push(child);
      }
      return found.filter(isData);
    });
    const files = entries.map(async (entry) => {
      const readOptions = shared ?? readOptionsOf(entry);
      return { ...(await this.#storedFile(entry)), ...(readOptions && { readOptions }) };
    });
    return Promise.all(files);
  }

  async checksum(path: string): Promise<string> {
    const sums: Uint32Array[] = [];
    for (const file of await this.find(path)) {
      for (let block = 0; block * file.blockSize < file.size; block++) {
        const replica = await this.replicas(file, block, []);
        if (!replica) throw blockUnavailable(file, block, []);
        sums.push(replica.checksums);
      }
    }
    const all = Uint32Array.from(sums.flatMap((some) => [...some]));
    return xxHash32(new Uint8Array(all.buffer)).toString(16).padStart(8, '0');
  }

  contents(): Promise<Contents<StoredFile>> {
    return contentsOf(this.#workspace);
  }

  async replaceContents(contents: Contents<Blob>, options: RestoreOptions): Promise<void> {
    await replaceContents(this.#workspace, contents, options);
    await migrateImports(this, this.#workspace.store);
  }

  close(): void {
    this.#workspace.close();
  }

  #creation(blob: Blob, path: string, replication = this.#options.replication): Creation {
    const read = readBlob.bind(null, blob, path);
    return {
      path,
      content: { size: blob.size, blockSize: this.#options.blockSize, replication, read },
    };
  }

  #entry(path: string): Promise<Entry> {
    return this.#names.look((names) => names.get(normalizePath(path)));
  }

  async #storedFile({ fileId: id, path, size }: Entry): Promise<StoredFile> {
    if (id === undefined) {
      throw new PercikError(
        'IS_A_DIRECTORY',
        `${path} is a folder, not a file. List it with fs.ls, and name a file in it.`,
      );
    }
    return { id, path, size, blockSize: (await this.#blocks.record({ id, path })).blockSize };
  }
}
