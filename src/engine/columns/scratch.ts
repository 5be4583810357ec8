// The system clears each page of a new typed array at its first touch, which costs several times
// the work that is then done on it. So a task's arrays come from slabs that the next task uses again.
import { mapArrays } from '../types/values/map-arrays.ts';
import { letGoWhenIdle } from './idle-memory.ts';
import { ScratchCheck } from './scratch-check.ts';

const SLAB_BYTES = 8 * 2 ** 20;
/** Smaller arrays are as quick to make afresh. */
const LEAST_BYTES = 2048;
const MOST_SPARE_SLABS = 6;

const slabs = new WeakSet<ArrayBufferLike>();
/** Slabs, and other buffers that may hold what an earlier user left. */
export const reused = new WeakSet<ArrayBufferLike>();
const spare: ArrayBuffer[] = [];
const noteUse = letGoWhenIdle(() => (spare.length = 0));
let current: ArraySource | undefined;
let leastBytes = LEAST_BYTES;

/** Present only in the tests. */
export let scratchCheck: ScratchCheck | undefined;

/** From now on even the smallest arrays use scratch memory, poisoned before and after each use. */
export function checkScratch(): void {
  scratchCheck ??= new ScratchCheck((buffer) => slabs.has(buffer));
  leastBytes = 1;
}

/** Where `unfilled` and `zeros` get their arrays. */
export interface ArraySource {
  hasRoom(bytes: number): boolean;
  /** Its content is whatever an earlier user left. */
  carve<T>(Class: ArrayClass<T>, length: number): T;
}

/** One task's working memory. Whatever outlives the task must go through `copyOut`. */
export class Scratch implements ArraySource {
  readonly #taken: ArrayBuffer[] = [];
  #at = SLAB_BYTES;

  get isUsed(): boolean {
    return this.#taken.length > 0;
  }

  carve<T>(Class: ArrayClass<T>, length: number): T {
    const bytes = length * Class.BYTES_PER_ELEMENT;
    if (this.#at + bytes > SLAB_BYTES) {
      const next = spare.pop() ?? new ArrayBuffer(SLAB_BYTES);
      slabs.add(next);
      reused.add(next);
      this.#taken.push(next);
      this.#at = 0;
    }
    const slab = this.#taken[this.#taken.length - 1];
    scratchCheck?.poison(slab, this.#at, bytes);
    const array = new Class(slab, this.#at, length);
    this.#at += bytes + (-bytes & 63);
    return array;
  }

  /** A task that makes many large arrays in turn would otherwise hold them all, so the rest are left to the collector. */
  hasRoom(bytes: number): boolean {
    return (
      bytes <= SLAB_BYTES &&
      (this.#taken.length < MOST_SPARE_SLABS || this.#at + bytes <= SLAB_BYTES)
    );
  }

  close(): void {
    if (!this.isUsed) return;
    for (const [i, slab] of this.#taken.splice(0).reverse().entries()) {
      scratchCheck?.poison(slab, 0, i === 0 ? this.#at : SLAB_BYTES);
      if (spare.length < MOST_SPARE_SLABS) spare.push(slab);
    }
    this.#at = SLAB_BYTES;
    noteUse();
  }
}

/** Only until `work` returns, since another task may run while it awaits. With no scratch, arrays are new. */
export function withScratch<T>(scratch: ArraySource | undefined, work: () => T): T {
  const earlier = current;
  current = scratch;
  try {
    return work();
  } finally {
    current = earlier;
  }
}

export interface ArrayClass<T> {
  new (length: number): T;
  new (buffer: ArrayBufferLike, at: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** For an array that is about to be filled: what it holds at first is arbitrary. It may be a view of a larger buffer. */
export function unfilled<T>(Class: ArrayClass<T>, length: number): T {
  const bytes = length * Class.BYTES_PER_ELEMENT;
  return bytes >= leastBytes && current?.hasRoom(bytes)
    ? current.carve(Class, length)
    : new Class(length);
}

export function zeros<
  T extends Uint8Array | Int32Array | Uint32Array | Float32Array | Float64Array,
>(Class: ArrayClass<T>, length: number): T {
  const array = unfilled(Class, length);
  if (reused.has(array.buffer)) array.fill(0);
  return array;
}

/** The start of an array, in a form that holds on to no more memory than that. */
export function trimmed<T extends Int32Array | Float64Array>(array: T, length: number): T {
  return (slabs.has(array.buffer) ? array.subarray(0, length) : array.slice(0, length)) as T;
}

/** The same plain data, with a copy of its own for each array that is on scratch memory. */
export function copyOut<T>(value: T): T {
  return mapArrays(value, (array) =>
    slabs.has(array.buffer) ? (array as Uint8Array).slice() : array,
  ) as T;
}
