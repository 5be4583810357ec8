// PySpark's classes for types and schemas. Each stands for a type's name, which `toString` gives.
import { checkFlag, invalidArgument } from '../../common/arguments.ts';
import type { Field, Metadata } from '../expressions/expr.ts';
import {
  itemNulls,
  mapPartsOf,
  NEVER_NULL,
  NULLABLE,
  partOf,
  valueNulls,
} from '../expressions/nulls.ts';
import type { Nulls, Parts } from '../expressions/nulls.ts';
import {
  arrayOf,
  decimalParts,
  definitionOfType,
  elementType,
  isArray,
  isDecimal,
  isMap,
  isStruct,
  mapOf,
  mapParts,
  structFields,
  structOf,
} from '../types/data-type.ts';
import type { DataType as TypeName } from '../types/data-type.ts';
import { parseSchema, parseType } from '../types/parse-type.ts';
import type { SchemaLike, TypeLike } from '../types/parse-type.ts';
import { describeJs, isRecord } from '../types/values/from-js.ts';
import {
  DAY_TIME_FIELDS,
  fieldsOfSpan,
  isSpan,
  isYearMonth,
  YEAR_MONTH_FIELDS,
} from '../types/values/interval.ts';
import type { IntervalField } from '../types/values/interval.ts';

/** A type in Spark's JSON form. */
export type TypeJson = string | Readonly<Record<string, unknown>>;

