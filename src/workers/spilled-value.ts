import { unfilled } from '../engine/columns/scratch.ts';
import type { ArrayClass } from '../engine/columns/scratch.ts';
import { ArrayStub, mapArrays } from '../engine/types/values/map-arrays.ts';
import type { Spill, SpillArea } from './spill-area.ts';

export class Stub extends ArrayStub {
  constructor(
    readonly Class: ArrayClass<ArrayBufferView>,
    readonly position: number,
    readonly byteLength: number,
  ) {
    super();
  }
}

/** A value whose typed arrays are on disk. The little else that it holds stays in memory. */
export class SpilledValue {
  readonly outline: unknown;
  readonly spill: Spill;

  constructor(value: unknown, area: SpillArea) {
    const parts: Uint8Array[] = [];
    let position = 0;
    this.outline = mapArrays(value, (array) => {
      const { buffer, byteOffset, byteLength } = array;
      parts.push(new Uint8Array(buffer, byteOffset, byteLength));
      return new Stub(
        array.constructor as ArrayClass<ArrayBufferView>,
        (position += byteLength) - byteLength,
        byteLength,
      );
    });
    this.spill = area(parts);
  }

  async load(): Promise<unknown> {
    const reads: unknown[] = [];
    const value = mapArrays<Stub>(this.outline, ({ Class, position, byteLength }) => {
      const array = unfilled(Class, byteLength / Class.BYTES_PER_ELEMENT);
      reads.push(
        this.spill.read(new Uint8Array(array.buffer, array.byteOffset, byteLength), position),
      );
      return array;
    });
    await Promise.all(reads);
    return value;
  }
}
