import type { ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet';
import { arrayOf, decimalOf, mapOf, MAX_PRECISION, structOf } from '../../types/data-type.ts';
import type { DataType, TypeKind } from '../../types/data-type.ts';
import { clockText, intervalText } from '../../types/values/clock.ts';
import { timestampFromUnits } from '../../types/values/timestamps.ts';
import type { Value, VectorValue } from '../../types/values/value.ts';
import { decodeText } from '../../types/values/utf8.ts';
import type { MarkedElement } from './intervals.ts';
import type { Reading } from './reading.ts';
import { variantReading } from './variant.ts';

/** Has hyparquet give times in the engine's units, rather than as Dates, which lose microseconds. */
export const PARSERS = {
  timestampFromMilliseconds: (millis: bigint) => timestampFromUnits(millis, 1000n),
  timestampFromMicroseconds: (micros: bigint) => timestampFromUnits(micros, 1_000_000n),
  timestampFromNanoseconds: (nanos: bigint) => timestampFromUnits(nanos, 1_000_000_000n),
  dateFromDays: Number,
  stringFromBytes: (bytes?: Uint8Array) => bytes && decodeText(bytes),
  jsonFromBytes: (bytes?: Uint8Array) => bytes && decodeText(bytes),
} as Partial<ParquetParsers> as ParquetParsers;

/** The old and the new name of what a column means. A file may give either. */
function markOf({ converted_type, logical_type }: SchemaElement): string {
  return `${converted_type} ${logical_type?.type}`;
}

/**
 * Takes off the marks of what is converted here. The library would make a double of a decimal and
 * text of a map's keys, and it refuses some of the others.
 */
export function undecorated(element: SchemaElement): SchemaElement {
  return /DECIMAL|MAP|VARIANT|INTERVAL|BSON|GEOMETRY|GEOGRAPHY/.test(markOf(element))
    ? { ...element, converted_type: undefined, logical_type: undefined }
    : element;
}

const NARROW = /^INT_(8|16)$/;

/** An integer of 8 or 16 bits as one of 32, which is how it is stored. */
export function widened(element: SchemaElement): SchemaElement {
  return NARROW.test(element.converted_type ?? '')
    ? { ...element, converted_type: undefined }
    : element;
}

/** Has a map read as an array of its entries. */
export function withMapAsEntries(element: SchemaElement): SchemaElement & { asEntries?: true } {
  return markOf(element).includes('MAP') ? { ...element, asEntries: true } : element;
}

function unscaled(value: Uint8Array | number | bigint): bigint {
  if (typeof value !== 'object') return BigInt(value);
  return BigInt.asIntN(
    8 * value.length,
    value.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );
}

const DIGITS_OF_SECOND = { MILLIS: 3, MICROS: 6, NANOS: 9 };

function timeReading({ type, logical_type: logical }: SchemaElement): Reading {
  const oldUnit = type === 'INT32' ? 'MILLIS' : 'MICROS';
  const digits = DIGITS_OF_SECOND[logical?.type === 'TIME' ? logical.unit : oldUnit];
  return { type: 'string', convert: (ticks: number | bigint) => clockText(BigInt(ticks), digits) };
}

function intervalOf(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const nanos = BigInt(view.getUint32(8, true)) * 1_000_000n;
  return intervalText(view.getInt32(0, true), view.getInt32(4, true), nanos);
}

function digitsOf(element: SchemaElement): { precision: number; scale: number } {
  const logical = element.logical_type;
  const { precision = MAX_PRECISION, scale = 0 } = logical?.type === 'DECIMAL' ? logical : element;
  return { precision, scale };
}

function decimalReading({ element }: SchemaTree): Reading {
  const { precision, scale } = digitsOf(element);
  return { type: decimalOf(precision, scale), convert: unscaled };
}

function wideDecimalReading({ element }: SchemaTree): Reading {
  const { scale } = digitsOf(element);
  return { type: 'double', convert: (value) => Number(`${unscaled(value)}e-${scale}`) };
}

function textOf(text: string | Uint8Array): string {
  return typeof text === 'string' ? text : decodeText(text);
}

function listOf({ type, convert }: Reading): Reading {
  return {
    type: arrayOf(type),
    convert: (items: never[]) => Array.from(items, (item) => convert(item)),
  };
}

function vectorOf({
  type,
  size,
  indices,
  values,
}: {
  type: number;
  size: number;
  indices: number[];
  values: number[];
}): VectorValue {
  return {
    size: type === 0 ? size : values.length,
    indices: type === 0 ? Int32Array.from(indices) : null,
    values: Float64Array.from(values),
  };
}

function listReading({ children: [repeated] }: SchemaTree): Reading {
  return repeated.children.length === 1
    ? listOf(readingOf(repeated.children[0]))
    : readingOf(repeated);
}

function entriesReading({ children: [repeated] }: SchemaTree): Reading {
  const names = repeated.children.map((child) => child.element.name);
  const parts = repeated.children.map(readingOf);
  const entries = listOf({
    type: structOf(parts.map(({ type }, i) => ({ name: i === 0 ? 'key' : 'value', type }))),
    convert: (entry: Record<string, never>) =>
      parts.map(({ convert }, i) => convert(entry[names[i]])),
  });
  return {
    type: entries.type,
    convert: (map: Record<string, never>) => entries.convert(map[repeated.element.name]),
  };
}

function mapReading(node: SchemaTree): Reading {
  const [key, value] = node.children[0].children.map(readingOf);
  return { ...entriesReading(node), type: mapOf(key.type, value.type) };
}

function structReading({ children }: SchemaTree): Reading {
  const members = children.map((child) => ({ name: child.element.name, ...readingOf(child) }));
  return {
    type: structOf(members),
    convert: (record: Record<string, never>) =>
      members.map(({ name, convert }) => convert(record[name])),
  };
}

function spanReading({ element }: SchemaTree): Reading {
  const { interval = 'interval day to second' } = element as MarkedElement;
  return { type: interval, convert: (count) => count };
}

type Reader = (node: SchemaTree) => Reading;

function cells(type: DataType, convert = (value: never): Value => value): Reader {
  return () => ({ type, convert });
}

/** For each of our types, the forms of Parquet column that are read as it. */
const READERS: Record<TypeKind, Readonly<Record<string, Reader>>> = {
  // A column of bare nulls is written as text.
  void: {},
  boolean: { BOOLEAN: cells('boolean') },
  byte: { INT_8: cells('byte') },
  short: { INT_16: cells('short') },
  integer: { INT32: cells('integer') },
  long: { INT64: cells('long', BigInt), UINT32: cells('long', BigInt) },
  float: { FLOAT: cells('float'), FLOAT16: cells('float') },
  double: { DOUBLE: cells('double'), 'wide decimal': wideDecimalReading },
  decimal: { decimal: decimalReading, UINT64: cells('decimal(20,0)', BigInt) },
  string: {
    text: cells('string', textOf),
    time: ({ element }) => timeReading(element),
    interval: cells('string', intervalOf),
    variant: (node) => variantReading(node, readingOf),
  },
  binary: { BYTE_ARRAY: cells('binary') },
  date: { date: cells('date') },
  timestamp: { timestamp: cells('timestamp') },
  yearMonth: { 'interval INT32': spanReading },
  dayTime: { 'interval INT64': spanReading },
  // A calendar interval is written as text.
  interval: {},
  vector: { vector: cells('vector', vectorOf) },
  array: { list: listReading, entries: entriesReading },
  map: { map: mapReading },
  struct: { struct: structReading },
};

const READER_OF_FORM = new Map(Object.values(READERS).flatMap((forms) => Object.entries(forms)));

function leafForm(element: MarkedElement): string {
  if (element.interval) return `interval ${element.type}`;
  const { type, converted_type: old = '', logical_type: logical } = element;
  const mark = markOf(element);
  const isUnsigned = old.startsWith('UINT') || (logical?.type === 'INTEGER' && !logical.isSigned);
  if (mark.includes('DECIMAL'))
    return digitsOf(element).precision <= MAX_PRECISION ? 'decimal' : 'wide decimal';
  if (type === 'INT96' || mark.includes('TIMESTAMP')) return 'timestamp';
  if (mark.includes('TIME')) return 'time';
  if (mark.includes('INTERVAL')) return 'interval';
  if (mark.includes('DATE')) return 'date';
  if (/UTF8|STRING|JSON|UUID|ENUM/.test(mark)) return 'text';
  if (type === 'INT64' && isUnsigned) return 'UINT64';
  if (type === 'INT32' && isUnsigned && !/_(8|16)/.test(old)) return 'UINT32';
  if (type === 'INT32' && NARROW.test(old)) return old;
  return mark.includes('FLOAT16') ? 'FLOAT16' : String(type);
}

function groupForm({ element, children }: SchemaTree): string {
  const mark = markOf(element);
  if (mark.includes('VARIANT')) return 'variant';
  if (children.length === 1) {
    if (mark.includes('LIST')) return 'list';
    if (mark.includes('MAP') && children[0].element.repetition_type === 'REPEATED')
      return 'asEntries' in element || children[0].children.length !== 2 ? 'entries' : 'map';
  }
  const names = children.map((child) => child.element.name);
  return names.join() === 'type,size,indices,values' ? 'vector' : 'struct';
}

export function readingOf(node: SchemaTree): Reading {
  const form = node.children.length > 0 ? groupForm(node) : leafForm(node.element);
  const single = (READER_OF_FORM.get(form) ?? READERS.binary.BYTE_ARRAY)(node);
  const { type, convert } = node.element.repetition_type === 'REPEATED' ? listOf(single) : single;
  return { type, convert: (value) => (value == null ? null : convert(value)) };
}