/** A name and then a type. An interval's type is two words too. */
const COLUMNS = /^\s*(`|(?!interval\s+(year|month|day|hour|minute|second)\b)[^\s(<:]+[\s:]+\w)/i;

export class DataType {
  /** From a type such as `'array<int>'`, or from columns such as `'id int, name string'`. */
  static fromDDL(ddl: string): DataType {
    return COLUMNS.test(ddl) ? new StructType(ddl) : typeObjectOf(ddl);
  }

  /** From what `json` or `jsonValue` gives. */
  static fromJson(json: TypeJson): DataType {
    return typeOfJson(typeof json === 'string' && /^\s*[{"]/.test(json) ? parsed(json) : json);
  }

  readonly #name: TypeName;

  protected constructor(name: string) {
    this.#name = parseType(name);
  }

  /** The type as `df.schema` spells it. */
  toString(): TypeName {
    return this.#name;
  }

  typeName(): string {
    return this.toString().replace(/[(<].*/s, '');
  }

  /** The type as SQL spells it, such as `bigint`. */
  simpleString(): string {
    return definitionOfType(this.toString()).sqlName;
  }

  jsonValue(): TypeJson {
    return this.toString();
  }

  json(): string {
    return JSON.stringify(this.jsonValue());
  }
}

export class NullType extends DataType {
  constructor() {
    super('void');
  }
}

export class BooleanType extends DataType {
  constructor() {
    super('boolean');
  }
}

export class ByteType extends DataType {
  constructor() {
    super('byte');
  }
}

export class ShortType extends DataType {
  constructor() {
    super('short');
  }
}

export class IntegerType extends DataType {
  constructor() {
    super('integer');
  }
}

export class LongType extends DataType {
  constructor() {
    super('long');
  }
}

export class FloatType extends DataType {
  constructor() {
    super('float');
  }
}

export class DoubleType extends DataType {
  constructor() {
    super('double');
  }
}

export class StringType extends DataType {
  constructor() {
    super('string');
  }
}

export class BinaryType extends DataType {
  constructor() {
    super('binary');
  }
}

export class DateType extends DataType {
  constructor() {
    super('date');
  }
}

export class TimestampType extends DataType {
  constructor() {
    super('timestamp');
  }
}

/** The interval type from one field to another, which are given by their places. */
function spanName(fields: readonly IntervalField[], start?: number, end?: number): string {
  const first = fields[start ?? 0];
  const last = fields[end ?? start ?? fields.length - 1];
  if (first && last && first.size >= last.size)
    return first === last ? `interval ${first.name}` : `interval ${first.name} to ${last.name}`;
  throw invalidArgument(
    `An interval cannot run from field ${start} to field ${end}. Give two from 0 to ${fields.length - 1}, the lower first.`,
  );
}

export class YearMonthIntervalType extends DataType {
  static readonly YEAR = 0;
  static readonly MONTH = 1;

  constructor(startField?: number, endField?: number) {
    super(spanName(YEAR_MONTH_FIELDS, startField, endField));
  }
}

export class DayTimeIntervalType extends DataType {
  static readonly DAY = 0;
  static readonly HOUR = 1;
  static readonly MINUTE = 2;
  static readonly SECOND = 3;

  constructor(startField?: number, endField?: number) {
    super(spanName(DAY_TIME_FIELDS, startField, endField));
  }
}

export class CalendarIntervalType extends DataType {
  constructor() {
    super('interval');
  }
}

/** The type of the vectors of `ml`. */
export class VectorUDT extends DataType {
  constructor() {
    super('vector');
  }

  override jsonValue(): TypeJson {
    const parts = new StructType()
      .add('type', 'byte', false)
      .add('size', 'integer')
      .add('indices', new ArrayType('integer', false))
      .add('values', new ArrayType('double', false));
    return {
      class: 'org.apache.spark.ml.linalg.VectorUDT',
      pyClass: 'pyspark.ml.linalg.VectorUDT',
      sqlType: parts.jsonValue(),
      type: 'udt',
    };
  }
}

export class DecimalType extends DataType {
  readonly precision: number;
  readonly scale: number;

  constructor(precision = 10, scale = 0) {
    super(`decimal(${precision},${scale})`);
    this.precision = precision;
    this.scale = scale;
  }
}

export class ArrayType extends DataType {
  readonly elementType: DataType;
  readonly containsNull: boolean;

  constructor(elementType: TypeLike, containsNull = true) {
    super(arrayOf(parseType(elementType)));
    this.elementType = typeObjectOf(elementType);
    this.containsNull = checkFlag('containsNull', containsNull);
  }

  override jsonValue(): TypeJson {
    const { containsNull } = this;
    return { containsNull, elementType: this.elementType.jsonValue(), type: 'array' };
  }
}

export class MapType extends DataType {
  readonly keyType: DataType;
  readonly valueType: DataType;
  readonly valueContainsNull: boolean;

  constructor(keyType: TypeLike, valueType: TypeLike, valueContainsNull = true) {
    super(mapOf(parseType(keyType), parseType(valueType)));
    this.keyType = typeObjectOf(keyType);
    this.valueType = typeObjectOf(valueType);
    this.valueContainsNull = checkFlag('valueContainsNull', valueContainsNull);
  }

  override jsonValue(): TypeJson {
    return {
      keyType: this.keyType.jsonValue(),
      type: 'map',
      valueContainsNull: this.valueContainsNull,
      valueType: this.valueType.jsonValue(),
    };
  }
}

export class StructField {
  readonly name: string;
  readonly dataType: DataType;
  readonly nullable: boolean;
  readonly metadata: Metadata;

  constructor(name: string, dataType: TypeLike, nullable = true, metadata: Metadata = {}) {
    if (typeof name !== 'string')
      throw invalidArgument(`A field cannot be named ${describeJs(name)}. Give a string.`);
    this.name = name;
    this.dataType = typeObjectOf(dataType);
    this.nullable = checkFlag('nullable', nullable);
    this.metadata = metadata ?? {};
  }

  /** Its type as `df.schema` spells it. */
  get type(): TypeName {
    return this.dataType.toString();
  }

  /** @internal */
  get parts(): Parts {
    return partsOf(this.dataType);
  }

  simpleString(): string {
    return `${this.name}:${this.dataType.simpleString()}`;
  }

  jsonValue(): TypeJson {
    const { metadata, name, nullable } = this;
    return { metadata, name, nullable, type: this.dataType.jsonValue() };
  }

  json(): string {
    return JSON.stringify(this.jsonValue());
  }
}

/** A table's columns, or the members of a struct. */
export class StructType extends DataType {
  static override fromDDL(ddl: string): StructType {
    return asStruct(DataType.fromDDL(ddl));
  }

  static override fromJson(json: TypeJson): StructType {
    return asStruct(DataType.fromJson(json));
  }

  /** @internal */
  static of(columns: readonly Omit<Field, 'id'>[]): StructType {
    const fields = columns.map(
      (column) =>
        new StructField(
          column.name,
          typeObjectOf(column.type, column),
          column.nullable,
          column.metadata,
        ),
    );
    return new StructType(fields);
  }

  readonly fields: StructField[];

  /** Besides `StructField`s, it takes what `df.schema` gives, or text such as `'id int'`. */
  constructor(fields: SchemaLike = []) {
    super('struct<>');
    const given: unknown[] = typeof fields === 'string' ? [] : [...fields];
    this.fields = parseSchema(fields).map(({ name, type, nullable, metadata }, i) => {
      const field = given[i];
      return field instanceof StructField ? field : new StructField(name, type, nullable, metadata);
    });
  }

  /** Adds a field at the end, and returns this same object. */
  add(field: StructField): this;
  add(name: string, dataType: TypeLike, nullable?: boolean, metadata?: Metadata): this;
  add(
    field: StructField | string,
    dataType?: TypeLike,
    nullable?: boolean,
    metadata?: Metadata,
  ): this {
    this.fields.push(
      field instanceof StructField
        ? field
        : new StructField(field, dataType as TypeLike, nullable, metadata),
    );
    return this;
  }

  get names(): string[] {
    return this.fieldNames();
  }

  fieldNames(): string[] {
    return this.fields.map(({ name }) => name);
  }

  [Symbol.iterator](): Iterator<StructField> {
    return this.fields.values();
  }

  override toString(): TypeName {
    return structOf(this.fields);
  }

  override jsonValue(): TypeJson {
    return { fields: this.fields.map((field) => field.jsonValue()), type: 'struct' };
  }

  /** The columns as `CREATE TABLE` lists them. */
  toDDL(): string {
    return this.fields.map((field) => fieldDdl(field, ' ')).join(',');
  }
}

function fieldDdl({ name, dataType, nullable }: StructField, glue: string): string {
  const quoted = /^[a-z_]\w*$/i.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
  return `${quoted}${glue}${typeDdl(dataType)}${nullable ? '' : ' NOT NULL'}`;
}

function typeDdl(type: DataType): string {
  if (type instanceof ArrayType) return `ARRAY<${typeDdl(type.elementType)}>`;
  if (type instanceof MapType) return `MAP<${typeDdl(type.keyType)}, ${typeDdl(type.valueType)}>`;
  if (!(type instanceof StructType)) return type.simpleString().toUpperCase();
  return `STRUCT<${type.fields.map((field) => fieldDdl(field, ': ')).join(', ')}>`;
}

function asStruct(type: DataType): StructType {
  if (type instanceof StructType) return type;
  throw invalidArgument(`${type.simpleString()} is no struct. Use DataType for other types.`);
}

const PLAIN_CLASSES = [
  ...[NullType, BooleanType, ByteType, ShortType, IntegerType, LongType, FloatType, DoubleType],
  ...[StringType, BinaryType, DateType, TimestampType, CalendarIntervalType, VectorUDT],
];

function partsOf(type: DataType): Parts {
  if (type instanceof StructType)
    return type.fields.map(({ nullable, parts }) => ({ nullable, parts }));
  if (type instanceof ArrayType)
    return [{ nullable: type.containsNull, parts: partsOf(type.elementType) }];
  if (!(type instanceof MapType)) return undefined;
  return mapPartsOf(NEVER_NULL, {
    nullable: type.valueContainsNull,
    parts: partsOf(type.valueType),
  });
}

function typeObjectOf(given: TypeLike, nulls: Nulls = NULLABLE): DataType {
  if (given instanceof DataType) return given;
  const type = parseType(given);
  if (isStruct(type))
    return StructType.of(structFields(type).map((field, i) => ({ ...field, ...partOf(nulls, i) })));
  if (isArray(type))
    return new ArrayType(
      typeObjectOf(elementType(type), itemNulls(nulls)),
      itemNulls(nulls).nullable,
    );
  if (isMap(type)) {
    const { key, value } = mapParts(type);
    return new MapType(key, typeObjectOf(value, valueNulls(nulls)), valueNulls(nulls).nullable);
  }
  if (isDecimal(type))
    return new DecimalType(decimalParts(type).precision, decimalParts(type).scale);
  if (isSpan(type)) {
    const all = isYearMonth(type) ? YEAR_MONTH_FIELDS : DAY_TIME_FIELDS;
    const places = fieldsOfSpan(type).map((field) => all.indexOf(field));
    const Class = isYearMonth(type) ? YearMonthIntervalType : DayTimeIntervalType;
    return new Class(places[0], places.at(-1));
  }
  return PLAIN_CLASSES.map((Class) => new Class()).find(
    (each) => each.toString() === type,
  ) as DataType;
}

function noType(json: unknown): never {
  throw invalidArgument(`${describeJs(json)} is no type in JSON. Give what json() gives.`);
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return noType(json);
  }
}

function fieldOfJson(json: unknown): StructField {
  if (!isRecord(json)) return noType(json);
  const { name, nullable, metadata } = json as Partial<StructField>;
  return new StructField(name as string, typeOfJson(json.type), nullable, metadata);
}

function typeOfJson(json: unknown): DataType {
  if (typeof json === 'string') return typeObjectOf(json);
  if (!isRecord(json)) return noType(json);
  const { containsNull, valueContainsNull } = json as Record<string, boolean | undefined>;
  if (json.type === 'array') return new ArrayType(typeOfJson(json.elementType), containsNull);
  if (json.type === 'map')
    return new MapType(typeOfJson(json.keyType), typeOfJson(json.valueType), valueContainsNull);
  if (Array.isArray(json.fields)) return new StructType(json.fields.map(fieldOfJson));
  return String(json.class).endsWith('.VectorUDT') ? new VectorUDT() : noType(json);
}
