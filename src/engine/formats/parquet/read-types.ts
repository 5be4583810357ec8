import type { ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet';
import { arrayOf, decimalOf, MAX_PRECISION, structOf } from '../../types.ts';
import type { DataType } from '../../types.ts';
import { caster } from '../../values/cast.ts';
import { timestampFromUnits } from '../../values/timestamps.ts';
import type { Value, VectorValue } from '../../values/value.ts';
import { decodeText } from '../../values/utf8.ts';

/** Has hyparquet give times in the engine's units, rather than as Dates, which lose microseconds. */
export const PARSERS = {
  timestampFromMilliseconds: (millis: bigint) => timestampFromUnits(millis, 1000n),
  timestampFromMicroseconds: (micros: bigint) => timestampFromUnits(micros, 1_000_000n),
  timestampFromNanoseconds: (nanos: bigint) => timestampFromUnits(nanos, 1_000_000_000n),
  dateFromDays: Number,
  stringFromBytes: (bytes?: Uint8Array) => bytes && decodeText(bytes),
  jsonFromBytes: (bytes?: Uint8Array) => bytes && decodeText(bytes),
} as Partial<ParquetParsers> as ParquetParsers;

function isDecimalElement({ converted_type, logical_type }: SchemaElement): boolean {
  return converted_type === 'DECIMAL' || logical_type?.type === 'DECIMAL';
}

/** Without its mark a decimal comes as an exact integer, where hyparquet would make it a double. */
export function undecorated(element: SchemaElement): SchemaElement {
  return isDecimalElement(element)
    ? { ...element, converted_type: undefined, logical_type: undefined }
    : element;
}

export interface Reading {
  readonly type: DataType;
  readonly convert: (value: never) => Value;
}

const asIs = (value: Value): Value => value;

function unscaled(value: Uint8Array | number | bigint): bigint {
  if (typeof value !== 'object') return BigInt(value);
  return BigInt.asIntN(
    8 * value.length,
    value.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );
}

function leafReading(element: SchemaElement): Reading {
  const { type, converted_type: old = '', logical_type: logical } = element;
  const mark = `${old} ${logical?.type}`;
  const isUnsigned = old.startsWith('UINT') || (logical?.type === 'INTEGER' && !logical.isSigned);
  if (isDecimalElement(element)) {
    const { precision = MAX_PRECISION, scale = 0 } =
      logical?.type === 'DECIMAL' ? logical : element;
    if (precision <= MAX_PRECISION) return { type: decimalOf(precision, scale), convert: unscaled };
    return { type: 'double', convert: (value) => Number(`${unscaled(value)}e-${scale}`) };
  }
  if (type === 'INT96' || mark.includes('TIMESTAMP')) return { type: 'timestamp', convert: asIs };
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

function groupReading({ element, children }: SchemaTree): Reading {
  const mark = `${element.converted_type} ${element.logical_type?.type}`;
  const [repeated] = children;
  if (mark.includes('LIST') && children.length === 1) {
    return repeated.children.length === 1
      ? listOf(readingOf(repeated.children[0]))
      : readingOf(repeated);
  }
  if (mark.includes('MAP') && repeated.children.length === 2) {
    // There is no map type, so a map is its entries. hyparquet has made its keys text.
    const [key, value] = repeated.children.map(readingOf);
    const parseKey = caster('string', key.type, false);
    return {
      type: arrayOf(
        structOf([
          { name: 'key', type: key.type },
          { name: 'value', type: value.type },
        ]),
      ),
      convert: (map: Record<string, never>) =>
        Object.entries(map).map(([text, item]) => [parseKey(text), value.convert(item)]),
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
