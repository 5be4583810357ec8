import type * as arrow from 'apache-arrow';
import { PercikError } from '../../common/errors.ts';
import { arrayOf, decimalOf, MAX_PRECISION, structOf } from '../types.ts';
import type { DataType, StructField } from '../types.ts';
import { MILLIS_PER_DAY } from '../values/calendar.ts';
import { timestampFromUnits } from '../values/timestamps.ts';
import type { Value } from '../values/value.ts';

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
  [10, 'timestamp'],
  [12, 'list'],
  [13, 'struct'],
  [15, 'binary'],
  [16, 'list'],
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

function conversionOf({ name, type }: Pick<arrow.Field, 'name' | 'type'>): Conversion {
  const kind = TYPE_IDS.get(type.typeId);
  switch (kind) {
    case 'dictionary': {
      const entry = conversionOf({ name, type: type.dictionary });
      if (!entry.type.includes('timestamp') && !entry.type.includes('struct')) return entry;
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
    case 'decimal': {
      if (type.precision > MAX_PRECISION) break;
      const whole = (words: Uint32Array): bigint =>
        BigInt.asIntN(
          32 * words.length,
          Array.from(words).reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n),
        );
      return byCell(decimalOf(type.precision, type.scale), whole);
    }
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
  throw new PercikError(
    'TYPE_MISMATCH',
    `The Arrow column "${name}" is ${String(type)}, for which there is no type here. Convert or drop it first.`,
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
