import type { PercikError } from '../common/errors.ts';
import { LeaseLost } from '../common/lock.ts';
import type { Replica } from './block-reader.ts';
import type { OpenStore, Store } from './store.ts';

interface ReplicaRecord {
  readonly data: Blob | ArrayBuffer;
  readonly checksums: Uint32Array;
}

const BLOCK = 'block:';
const CHECKPOINT = 'checkpoint';

/** Holds replicas of blocks, and a checkpoint for the name node, in a database of its own. It knows nothing of files. */
export class DataNode {
  #acceptsBlobs = true;

  constructor(
    readonly id: string,
    readonly store: Store,
  ) {}

  async write(blockId: string, data: Blob, checksums: Uint32Array): Promise<void> {
    const put = (record: ReplicaRecord): Promise<void> =>
      this.store.write((records) => records.put(BLOCK + blockId, record));
    if (this.#acceptsBlobs) {
      try {
        return await put({ data, checksums });
      } catch (error) {
        // Blobs are the faster kind, but Safari's private mode refuses them.
        if ((error as PercikError).code !== 'STORAGE_FAILED') throw error;
      }
    }
    await put({ data: await data.arrayBuffer(), checksums });
    this.#acceptsBlobs = false;
  }

  async read(blockId: string): Promise<Replica | undefined> {
    const record = await this.store.read((records) => records.get<ReplicaRecord>(BLOCK + blockId));
    if (!record) return undefined;
    const data = record.data instanceof Blob ? record.data : new Blob([record.data]);
    return { node: this.id, data, checksums: record.checksums };
  }

  async blockIds(): Promise<string[]> {
    const keys = await this.store.read((records) => records.keys(BLOCK));
    return keys.map((key) => key.slice(BLOCK.length));
  }

  async delete(blockIds: readonly string[]): Promise<void> {
    if (blockIds.length === 0) return;
    await this.store.write((records) =>
      Promise.all(blockIds.map((blockId) => records.delete(BLOCK + blockId))),
    );
  }

  readCheckpoint<T>(): Promise<T | undefined> {
    return this.store.read((records) => records.get<T>(CHECKPOINT));
  }

  writeCheckpoint(checkpoint: unknown): Promise<void> {
    return this.store.write((records) => records.put(CHECKPOINT, checkpoint));
  }

  wipe(): Promise<void> {
    return this.store.write((records) => records.clear());
  }

  close(): void {
    this.store.close();
  }
}

/** Opens each data node when it is first needed, and again if that failed. */
export class DataNodes {
  readonly #openStore: OpenStore;
  readonly #nodes = new Map<string, Promise<DataNode>>();

  constructor(openStore: OpenStore) {
    this.#openStore = openStore;
  }

  async ask<T>(id: string, work: (node: DataNode) => Promise<T>): Promise<T> {
    let node = this.#nodes.get(id);
    if (!node) {
      this.#nodes.set(id, (node = this.#openStore(id).then((store) => new DataNode(id, store))));
      node.catch(() => this.#nodes.delete(id));
    }
    return work(await node);
  }

  /** Like `ask`, but a node that fails gives nothing. */
  try<T>(id: string, work: (node: DataNode) => Promise<T>): Promise<T | undefined> {
    return this.ask(id, work).catch((error: unknown) => {
      if (error instanceof LeaseLost) throw error;
      return undefined;
    });
  }

  close(): void {
    for (const id of this.#nodes.keys()) void this.try(id, async (node) => node.close());
    this.#nodes.clear();
  }
}
