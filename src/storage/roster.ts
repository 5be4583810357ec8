import { invalidArgument } from '../common/arguments.ts';
import { suggest } from '../common/suggest.ts';
import type { Store, Transaction } from './store.ts';

export const NODE = 'node:';
export const MOST_DATA_NODES = 32;

export interface NodeRecord {
  readonly id: string;
  readonly live: boolean;
  /** Without one, a node is simply live or stopped. A retired one stays listed, so its id is not used again. */
  readonly status?: 'unresponsive' | 'retiring' | 'retired';
  /** Counts its changes, so that a write can tell that one came while it ran. */
  readonly generation?: number;
}

export type NodeChange = Partial<Pick<NodeRecord, 'live' | 'status'>>;

export function takesBlocks({ live, status }: NodeRecord): boolean {
  return live && status !== 'retiring';
}

export function signatureOf(nodes: readonly NodeRecord[]): string {
  return nodes.map(({ id, generation = 0 }) => `${id}.${generation}`).join();
}

export async function listNodes(records: Transaction): Promise<NodeRecord[]> {
  const nodes = (await records.list<NodeRecord>(NODE)).filter(({ status }) => status !== 'retired');
  // Keys are in text order, so this puts node-10 after node-9.
  return nodes.sort((a, b) => a.id.length - b.id.length);
}

function named(nodes: readonly NodeRecord[], id: string): NodeRecord {
  const node = nodes.find((other) => other.id === id);
  if (node) return node;
  const ids = nodes.map((other) => other.id);
  throw invalidArgument(`There is no data node "${id}". ${suggest(String(id), ids)}`);
}

async function append(records: Transaction): Promise<string> {
  const id = `node-${(await records.keys(NODE)).length + 1}`;
  await records.put(NODE + id, { id, live: true });
  return id;
}

/** The name node's list of data nodes. */
export class Roster {
  readonly #store: Store;

  constructor(store: Store) {
    this.#store = store;
  }

  list(): Promise<NodeRecord[]> {
    return this.#store.read(listNodes);
  }

  async get(id: string): Promise<NodeRecord> {
    return named(await this.list(), id);
  }

  ensure(count: number): Promise<void> {
    return this.#store.write(async (records) => {
      while ((await records.keys(NODE)).length < count) await append(records);
    });
  }

  add(): Promise<string> {
    return this.#store.write(async (records) => {
      if ((await listNodes(records)).length < MOST_DATA_NODES) return append(records);
      throw invalidArgument(
        `There are ${MOST_DATA_NODES} data nodes, which is the most. Retire one first.`,
      );
    });
  }

  /** `decide` sees the node as it is now, and may leave it alone. Returns whether it did not. */
  change(
    id: string,
    decide: (node: NodeRecord, all: readonly NodeRecord[]) => NodeChange | undefined,
  ): Promise<boolean> {
    return this.#store.write(async (records) => {
      const nodes = await listNodes(records);
      const node = named(nodes, id);
      const change = decide(node, nodes);
      if (change)
        await records.put(NODE + id, {
          ...node,
          ...change,
          generation: (node.generation ?? 0) + 1,
        });
      return change !== undefined;
    });
  }
}
