// The different values at each position of some vectors, for the stages that take them as categories.
import type { VectorColumn } from '../../engine/columns/column.ts';

const FIRST_ROOM = 256;
const DOUBLE = new Float64Array(1);
const WORDS = new Int32Array(DOUBLE.buffer);

function hashOf(position: number, value: number): number {
  // All zeros hash alike, and all NaNs.
  DOUBLE[0] = value === value ? value + 0 : Infinity;
  const mixed = Math.imul(WORDS[0], 0x2c1b3c6d) ^ WORDS[1] ^ position;
  return Math.imul(mixed ^ (mixed >>> 15), 0x9e3779b1);
}

/** Numbers each pair of a position and a value, from 0 in the order that they are added. */
export class Cells {
  readonly positions: number[] = [];
  readonly values: number[] = [];
  /** How many each position has. */
  readonly sizes: Int32Array;
  /** An open hash table of the pairs' numbers, which is several times as quick as a Map of Maps. */
  #table = new Int32Array(FIRST_ROOM).fill(-1);

  constructor(size: number) {
    this.sizes = new Int32Array(size);
  }

  /** -1 for a pair that it lacks. */
  find(position: number, value: number): number {
    return this.#table[this.#slotOf(position, value)];
  }

  /** The pair's number, whether or not it is new. */
  add(position: number, value: number): number {
    const found = this.find(position, value);
    return found >= 0 ? found : this.#append(position, value);
  }

  #slotOf(position: number, value: number): number {
    const table = this.#table;
    const mask = table.length - 1;
    for (let slot = hashOf(position, value) >>> Math.clz32(mask); ; slot = (slot + 1) & mask) {
      const cell = table[slot];
      if (cell < 0) return slot;
      const own = this.values[cell];
      const isEqual = own === value || (own !== own && value !== value);
      if (isEqual && this.positions[cell] === position) return slot;
    }
  }

  #append(position: number, value: number): number {
    const { positions, values } = this;
    if (4 * values.length >= this.#table.length) {
      this.#table = new Int32Array(2 * this.#table.length).fill(-1);
      values.forEach((own, cell) => (this.#table[this.#slotOf(positions[cell], own)] = cell));
    }
    this.#table[this.#slotOf(position, value)] = values.length;
    this.sizes[position]++;
    positions.push(position);
    return values.push(value) - 1;
  }
}

/** How often each value occurs at each position, within each group of rows. */
export interface ValueCounts {
  readonly positions: Int32Array;
  readonly values: Float64Array;
  /** By cell and then by group. */
  readonly counts: Float64Array;
}

/**
 * Zeros are left out, since they follow from the rest. A position is dropped once it has more than
 * `most` values. `groups` has a number below `groupCount` for each row.
 */
export function countValues(
  { values, csr, size, length }: VectorColumn,
  most: number,
  groups: Int32Array = new Int32Array(length),
  groupCount = 1,
): ValueCounts {
  const cells = new Cells(size);
  const { sizes } = cells;
  let counts = new Float64Array(FIRST_ROOM * groupCount);
  for (let row = 0; row < length; row++) {
    const from = csr ? csr.offsets[row] : row * size;
    const to = csr ? csr.offsets[row + 1] : from + size;
    for (let at = from; at < to; at++) {
      const position = csr ? csr.indices[at] : at - from;
      if (sizes[position] > most || values[at] === 0) continue;
      const place = cells.add(position, values[at]) * groupCount + groups[row];
      if (place >= counts.length) {
        const wider = new Float64Array(2 * counts.length);
        wider.set(counts);
        counts = wider;
      }
      counts[place]++;
    }
  }
  return {
    positions: Int32Array.from(cells.positions),
    values: Float64Array.from(cells.values),
    counts: counts.slice(0, cells.values.length * groupCount),
  };
}
