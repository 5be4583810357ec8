import type { Dataset, Part } from '../engine/execution/dataset.ts';
import type { Caches } from '../engine/execution/program.ts';
import { keyOf, parentsOf } from './recipe.ts';

/** Files of this size in all stay parsed in memory after they are opened. */
const OFFERED_BYTES = 256 * 2 ** 20;

interface Entry {
  readonly dataset: Dataset<unknown>;
  readonly keys: readonly string[];
  /** Absent for one that stays until it is deleted. */
  readonly bytes?: number;
}

/** The nearest kept partitions, which are all that a cached dataset needs. */
function keptKeys(part: Part<unknown>): string[] {
  return part.dataset.lineage.kind === 'kept' ? [keyOf(part)] : parentsOf(part).flatMap(keptKeys);
}

/** Knows which executor holds each kept partition, and drops those that nothing needs any more. */
export class Holdings implements Caches {
  readonly #holders = new Map<string, string>();
  /** The keys that each running job has touched. */
  readonly #claims = new Set<ReadonlySet<string>>();
  /** The least lately used first. */
  readonly #entries = new Map<string, Entry>();
  readonly #drop: (holder: string, keys: string[]) => void;

  constructor(drop: (holder: string, keys: string[]) => void) {
    this.#drop = drop;
  }

  readonly holderOf = (key: string): string | undefined => this.#holders.get(key);

  countHeldBy(holder: string): number {
    return [...this.#holders.values()].filter((other) => other === holder).length;
  }

  /** Two jobs may have made the same partition at once. The first to finish holds it. */
  record(holder: string, keys: readonly string[]): void {
    const surplus = keys.filter((key) => (this.#holders.get(key) ?? holder) !== holder);
    for (const key of keys) if (!this.#holders.has(key)) this.#holders.set(key, holder);
    if (surplus.length > 0) this.#drop(holder, surplus);
  }

  forget(holder: string): void {
    for (const [key, other] of this.#holders) if (other === holder) this.#holders.delete(key);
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

  set(name: string, dataset: Dataset<unknown>): void {
    this.#entries.set(name, { dataset, keys: dataset.parts().flatMap(keptKeys) });
  }

  hasRoomFor(bytes: number): boolean {
    return bytes <= OFFERED_BYTES;
  }

  offer(name: string, dataset: Dataset<unknown>, bytes: number): void {
    this.#entries.set(name, { dataset, bytes, keys: dataset.parts().flatMap(keptKeys) });
    let total = [...this.#entries.values()].reduce((sum, entry) => sum + (entry.bytes ?? 0), 0);
    for (const [other, entry] of this.#entries) {
      if (total <= OFFERED_BYTES || entry.bytes === undefined) continue;
      this.#entries.delete(other);
      total -= entry.bytes;
    }
  }

  delete(name: string): void {
    this.#entries.delete(name);
  }

  sweep(): void {
    const needed = new Set([...this.#entries.values()].flatMap(({ keys }) => keys));
    const claims = [...this.#claims];
    const unneeded = new Map<string, string[]>();
    for (const [key, holder] of this.#holders) {
      if (needed.has(key) || claims.some((claim) => claim.has(key))) continue;
      this.#holders.delete(key);
      if (!unneeded.get(holder)?.push(key)) unneeded.set(holder, [key]);
    }
    for (const [holder, keys] of unneeded) this.#drop(holder, keys);
  }
}
