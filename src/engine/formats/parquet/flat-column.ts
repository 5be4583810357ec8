// Reads the common columns from their pages straight into typed arrays. The library would make a
// JavaScript value of each cell, at ten times the cost; it still reads whatever this passes over.
import type { ColumnMetaData, SchemaElement } from 'hyparquet';
import { bytesColumn, hasNumberLayout, numberColumn } from '../../columns/column.ts';
import type {
  BytesColumn,
  ColumnData,
  NumberColumn,
  Validity,
  WholeColumn,
} from '../../columns/column.ts';
import { concat } from '../../columns/concat.ts';
import { DictionaryBuilder } from '../../columns/dictionary.ts';
import { halvesOf } from '../../columns/longs.ts';
import { unfilled } from '../../columns/scratch.ts';
import type { ArrayClass } from '../../columns/scratch.ts';
import { take } from '../../columns/take.ts';
import { timestampsFromLongs } from '../../columns/timestamps.ts';
import { narrowHalves, wholeColumn } from '../../columns/wholes.ts';
import type { WholeType } from '../../columns/wholes.ts';
import type { Extras } from '../../runtime/extras/extras.ts';
import { isDecimal, numberStorage } from '../../types/data-type.ts';
import type { DataType, DecimalType } from '../../types/data-type.ts';
import { examineUtf8 } from '../encoding.ts';

/** The widest value of a fixed width. */
const DECIMAL_BYTES = 16;

/** `count` values in the PLAIN encoding. */
type ReadPlain = (bytes: Uint8Array, count: number) => ColumnData;

function fixedWidth<T extends ArrayBufferView>(
  Class: ArrayClass<T>,
  bytes: Uint8Array,
  count: number,
): T {
  const values = unfilled(Class, count);
  if (values.byteLength > bytes.length) throw new Error('a page is cut short');
  new Uint8Array(values.buffer, values.byteOffset, values.byteLength).set(
    bytes.subarray(0, values.byteLength),
  );
  return values;
}

function readTexts(bytes: Uint8Array, count: number): BytesColumn {
  const [builder, codes] = [new DictionaryBuilder(), unfilled(Int32Array, count)];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let row = 0, at = 0; row < count; row++) {
    const end = at + 4 + view.getUint32(at, true);
    if (end > bytes.length) throw new Error('a page is cut short');
    codes[row] = builder.add(bytes, at + 4, (at = end));
  }
  return bytesColumn('string', codes, builder.finish());
}

function readInt64s(type: WholeType, bytes: Uint8Array, count: number): WholeColumn {
  const longs = fixedWidth(BigInt64Array, bytes, count);
  const narrow = narrowHalves(halvesOf(longs), 2, null);
  if (narrow || type === 'long') return wholeColumn(type, narrow ?? longs, null);
  const wide = unfilled(BigInt64Array, 2 * count);
  for (let row = 0; row < count; row++) {
    wide[2 * row] = longs[row];
    wide[2 * row + 1] = longs[row] < 0n ? -1n : 0n;
  }
  return wholeColumn(type, wide, null);
}

/** Signed integers of `width` bytes each, the most significant first. */
function readBigEndian(
  type: DecimalType,
  width: number,
  bytes: Uint8Array,
  count: number,
): WholeColumn {
  if (width * count > bytes.length) throw new Error('a page is cut short');
  const wide = unfilled(BigInt64Array, 2 * count);
  const wideBytes = new Uint8Array(wide.buffer, wide.byteOffset, wide.byteLength);
  for (let row = 0; row < count; row++) {
    const last = (row + 1) * width - 1;
    const sign = (bytes[row * width] << 24) >> 31;
    for (let i = 0; i < width; i++) wideBytes[DECIMAL_BYTES * row + i] = bytes[last - i];
    for (let i = width; i < DECIMAL_BYTES; i++) wideBytes[DECIMAL_BYTES * row + i] = sign;
  }
  return wholeColumn(type, narrowHalves(halvesOf(wide), 4, null) ?? wide, null);
}

function decimalReader(
  type: DecimalType,
  stored: SchemaElement['type'],
  width: number,
): ReadPlain | undefined {
  if (stored === 'INT32') {
    return (bytes, count) => wholeColumn(type, fixedWidth(Int32Array, bytes, count), null);
  }
  if (stored === 'INT64') return (bytes, count) => readInt64s(type, bytes, count);
  if (stored !== 'FIXED_LEN_BYTE_ARRAY' || width < 1 || width > DECIMAL_BYTES) return undefined;
  return (bytes, count) => readBigEndian(type, width, bytes, count);
}

/** Nothing for a column that is not of a common kind. */
export function plainReaderOf(
  {
    type: stored,
    type_length: width = 0,
    converted_type,
    logical_type,
    repetition_type,
  }: SchemaElement,
  type: DataType,
): ReadPlain | undefined {
  if (repetition_type === 'REPEATED') return undefined;
  if (isDecimal(type) && `${converted_type} ${logical_type?.type}`.includes('DECIMAL')) {
    return decimalReader(type, stored, width);
  }
  const unit =
    logical_type?.type === 'TIMESTAMP'
      ? logical_type.unit
      : converted_type?.replace('TIMESTAMP_', '');
  const numbers =
    (Class: ArrayClass<NumberColumn['values']>): ReadPlain =>
    (bytes, count) =>
      numberColumn(type as 'double', fixedWidth(Class, bytes, count));
  if (stored === 'INT32' && hasNumberLayout(type) && numberStorage(type).array === Int32Array) {
    return numbers(Int32Array);
  }
  switch (`${stored} ${type}`) {
    case 'FLOAT float':
      return numbers(Float32Array);
    case 'DOUBLE double':
      return numbers(Float64Array);
    case 'INT64 long':
      return (bytes, count) => readInt64s('long', bytes, count);
    case 'INT64 timestamp':
      if (unit !== 'MICROS' && unit !== 'MILLIS') return undefined;
      return (bytes, count) => {
        const counts = fixedWidth(BigInt64Array, bytes, count);
        const perSecond = unit === 'MILLIS' ? 1000n : 1_000_000n;
        return numberColumn('timestamp', timestampsFromLongs(counts, perSecond));
      };
    case 'BYTE_ARRAY string':
      return readTexts;
    default:
      return undefined;
  }
}

