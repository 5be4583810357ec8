import type { Packed } from '../engine/columns/pack.ts';
import { copyOut, scratchCheck, unfilled, withScratch } from '../engine/columns/scratch.ts';
import type { Scratch } from '../engine/columns/scratch.ts';
import type { Memo } from '../engine/compute/memo.ts';
import { isRecord } from '../engine/types/values/from-js.ts';
import { openSpillArea } from './spill-area.ts';
import type { SpillArea } from './spill-area.ts';
import { isRddValue, SpilledItems } from './spilled-items.ts';
import { SpilledValue } from './spilled-value.ts';
import type { Stub } from './spilled-value.ts';

/** The task on whose behalf the store is used. */
export interface Use {
  readonly stageId: number;
  /** This executor's share of the memory budget. */
  readonly budget: number;
  spilledBytes: number;
  /** Where it may put what it reads and makes. */
  readonly scratch?: Scratch;
}

interface Entry {
  /** Shared by the partitions of one dataset: the last stage that used any of them. */
  readonly dataset: { stageId: number; entries: number };
  readonly bytes: number;
  readonly isMemo: boolean;
  /** Absent while it is only on disk. */
  value: unknown;
  spilled?: SpilledValue | SpilledItems;
  /** The tasks that are using a memo, which cannot be released under them. */
  users: number;
}

type Loan = [memo: Memo, handBack: () => void];

function canSpill(value: unknown): boolean {
  return isRecord(value) || isRddValue(value);
}

function spill(value: unknown, area: SpillArea): SpilledValue | SpilledItems {
  return isRddValue(value) ? new SpilledItems(value, area) : new SpilledValue(value, area);
}

function datasetOf(key: string): string {
  return key.slice(0, key.lastIndexOf('.'));
}

/**
 * An executor's partitions, within its budget. Datasets that the running stage does not use make way
 * first. Among its own, those in memory stay, since each pass would otherwise evict just what the next needs.
 */
export class PartitionStore {
  readonly #entries = new Map<string, Entry>();
  readonly #datasets = new Map<string, Entry['dataset']>();
  readonly #making = new Map<string, Promise<Loan>>();
  #area: Promise<SpillArea> | undefined;
  #used = 0;
  #total = 0;

  has(key: string): boolean {
    return this.#entries.has(key);
  }

