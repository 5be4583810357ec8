import { fileIdOf } from '../name-node.ts';
import type { BlockRecord } from '../name-node.ts';
import type { NodeRecord } from '../roster.ts';
import type { Upkeep, Workspace } from '../workspace.ts';
import { needsRepair, repairBlock } from './repair-block.ts';
import type { Patient, Reports } from './repair-block.ts';

/** After this long a pass gives up the lock, so that others get a turn and it sees fresh facts. */
const PASS_MILLIS = 1000;

/** A block's record as the reports correct it, or the same object if they agree with it. */
function reconciled(block: BlockRecord, { nodes, held }: Reports): BlockRecord {
  const mayHold = (id: string): boolean =>
    held.get(id)?.has(block.id) ?? nodes.some((node) => node.id === id);
  const recorded = [...block.nodes, ...(block.damaged ?? [])];
  const unrecorded = [...held.keys()].filter((id) => mayHold(id) && !recorded.includes(id));
  if (unrecorded.length === 0 && recorded.every(mayHold)) return block;
  return {
    ...block,
    nodes: [...block.nodes.filter(mayHold), ...unrecorded],
    damaged: block.damaged?.filter(mayHold),
  };
}

/** Brings what the data nodes hold into line with what the files need. */
export class Healer {
  /** Blocks that a read or a check found damaged. */
  readonly suspects = new Set<string>();
  /** A pause after each repair, for slow motion. */
  pauseMillis = 0;
  readonly #workspace: Workspace;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** Resolves once every block that needs a repair has had one tried. */
  async heal(): Promise<void> {
    const workspace = this.#workspace;
    const tried = new Set<string>();
    while (
      !workspace.closed.aborted &&
      !(await workspace.upkeep((upkeep) => this.#pass(upkeep, tried)))
    )
      await new Promise((resolve) => setTimeout(resolve, this.pauseMillis));
  }

  /** Takes the nodes' block reports, and corrects the records by them. */
  async #takeReports({
    names,
    dataNodes,
  }: Upkeep): Promise<{ patients: Patient[]; reports: Reports }> {
    // Records come first: a block was on its nodes before its file was recorded, so the reports have it.
    const { nodes, listings } = await names.survey();
    const held = new Map<string, Set<string>>();
    for (const { id } of nodes.filter(({ live }) => live)) {
      const blockIds = await dataNodes.try(id, (node) => node.blockIds());
      if (blockIds) held.set(id, new Set(blockIds));
    }
    const reports = { nodes, held };
    const corrected: BlockRecord[] = [];
    const patients = listings.flatMap(({ entry: { path, replication }, file }) =>
      file.blocks.map((recorded) => {
        const block = reconciled(recorded, reports);
        if (block !== recorded) corrected.push(block);
        return { path, replication, block };
      }),
    );
    await names.place(corrected);
    return { patients, reports };
  }

  /** Returns whether it got to the end. */
  async #pass(upkeep: Upkeep, tried: Set<string>): Promise<boolean> {
    const { patients, reports } = await this.#takeReports(upkeep);
    await this.#collectOrphans(upkeep, reports);
    const copies = ({ block }: Patient): number =>
      block.nodes.filter((node) => reports.held.has(node)).length;
    const waiting = patients
      .filter(({ block }) => !tried.has(block.id))
      .filter((patient) => this.suspects.has(patient.block.id) || needsRepair(patient, reports))
      .sort((a, b) => copies(a) - copies(b));
    const deadline = performance.now() + PASS_MILLIS;
    for (const patient of waiting) {
      this.suspects.delete(patient.block.id);
      await repairBlock(upkeep, patient, reports);
      tried.add(patient.block.id);
      if (this.pauseMillis > 0 || performance.now() > deadline || this.#workspace.closed.aborted)
        return false;
    }
    for (const node of reports.nodes)
      if (node.status === 'retiring') await this.#retireIfEmpty(upkeep, node);
    return true;
  }

  /** The reports come first here: a reported block's lease was taken before it, so it is seen. */
  async #collectOrphans({ names, dataNodes, tell }: Upkeep, { held }: Reports): Promise<void> {
    const { locks } = this.#workspace;
    const leases = await names.leases();
    const tabs = leases.length > 0 ? await locks.openTabs() : undefined;
    const dead = leases.filter(({ tab, expires }) =>
      tab && tabs ? !tabs.has(tab) : expires < Date.now(),
    );
    if (dead.length > 0) await names.release(dead.map(({ id }) => id));
    const inUse = await names.fileIdsInUse();
    for (const [nodeId, blockIds] of held) {
      const orphans = [...blockIds].filter((id) => !inUse.has(fileIdOf(id)));
      if (orphans.length === 0) continue;
      await dataNodes.try(nodeId, (node) => node.delete(orphans));
      for (const id of orphans) blockIds.delete(id);
      tell({
        kind: 'collected',
        message: `Cleared ${nodeId} of blocks that no file needs: ${orphans.length}.`,
      });
    }
  }

  async #retireIfEmpty(
    { names, roster, dataNodes, tell }: Upkeep,
    { id }: NodeRecord,
  ): Promise<void> {
    const { listings } = await names.survey();
    if (listings.some(({ file }) => file.blocks.some(({ nodes }) => nodes.includes(id)))) return;
    const isRetired = await roster.change(id, ({ status }) =>
      status === 'retiring' ? { live: false, status: 'retired' } : undefined,
    );
    if (!isRetired) return;
    // Its checkpoint stays, to lead a restore to the nodes that came after it.
    await dataNodes.try(id, async (node) => node.delete(await node.blockIds()));
    tell({ kind: 'node', message: `${id} has handed its blocks over, and is retired.` });
  }
}