function unpackBits(
  view: DataView,
  start: number,
  width: number,
  values: Int32Array,
  from: number,
  to: number,
): number {
  const mask = (1 << width) - 1;
  let most = 0;
  for (let i = from, bit = 8 * start; i < to; i++, bit += width) {
    const value = (values[i] = (view.getInt32(bit >> 3, true) >> (bit & 7)) & mask);
    if (value > most) most = value;
  }
  return most;
}

/** Parquet's mix of repeated values and bit-packed groups, of up to 24 bits. Gives the largest value too. */
function readRuns(
  given: Uint8Array,
  width: number,
  count: number,
): { values: Int32Array; most: number } {
  // A copy with room to read four bytes at any place.
  const [bytes, values] = [unfilled(Uint8Array, given.length + 4), unfilled(Int32Array, count)];
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  bytes.set(given);
  let most = 0;
  for (let at = 0, filled = 0; filled < count;) {
    let header = 0;
    for (let shift = 0; (header |= (bytes[at] & 0x7f) << shift), bytes[at++] >= 0x80;) shift += 7;
    const isPacked = (header & 1) === 1;
    const end = Math.min(count, filled + (header >>> 1) * (isPacked ? 8 : 1));
    if (at + (((isPacked ? end - filled : 1) * width + 7) >> 3) > given.length)
      throw new Error('a page is cut short');
    most = Math.max(most, unpackBits(view, at, width, values, filled, isPacked ? end : filled + 1));
    if (!isPacked) values.fill(values[filled], filled, end);
    at += isPacked ? (header >>> 1) * width : (width + 7) >> 3;
    filled = end;
  }
  return { values, most };
}

/** Which rows have a value, and each row's place among those. A null row has the place of a neighbour. */
function readPresence(
  levels: Uint8Array,
  length: number,
): { validity: Validity; places?: Int32Array; count: number } {
  const { values } = readRuns(levels, 1, length);
  let count = 0;
  while (count < length && values[count] === 1) count++;
  if (count === length) return { validity: null, count: length };
  const validity = new Uint8Array((length + 7) >> 3);
  count = 0;
  for (let row = 0; row < length; row++) {
    validity[row >> 3] |= values[row] << (row & 7);
    count += values[row];
    values[row] = Math.max(0, count - 1);
  }
  return { validity, places: values, count };
}

const ENCODINGS = ['PLAIN', 'PLAIN_DICTIONARY', 'RLE_DICTIONARY'];
/** `readRuns` takes up to 24 bits. */
const MOST_ENTRIES = 2 ** 24;

/** One column of a row group. Nothing if it meets an encoding that it does not know, or text that is not UTF-8. */
export function readFlatColumn(
  chunk: Uint8Array,
  { codec, num_values }: ColumnMetaData,
  isOptional: boolean,
  readPlain: ReadPlain,
  { parquetHeader, decompressPage, compressors }: Extras['parquet'],
): ColumnData | undefined {
  const reader = { view: new DataView(chunk.buffer, chunk.byteOffset, chunk.length), offset: 0 };
  const pages: ColumnData[] = [];
  let dictionary: ColumnData | undefined;
  for (let rows = 0; rows < num_values;) {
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
      if (words.num_values >= MOST_ENTRIES) return undefined;
      dictionary = readPlain(body, words.num_values);
      continue;
    }
    const page = first ?? second;
    if (
      !page ||
      !ENCODINGS.includes(page.encoding) ||
      (isOptional && first && first.definition_level_encoding !== 'RLE')
    )
      return undefined;
    const length = page.num_values;
    if ((rows += length) > num_values) throw new Error('a page has too many rows');
    let levels = stored.subarray(second?.repetition_levels_byte_length, front);
    if (first && isOptional) {
      levels = body.subarray(4, 4 + new DataView(body.buffer, body.byteOffset).getUint32(0, true));
      body = body.subarray(4 + levels.length);
    }
    const { validity, places, count } = isOptional
      ? readPresence(levels, length)
      : { validity: null, count: length };
    let values: ColumnData;
    if (count === 0) values = readPlain(new Uint8Array(DECIMAL_BYTES), 1);
    else if (page.encoding === 'PLAIN') values = readPlain(body, count);
    else if (body[0] > 24) return undefined;
    else {
      const { values: codes, most } = readRuns(body.subarray(1), body[0], count);
      if (!dictionary || most >= dictionary.length)
        throw new Error('a page names a value that its dictionary lacks');
      values = take(dictionary, codes);
    }
    if (length > 0) pages.push(places ? { ...take(values, places), validity } : values);
  }
  const column = concat(pages);
  return column.layout === 'bytes' && examineUtf8(column.dictionary.bytes).invalid > 0
    ? undefined
    : column;
}
