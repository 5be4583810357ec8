import type { Items } from '../engine/logical/rdd-plan.ts';
import { isRecord } from '../engine/types/values/from-js.ts';
import { itemsFromBytes, itemsToBytes } from './item-bytes.ts';
import type { Spill, SpillArea } from './spill-area.ts';

/** A partition of an RDD, or the piles that a shuffle deals one into. */
export type RddValue = Items | readonly (readonly unknown[])[];

export function isRddValue(value: unknown): value is RddValue {
  if (Array.isArray(value)) return value.every(Array.isArray);
  return isRecord(value) && Array.isArray(value.items) && Object.keys(value).length === 1;
}

/** Where one list of items lies in the spill. */
interface Stretch {
  readonly start: number;
  readonly jsonStart: number;
  readonly end: number;
  readonly unwritten: readonly unknown[];
}

/** Items on disk. Each pile is written apart, so that a task reads only its own. */
export class SpilledItems {
  readonly spill: Spill;
  readonly #isDealt: boolean;
  readonly #stretches: Stretch[] = [];

  constructor(value: RddValue, area: SpillArea) {
    const lists = 'items' in value ? [value.items] : value;
    const written = lists.map(itemsToBytes);
    let end = 0;
    for (const { parts, unwritten } of written) {
      const start = end;
      for (const part of parts) end += part.length;
      const jsonStart = end - parts[parts.length - 1].length;
      this.#stretches.push({ start, jsonStart, end, unwritten });
    }
    this.#isDealt = lists === value;
    this.spill = area(written.flatMap(({ parts }) => parts));
  }

  async load(): Promise<RddValue> {
    const lists = await Promise.all(this.#stretches.map((_, index) => this.pile(index)));
    return this.#isDealt ? lists : { items: lists[0] };
  }

  async pile(index: number): Promise<unknown[]> {
    const { start, jsonStart, end, unwritten } = this.#stretches[index];
    const bytes = new Uint8Array(end - start);
    await this.spill.read(bytes, start);
    return itemsFromBytes(bytes, jsonStart - start, unwritten);
  }
}
