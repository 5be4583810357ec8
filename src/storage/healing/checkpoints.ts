import { PercikError } from '../../common/errors.ts';
import { FILE, fileIdOf, indexOf, listingsOf } from '../name-node.ts';
import type { BlockRecord, FileRecord } from '../name-node.ts';
import { ENTRY, Namespace } from '../namespace.ts';
import { childOf, ROOT } from '../paths.ts';
import { RECORD } from '../record-store.ts';
import { NODE } from '../roster.ts';
import type { NodeRecord } from '../roster.ts';
import type { Transaction } from '../store.ts';
import type { Workspace } from '../workspace.ts';

const VERSION = 1;
const LOST_AND_FOUND = '/lost+found';

/** All that the name node knew at one moment. Every live data node keeps the latest. */
interface Checkpoint {
  readonly version: number;
  readonly time: number;
  readonly records: readonly (readonly [key: string, value: unknown])[];
}

export async function saveCheckpoint(workspace: Workspace): Promise<void> {
  const checkpoint = await workspace.store.read(async (stored): Promise<Checkpoint> => {
    const records: [string, unknown][] = [];
    for (const prefix of [NODE, ENTRY, FILE, RECORD]) {
      const [keys, values] = await Promise.all([stored.keys(prefix), stored.list(prefix)]);
      keys.forEach((key, i) => records.push([key, values[i]]));
    }
    return { version: VERSION, time: Date.now(), records };
  });
  for (const { id } of nodesIn(checkpoint).filter(({ live }) => live))
    await workspace.dataNodes.try(id, (node) => node.writeCheckpoint(checkpoint));
}

function nodesIn({ records }: Checkpoint): NodeRecord[] {
  return records.filter(([key]) => key.startsWith(NODE)).map(([, value]) => value as NodeRecord);
}

/** Asks the nodes that every workspace starts with, and those that their checkpoints name. */
async function search({
  options,
  dataNodes,
}: Workspace): Promise<{ latest?: Checkpoint; nodeIds: Set<string> }> {
  const nodeIds = new Set(Array.from({ length: options.dataNodes }, (_, i) => `node-${i + 1}`));
  let latest: Checkpoint | undefined;
  for (const nodeId of nodeIds) {
    const found = await dataNodes.try(nodeId, (node) => node.readCheckpoint<Checkpoint>());
    if (!found) continue;
    if (found.version !== VERSION) {
      throw new PercikError(
        'UNSUPPORTED_FORMAT_VERSION',
        "This workspace's checkpoint was saved by a newer Percik. Reload the page to get that version.",
      );
    }
    for (const { id } of nodesIn(found)) nodeIds.add(id);
    if (!latest || found.time > latest.time) latest = found;
  }
  return { latest, nodeIds };
}

/** The files that the nodes' blocks add up to, by id; and whether every node answered. */
async function filesOn(
  { dataNodes }: Workspace,
  nodeIds: Iterable<string>,
): Promise<{ held: Map<string, BlockRecord[]>; isWhole: boolean }> {
  const held = new Map<string, BlockRecord[]>();
  let isWhole = true;
  for (const nodeId of nodeIds) {
    const hasAnswered = await dataNodes.try(nodeId, async (node) => {
      for (const id of await node.blockIds()) {
        const blocks = held.get(fileIdOf(id)) ?? [];
        const known = blocks[indexOf(id)];
        const size = known?.size ?? (await node.read(id))?.data.size ?? 0;
        blocks[indexOf(id)] = { id, size, nodes: [...(known?.nodes ?? []), nodeId] };
        held.set(fileIdOf(id), blocks);
      }
      return true;
    });
    isWhole &&= hasAnswered === true;
  }
  return { held, isWhole };
}

/** Names the blocks of a file that no checkpoint knew, as far as they run without a gap. */
async function adopt(
  records: Transaction,
  id: string,
  found: readonly BlockRecord[],
  replication: number,
): Promise<void> {
  const gap = found.findIndex((block) => !block);
  const blocks = found.slice(0, gap < 0 ? undefined : gap);
  if (blocks.length === 0) return;
  const size = blocks.reduce((sum, block) => sum + block.size, 0);
  const path = childOf(LOST_AND_FOUND, id);
  await new Namespace(records).add({
    path,
    isDirectory: false,
    size,
    replication,
    modified: Date.now(),
    fileId: id,
  });
  await records.put(FILE + id, { id, blockSize: blocks[0].size, blocks } satisfies FileRecord);
}

/** If the name node's database is empty, fills it from the latest checkpoint and the nodes' blocks. */
export async function restoreLostNames(workspace: Workspace): Promise<void> {
  const { store, roster, options, tell } = workspace;
  if ((await roster.list()).length > 0) return;
  const { latest, nodeIds } = await search(workspace);
  const { held, isWhole } = await filesOn(workspace, nodeIds);
  if (!latest && held.size === 0) return roster.ensure(options.dataNodes);
  const strays = await store.write(async (records) => {
    // Another tab may have got here first.
    if ((await records.keys(NODE)).length > 0) return undefined;
    for (const id of nodeIds) await records.put(NODE + id, { id, live: true });
    await Promise.all((latest?.records ?? []).map(([key, value]) => records.put(key, value)));
    const names = new Namespace(records);
    for (const { entry, file } of await listingsOf(records, await names.beneath(ROOT))) {
      const blocks = held.get(file.id);
      held.delete(file.id);
      if (blocks) {
        await records.put(FILE + file.id, {
          ...file,
          blocks: file.blocks.map(({ id, size, nodes }, i) => ({
            id,
            size,
            nodes: blocks[i]?.nodes ?? nodes,
          })),
        });
      } else if (entry.size > 0 && isWhole) {
        // No node has any of it, so it was deleted after the checkpoint.
        await names.remove([entry]);
        await records.delete(FILE + file.id);
      }
    }
    for (const [id, blocks] of held) await adopt(records, id, blocks, options.replication);
    return held.size;
  });
  if (strays === undefined) return;
  const outcome = latest
    ? `were restored from the checkpoint of ${new Date(latest.time).toLocaleString()}`
    : 'there was no checkpoint';
  const rest =
    strays > 0
      ? ` Files that were stored since have lost their names, and are in ${LOST_AND_FOUND}.`
      : '';
  tell({ kind: 'warning', message: `The name node's records were lost, and ${outcome}.${rest}` });
}
