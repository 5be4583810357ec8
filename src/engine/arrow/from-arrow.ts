import type * as arrow from 'apache-arrow';
import { PercikError } from '../../common/errors.ts';
import { arrayOf, decimalOf, MAX_PRECISION, structOf } from '../types.ts';
import type { DataType, StructField } from '../types.ts';
import { MILLIS_PER_DAY } from '../values/calendar.ts';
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

interface Conversion {
  readonly type: DataType;
  readonly convert: (value: never) => Value;
}

export function isArrowTable(value: unknown): value is arrow.Table {
  return Array.isArray((value as arrow.Table | null)?.batches) && 'schema' in (value as object);
}

function presentConversion({ name, type }: Pick<arrow.Field, 'name' | 'type'>): Conversion {
  const kind = TYPE_IDS.get(type.typeId);
  switch (kind) {
    case 'dictionary':
      return presentConversion({ name, type: type.dictionary });
    case 'int':
      if (type.bitWidth < 32 || (type.bitWidth === 32 && type.isSigned))
        return { type: 'integer', convert: Number };
      return {
        type: type.bitWidth === 64 && !type.isSigned ? 'decimal(20,0)' : 'long',
        convert: BigInt,
      };
    case 'float':
      return { type: type.precision === DOUBLE_PRECISION ? 'double' : 'float', convert: Number };
    case 'decimal': {
      if (type.precision > MAX_PRECISION) break;
      const whole = (words: Uint32Array): bigint =>
        BigInt.asIntN(
          32 * words.length,
          Array.from(words).reduceRight((sum, word) => (sum << 32n) | BigInt(word), 0n),
        );
      return { type: decimalOf(type.precision, type.scale), convert: whole };
    }
    case 'date':
      return { type: 'date', convert: (millis: number) => Math.floor(millis / MILLIS_PER_DAY) };
    case 'timestamp':
      return { type: 'timestamp', convert: (millis: number) => Math.round(millis * 1000) };
    case 'list': {
      const element = conversionOf(type.children[0]);
      return {
        type: arrayOf(element.type),
        convert: (items: arrow.Vector) => [...items].map(element.convert as never),
      };
    }
    case 'struct': {
      const members = (type as arrow.Struct).children.map((child) => ({
        name: child.name,
        ...conversionOf(child),
      }));
      const convert = (row: arrow.StructRowProxy): Value =>
        row.toArray().map((item, i) => members[i].convert(item as never));
      return { type: structOf(members), convert };
    }
    default:
      if (kind) return { type: kind as DataType, convert: (value) => value };
  }
  throw new PercikError(
    'TYPE_MISMATCH',
    `The Arrow column "${name}" is ${String(type)}, for which there is no type here. Convert or drop it first.`,
  );
}

function conversionOf(field: arrow.Field): Conversion {
  const { type, convert } = presentConversion(field);
  return { type, convert: (value) => (value == null ? null : convert(value)) };
}

export function fromArrowTable(table: arrow.Table): { schema: StructField[]; columns: Value[][] } {
  const conversions = table.schema.fields.map(conversionOf);
  return {
    schema: conversions.map(({ type }, i) => ({ name: table.schema.fields[i].name, type })),
    columns: conversions.map(({ convert }, i) =>
      Array.from((table.getChildAt(i) ?? []) as Iterable<never>, convert),
    ),
  };
}
