import { bytesColumn } from '../../columns/column.ts';
import type { BytesColumn, Validity } from '../../columns/column.ts';
import { DictionaryBuilder } from '../../columns/dictionary.ts';
import { withNull } from '../../columns/validity.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { zeros } from '../../columns/scratch.ts';
import { LONGEST_SHORT_TEXT, ShortTexts } from './short-texts.ts';

/**
 * One column of a text file, before it has a type. Row `row` is the bytes from
 * `bounds[first + row * stride]` up to the bound after that one. An empty cell is null.
 */
export class Cells {
  /** Of the bytes, to read four at once. */
  readonly view: DataView;
  #text: BytesColumn | undefined;

  constructor(
    readonly bytes: Uint8Array,
    readonly bounds: Int32Array,
    readonly first: number,
    readonly stride: number,
    readonly length: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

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
    const { bytes, view, bounds, stride, length } = this;
    const builder = new DictionaryBuilder();
    const known = new ShortTexts(length);
    const lastShortStart = bytes.length - LONGEST_SHORT_TEXT;
    const codes = zeros(Int32Array, length);
    let validity: Validity = null;
    for (let row = 0, at = this.first; row < length; row++, at += stride) {
      const start = bounds[at];
      const size = bounds[at + 1] - start;
      if (size === 0) {
        validity = withNull(validity, row, length);
        continue;
      }
      const isShort = size <= LONGEST_SHORT_TEXT && start <= lastShortStart && builder.isDistinct;
      let code = isShort ? known.find(view, start, size) : -1;
      if (code >= 0) builder.noteRepeat();
      else {
        code = builder.add(bytes, start, start + size);
        if (isShort) known.remember(code, size);
      }
      codes[row] = code;
    }
    return bytesColumn('string', codes, builder.finish(), validity);
  }
}
