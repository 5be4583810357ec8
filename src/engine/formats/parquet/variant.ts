// A VARIANT is read as the JSON text that Spark's to_json gives. The library's own decoder makes
// doubles of decimals, and cannot tell a date from a number.
import type { SchemaTree } from 'hyparquet';
import { decimalParts, isDecimal } from '../../types/data-type.ts';
import type { DataType } from '../../types/data-type.ts';
import { formatDate } from '../../types/values/calendar.ts';
import { caster } from '../../types/values/cast.ts';
import { clockText } from '../../types/values/clock.ts';
import { decodeText } from '../../types/values/utf8.ts';
import { uuidText } from '../../types/values/uuid.ts';
import type { Value } from '../../types/values/value.ts';
import type { Reading } from './reading.ts';

/** An object is kept as its members until the shredded ones have joined them. */
type Json = string | Map<string, string>;

function textOf(json: Json): string {
  if (typeof json === 'string') return json;
  const names = [...json.keys()].sort();
  return `{${names.map((name) => `${JSON.stringify(name)}:${json.get(name)}`).join(',')}}`;
}

function unsignedAt(bytes: Uint8Array, at: number, width: number): number {
  if (at + width > bytes.length) throw new Error('a variant is cut short');
  let value = 0;
  for (let i = width - 1; i >= 0; i--) value = value * 256 + bytes[at + i];
  return value;
}

function signedAt(bytes: Uint8Array, at: number, width: number): bigint {
  const own = bytes.subarray(at, at + width);
  return BigInt.asIntN(
    8 * width,
    own.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
  );
}

function memberName(metadata: Uint8Array, id: number): string {
  const width = (metadata[0] >> 6) + 1;
  const names = 1 + width * (unsignedAt(metadata, 1, width) + 2);
  const offset = (i: number): number => names + unsignedAt(metadata, 1 + width * (i + 1), width);
  return decodeText(metadata, offset(id), offset(id + 1));
}

function decimalJson(unscaled: bigint, scale: number): string {
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, '');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

function timestampJson(ticks: bigint, digits: number, hasZone: boolean): string {
  const perDay = 86_400n * 10n ** BigInt(digits);
  const time = ((ticks % perDay) + perDay) % perDay;
  const day = formatDate(Number((ticks - time) / perDay));
  return `"${day} ${clockText(time, digits)}${hasZone ? '+00:00' : ''}"`;
}

function scalarJson(type: DataType, value: Value): string {
  if (isDecimal(type)) return decimalJson(value as bigint, decimalParts(type).scale);
  if (type === 'timestamp') return timestampJson(BigInt(value as number), 6, true);
  if (type === 'binary')
    return `"${btoa(Array.from(value as Uint8Array, (byte) => String.fromCharCode(byte)).join(''))}"`;
  const text = caster(type, 'string', false)(value) as string;
  const isBare = type !== 'string' && type !== 'date' && !/NaN|Infinity/.test(text);
  return isBare ? text : JSON.stringify(text);
}

/** `body` is what follows the byte that gives the `kind`, as the Parquet format numbers them. */
function primitiveJson(kind: number, body: Uint8Array): string {
  const view = new DataView(body.buffer, body.byteOffset, body.length);
  const sized = (): Uint8Array => body.subarray(4, 4 + unsignedAt(body, 0, 4));
  switch (kind) {
    case 0:
      return 'null';
    case 1:
    case 2:
      return String(kind === 1);
    case 3:
    case 4:
    case 5:
    case 6:
      return String(signedAt(body, 0, 2 ** (kind - 3)));
    case 7:
      return scalarJson('double', view.getFloat64(0, true));
    case 8:
    case 9:
    case 10:
      return decimalJson(signedAt(body, 1, 2 ** (kind - 6)), body[0]);
    case 11:
      return scalarJson('date', view.getInt32(0, true));
    case 12:
    case 13:
      return timestampJson(signedAt(body, 0, 8), 6, kind === 12);
    case 14:
      return scalarJson('float', view.getFloat32(0, true));
    case 15:
      return scalarJson('binary', sized());
    case 16:
      return JSON.stringify(decodeText(sized()));
    case 17:
      return `"${clockText(signedAt(body, 0, 8), 6)}"`;
    case 18:
    case 19:
      return timestampJson(signedAt(body, 0, 8), 9, kind === 18);
    case 20:
      return `"${uuidText(body.subarray(0, 16))}"`;
    default:
      throw new Error('a variant holds a value of no known kind');
  }
}

