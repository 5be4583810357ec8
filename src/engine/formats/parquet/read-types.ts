import type { ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet';
import { arrayOf, decimalOf, MAX_PRECISION, structOf } from '../../types/data-type.ts';
import { clockText, intervalText } from '../../types/values/clock.ts';
import { timestampFromUnits } from '../../types/values/timestamps.ts';
import type { Value, VectorValue } from '../../types/values/value.ts';
import { decodeText } from '../../types/values/utf8.ts';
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

const asIs = (value: Value): Value => value;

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

function leafReading(element: SchemaElement): Reading {
  const { type, converted_type: old = '', logical_type: logical } = element;
  const mark = markOf(element);
  const isUnsigned = old.startsWith('UINT') || (logical?.type === 'INTEGER' && !logical.isSigned);
  if (mark.includes('DECIMAL')) {
    const { precision = MAX_PRECISION, scale = 0 } =
      logical?.type === 'DECIMAL' ? logical : element;
    if (precision <= MAX_PRECISION) return { type: decimalOf(precision, scale), convert: unscaled };
    return { type: 'double', convert: (value) => Number(`${unscaled(value)}e-${scale}`) };
  }
  if (type === 'INT96' || mark.includes('TIMESTAMP')) return { type: 'timestamp', convert: asIs };
  if (mark.includes('TIME')) return timeReading(element);
  if (mark.includes('INTERVAL')) return { type: 'string', convert: intervalOf };
  if (mark.includes('DATE')) return { type: 'date', convert: asIs };
  if (/UTF8|STRING|JSON|UUID|ENUM/.test(mark))
    return {
      type: 'string',
      convert: (text: string | Uint8Array) => (typeof text === 'string' ? text : decodeText(text)),
    };
  if (type === 'INT64') return { type: isUnsigned ? 'decimal(20,0)' : 'long', convert: BigInt };
  if (type === 'INT32')
    return isUnsigned && !/_(8|16)/.test(old)
      ? { type: 'long', convert: BigInt }
      : { type: 'integer', convert: asIs };
  const plain = { BOOLEAN: 'boolean', FLOAT: 'float', DOUBLE: 'double' } as const;
  return {
    type: mark.includes('FLOAT16') ? 'float' : (plain[type as 'FLOAT'] ?? 'binary'),
    convert: asIs,
  };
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

function groupReading(node: SchemaTree): Reading {
  const { element, children } = node;
  const mark = markOf(element);
  if (mark.includes('VARIANT')) return variantReading(node, readingOf);
  const [repeated] = children;
  if (mark.includes('LIST') && children.length === 1) {
    return repeated.children.length === 1
      ? listOf(readingOf(repeated.children[0]))
      : readingOf(repeated);
  }
  if (
    mark.includes('MAP') &&
    children.length === 1 &&
    repeated.element.repetition_type === 'REPEATED'
  ) {
    // There is no map type, so a map is its entries.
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
  const members = children.map((child) => ({ name: child.element.name, ...readingOf(child) }));
  if (members.map(({ name }) => name).join() === 'type,size,indices,values')
    return { type: 'vector', convert: vectorOf };
  return {
    type: structOf(members),
    convert: (record: Record<string, never>) =>
      members.map(({ name, convert }) => convert(record[name])),
  };
}

export function readingOf(node: SchemaTree): Reading {
  const single = node.children.length > 0 ? groupReading(node) : leafReading(node.element);
  const { type, convert } = node.element.repetition_type === 'REPEATED' ? listOf(single) : single;
  return { type, convert: (value) => (value == null ? null : convert(value)) };
}
