// Before it deals rows out in turn, Spark sorts them by a hash of the bytes in which it holds them.
import { numberColumn } from '../../columns/column.ts';
import type { ColumnData } from '../../columns/column.ts';
import { readerOf } from '../../columns/read.ts';
import { timestampsToLongs } from '../../columns/timestamps.ts';
import { isValid } from '../../columns/validity.ts';
import { wideValuesOf } from '../../columns/wholes.ts';
import { LONG_DIGITS, twosComplement } from '../../compute/hash-rows.ts';
import { hashBytes } from '../../compute/random/murmur3.ts';
import type { Definition } from '../../expressions/definitions.ts';
import { decimalParts } from '../../types/data-type.ts';
import { family } from '../define.ts';

const SEED = 42;
const WORD = 8;

/** Writes a value into the word at `at`. */
type WordWriter = (view: DataView, at: number, row: number) => void;

function wordWriter(column: ColumnData): WordWriter | undefined {
  if (column.layout === 'long' || column.layout === 'decimal') {
    const wide = wideValuesOf(column);
    const width = column.layout === 'long' ? 1 : 2;
    return (view, at, row) => view.setBigInt64(at, wide[width * row], true);
  }
  if (column.layout !== 'number') return undefined;
  const { type, values } = column;
  switch (type) {
    case 'timestamp': {
      const micros = timestampsToLongs(values);
      return (view, at, row) => view.setBigInt64(at, micros[row], true);
    }
    case 'double':
      return (view, at, row) => view.setFloat64(at, values[row], true);
    case 'float':
      return (view, at, row) => view.setFloat32(at, values[row], true);
    case 'byte':
      return (view, at, row) => view.setInt8(at, values[row]);
    case 'short':
      return (view, at, row) => view.setInt16(at, values[row], true);
    default:
      return (view, at, row) => view.setInt32(at, values[row], true);
  }
}

function inWholeWords(size: number): number {
  return WORD * Math.ceil(size / WORD);
}

/** What does not fit a word, and the room that it takes after the words. */
interface Tail {
  readonly bytes: Uint8Array;
  readonly room: number;
}

function tailReader(column: ColumnData): (row: number) => Tail | undefined {
  if (column.layout === 'decimal' && decimalParts(column.type).precision > LONG_DIGITS) {
    const read = readerOf(column);
    return (row) => {
      const value = read(row) as bigint | null;
      return { bytes: value === null ? new Uint8Array() : twosComplement(value), room: 2 * WORD };
    };
  }
  if (column.layout !== 'bytes') return () => undefined;
  const { codes, dictionary, validity } = column;
  const { offsets } = dictionary;
  return (row) => {
    if (!isValid(validity, row)) return undefined;
    const bytes = dictionary.bytes.subarray(offsets[codes[row]], offsets[codes[row] + 1]);
    return { bytes, room: inWholeWords(bytes.length) };
  };
}

/**
 * A row is a bit for each null, a word for each column, and then the tails, to which their words point.
 * Nested values are left out, so a row that has one gets another hash than Spark's.
 */
function hashLaidOut(columns: readonly ColumnData[], length: number): Int32Array {
  const writers = columns.map(wordWriter);
  const readers = columns.map(tailReader);
  const firstWord = inWholeWords(Math.ceil(columns.length / 8));
  const firstTail = firstWord + WORD * columns.length;
  const hashes = new Int32Array(length);
  let bytes = new Uint8Array(firstTail);
  let view = new DataView(bytes.buffer);
  for (let row = 0; row < length; row++) {
    const tails = readers.map((read) => read(row));
    const size = tails.reduce((sum, tail) => sum + (tail?.room ?? 0), firstTail);
    if (size > bytes.length) {
      bytes = new Uint8Array(2 * size);
      view = new DataView(bytes.buffer);
    }
    bytes.fill(0, 0, size);
    let end = firstTail;
    for (const [i, tail] of tails.entries()) {
      const at = firstWord + WORD * i;
      const isNull = !isValid(columns[i].validity, row);
      if (isNull) bytes[i >> 3] |= 1 << (i & 7);
      if (tail) {
        view.setInt32(at, tail.bytes.length, true);
        view.setInt32(at + 4, end, true);
        bytes.set(tail.bytes, end);
        end += tail.room;
      } else if (!isNull) writers[i]?.(view, at, row);
    }
    hashes[row] = hashBytes(bytes, 0, size, SEED);
  }
  return hashes;
}

const rowHash: Definition = {
  name: 'row hash',
  params: [],
  evaluate: ({ args }, frame) =>
    numberColumn('integer', hashLaidOut(frame.evaluateAll(args), frame.length)),
};

export const ROW_HASH_FUNCTIONS = family(rowHash);
