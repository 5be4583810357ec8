// Reads the common columns from their pages straight into typed arrays. The library would make a
// JavaScript value of each cell, at ten times the cost; it still reads whatever this passes over.
import type { ColumnMetaData } from 'hyparquet';
import type { ColumnData, Validity } from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { entryCount } from '../../columns/dictionary.ts';
import { unfilled, zeros } from '../../columns/scratch.ts';
import { rowRange, take } from '../../columns/take.ts';
import type { Extras } from '../../runtime/extras/extras.ts';
import { examineUtf8 } from '../encoding.ts';
import { DECIMAL_BYTES } from './plain.ts';
import type { ReadPlain } from './plain.ts';
import { GROUP, readCodes, readPresence, WIDEST_CODE } from './runs.ts';

const ENCODINGS = ['PLAIN', 'PLAIN_DICTIONARY', 'RLE_DICTIONARY'];
/** A larger dictionary page is not searched for equal texts. */
const SMALL_DICTIONARY = 4096;

/** Moves the first `present` codes to the rows that have a value. A null row gets a neighbour's. */
function spread(codes: Int32Array, present: number, validity: Uint8Array): void {
  let source = present - 1;
  let row = codes.length - 1;
  for (; source > 0; row--) {
    codes[row] = codes[source];
    source -= (validity[row >> 3] >> (row & 7)) & 1;
  }
  codes.fill(codes[0], 0, row + 1);
}

/** Four to a turn, since the loop's own checks cost as much as one look-up. */
function replaceCodes(codes: Int32Array, entries: Int32Array): Int32Array {
  const { length } = codes;
  let row = 0;
  for (; row + 4 <= length; row += 4) {
    codes[row] = entries[codes[row]];
    codes[row + 1] = entries[codes[row + 1]];
    codes[row + 2] = entries[codes[row + 2]];
    codes[row + 3] = entries[codes[row + 3]];
  }
  for (; row < length; row++) codes[row] = entries[codes[row]];
  return codes;
}

/** The column may take over the array of codes. */
function lookUp(dictionary: ColumnData, codes: Int32Array): ColumnData {
  if ('values' in dictionary && dictionary.values instanceof Int32Array) {
    const values = replaceCodes(codes, dictionary.values);
    return { ...dictionary, length: codes.length, values } as ColumnData;
  }
  const keepsCodes =
    dictionary.layout === 'bytes' && entryCount(dictionary.dictionary) === dictionary.length;
  return keepsCodes ? { ...dictionary, length: codes.length, codes } : take(dictionary, codes);
}

/** Gathers the values of a column's pages, which leave out the nulls. */
class PageValues {
  readonly #rows: number;
  readonly #readPlain: ReadPlain;
  readonly #pieces: ColumnData[] = [];
  #dictionary: ColumnData | undefined;
  #codes: Int32Array | undefined;
  /** How many values there are, and how many of them are in the pieces. The rest are still codes. */
  count = 0;
  #settled = 0;

  constructor(rows: number, readPlain: ReadPlain) {
    this.#rows = rows;
    this.#readPlain = readPlain;
  }

  setDictionary(page: Uint8Array, entries: number): void {
    this.#settle();
    this.#dictionary = this.#readPlain(page, entries, entries > SMALL_DICTIONARY);
  }

  addCodes(page: Uint8Array, count: number): void {
    this.#codes ??= unfilled(Int32Array, this.#rows + GROUP);
    readCodes(page, this.#dictionary?.length ?? 0, this.#codes, this.count, this.count + count);
    this.count += count;
  }

  addPlain(page: Uint8Array, count: number): void {
    this.#settle();
    // A writer gives up its dictionary when the values prove too varied.
    this.#pieces.push(this.#readPlain(page, count, this.#dictionary !== undefined));
    this.count += count;
    this.#settled = this.count;
  }

  finish(validity: Validity): ColumnData {
    if (this.count === 0) this.addPlain(new Uint8Array(DECIMAL_BYTES), 1);
    if (this.#settled === 0 && this.#dictionary && this.#codes) {
      const codes = this.#codes.subarray(0, this.#rows);
      if (validity) spread(codes, this.count, validity);
      return { ...lookUp(this.#dictionary, codes), validity };
    }
    this.#settle();
    const values = concat(this.#pieces);
    if (!validity) return values;
    const places = rowRange(0, this.#rows);
    spread(places, this.count, validity);
    return { ...take(values, places), validity };
  }

  #settle(): void {
    if (!this.#dictionary || !this.#codes || this.#settled === this.count) return;
    this.#pieces.push(lookUp(this.#dictionary, this.#codes.subarray(this.#settled, this.count)));
    this.#settled = this.count;
  }
}

/** One column of a row group. Nothing if it meets an encoding that it does not know, or text that is not UTF-8. */
export function readFlatColumn(
  chunk: Uint8Array,
  { codec, num_values }: ColumnMetaData,
  isOptional: boolean,
  readPlain: ReadPlain,
  { parquetHeader, decompressPage, compressors }: Extras['parquet'],
): ColumnData | undefined {
  const reader = { view: new DataView(chunk.buffer, chunk.byteOffset, chunk.length), offset: 0 };
  const rows = Number(num_values);
  const values = new PageValues(rows, readPlain);
  const bitmapBytes = (rows + 7) >> 3;
  const bitmap = zeros(Uint8Array, bitmapBytes + 1);
  for (let row = 0; row < rows;) {
    const header = parquetHeader(reader);
    const {
      data_page_header: first,
      data_page_header_v2: second,
      dictionary_page_header: words,
    } = header;
    const stored = chunk.subarray(reader.offset, (reader.offset += header.compressed_page_size));
    // A page of the second version keeps its levels in front, not compressed.
    const front = second
      ? second.repetition_levels_byte_length + second.definition_levels_byte_length
      : 0;
    const isPacked = second?.is_compressed !== false && front < stored.length;
    let body = isPacked
      ? decompressPage(
          stored.subarray(front),
          header.uncompressed_page_size - front,
          codec,
          compressors,
        )
      : stored.subarray(front);
    if (words) {
      if (words.num_values >= 2 ** WIDEST_CODE) return undefined;
      values.setDictionary(body, words.num_values);
      continue;
    }
    const page = first ?? second;
    if (
      !page ||
      !ENCODINGS.includes(page.encoding) ||
      (isOptional && first && first.definition_level_encoding !== 'RLE')
    )
      return undefined;
    const end = row + page.num_values;
    if (!(end >= row && end <= rows)) throw new Error('a page has too many rows');
    let levels = stored.subarray(second?.repetition_levels_byte_length, front);
    if (first && isOptional) {
      levels = body.subarray(4, 4 + new DataView(body.buffer, body.byteOffset).getUint32(0, true));
      body = body.subarray(4 + levels.length);
    }
    const count = isOptional ? readPresence(levels, bitmap, row, end) : end - row;
    row = end;
    if (count === 0) continue;
    if (page.encoding === 'PLAIN') values.addPlain(body, count);
    else if (body[0] > WIDEST_CODE) return undefined;
    else values.addCodes(body, count);
  }
  const column = values.finish(values.count < rows ? bitmap.subarray(0, bitmapBytes) : null);
  return column.layout === 'bytes' && examineUtf8(column.dictionary.bytes).invalid > 0
    ? undefined
    : column;
}