  /** What is in memory, and what is on disk alone. */
  sizes(): { memoryBytes: number; spilledBytes: number } {
    return { memoryBytes: this.#used, spilledBytes: this.#total - this.#used };
  }

  async get(key: string, use?: Use): Promise<unknown> {
    const entry = this.#touch(key, use);
    if (entry.value !== undefined) return entry.value;
    const value = await withScratch(use?.scratch, () => entry.spilled?.load());
    if (
      use &&
      this.#entries.get(key) === entry &&
      entry.value === undefined &&
      this.#used + entry.bytes <= use.budget
    ) {
      entry.value = entry.spilled instanceof SpilledItems ? value : copyOut(value);
      scratchCheck?.kept('A partition that was read back', entry.value);
      this.#used += entry.bytes;
    }
    return value;
  }

  /** One run of each of these packed partitions, in a buffer of their own. Of a spilled one, it reads no more. */
  async runs(keys: readonly string[], run: number, use?: Use): Promise<Packed> {
    const entries = keys.map((key) => this.#touch(key, use));
    const sources = entries.map(
      ({ value, spilled }) => (value ?? (spilled as SpilledValue).outline) as Packed,
    );
    const offsets = [0];
    for (const source of sources)
      offsets.push(offsets[offsets.length - 1] + source.offsets[run + 1] - source.offsets[run]);
    const bytes = withScratch(use?.scratch, () => unfilled(Uint8Array, offsets[keys.length]));
    const reads = sources.map((source, i) => {
      const [from, to] = [source.offsets[run], source.offsets[run + 1]];
      if (from === to) return undefined;
      if (entries[i].value !== undefined)
        return bytes.set(source.bytes.subarray(from, to), offsets[i]);
      return entries[i].spilled?.spill.read(
        bytes.subarray(offsets[i], offsets[i + 1]),
        (source.bytes as unknown as Stub).position + from,
      );
    });
    await Promise.all(reads.filter((read) => read instanceof Promise));
    return { types: sources[0].types, offsets, bytes };
  }

  /** One of the piles that a partition was dealt into. Of a spilled one, it reads no more. */
  async pile(key: string, index: number, use?: Use): Promise<unknown> {
    const { value, spilled } = this.#touch(key, use);
    return value === undefined
      ? (spilled as SpilledItems).pile(index)
      : (value as unknown[])[index];
  }

  async keep(key: string, value: unknown, bytes: number, use: Use): Promise<void> {
    const area = await this.#areaFor(bytes, use);
    if (this.has(key)) return;
    const fits = !area || this.#makeRoom(bytes, use, area);
    const spilled = !fits && canSpill(value) ? spill(value, area) : undefined;
    if (spilled) use.spilledBytes += bytes;
    this.#add(
      key,
      {
        bytes,
        isMemo: false,
        value: spilled ? undefined : use.scratch?.isUsed ? copyOut(value) : value,
        spilled,
        users: 0,
      },
      use,
    );
  }

  /** Gives a memo, made if need be, and a function to call when the task is done with it. `make` may leave nothing on scratch memory. */
  async borrow(key: string, make: () => Promise<Memo>, use: Use): Promise<Loan> {
    // The task in the other slot may be making it. Should that one fail, this one tries in its turn.
    if (this.#making.has(key)) await this.#making.get(key)?.catch(() => undefined);
    if (this.has(key)) return this.#lend(key, use);
    const making = this.#makeMemo(key, make, use).finally(() => this.#making.delete(key));
    this.#making.set(key, making);
    return making;
  }

  async #makeMemo(key: string, make: () => Promise<Memo>, use: Use): Promise<Loan> {
    const memo = await make();
    const area = await this.#areaFor(memo.bytes, use);
    if (this.has(key) || (area && !this.#makeRoom(memo.bytes, use, area)))
      return [memo, () => memo.release()];
    this.#add(key, { bytes: memo.bytes, isMemo: true, value: memo, users: 0 }, use);
    return this.#lend(key, use);
  }

  #lend(key: string, use: Use): Loan {
    const entry = this.#touch(key, use);
    entry.users++;
    const handBack = (): void => {
      if (--entry.users === 0 && this.#entries.get(key) !== entry) (entry.value as Memo).release();
    };
    return [entry.value as Memo, handBack];
  }

  drop(key: string): void {
    const entry = this.#entries.get(key);
    if (!entry) return;
    this.#entries.delete(key);
    this.#total -= entry.bytes;
    if (--entry.dataset.entries === 0) this.#datasets.delete(datasetOf(key));
    if (entry.value !== undefined) this.#used -= entry.bytes;
    if (entry.isMemo && entry.users === 0) (entry.value as Memo).release();
    entry.spilled?.spill.free();
  }

  #add(key: string, entry: Omit<Entry, 'dataset'>, { stageId }: Use): void {
    scratchCheck?.kept(`The partition ${key}`, entry.value);
    const dataset = this.#datasets.get(datasetOf(key)) ?? { stageId, entries: 0 };
    this.#datasets.set(
      datasetOf(key),
      Object.assign(dataset, { stageId, entries: dataset.entries + 1 }),
    );
    this.#entries.set(key, { ...entry, dataset });
    this.#total += entry.bytes;
    if (entry.value !== undefined) this.#used += entry.bytes;
  }

  #touch(key: string, use: Use | undefined): Entry {
    const entry = this.#entries.get(key) as Entry;
    if (use) entry.dataset.stageId = use.stageId;
    return entry;
  }

  /** Nothing while there is room, so that most work never opens a file. */
  #areaFor(bytes: number, { budget }: Use): Promise<SpillArea> | undefined {
    return this.#used + bytes > budget ? (this.#area ??= openSpillArea()) : undefined;
  }

  #makeRoom(bytes: number, use: Use, area: SpillArea): boolean {
    const idle = [...this.#entries]
      .filter(
        ([, { dataset, value, users, isMemo }]) =>
          dataset.stageId < use.stageId && users === 0 && (isMemo || canSpill(value)),
      )
      .sort(([, a], [, b]) => a.dataset.stageId - b.dataset.stageId);
    for (const [key, entry] of idle) {
      if (this.#used + bytes <= use.budget) break;
      if (entry.isMemo) {
        this.drop(key);
        continue;
      }
      if (!entry.spilled) use.spilledBytes += entry.bytes;
      entry.spilled ??= spill(entry.value, area);
      entry.value = undefined;
      this.#used -= entry.bytes;
    }
    return this.#used + bytes <= use.budget;
  }
}
