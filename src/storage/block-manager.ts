import { randomId } from '../common/ids.ts';
import { PercikError } from '../common/errors.ts';
import type { Replica } from './block-reader.ts';
import { chunkChecksums } from './checksum.ts';
import { DataNode } from './data-node.ts';
import type { BlockRecord, FileRecord, NameNode } from './name-node.ts';
import type { OpenStore } from './store.ts';
import type { BlockInfo, StoredFile } from './types.ts';

export function newFileId(): string {
  return randomId(3);
}

function fileIdOf(blockId: string): string {
  return blockId.slice(0, blockId.indexOf('-'));
}

/** Places replicas on data nodes, finds them again, and deletes those that no file needs. */
export class BlockManager {
  readonly #names: NameNode;
  readonly #openStore: OpenStore;
  readonly #nodes = new Map<string, Promise<DataNode>>();

  constructor(names: NameNode, openStore: OpenStore) {
    this.#names = names;
    this.#openStore = openStore;
  }

  /** Writes as many copies as there are working nodes for, up to `replication`. */
  async write(
    file: Pick<StoredFile, 'id' | 'path'>,
    index: number,
    bytes: Uint8Array<ArrayBuffer>,
    replication: number,
  ): Promise<BlockRecord> {
    const id = `${file.id}-${index}`;
    const [data, checksums] = [new Blob([bytes]), chunkChecksums(bytes)];
    const live = await this.#liveNodeIds();
    const first = parseInt(file.id.slice(0, 6), 16) + index;
    const spare = live.map((_, offset) => live[(first + offset) % live.length]);
    const failures: PercikError[] = [];
    const writeCopy = async (): Promise<string[]> => {
      for (let node; (node = spare.shift());) {
        try {
          await (await this.#node(node)).write(id, data, checksums);
          return [node];
        } catch (error) {
          failures.push(error as PercikError);
        }
      }
      return [];
    };
    const nodes = (await Promise.all(Array.from({ length: replication }, writeCopy))).flat();
    const full = failures.find(({ code }) => code === 'QUOTA_EXCEEDED');
    if (nodes.length > 0 && !full) return { id, size: bytes.length, nodes };
    throw (
      full ??
      failures[0] ??
      new PercikError(
        'NO_LIVE_DATA_NODES',
        `${file.path} cannot be stored, because every data node is stopped. Start one first.`,
      )
    );
  }

  async replica(
    file: StoredFile,
    index: number,
    tried: readonly string[],
  ): Promise<Replica | undefined> {
    const { id, replicas } = (await this.blocks(file))[index];
    for (const node of replicas.filter((other) => !tried.includes(other))) {
      const replica = await this.#read(node, id).catch(() => undefined);
      if (replica) return replica;
    }
    return undefined;
  }

  async blocks(file: StoredFile): Promise<BlockInfo[]> {
    const [record, live] = await Promise.all([this.record(file), this.#liveNodeIds()]);
    return record.blocks.map(({ id, size, nodes }) => ({
      id,
      size,
      replicas: nodes.filter((node) => live.includes(node)),
    }));
  }

  async record({ id, path }: Pick<StoredFile, 'id' | 'path'>): Promise<FileRecord> {
    const record = await this.#names.file(id);
    if (record) return record;
    throw new PercikError(
      'FILE_CHANGED',
      `${path} has been deleted or replaced since it was opened. Read it again.`,
    );
  }

  /** Flips a bit of one replica, and leaves its checksums as they were. */
  async corrupt(blockId: string, nodeId: string): Promise<void> {
    const known = (await this.#names.dataNodes()).some(({ id }) => id === nodeId);
    const replica = known ? await this.#read(nodeId, blockId) : undefined;
    if (!replica) {
      throw new PercikError(
        'INVALID_ARGUMENT',
        `The data node "${nodeId}" holds no block "${blockId}". Take both from fs.blocks(path).`,
      );
    }
    const bytes = new Uint8Array(await replica.data.arrayBuffer());
    bytes[bytes.length >> 1] ^= 1;
    await (await this.#node(nodeId)).write(blockId, new Blob([bytes]), replica.checksums);
  }

  deleteFiles(fileIds: readonly string[]): Promise<void> {
    return this.#sweep(async () => (id) => fileIds.includes(id));
  }

  /** Deletes what a closed tab or a stopped node left behind. */
  collectOrphans(): Promise<void> {
    return this.#sweep(async () => {
      const inUse = await this.#names.fileIdsInUse();
      return (id) => !inUse.has(id);
    });
  }

  close(): void {
    for (const node of this.#nodes.values()) node.then((open) => open.close(), ignore);
    this.#nodes.clear();
  }

  /**
   * Blocks are listed before they are judged: a listed block's lease was taken before that, so the
   * judge sees it. What a failing node keeps is left for the next sweep.
   */
  async #sweep(judge: () => Promise<(fileId: string) => boolean>): Promise<void> {
    const sweepNode = async (nodeId: string): Promise<void> => {
      const node = await this.#node(nodeId);
      const blockIds = await node.blockIds();
      const isDoomed = await judge();
      await node.delete(blockIds.filter((id) => isDoomed(fileIdOf(id))));
    };
    await Promise.allSettled((await this.#liveNodeIds()).map(sweepNode));
  }

  async #liveNodeIds(): Promise<string[]> {
    return (await this.#names.dataNodes()).filter(({ live }) => live).map(({ id }) => id);
  }

  async #read(nodeId: string, blockId: string): Promise<Replica | undefined> {
    return (await this.#node(nodeId)).read(blockId);
  }

  #node(id: string): Promise<DataNode> {
    let node = this.#nodes.get(id);
    if (!node) {
      this.#nodes.set(id, (node = this.#openStore(id).then((store) => new DataNode(id, store))));
      node.catch(() => this.#nodes.delete(id));
    }
    return node;
  }
}

function ignore(): void {}