const PRIMITIVE = 0;
const SHORT_TEXT = 1;
const OBJECT = 2;

function decode(bytes: Uint8Array, metadata: Uint8Array): Json {
  const basic = unsignedAt(bytes, 0, 1) & 3;
  const header = bytes[0] >> 2;
  if (basic === PRIMITIVE) return primitiveJson(header, bytes.subarray(1));
  if (basic === SHORT_TEXT) return JSON.stringify(decodeText(bytes, 1, 1 + header));
  const isObject = basic === OBJECT;
  const countWidth = header & (isObject ? 16 : 4) ? 4 : 1;
  const idWidth = isObject ? ((header >> 2) & 3) + 1 : 0;
  const offsetWidth = (header & 3) + 1;
  const count = unsignedAt(bytes, 1, countWidth);
  const ids = 1 + countWidth;
  const offsets = ids + count * idWidth;
  const values = offsets + (count + 1) * offsetWidth;
  const items = Array.from({ length: count }, (_, i) => {
    const start = values + unsignedAt(bytes, offsets + i * offsetWidth, offsetWidth);
    return textOf(decode(bytes.subarray(start), metadata));
  });
  if (!isObject) return `[${items.join(',')}]`;
  const nameOf = (i: number): string =>
    memberName(metadata, unsignedAt(bytes, ids + i * idWidth, idWidth));
  return new Map(items.map((item, i) => [nameOf(i), item]));
}

/** A value is encoded, or shredded into typed columns, or for an object partly each. */
interface Stored {
  readonly value?: Uint8Array | null;
  readonly typed_value?: unknown;
}

type ReadingOf = (node: SchemaTree) => Reading;

/** Gives nothing for a member that an object lacks. */
type Assemble<T> = (stored: T, metadata: Uint8Array) => Json | undefined;

function shreddedAssembler(node: SchemaTree, readingOf: ReadingOf): Assemble<never> {
  if (node.children.length === 0) {
    const { type, convert } = readingOf(node);
    return (value) => scalarJson(type, convert(value));
  }
  if (node.element.converted_type === 'LIST') {
    const element = assembler(node.children[0].children[0], readingOf);
    return (items: Stored[], metadata) =>
      `[${items.map((item) => textOf(element(item, metadata) ?? 'null')).join(',')}]`;
  }
  const members = node.children.map((child) => ({
    name: child.element.name,
    assemble: assembler(child, readingOf),
  }));
  return (record: Record<string, Stored>, metadata) => {
    const object = new Map<string, string>();
    for (const { name, assemble } of members) {
      const member = assemble(record[name], metadata);
      if (member !== undefined) object.set(name, textOf(member));
    }
    return object;
  };
}

function assembler({ children }: SchemaTree, readingOf: ReadingOf): Assemble<Stored | null> {
  const typed = children.find(({ element }) => element.name === 'typed_value');
  const assembleShredded = typed && shreddedAssembler(typed, readingOf);
  return (stored, metadata) => {
    const encoded = stored?.value ? decode(stored.value, metadata) : undefined;
    if (stored?.typed_value == null) return encoded;
    const shredded = assembleShredded?.(stored.typed_value as never, metadata);
    return encoded instanceof Map && shredded instanceof Map
      ? new Map([...encoded, ...shredded])
      : shredded;
  };
}

export function variantReading(node: SchemaTree, readingOf: ReadingOf): Reading {
  const assemble = assembler(node, readingOf);
  return {
    type: 'string',
    convert: (stored: Stored & { metadata: Uint8Array }) =>
      textOf(assemble(stored, stored.metadata) ?? 'null'),
  };
}
