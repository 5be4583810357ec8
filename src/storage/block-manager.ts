import { PercikError } from '../common/errors.ts';
import { randomId } from '../common/ids.ts';
import type { Replica } from './block-reader.ts';
import { chunkChecksums } from './checksum.ts';
import { fileIdOf } from './name-node.ts';
import type { BlockRecord, FileRecord } from './name-node.ts';
import { takesBlocks } from './roster.ts';
import type { StoredFile } from './types.ts';
import type { Workspace } from './workspace.ts';

export function newFileId(): string {
  return randomId(3);
}

/** Places the replicas of new blocks, finds them again, and deletes them. */
export class BlockManager {
  readonly #workspace: Workspace;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** Adds to the copies in `held` as many as there are working nodes for, up to `replication`. */
  async write(
    file: Pick<StoredFile, 'id' | 'path'>,
    index: number,
    bytes: Uint8Array<ArrayBuffer>,
    replication: number,
    held: readonly string[] = [],
  ): Promise<BlockRecord> {
    const { roster, dataNodes } = this.#workspace;
    const id = `${file.id}-${index}`;
    const [data, checksums] = [new Blob([bytes]), chunkChecksums(bytes)];
    const open = (await roster.list()).filter(
      (node) => takesBlocks(node) && !held.includes(node.id),
    );
    const first = parseInt(file.id.slice(0, 6), 16) + index;
    const spare = open.map((_, offset) => open[(first + offset) % open.length].id);
    const failures: PercikError[] = [];
    const writeCopy = async (): Promise<string[]> => {
      for (let nodeId; (nodeId = spare.shift());) {
        try {
          await dataNodes.ask(nodeId, (node) => node.write(id, data, checksums));
          return [nodeId];
        } catch (error) {
          failures.push(error as PercikError);
        }
      }
      return [];
    };
    const copies = await Promise.all(Array.from({ length: replication - held.length }, writeCopy));
    const nodes = [...held, ...copies.flat()];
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

  /** Those of a new block's nodes that still hold it, and may go on doing so. */
  async stillHolding({ id, nodes }: BlockRecord): Promise<string[]> {
    const { roster, dataNodes } = this.#workspace;
    const holding: string[] = [];
    for (const record of await roster.list()) {
      const mayHold = takesBlocks(record) && nodes.includes(record.id);
      if (mayHold && (await dataNodes.try(record.id, (node) => node.read(id))))
        holding.push(record.id);
    }
    return holding;
  }

  /** Copies known to be damaged come last: the part that is wanted may be sound. */
  async replica(
    file: StoredFile,
    index: number,
    tried: readonly string[],
  ): Promise<Replica | undefined> {
    const workspace = this.#workspace;
    // The block list is read anew after each miss, since healing may have moved the block.
    for (const asked = [...tried]; ;) {
      const [{ blocks }, live] = await Promise.all([this.record(file), workspace.liveNodeIds()]);
      const { id, nodes, damaged = [] } = blocks[index];
      const next = [...nodes, ...damaged].find(
        (node) => live.includes(node) && !asked.includes(node),
      );
      if (!next) return undefined;
      const replica = await workspace.dataNodes.try(next, (node) => node.read(id));
      if (replica) return replica;
      asked.push(next);
    }
  }

  async record({ id, path }: Pick<StoredFile, 'id' | 'path'>): Promise<FileRecord> {
    const record = await this.#workspace.names.file(id);
    if (record) return record;
    throw new PercikError(
      'FILE_CHANGED',
      `${path} has been deleted or replaced since it was opened. Read it again.`,
    );
  }

  /** What a stopped or failing node keeps is collected later, as orphans. */
  async deleteFiles(fileIds: readonly string[]): Promise<void> {
    const [workspace, doomed] = [this.#workspace, new Set(fileIds)];
    await Promise.all(
      (await workspace.liveNodeIds()).map((nodeId) =>
        workspace.dataNodes.try(nodeId, async (node) =>
          node.delete((await node.blockIds()).filter((id) => doomed.has(fileIdOf(id)))),
        ),
      ),
    );
  }
}
