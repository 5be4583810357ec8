import { checkWhole, invalidArgument } from '../common/arguments.ts';
import { PercikError, throwIfAborted } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { restoreLostNames } from './healing/checkpoints.ts';
import { Healer } from './healing/healer.ts';
import { Heartbeat } from './healing/heartbeat.ts';
import { examine } from './healing/repair-block.ts';
import type { BlockRecord } from './name-node.ts';
import { normalizePath } from './paths.ts';
import { MOST_DATA_NODES, takesBlocks } from './roster.ts';
import type { BlockInfo, DataNodeInfo, FileBlocks, Health } from './types.ts';
import type { Workspace } from './workspace.ts';

export function describeBlock(
  { id, size, nodes, damaged = [] }: BlockRecord,
  live: readonly string[],
): BlockInfo {
  return {
    id,
    size,
    replicas: nodes.filter((node) => live.includes(node)),
    damaged: damaged.filter((node) => live.includes(node)),
    offline: [...nodes, ...damaged].filter((node) => !live.includes(node)),
  };
}

/** Looks after the data nodes, and causes faults in them. `src/client/files.ts` documents each call. */
export class Admin {
  readonly healer: Healer;
  readonly heartbeat: Heartbeat;
  readonly #workspace: Workspace;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
    this.healer = new Healer(workspace);
    this.heartbeat = new Heartbeat(workspace, this.healer);
  }

  suspect(blockId: string): void {
    this.healer.suspects.add(blockId);
    this.heartbeat.wake();
  }

  async dataNodes(): Promise<DataNodeInfo[]> {
    const { nodes, listings } = await this.#workspace.names.survey();
    const all = listings.flatMap(({ file }) => file.blocks);
    return nodes.map(({ id, live, status }) => {
      const blocks = all.filter((block) => block.nodes.includes(id) || block.damaged?.includes(id));
      return {
        id,
        live,
        state: (status as DataNodeInfo['state'] | undefined) ?? (live ? 'live' : 'stopped'),
        blocks: blocks.length,
        bytes: blocks.reduce((sum, { size }) => sum + size, 0),
        lastContact: this.heartbeat.contacts.get(id) ?? null,
      };
    });
  }

  async blockMap(
    path: string,
    { verify, signal, onProgress }: JobOptions & { verify?: boolean } = {},
  ): Promise<FileBlocks[]> {
    const workspace = this.#workspace;
    const { nodes, listings } = await workspace.names.survey(normalizePath(path));
    const live = nodes.filter((node) => node.live).map(({ id }) => id);
    const files: FileBlocks[] = [];
    for (const [i, { entry, file }] of listings.entries()) {
      const { fileId, attributes, ...status } = entry;
      const blocks: BlockInfo[] = [];
      if (verify)
        onProgress?.({ fraction: i / listings.length, message: `Checking ${entry.path}` });
      for (const block of file.blocks) {
        throwIfAborted(signal);
        blocks.push(verify ? await this.#verified(block, live) : describeBlock(block, live));
      }
      // One that was deleted meanwhile has not lost its blocks.
      if (!verify || (await workspace.names.file(file.id))) files.push({ ...status, blocks });
    }
    return files.sort((a, b) => (a.path < b.path ? -1 : 1));
  }

  async fsck(path: string, options: JobOptions = {}): Promise<Health> {
    const counts = { underReplicated: 0, corrupt: 0, missing: 0 };
    for (const { blocks, replication } of await this.blockMap(path, { ...options, verify: true })) {
      for (const { replicas, damaged } of blocks) {
        if (damaged.length > 0) counts.corrupt++;
        if (replicas.length + damaged.length === 0) counts.missing++;
        if (replicas.length > 0 && replicas.length < replication) counts.underReplicated++;
      }
    }
    return { healthy: Object.values(counts).every((count) => count === 0), ...counts };
  }

  heal(): Promise<void> {
    return this.heartbeat.beat(true);
  }

  checkpoint(): Promise<void> {
    return this.heartbeat.checkpoint();
  }

  async setReplication(path: string, replication: number): Promise<void> {
    checkWhole('replication', replication, 1, MOST_DATA_NODES);
    await this.#workspace.names.setReplication(normalizePath(path), replication);
    await this.heal();
  }

  async addDataNode(): Promise<string> {
    const id = await this.#workspace.roster.add();
    this.#report(`${id} was added.`);
    return id;
  }

  async retireDataNode(id: string): Promise<void> {
    const { roster } = this.#workspace;
    await roster.change(id, (node, all) => {
      if (all.some((other) => other !== node && takesBlocks(other)))
        return { live: true, status: 'retiring' };
      throw invalidArgument(
        `${id} cannot retire, since no other data node is live to take its blocks. Start or add one first.`,
      );
    });
    await this.heal();
    if (!(await roster.list()).some((node) => node.id === id)) return;
    await roster.change(id, ({ status }) =>
      status === 'retiring' ? { status: undefined } : undefined,
    );
    throw new PercikError(
      'STORAGE_FAILED',
      `Some blocks on ${id} could not be copied elsewhere, so it stays in service. Check that the other nodes are live and have room.`,
    );
  }

  async stopDataNode(id: string): Promise<void> {
    await this.#workspace.roster.change(id, () => ({ live: false, status: undefined }));
    this.#report(`${id} was stopped.`);
  }

  async startDataNode(id: string): Promise<void> {
    await this.#workspace.roster.change(id, ({ live }) =>
      live ? undefined : { live: true, status: undefined },
    );
    this.#report(`${id} was started.`);
  }

  /** It reads the copies, stopped nodes' too, but keeps what it finds from the healer: a fault stays hidden. */
  async lostWith(
    nodeId: string,
    blockId: string | undefined,
    { signal, onProgress }: JobOptions = {},
  ): Promise<string[]> {
    const { nodes, listings } = await this.#workspace.names.survey();
    const others = nodes.map(({ id }) => id).filter((id) => id !== nodeId);
    const isSoundOn = async (block: BlockRecord, holders: string[]): Promise<boolean> =>
      (await examine(this.#workspace, block, holders)).sound.length > 0;
    const lost = new Set<string>();
    for (const [i, { entry, file }] of listings.entries()) {
      onProgress?.({ fraction: i / listings.length, message: `Checking ${entry.path}` });
      for (const block of file.blocks) {
        throwIfAborted(signal);
        const isAtStake = block.nodes.includes(nodeId) && (!blockId || block.id === blockId);
        if (isAtStake && !(await isSoundOn(block, others)) && (await isSoundOn(block, [nodeId])))
          lost.add(entry.path);
      }
    }
    return [...lost].sort();
  }

  async wipeDataNode(id: string): Promise<void> {
    await this.#workspace.roster.get(id);
    await this.#workspace.upkeep(async ({ roster, dataNodes, names }) => {
      await dataNodes.ask(id, (node) => node.wipe());
      await roster.change(id, () => ({}));
      const others = (nodes: readonly string[] = []): string[] =>
        nodes.filter((node) => node !== id);
      const blocks = (await names.survey()).listings.flatMap(({ file }) => file.blocks);
      await names.place(
        blocks.map((block) => ({
          ...block,
          nodes: others(block.nodes),
          damaged: others(block.damaged),
        })),
      );
    });
    this.#report(`${id} was wiped.`);
  }

  async wipeNameNode(): Promise<void> {
    const workspace = this.#workspace;
    await workspace.upkeep(async ({ store }) => {
      await store.write((records) => records.clear());
      await restoreLostNames(workspace);
    });
    this.heartbeat.wake();
  }

  /** Changes a byte of one replica, and leaves its checksums as they were. */
  async corruptReplica(blockId: string, nodeId: string): Promise<void> {
    await this.#workspace.roster.get(nodeId);
    await this.#workspace.upkeep(({ dataNodes }) =>
      dataNodes.ask(nodeId, async (node) => {
        const replica = await node.read(blockId);
        if (!replica)
          throw invalidArgument(
            `The data node "${nodeId}" holds no block "${blockId}". It may have moved: look again at the file's blocks.`,
          );
        const bytes = new Uint8Array(await replica.data.arrayBuffer());
        bytes[bytes.length >> 1]++;
        await node.write(blockId, new Blob([bytes]), replica.checksums);
      }),
    );
  }

  async #verified(block: BlockRecord, live: readonly string[]): Promise<BlockInfo> {
    const recorded = describeBlock(block, live);
    const { sound, damaged } = await examine(this.#workspace, block, live);
    const replicas = sound.map(({ node }) => node);
    if (replicas.join() !== recorded.replicas.join()) this.suspect(block.id);
    return { ...recorded, replicas, damaged };
  }

  #report(message: string): void {
    this.#workspace.tell({ kind: 'node', message });
    this.heartbeat.wake();
  }
}
