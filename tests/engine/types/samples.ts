import type { DataType, TypeKind } from '../../../src/engine/types/data-type.ts';
import { ml } from '../../../src/index.ts';

export interface Samples {
  readonly type: DataType;
  /** Values as `collect` gives them, in ascending order, each with its cast to string. */
  readonly values: readonly (readonly [value: unknown, text: string])[];
  /** The last value, as a constant in PySpark. */
  readonly python: string;
  /** The type that comes back from a format that lacks this one. */
  readonly readBack?: Readonly<Record<string, DataType>>;
}

const twice = (text: string) => [text, text] as const;

export const SAMPLES: Record<TypeKind, Samples> = {
  void: {
    type: 'void',
    values: [],
    python: 'F.lit(None)',
    readBack: { parquet: 'string', json: 'string' },
  },
  boolean: {
    type: 'boolean',
    values: [
      [false, 'false'],
      [true, 'true'],
    ],
    python: 'F.lit(True)',
  },
  byte: {
    type: 'byte',
    values: [
      [-128, '-128'],
      [0, '0'],
      [127, '127'],
    ],
    python: 'F.lit(127).cast("tinyint")',
  },
  short: {
    type: 'short',
    values: [
      [-32768, '-32768'],
      [0, '0'],
      [32767, '32767'],
    ],
    python: 'F.lit(32767).cast("smallint")',
  },
  integer: {
    type: 'integer',
    values: [
      [-(2 ** 31), '-2147483648'],
      [0, '0'],
      [2 ** 31 - 1, '2147483647'],
    ],
    python: 'F.lit(2147483647)',
  },
  long: {
    type: 'long',
    values: [
      [-(2n ** 63n), '-9223372036854775808'],
      [-1, '-1'],
      [2 ** 40, '1099511627776'],
      [2n ** 63n - 1n, '9223372036854775807'],
    ],
    python: 'F.lit(9223372036854775807)',
  },
  float: {
    type: 'float',
    values: [
      [-Infinity, '-Infinity'],
      [Math.fround(0.1), '0.1'],
      [2 ** 24, '1.6777216E7'],
      [NaN, 'NaN'],
    ],
    python: 'F.lit(float("nan")).cast("float")',
  },
  double: {
    type: 'double',
    values: [
      [-Number.MAX_VALUE, '-1.7976931348623157E308'],
      [0, '0.0'],
      [1e-4, '1.0E-4'],
      [Infinity, 'Infinity'],
      [NaN, 'NaN'],
    ],
    python: 'F.lit(float("nan"))',
  },
  decimal: {
    type: 'decimal(38,2)',
    values: [
      [-1e35, `-1${'0'.repeat(35)}.00`],
      [-0.01, '-0.01'],
      [12.5, '12.50'],
    ],
    python: 'F.lit("12.50").cast("decimal(38,2)")',
  },
  string: {
    type: 'string',
    values: [
      ['a "b",\nc', 'a "b",\nc'],
      ['Ｚ', 'Ｚ'],
      ['😀', '😀'],
    ],
    python: 'F.lit("😀")',
  },
  binary: {
    type: 'binary',
    values: [
      [Uint8Array.of(65), 'A'],
      [Uint8Array.of(65, 66), 'AB'],
      [Uint8Array.of(0xc3, 0xa9), 'é'],
    ],
    python: 'F.unhex(F.lit("c3a9"))',
    readBack: { json: 'string' },
  },
  date: {
    type: 'date',
    values: [
      [new Date('0001-01-01'), '0001-01-01'],
      [new Date('1969-12-31'), '1969-12-31'],
      [new Date('9999-12-31'), '9999-12-31'],
    ],
    python: 'F.lit("9999-12-31").cast("date")',
  },
  timestamp: {
    type: 'timestamp',
    values: [
      [new Date(-1), '1969-12-31 23:59:59.999'],
      [new Date(0), '1970-01-01 00:00:00'],
      [new Date('9999-12-31T23:59:59Z'), '9999-12-31 23:59:59'],
    ],
    python: 'F.lit("9999-12-31 23:59:59").cast("timestamp")',
  },
  yearMonth: {
    type: 'interval year to month',
    values: ['-178956970-8', '0-0', '1-2'].map((text) => twice(`INTERVAL '${text}' YEAR TO MONTH`)),
    python: `F.expr("INTERVAL '1-2' YEAR TO MONTH")`,
    readBack: { arrow: 'string' },
  },
  dayTime: {
    type: 'interval day to second',
    values: ['-106751991 04:00:54.775808', '0 00:00:00', '1 02:03:04.5'].map((text) =>
      twice(`INTERVAL '${text}' DAY TO SECOND`),
    ),
    python: `F.expr("INTERVAL '1 02:03:04.5' DAY TO SECOND")`,
    readBack: { arrow: 'string' },
  },
  interval: {
    type: 'interval',
    values: ['0 seconds', '1 years -2 days 3.5 seconds'].map(twice),
    python: 'F.lit("1 years -2 days 3.5 seconds").cast("interval")',
    readBack: { arrow: 'string', parquet: 'string' },
  },
  vector: {
    type: 'vector',
    values: [
      [ml.Vectors.sparse(2, [1], [3]), '(2,[1],[3.0])'],
      [ml.Vectors.dense([0.5, -1]), '[0.5,-1.0]'],
    ],
    python: 'array_to_vector(F.lit([0.5, -1.0]))',
    readBack: { arrow: 'array<double>', json: 'string' },
  },
  array: {
    type: 'array<long>',
    values: [
      [[], '[]'],
      [[null], '[null]'],
      [[1, 2], '[1, 2]'],
    ],
    python: 'F.array(F.lit(1).cast("long"), F.lit(2).cast("long")).cast("array<long>")',
  },
  map: {
    type: 'map<string,integer>',
    values: [
      [new Map(), '{}'],
      [new Map([['a', null]]), '{a -> null}'],
      [new Map(Object.entries({ b: 1, c: 2 })), '{b -> 1, c -> 2}'],
    ],
    python: 'F.create_map(F.lit("b"), F.lit(1), F.lit("c"), F.lit(2))',
  },
  struct: {
    type: 'struct<a:integer,`b c`:string>',
    values: [
      [{ a: null, 'b c': 'z' }, '{null, z}'],
      [{ a: 1, 'b c': null }, '{1, null}'],
      [{ a: 1, 'b c': 'x' }, '{1, x}'],
    ],
    python: 'F.struct(F.lit(1), F.lit("x")).cast("struct<a:int,`b c`:string>")',
  },
};
