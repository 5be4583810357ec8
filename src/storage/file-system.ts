import { checkWhole } from '../common/arguments.ts';
import { PercikError, throwIfAborted } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { BlockManager } from './block-manager.ts';
import { blockUnavailable, readRange } from './block-reader.ts';
import type { ReplicaSource } from './block-reader.ts';
import { xxHash32 } from './checksum.ts';
import { IndexedStore } from './indexed-store.ts';
import { MemoryStore } from './memory-store.ts';
import { NameNode } from './name-node.ts';
import type { Entry } from './namespace.ts';
import { childOf, nameOf, normalizePath, ROOT } from './paths.ts';
import { readBlob } from './read-blob.ts';
import { RecordStore } from './record-store.ts';
import type { OpenStore, Store } from './store.ts';
import type {
  BlockInfo,
  DataNodeInfo,
  FileStatus,
  FolderMode,
  PutOptions,
  RemoveOptions,
  StorageOptions,
  StoredFile,
} from './types.ts';
import { writeFiles } from './write-files.ts';
import type { Creation } from './write-files.ts';

export const MOST_DATA_NODES = 32;

/** A workspace's files. `src/client/files.ts` documents each call. */
export class FileSystem {
  readonly #names: NameNode;
  readonly #blocks: BlockManager;
  readonly #options: StorageOptions;
  readonly records: RecordStore;
  readonly replicas: ReplicaSource = (...request) => this.#blocks.replica(...request);

  private constructor(
    store: Store,
    openStore: OpenStore,
    options: StorageOptions,
    /** False where the browser refuses IndexedDB, and files are held in memory. */
    readonly persistent: boolean,
  ) {
    this.#names = new NameNode(store);
    this.records = new RecordStore(store);
    this.#blocks = new BlockManager(this.#names, openStore);
    this.#options = options;
  }

  static async open(options: StorageOptions): Promise<FileSystem> {
    const openOn = async (openStore: OpenStore, persistent: boolean): Promise<FileSystem> => {
      const files = new FileSystem(await openStore('names'), openStore, options, persistent);
      await files.#names.ensureDataNodes(options.dataNodes);
      await files.#blocks.collectOrphans();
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
    await writeFiles(this.#names, this.#blocks, [this.#creation(blob, path, replication)], options);
  }

  /** Puts files into a folder, all at one moment. Their names may hold further folders. */
  async putAll(
    to: string,
    blobs: ReadonlyMap<string, Blob>,
    mode: FolderMode,
    options: JobOptions,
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
    const creations = mode === 'append' ? files : [{ path: folder }, ...files];
    const replacing = {
      overwrite: mode === 'append',
      clears: mode === 'overwrite' ? folder : undefined,
    };
    await writeFiles(this.#names, this.#blocks, creations, { ...options, ...replacing });
  }

  async get(path: string, { signal, onProgress }: JobOptions = {}): Promise<Blob> {
    const file = await this.#storedFile(await this.#entry(path));
    // A Blob a block lets the browser move what is done out of memory.
    const pieces: Blob[] = [];
    for (let start = 0; start < file.size; start += file.blockSize) {
      throwIfAborted(signal);
      const bytes = await readRange(this.replicas, file, start, start + file.blockSize);
      pieces.push(new Blob([bytes]));
      onProgress?.({ fraction: (start + bytes.length) / file.size, message: `Reading ${path}` });
    }
    return new Blob(pieces);
  }

  async ls(path: string): Promise<FileStatus[]> {
    const entries = await this.#names.look(async (names) => {
      const entry = await names.get(normalizePath(path));
      return entry.isDirectory ? names.children(entry.path) : [entry];
    });
    return entries.map(({ fileId, ...status }) => status);
  }

  async exists(path: string): Promise<boolean> {
    return Boolean(await this.#names.look((names) => names.find(normalizePath(path))));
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

  async cp(from: string, to: string, options: JobOptions = {}): Promise<void> {
    const copies = await this.#names.look((names) =>
      names.relocation(normalizePath(from), normalizePath(to)),
    );
    const creations = copies.map(async ({ source, path }): Promise<Creation> => {
      if (source.isDirectory) return { path };
      const file = await this.#storedFile(source);
      const read = readRange.bind(null, this.replicas, file);
      return { path, content: { ...file, replication: source.replication, read } };
    });
    await writeFiles(this.#names, this.#blocks, await Promise.all(creations), options);
  }

  async blocks(path: string): Promise<BlockInfo[]> {
    return this.#blocks.blocks(await this.#storedFile(await this.#entry(path)));
  }

  /**
   * The data files at a path, in a folder or matching a glob. Like Spark, it skips names such as
   * `_SUCCESS`, and of further folders enters only those like `year=2024`.
   */
  async find(pattern: string): Promise<StoredFile[]> {
    const path = normalizePath(pattern);
    const isData = (entry: Entry): boolean =>
      !entry.isDirectory && !/^[._]/.test(nameOf(entry.path));
    const entries = await this.#names.look(async (names) => {
      const exact = await names.find(path);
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
    return Promise.all(entries.map((entry) => this.#storedFile(entry)));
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

  dataNodes(): Promise<DataNodeInfo[]> {
    return this.#names.dataNodes();
  }

  stopDataNode(id: string): Promise<void> {
    return this.#names.setLive(id, false);
  }

  startDataNode(id: string): Promise<void> {
    return this.#names.setLive(id, true);
  }

  corruptReplica(blockId: string, nodeId: string): Promise<void> {
    return this.#blocks.corrupt(blockId, nodeId);
  }

  close(): void {
    this.#names.close();
    this.#blocks.close();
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
