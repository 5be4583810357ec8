// The tests' guard on scratch memory. A slip there gives wrong numbers in silence, and only on
// tables large enough to use it, so in this mode every array uses it and every slip shows.
import { internalError } from '../../common/errors.ts';

/** As an integer, a float or a double it is huge, and so cannot pass for a zero or a -1. */
const POISON = 0x7b;

function buffersIn(top: unknown): Set<ArrayBufferLike> {
  const buffers = new Set<ArrayBufferLike>();
  const seen = new Set<unknown>([top]);
  // A Set's iterator also reaches what is added on the way.
  for (const value of seen) {
    if (typeof value !== 'object' || value === null) continue;
    if (ArrayBuffer.isView(value)) {
      if (value.byteLength > 0) buffers.add(value.buffer);
      continue;
    }
    const parts = value instanceof Map || value instanceof Set ? value : Object.values(value);
    for (const part of parts) if (typeof part === 'object') seen.add(part);
  }
  return buffers;
}

export class ScratchCheck {
  readonly #isSlab: (buffer: ArrayBufferLike) => boolean;
  readonly #kept = new WeakSet<ArrayBufferLike>();

  constructor(isSlab: (buffer: ArrayBufferLike) => boolean) {
    this.#isSlab = isSlab;
  }

  poison(buffer: ArrayBufferLike, start: number, bytes: number): void {
    new Uint8Array(buffer, start, bytes).fill(POISON);
  }

  /** For what an executor holds between tasks. */
  kept(what: string, value: unknown): void {
    for (const buffer of this.#ownBuffers(what, value)) this.#kept.add(buffer);
  }

  /** For what leaves an executor. A buffer that is transferred is gone from it. */
  sent(what: string, value: unknown, isTransferred: boolean): void {
    const buffers = [...this.#ownBuffers(what, value)];
    if (isTransferred && buffers.some((buffer) => this.#kept.has(buffer)))
      throw internalError(`${what} is marked as fresh, but shares a buffer with a kept value`);
  }

  #ownBuffers(what: string, value: unknown): Set<ArrayBufferLike> {
    const buffers = buffersIn(value);
    if ([...buffers].some(this.#isSlab))
      throw internalError(`${what} outlives its task, but points into scratch memory`);
    return buffers;
  }
}
