import { bytesColumn } from '../../columns/column.ts';
import type { BytesColumn, Validity } from '../../columns/column.ts';
import { DictionaryBuilder } from '../../columns/dictionary.ts';
import { withNull } from '../../columns/validity.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { zeros } from '../../columns/scratch.ts';

/**
 * One column of a text file, before it has a type. Row `row` is the bytes from
 * `bounds[first + row * stride]` up to the bound after that one. An empty cell is null.
 */
export class Cells {
  #text: BytesColumn | undefined;

  constructor(
    readonly bytes: Uint8Array,
    readonly bounds: Int32Array,
    readonly first: number,
    readonly stride: number,
    readonly length: number,
  ) {}

  textAt(row: number): string {
    const at = this.first + row * this.stride;
    return decodeText(this.bytes, this.bounds[at], this.bounds[at + 1]);
  }

  isBlank(): boolean {
    const { bounds, stride, length } = this;
    for (let row = 0, at = this.first; row < length; row++, at += stride) {
      if (bounds[at] < bounds[at + 1]) return false;
    }
    return true;
  }

  /** The cells as a string column, made once. */
  text(): BytesColumn {
    return (this.#text ??= this.#encode());
  }

  #encode(): BytesColumn {
    const { bytes, bounds, stride, length } = this;
    const builder = new DictionaryBuilder();
    const codes = zeros(Int32Array, length);
    let validity: Validity = null;
    for (let row = 0, at = this.first; row < length; row++, at += stride) {
      if (bounds[at] === bounds[at + 1]) validity = withNull(validity, row, length);
      else codes[row] = builder.add(bytes, bounds[at], bounds[at + 1]);
    }
    return bytesColumn('string', codes, builder.finish(), validity);
  }
}
