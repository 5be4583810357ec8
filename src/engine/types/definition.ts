// What each file in kinds/ declares about its type.
import type { Cell } from './values/rows.ts';
import type { Value } from './values/value.ts';

export type DecimalType = `decimal(${number},${number})`;
export type ArrayType = `array<${string}>`;
export type MapType = `map<${string}>`;
export type YearMonthType = `interval ${'year' | 'month' | 'year to month'}`;
export type DayTimeType = `interval ${
  | 'day'
  | 'hour'
  | 'minute'
  | 'second'
  | `day to ${'hour' | 'minute' | 'second'}`
  | `hour to ${'minute' | 'second'}`
  | 'minute to second'}`;
/** An interval that is one count, of months or of microseconds. A plain `interval` has both. */
export type SpanType = YearMonthType | DayTimeType;
export type StructType = `struct<${string}>`;

/**
 * A type is its own printed name, so types compare with `===` and cross threads as they are.
 * `void` is the type of a bare null.
 */
export type DataType =
  | 'void'
  | 'boolean'
  | 'byte'
  | 'short'
  | 'integer'
  | 'long'
  | 'float'
  | 'double'
  | DecimalType
  | 'string'
  | 'binary'
  | 'date'
  | 'timestamp'
  | SpanType
  | 'interval'
  | 'vector'
  | ArrayType
  | MapType
  | StructType;

/** A type without its parameters. A `Record` by this fails to compile until it has every type. */
export type TypeKind =
  | Exclude<DataType, DecimalType | SpanType | ArrayType | MapType | StructType>
  | 'decimal'
  | 'yearMonth'
  | 'dayTime'
  | 'array'
  | 'map'
  | 'struct';

export interface StructField {
  readonly name: string;
  readonly type: DataType;
}

export type Family =
  | 'void'
  | 'boolean'
  | 'integral'
  | 'floating'
  | 'decimal'
  | 'bytes'
  | 'temporal'
  | 'interval'
  | 'nested';

/** One JavaScript number a row. */
export interface NumberStorage {
  readonly layout: 'number';
  readonly array:
    | Uint8ArrayConstructor
    | Int32ArrayConstructor
    | Float32ArrayConstructor
    | Float64ArrayConstructor;
  /** What Spark takes the number for when it hashes it. `micros` is a long of microseconds. */
  readonly hashedAs: 'int' | 'float' | 'double' | 'micros';
}

/** The layout of a type's columns, which decides how they move, sort, compare and hash. */
export type Storage =
  NumberStorage | { readonly layout: 'long' | 'decimal' | 'bytes' | 'list' | 'struct' | 'vector' };

/** The values of an integral type. */
export interface WholeRange {
  readonly bits: number;
  readonly least: bigint;
  readonly most: bigint;
  /** The precision of the decimal that Spark takes the type for. */
  readonly digits: number;
}

/** A value as a cast to string gives it, or as `show` prints it. */
export type FormatStyle = 'cast' | 'show';

/** Gives null for a value that does not fit. */
export type Cast<From = never> = (value: From) => Value;

/**
 * No function here is given a null. In casts, `strict` asks for null also where Spark 3 would wrap,
 * clamp or drop a fraction written in text.
 */
export interface TypeDefinition<Stored extends Storage = Storage> {
  readonly type: DataType;
  /** As Spark SQL writes it, in lower case. */
  readonly sqlName: string;
  /** The letter after a number in SQL that gives it this type, in lower case. */
  readonly suffix?: string;
  readonly family: Family;
  readonly storage: Stored;
  /** Of two numbers that are not decimals, the type with the higher rank holds both. */
  readonly rank?: number;
  readonly range?: WholeRange;
  /** Gives null for a value that does not fit. `where` names the value in an error. */
  readonly fromJs: (value: unknown, where: string) => Value;
  readonly toJs: (value: never) => Cell;
  readonly format: (value: never, style: FormatStyle) => string;
  /** The cast from trimmed text, if there is one. */
  readonly parse?: (strict: boolean) => Cast<string>;
  /** The cast from the unscaled digits of a decimal or a whole number, if there is one. */
  readonly fromExact?: (scale: number, strict: boolean) => Cast<bigint>;
  /** The cast from a float or a double, if there is one. */
  readonly fromDouble?: (strict: boolean) => Cast<number>;
  /** The cast to another type, if there is one. The cast to string is `format` unless given here. */
  readonly castTo?: (target: TypeDefinition, strict: boolean) => Cast | undefined;
}

/** Reads the types within a type's name. */
export interface NameParser {
  readonly parseType: (spelling: string) => DataType;
  readonly parseSchema: (schema: string) => StructField[];
}

export interface Kind<Stored extends Storage = Storage> {
  /** The single words, in lower case, that name a type of this kind. */
  readonly words: Readonly<Record<string, DataType>>;
  /** Reads a name that has parameters. Gives nothing for a name of another kind. */
  readonly parseName?: (text: string, parser: NameParser) => DataType | undefined;
  readonly define: (
    type: never,
    definitionOf: (inner: DataType) => TypeDefinition,
  ) => TypeDefinition<Stored>;
}

/** A kind that is one type. It goes by its own name, its SQL name and the aliases. */
export function simpleKind<Stored extends Storage>(
  definition: TypeDefinition<Stored>,
  aliases: readonly string[] = [],
): Kind<Stored> {
  const { type, sqlName } = definition;
  const words = Object.fromEntries([type, sqlName, ...aliases].map((word) => [word, type]));
  return { words, define: () => definition };
}
