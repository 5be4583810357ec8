// Reads Parquet's PLAIN encoding, of data pages and dictionary pages, straight into typed arrays.
import type { SchemaElement } from 'hyparquet';
import { bytesColumn, hasNumberLayout, numberColumn } from '../../columns/column.ts';
import type { BytesColumn, ColumnData, NumberColumn, WholeColumn } from '../../columns/column.ts';
import { DictionaryBuilder } from '../../columns/dictionary.ts';
import { halvesOf } from '../../columns/longs.ts';
import { unfilled } from '../../columns/scratch.ts';
import type { ArrayClass } from '../../columns/scratch.ts';
import { rowRange } from '../../columns/take.ts';
import { timestampsFromLongs } from '../../columns/timestamps.ts';
import { narrowHalves, wholeColumn } from '../../columns/wholes.ts';
import type { WholeType } from '../../columns/wholes.ts';
import { isDecimal, numberStorage } from '../../types/data-type.ts';
import type { DataType, DecimalType } from '../../types/data-type.ts';

/** The widest value of a fixed width. */
export const DECIMAL_BYTES = 16;

/** A copy of `count` values. Where they are said to be `varied`, equal texts are not looked for. */
export type ReadPlain = (bytes: Uint8Array, count: number, varied: boolean) => ColumnData;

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

/** Each text becomes an entry of its own. */
function copyTexts(page: Uint8Array, count: number): BytesColumn {
  const source = new DataView(page.buffer, page.byteOffset, page.length);
  const bytes = unfilled(Uint8Array, page.length);
  const target = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const offsets = unfilled(Int32Array, count + 1);
  const size = page.length;
  let filled = 0;
  offsets[0] = 0;
  for (let row = 0, at = 0; row < count; row++) {
    const length = source.getInt32(at, true);
    at += 4;
    if (length < 0 || length > size - at) throw new Error('a page is cut short');
    if (at + length + 8 > size) bytes.set(page.subarray(at, at + length), filled);
    else {
      // What this copies past the text's end is overwritten by the next.
      for (let i = 0; i < length; i += 8) {
        target.setInt32(filled + i, source.getInt32(at + i, true), true);
        target.setInt32(filled + i + 4, source.getInt32(at + i + 4, true), true);
      }
    }
    at += length;
    filled += length;
    offsets[row + 1] = filled;
  }
  const dictionary = { offsets, bytes: bytes.subarray(0, filled), distinct: false };
  return bytesColumn('string', rowRange(0, count), dictionary);
}

function readTexts(bytes: Uint8Array, count: number, varied: boolean): BytesColumn {
  if (varied) return copyTexts(bytes, count);
  const builder = new DictionaryBuilder();
  const codes = unfilled(Int32Array, count);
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
