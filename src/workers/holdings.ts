import type { Dataset, Part } from '../engine/runtime/dataset.ts';
import type { CacheKind, Caches } from '../engine/runtime/program.ts';
import type { CacheInfo } from './events.ts';
import { ancestry, keyOf } from './recipe.ts';
import type { Holders, Whereabouts } from './recipe.ts';

const MOST_COPIED_BYTES = 8 * 2 ** 20;

/** A kept partition on an executor. */
interface Holding {
  readonly holder: string;
  readonly bytes: number;
  /** The stage that made it. */
  readonly stageId: number;
}

function sizeOf(holdings: readonly Holding[]): number {
  return holdings.reduce((sum, { bytes }) => sum + bytes, 0);
}

interface Entry extends CacheKind {
  readonly dataset: Dataset<unknown>;
  readonly keys: readonly string[];
  /** Absent for one that stays until it is deleted. */
  readonly bytes?: number;
}

/** The nearest kept partitions, which are all that a cached dataset needs. */
function keptKeys(part: Part<unknown>): string[] {
  const isKept = ({ dataset }: Part<unknown>): boolean => dataset.lineage.kind === 'kept';
  return ancestry(part, isKept).filter(isKept).map(keyOf);
}

/** Knows which executor holds each kept partition, and drops those that nothing needs any more. */
export class Holdings implements Caches, Whereabouts {
  readonly #holders = new Map<string, Holding>();
  /** The keys that each running job has touched. */
  readonly #claims = new Set<ReadonlySet<string>>();
  /** The least lately used first. */
  readonly #entries = new Map<string, Entry>();
  /** For datasets that were whole when last asked about. It is emptied whenever a partition goes. */
  #whole = new WeakMap<Dataset<unknown>, Holders>();
  readonly #drop: (holder: string, keys: string[]) => void;

  constructor(drop: (holder: string, keys: string[]) => void) {
    this.#drop = drop;
  }

  readonly holderOf = (key: string): string | undefined => this.#holders.get(key)?.holder;

  makerOf(key: string): number | undefined {
    return this.#holders.get(key)?.stageId;
  }

  holdersOf(dataset: Dataset<unknown>): Holders | undefined {
    if (this.#whole.has(dataset)) return this.#whole.get(dataset);
    const lists = new Map<string, number[]>();
    for (let partition = 0; partition < dataset.partitions; partition++) {
      const holder = this.holderOf(keyOf({ dataset, partition }));
      if (!holder) return undefined;
      if (!lists.get(holder)?.push(partition)) lists.set(holder, [partition]);
    }
    this.#whole.set(
      dataset,
      [...lists].map(([holder, partitions]) => [holder, Int32Array.from(partitions)]),
    );
    return this.#whole.get(dataset);
  }

  /** Whether all of these are parts of cached tables, and together cost little to copy. */
  areCheapToCopy(keys: readonly string[]): boolean {
    const held = keys.flatMap((key) => this.#holders.get(key) ?? []);
    if (sizeOf(held) > MOST_COPIED_BYTES) return false;
    const tables = [...this.#entries.values()].filter(({ isTable }) => isTable);
    return keys.every((key) => tables.some((table) => table.keys.includes(key)));
  }

  countHeldBy(id: string): number {
    return [...this.#holders.values()].filter(({ holder }) => holder === id).length;
  }

  describe(): CacheInfo[] {
    return [...this.#entries.values()].map(({ label, keys, bytes }) => {
      const held = keys.flatMap((key) => this.#holders.get(key) ?? []);
      return {
        label,
        pinned: bytes === undefined,
        partitions: keys.length,
        heldPartitions: held.length,
        bytes: sizeOf(held),
        executors: [...new Set(held.map(({ holder }) => holder))],
      };
    });
  }

  /** Two jobs may have made the same partition at once. The first to finish holds it. */
  record(holder: string, stageId: number, kept: ReadonlyMap<string, number>): void {
    const surplus = [...kept.keys()].filter((key) => (this.holderOf(key) ?? holder) !== holder);
    for (const [key, bytes] of kept)
      if (!this.#holders.has(key)) this.#holders.set(key, { holder, bytes, stageId });
    if (surplus.length > 0) this.#drop(holder, surplus);
  }

  forget(id: string): void {
    this.#whole = new WeakMap();
    for (const [key, { holder }] of this.#holders) if (holder === id) this.#holders.delete(key);
  }

  claim(keys: ReadonlySet<string>): void {
    this.#claims.add(keys);
  }

  release(keys: ReadonlySet<string>): void {
    this.#claims.delete(keys);
    this.sweep();
  }

  get<T>(name: string): Dataset<T> | undefined {
    const entry = this.#entries.get(name);
    if (entry && this.#entries.delete(name)) this.#entries.set(name, entry);
    return entry?.dataset as Dataset<T> | undefined;
  }

  set(name: string, dataset: Dataset<unknown>, kind: CacheKind): void {
    this.#entries.set(name, { ...kind, dataset, keys: dataset.parts().flatMap(keptKeys) });
  }

  offer(name: string, dataset: Dataset<unknown>, label: string, bytes: number, room: number): void {
    const keys = dataset.parts().flatMap(keptKeys);
    this.#entries.set(name, { dataset, label, isTable: true, bytes, keys });
    let total = [...this.#entries.values()].reduce((sum, entry) => sum + (entry.bytes ?? 0), 0);
    for (const [other, entry] of this.#entries) {
      if (total <= room || entry.bytes === undefined) continue;
      this.#entries.delete(other);
      total -= entry.bytes;
    }
  }

  delete(name: string): void {
    this.#entries.delete(name);
  }

  deleteAll(prefix: string): void {
    for (const name of this.#entries.keys()) if (name.startsWith(prefix)) this.delete(name);
    this.sweep();
  }

  sweep(): void {
    const needed = new Set([...this.#entries.values()].flatMap(({ keys }) => keys));
    const claims = [...this.#claims];
    const unneeded = new Map<string, string[]>();
    for (const [key, { holder }] of this.#holders) {
      if (needed.has(key) || claims.some((claim) => claim.has(key))) continue;
      this.#holders.delete(key);
      if (!unneeded.get(holder)?.push(key)) unneeded.set(holder, [key]);
    }
    if (unneeded.size > 0) this.#whole = new WeakMap();
    for (const [holder, keys] of unneeded) this.#drop(holder, keys);
  }
}
