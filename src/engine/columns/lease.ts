// Scratch memory for what outlives a task, such as a join table. Each array has a buffer of its own,
// whose size is a power of two, so that a later query's arrays fit the same buffers.
import { letGoWhenIdle } from './idle-memory.ts';
import { reused, scratchCheck } from './scratch.ts';
import type { ArrayClass, ArraySource } from './scratch.ts';

const LEAST_BYTES = 16 * 1024;
const MOST_SPARE_BYTES = 32 * 2 ** 20;

/** By their size. */
const spare = new Map<number, ArrayBuffer[]>();
let spareBytes = 0;

const noteUse = letGoWhenIdle(() => {
  spare.clear();
  spareBytes = 0;
});

/** Its arrays are good until `close`. None of them may leave the object that owns the lease. */
export class Lease implements ArraySource {
  readonly #taken: ArrayBuffer[] = [];

  get bytes(): number {
    return this.#taken.reduce((sum, buffer) => sum + buffer.byteLength, 0);
  }

  hasRoom(bytes: number): boolean {
    return bytes <= MOST_SPARE_BYTES / 4 && (bytes >= LEAST_BYTES || scratchCheck !== undefined);
  }

  carve<T>(Class: ArrayClass<T>, length: number): T {
    const size = 2 ** Math.ceil(Math.log2(Math.max(8, length * Class.BYTES_PER_ELEMENT)));
    const found = spare.get(size)?.pop();
    if (found) spareBytes -= size;
    const buffer = found ?? new ArrayBuffer(size);
    reused.add(buffer);
    this.#taken.push(buffer);
    scratchCheck?.poison(buffer, 0, size);
    return new Class(buffer, 0, length);
  }

  close(): void {
    for (const buffer of this.#taken.splice(0)) {
      const size = buffer.byteLength;
      scratchCheck?.poison(buffer, 0, size);
      if (spareBytes + size > MOST_SPARE_BYTES) continue;
      spareBytes += size;
      if (!spare.get(size)?.push(buffer)) spare.set(size, [buffer]);
      noteUse();
    }
  }
}
