import { LeaseLost } from '../../common/lock.ts';
import { isSound } from '../block-reader.ts';
import type { Replica } from '../block-reader.ts';
import { indexOf } from '../name-node.ts';
import type { BlockRecord } from '../name-node.ts';
import { takesBlocks } from '../roster.ts';
import type { NodeRecord } from '../roster.ts';
import type { Upkeep } from '../workspace.ts';

export interface Patient {
  readonly path: string;
  readonly replication: number;
  readonly block: BlockRecord;
}

/** The data nodes that have just reported, and the blocks on each. */
export interface Reports {
  readonly nodes: readonly NodeRecord[];
  readonly held: ReadonlyMap<string, Set<string>>;
}

export interface Examination {
  readonly sound: Replica[];
  readonly damaged: string[];
}

/** Reads a block's copies on these nodes in full. One that is not there is in neither list. */
export async function examine(
  { dataNodes }: Pick<Upkeep, 'dataNodes'>,
  { id, size, nodes, damaged = [] }: BlockRecord,
  live: readonly string[],
): Promise<Examination> {
  const holders = [...nodes, ...damaged].filter((node) => live.includes(node));
  const found = await Promise.all(
    holders.map((holder) => dataNodes.try(holder, (node) => node.read(id))),
  );
  const replicas = found.filter((replica) => replica !== undefined);
  const verdicts = await Promise.all(replicas.map((replica) => isSound(replica, size)));
  return {
    sound: replicas.filter((_, i) => verdicts[i]),
    damaged: replicas.filter((_, i) => !verdicts[i]).map(({ node }) => node),
  };
}

function takersIn({ nodes, held }: Reports): string[] {
  const load = (id: string): number => held.get(id)?.size ?? 0;
  const takers = nodes.filter((node) => takesBlocks(node) && held.has(node.id));
  return takers.map(({ id }) => id).sort((a, b) => load(a) - load(b));
}

/** Whether, going by the records alone, something both should and can be done for a block. */
export function needsRepair({ block, replication }: Patient, reports: Reports): boolean {
  const takers = takersIn(reports);
  const live = block.nodes.filter((node) => reports.held.has(node));
  const counted = live.filter((node) => takers.includes(node)).length;
  const hasDamaged = block.damaged?.some((node) => reports.held.has(node));
  const isSettled = counted === Math.min(replication, takers.length) && counted === live.length;
  return live.length > 0 && takers.length > 0 && (!isSettled || hasDamaged === true);
}

/**
 * Copies a block until it has its replication, and then removes damaged and surplus copies. Every
 * copy is read first, so that the ones that stay are known to be sound.
 */
export async function repairBlock(
  upkeep: Upkeep,
  { path, replication, block }: Patient,
  reports: Reports,
): Promise<void> {
  const { dataNodes, names, tell } = upkeep;
  const { id, size } = block;
  const name = `block ${indexOf(id)} of ${path}`;
  const { sound, damaged } = await examine(upkeep, block, [...reports.held.keys()]);
  for (const node of damaged.filter((each) => !block.damaged?.includes(each)))
    tell({ kind: 'damaged', message: `The copy of ${name} on ${node} fails its checksum.` });

  const takers = takersIn(reports);
  const soundOn = sound.map(({ node }) => node);
  const kept = takers.filter((node) => soundOn.includes(node)).slice(0, replication);
  for (const target of takers.filter((node) => !soundOn.includes(node))) {
    if (sound.length === 0 || kept.length === replication) break;
    const [{ node: source, data, checksums }] = sound;
    try {
      // Fresh bytes, so that the copy shares nothing with its source.
      const copy = new Blob([await data.arrayBuffer()]);
      await dataNodes.ask(target, (node) => node.write(id, copy, checksums));
    } catch (error) {
      if (error instanceof LeaseLost) throw error;
      tell({
        kind: 'warning',
        message: `Could not copy ${name} to ${target}. ${(error as Error).message}`,
      });
      continue;
    }
    kept.push(target);
    reports.held.get(target)?.add(id);
    tell({ kind: 'copied', message: `Copied ${name} from ${source} to ${target}.` });
  }

  const isSafe = kept.length > 0 && kept.length === Math.min(replication, takers.length);
  const removed = isSafe ? [...soundOn, ...damaged].filter((node) => !kept.includes(node)) : [];
  const good = new Set([
    ...block.nodes.filter((node) => !damaged.includes(node)),
    ...soundOn,
    ...kept,
  ]);
  const bad = new Set([...(block.damaged ?? []), ...damaged].filter((node) => !good.has(node)));
  const staying = (nodes: Set<string>): string[] =>
    [...nodes].filter((node) => !removed.includes(node));
  // Readers stop being sent to a copy before it goes.
  await names.place([{ id, size, nodes: staying(good), damaged: staying(bad) }]);
  for (const holder of removed) {
    await dataNodes.try(holder, (node) => node.delete([id]));
    reports.held.get(holder)?.delete(id);
    const kind = damaged.includes(holder) ? 'damaged' : 'surplus';
    tell({ kind: 'trimmed', message: `Removed the ${kind} copy of ${name} from ${holder}.` });
  }
}
