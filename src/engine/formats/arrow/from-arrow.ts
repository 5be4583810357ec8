import type * as arrow from 'apache-arrow';
import { unsupported } from '../../../common/errors.ts';
import {
  arrayOf,
  decimalOf,
  entryType,
  mapOf,
  MAX_PRECISION,
  structOf,
} from '../../types/data-type.ts';
import type { DataType, MapType, StructField, TypeKind } from '../../types/data-type.ts';
import { MILLIS_PER_DAY } from '../../types/values/calendar.ts';
import { clockText, intervalText } from '../../types/values/clock.ts';
import { timestampFromUnits } from '../../types/values/timestamps.ts';
import { uuidText } from '../../types/values/uuid.ts';
import type { Value } from '../../types/values/value.ts';
import { EXACT_MAPS, EXACT_WIDTHS } from '../exact-widths.ts';

// Tables are known by their shape and their types by number, so that this loads no Arrow code, and
// takes a table from any copy of the library.
const TYPE_IDS = new Map<number, string>([
  [-1, 'dictionary'],
  [1, 'null'],
  [2, 'int'],
  [3, 'float'],
  [4, 'binary'],
  [5, 'string'],
  [6, 'boolean'],
  [7, 'decimal'],
  [8, 'date'],
  [9, 'clock'],
  [10, 'timestamp'],
  [11, 'interval'],
  [12, 'list'],
  [13, 'struct'],
  [15, 'binary'],
  [16, 'list'],
  [17, 'map'],
  [18, 'clock'],
  [19, 'binary'],
  [20, 'string'],
  [21, 'list'],
  [23, 'binary'],
  [24, 'string'],
]);

const DOUBLE_PRECISION = 2;

/** By Arrow's number for a unit of time. */
const UNITS_PER_SECOND = [1n, 1000n, 1_000_000n, 1_000_000_000n];

interface Conversion {
  readonly type: DataType;
  readonly convert: (vector: arrow.Vector) => Value[];
}

function byCell(type: DataType, convert: (value: never) => Value): Conversion {
  const convertCell = (value: never): Value => (value == null ? null : convert(value));
  return { type, convert: (vector) => Array.from(vector as Iterable<never>, convertCell) };
}

/** Goes to the buffers, since the library gives a time as milliseconds in a double, rounded. */
function byStoredCell(
  type: DataType,
  readerOf: (data: arrow.Data) => (stored: never) => Value,
): Conversion {
  const convertChunk = (data: arrow.Data): Value[] => {
    const read = readerOf(data);
    return Array.from({ length: data.length }, (_, row) =>
      data.getValid(row) ? read(data.values[row] as never) : null,
    );
  };
  return { type, convert: (vector) => vector.data.flatMap(convertChunk) };
}

export function isArrowTable(value: unknown): value is arrow.Table {
  return Array.isArray((value as arrow.Table | null)?.batches) && 'schema' in (value as object);
}

function unscaledOf(words: Uint32Array): bigint {
  return BigInt.asIntN(
    32 * words.length,
    Array.from(words).reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n),
  );
}

/** A negative scale stands for zeros before the point. */
function digitsNeeded({ precision, scale }: arrow.Decimal): number {
  return Math.max(precision + Math.max(0, -scale), scale);
}

function decimalConversion(type: arrow.Decimal): Conversion {
  const zeros = Math.max(0, -type.scale);
  const factor = 10n ** BigInt(zeros);
  const decimal = decimalOf(digitsNeeded(type), type.scale + zeros);
  return byCell(decimal, (words) => unscaledOf(words) * factor);
}

/** By Arrow's number for the kind of interval. */
const INTERVAL_READERS: readonly ((parts: Int32Array) => string)[] = [
  ([years, months]) => intervalText(12 * years + months, 0, 0n),
  ([days, millis]) => intervalText(0, days, BigInt(millis) * 1_000_000n),
  ([months, days, low, high]) =>
    intervalText(months, days, (BigInt(high) << 32n) + BigInt(low >>> 0)),
];

function mapConversion({ children: [entries] }: arrow.Map_): Conversion {
  const [key, value] = entries.type.children.map(conversionOf);
  const type = mapOf(key.type, value.type);
  const convert = (vector: arrow.Vector): Value[] =>
    vector.data.flatMap((data) => {
      const pairs = new (vector.constructor as typeof arrow.Vector)(data.children);
      const keys = key.convert(pairs.getChildAt(0) as arrow.Vector);
      const values = value.convert(pairs.getChildAt(1) as arrow.Vector);
      return Array.from({ length: data.length }, (_, row) => {
        if (!data.getValid(row)) return null;
        const start = Number(data.valueOffsets[row]);
        const own = keys.slice(start, Number(data.valueOffsets[row + 1]));
        return own.map((each, i) => [each, values[start + i]]);
      });
    });
  return { type, convert };
}

function entriesConversion(map: arrow.Map_): Conversion {
  const { type, convert } = mapConversion(map);
  return { type: arrayOf(entryType(type as MapType)), convert };
}

function listConversion({ children }: arrow.List): Conversion {
  const element = conversionOf(children[0]);
  return byCell(arrayOf(element.type), element.convert);
}

