import type * as arrow from 'apache-arrow';
import { unsupported } from '../../../common/errors.ts';
import { arrayOf, decimalOf, MAX_PRECISION, structOf } from '../../types/data-type.ts';
import type { DataType, StructField } from '../../types/data-type.ts';
import { MILLIS_PER_DAY } from '../../types/values/calendar.ts';
import { clockText, intervalText } from '../../types/values/clock.ts';
import { timestampFromUnits } from '../../types/values/timestamps.ts';
import { uuidText } from '../../types/values/uuid.ts';
import type { Value } from '../../types/values/value.ts';

// Tables are known by their shape and their types by number, so that this loads no Arrow code, and
// takes a table from any copy of the library.
const TYPE_IDS = new Map<number, string>([
  [-1, 'dictionary'],
  [1, 'void'],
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

function decimalConversion({ precision, scale }: arrow.Decimal): Conversion {
  const whole = (words: Uint32Array): bigint =>
    BigInt.asIntN(
      32 * words.length,
      Array.from(words).reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n),
    );
  // A negative scale stands for zeros before the point.
  const zeros = Math.max(0, -scale);
  const digits = Math.max(precision + zeros, scale);
  if (digits > MAX_PRECISION)
    return byCell('double', (words) => Number(`${whole(words)}e${-scale}`));
  const factor = 10n ** BigInt(zeros);
  return byCell(decimalOf(digits, scale + zeros), (words) => whole(words) * factor);
}

/** By Arrow's number for the kind of interval. */
const INTERVAL_READERS: readonly ((parts: Int32Array) => string)[] = [
  ([years, months]) => intervalText(12 * years + months, 0, 0n),
  ([days, millis]) => intervalText(0, days, BigInt(millis) * 1_000_000n),
  ([months, days, low, high]) =>
    intervalText(months, days, (BigInt(high) << 32n) + BigInt(low >>> 0)),
];

/** There is no map type, so a map is its entries. */
function mapConversion({ children: [entries] }: arrow.Map_): Conversion {
  const [key, value] = entries.type.children.map(conversionOf);
  const type = arrayOf(
    structOf([
      { name: 'key', type: key.type },
      { name: 'value', type: value.type },
    ]),
  );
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

type Field = Pick<arrow.Field, 'name' | 'type'> & Partial<Pick<arrow.Field, 'metadata'>>;

function conversionOf({ name, type, metadata }: Field): Conversion {
  const extension = metadata?.get('ARROW:extension:name');
  if (extension === 'arrow.uuid') return byCell('string', uuidText);
  if (extension === 'arrow.bool8') return byCell('boolean', Boolean);
  const kind = TYPE_IDS.get(type.typeId);
  switch (kind) {
    case 'dictionary': {
      const entry = conversionOf({ name, type: type.dictionary });
      if (!/timestamp|struct/.test(entry.type)) return entry;
      return byStoredCell(entry.type, ({ dictionary }) => {
        const entries = entry.convert(dictionary as arrow.Vector);
        return (code: number | bigint) => entries[Number(code)];
      });
    }
    case 'int':
      if (type.bitWidth < 32 || (type.bitWidth === 32 && type.isSigned))
        return byCell('integer', Number);
      return byCell(type.bitWidth === 64 && !type.isSigned ? 'decimal(20,0)' : 'long', BigInt);
    case 'float':
      return byCell(type.precision === DOUBLE_PRECISION ? 'double' : 'float', Number);
    case 'decimal':
      return decimalConversion(type);
    case 'clock':
      return byCell('string', (ticks) => clockText(BigInt(ticks), 3 * type.unit));
    case 'interval':
      return byCell('string', INTERVAL_READERS[type.unit]);
    case 'map':
      return mapConversion(type);
    case 'date':
      return byCell('date', (millis: number) => Math.floor(millis / MILLIS_PER_DAY));
    case 'timestamp': {
      const read = (count: bigint): number =>
        timestampFromUnits(count, UNITS_PER_SECOND[type.unit]);
      return byStoredCell('timestamp', () => read);
    }
    case 'list': {
      const element = conversionOf(type.children[0]);
      return byCell(arrayOf(element.type), element.convert);
    }
    case 'struct': {
      const members = (type as arrow.Struct).children.map((child) => ({
        name: child.name,
        ...conversionOf(child),
      }));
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
    default:
      if (kind) return byCell(kind as DataType, (value) => value);
  }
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
