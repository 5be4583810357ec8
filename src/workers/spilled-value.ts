import { isRecord } from '../engine/values/from-js.ts';
import type { Spill, SpillArea } from './spill-area.ts';

type ArrayClass = new (buffer: ArrayBuffer) => ArrayBufferView;

/** Stands where a typed array was. */
export class Stub {
  constructor(
    readonly Class: ArrayClass,
    readonly position: number,
    readonly byteLength: number,
  ) {}
}

/** A copy with each typed array or stub replaced. One that is met twice is replaced once. */
function replaced(
  value: unknown,
  replace: (array: ArrayBufferView | Stub) => unknown,
  done = new Map<unknown, unknown>(),
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!done.has(value)) {
    const inner = (part: unknown): unknown => replaced(part, replace, done);
    if (ArrayBuffer.isView(value) || value instanceof Stub) done.set(value, replace(value));
    else if (Array.isArray(value))
      done.set(value, typeof value[0] === 'number' ? value : value.map(inner));
    else
      done.set(
        value,
        isRecord(value)
          ? Object.fromEntries(Object.entries(value).map(([name, part]) => [name, inner(part)]))
          : value,
      );
  }
  return done.get(value);
}

/** An RDD's items, and its piles of them, are users' own objects, which have no typed arrays to give up. */
export function canSpill(value: unknown): boolean {
  return isRecord(value) && !('items' in value);
}

/** A value whose typed arrays are on disk. The little else that it holds stays in memory. */
export class SpilledValue {
  readonly outline: unknown;
  readonly spill: Spill;

  constructor(value: unknown, area: SpillArea) {
    const parts: Uint8Array[] = [];
    let position = 0;
    this.outline = replaced(value, (array) => {
      const { buffer, byteOffset, byteLength } = array as ArrayBufferView;
      parts.push(new Uint8Array(buffer, byteOffset, byteLength));
      return new Stub(
        array.constructor as ArrayClass,
        (position += byteLength) - byteLength,
        byteLength,
      );
    });
    this.spill = area(parts);
  }

  async load(): Promise<unknown> {
    const reads: unknown[] = [];
    const value = replaced(this.outline, (stub) => {
      const { Class, position, byteLength } = stub as Stub;
      const bytes = new Uint8Array(byteLength);
      reads.push(this.spill.read(bytes, position));
      return new Class(bytes.buffer);
    });
    await Promise.all(reads);
    return value;
  }
}