function structConversion({ children }: arrow.Struct): Conversion {
  const members = children.map((child) => ({ name: child.name, ...conversionOf(child) }));
  const convert = (vector: arrow.Vector): Value[] => {
    const columns = members.map((member, i) =>
      member.convert(vector.getChildAt(i) as arrow.Vector),
    );
    return Array.from({ length: vector.length }, (_, row) =>
      vector.isValid(row) ? columns.map((column) => column[row]) : null,
    );
  };
  return { type: structOf(members), convert };
}

function timestampConversion({ unit }: arrow.Timestamp): Conversion {
  const read = (count: bigint): number => timestampFromUnits(count, UNITS_PER_SECOND[unit]);
  return byStoredCell('timestamp', () => read);
}

function dictionaryConversion(name: string, type: arrow.Dictionary): Conversion {
  const entry = conversionOf({ name, type: type.dictionary });
  if (!/timestamp|struct/.test(entry.type)) return entry;
  return byStoredCell(entry.type, ({ dictionary }) => {
    const entries = entry.convert(dictionary as arrow.Vector);
    return (code: number | bigint) => entries[Number(code)];
  });
}

type Reader = (type: never) => Conversion;

function cells(type: DataType, convert = (value: never): Value => value): Reader {
  return () => byCell(type, convert);
}

/** For each of our types, the forms of Arrow column that are read as it. `formOf` names them. */
const READERS: Record<TypeKind, Readonly<Record<string, Reader>>> = {
  void: { null: cells('void') },
  boolean: { boolean: cells('boolean'), bool8: cells('boolean', Boolean) },
  byte: { 'exact int8': cells('byte') },
  short: { 'exact int16': cells('short') },
  integer: {
    int8: cells('integer'),
    int16: cells('integer'),
    int32: cells('integer'),
    uint8: cells('integer'),
    uint16: cells('integer'),
  },
  long: { int64: cells('long', BigInt), uint32: cells('long', BigInt) },
  float: { float: cells('float', Number) },
  double: {
    double: cells('double', Number),
    'wide decimal': ({ scale }: arrow.Decimal) =>
      byCell('double', (words) => Number(`${unscaledOf(words)}e${-scale}`)),
  },
  decimal: { decimal: decimalConversion, uint64: cells('decimal(20,0)', BigInt) },
  string: {
    string: cells('string'),
    uuid: cells('string', uuidText),
    clock: ({ unit }: arrow.Time) =>
      byCell('string', (ticks) => clockText(BigInt(ticks), 3 * unit)),
    interval: ({ unit }: arrow.Interval) => byCell('string', INTERVAL_READERS[unit]),
  },
  binary: { binary: cells('binary') },
  date: { date: cells('date', (millis: number) => Math.floor(millis / MILLIS_PER_DAY)) },
  timestamp: { timestamp: timestampConversion },
  // Arrow's intervals and durations are read as text.
  yearMonth: {},
  dayTime: {},
  interval: {},
  // Arrow has no vector. One that we wrote comes back as an array of doubles.
  vector: {},
  array: { list: listConversion, map: entriesConversion },
  map: { 'exact map': mapConversion },
  struct: { struct: structConversion },
};

const READER_OF_FORM = new Map(Object.values(READERS).flatMap((forms) => Object.entries(forms)));

type Field = Pick<arrow.Field, 'name' | 'type'> & Partial<Pick<arrow.Field, 'metadata'>>;

function formOf({ type, metadata }: Field): string {
  const extension = metadata?.get('ARROW:extension:name');
  if (extension === 'arrow.uuid') return 'uuid';
  if (extension === 'arrow.bool8') return 'bool8';
  const form = TYPE_IDS.get(type.typeId) ?? 'unknown';
  if (form === 'int') return `${type.isSigned ? 'int' : 'uint'}${type.bitWidth}`;
  if (form === 'float' && type.precision === DOUBLE_PRECISION) return 'double';
  return form === 'decimal' && digitsNeeded(type) > MAX_PRECISION ? 'wide decimal' : form;
}

function conversionOf(field: Field): Conversion {
  const { name, type, metadata } = field;
  const form = formOf(field);
  if (form === 'dictionary') return dictionaryConversion(name, type);
  const isMarked = metadata?.has(EXACT_WIDTHS) || metadata?.has(EXACT_MAPS);
  const exact = isMarked ? READER_OF_FORM.get(`exact ${form}`) : undefined;
  const read = exact ?? READER_OF_FORM.get(form);
  if (read) return read(type as never);
  throw unsupported(
    `a type for the Arrow column "${name}", which is ${String(type)}`,
    'Convert or drop it first.',
  );
}

export function fromArrowTable(table: arrow.Table): { schema: StructField[]; columns: Value[][] } {
  const conversions = table.schema.fields.map(conversionOf);
  return {
    schema: conversions.map(({ type }, i) => ({ name: table.schema.fields[i].name, type })),
    columns: conversions.map(({ convert }, i) => {
      const vector = table.getChildAt(i);
      return vector ? convert(vector) : [];
    }),
  };
}
