// How each type is written in Parquet.
import type { SchemaElement as Element } from 'hyparquet';
import {
  decimalParts,
  elementType,
  kindOfType,
  mapParts,
  structFields,
} from '../../types/data-type.ts';
import type {
  ArrayType,
  DataType,
  DecimalType,
  MapType,
  StructField,
  StructType,
  TypeKind,
} from '../../types/data-type.ts';
import type { MapEntry } from '../../types/kinds/map.ts';
import { timestampToLong } from '../../types/values/timestamps.ts';
import { MATRIX_AS_STRUCT, VECTOR_AS_STRUCT, vectorAsStruct } from '../../types/values/value.ts';
import type { Value, VectorValue } from '../../types/values/value.ts';

type SchemaElement = Omit<Element, 'logical_type'>;

interface Writing {
  /** The column's own element, but for its name. */
  readonly element: Partial<SchemaElement>;
  /** The elements below it, depth first. */
  readonly descendants?: readonly SchemaElement[];
  /** Makes a value that is not null into what the library takes. */
  readonly convert?: (value: never) => unknown;
  /** The type in the JSON by which Spark knows, among other things, that a struct is a vector. */
  readonly sparkType: unknown;
}

function leaf(element: Partial<SchemaElement>): (type: DataType) => Writing {
  return (type) => ({ element, sparkType: type });
}

function decimalWriting(type: DecimalType): Writing {
  const parts = decimalParts(type);
  const storage =
    parts.precision <= 18
      ? ({ type: parts.precision <= 9 ? 'INT32' : 'INT64' } as const)
      : ({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 } as const);
  return { element: { ...storage, ...parts, converted_type: 'DECIMAL' }, sparkType: type };
}

function arrayWriting(type: ArrayType): Writing {
  const item = writingOf(elementType(type));
  const convert = converterOf(item);
  return {
    element: { converted_type: 'LIST', num_children: 1 },
    descendants: [
      { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
      ...elementsOf('element', item),
    ],
    convert: (items: Value[]) => items.map((value) => convert(value)),
    sparkType: { type: 'array', elementType: item.sparkType, containsNull: true },
  };
}

function mapWriting(type: MapType): Writing {
  const keys = writingOf(mapParts(type).key);
  const values = writingOf(mapParts(type).value);
  const convertKey = converterOf(keys);
  const convertValue = converterOf(values);
  const [keyElement, ...belowKey] = elementsOf('key', keys);
  return {
    element: { converted_type: 'MAP', num_children: 1 },
    descendants: [
      { name: 'key_value', repetition_type: 'REPEATED', num_children: 2 },
      { ...keyElement, repetition_type: 'REQUIRED' },
      ...belowKey,
      ...elementsOf('value', values),
    ],
    convert: (entries: MapEntry[]) =>
      entries.map(([key, value]) => ({ key: convertKey(key), value: convertValue(value) })),
    sparkType: {
      type: 'map',
      keyType: keys.sparkType,
      valueType: values.sparkType,
      valueContainsNull: true,
    },
  };
}

/** Structs become records, which is how the library takes them. */
export function recordWriting(fields: readonly StructField[]): Required<Writing> {
  const members = fields.map(({ type }) => writingOf(type));
  const converters = members.map(converterOf);
  return {
    element: { num_children: fields.length },
    descendants: fields.flatMap(({ name }, i) => elementsOf(name, members[i])),
    convert: (items: Value[]) =>
      Object.fromEntries(fields.map(({ name }, i) => [name, converters[i](items[i])])),
    sparkType: {
      type: 'struct',
      fields: fields.map(({ name }, i) => ({
        name,
        type: members[i].sparkType,
        nullable: true,
        metadata: {},
      })),
    },
  };
}

/** Spark stores vectors and matrices as structs, whose first member is a byte. */
function userDefinedWriting(name: string, struct: StructType): Required<Writing> {
  const [first, ...rest] = structFields(struct);
  const record = recordWriting([{ name: first.name, type: 'byte' }, ...rest]);
  const sparkType = {
    type: 'udt',
    class: `org.apache.spark.ml.linalg.${name}`,
    pyClass: `pyspark.ml.linalg.${name}`,
    sqlType: record.sparkType,
  };
  return { ...record, sparkType };
}

function vectorWriting(): Writing {
  const struct = userDefinedWriting('VectorUDT', VECTOR_AS_STRUCT);
  return {
    ...struct,
    convert: (value: VectorValue) => struct.convert(vectorAsStruct(value) as never),
  };
}

const WRITERS: Record<TypeKind, (type: never) => Writing> = {
  // Parquet has no type for a column of bare nulls.
  void: () => writingOf('string'),
  boolean: leaf({ type: 'BOOLEAN' }),
  byte: leaf({ type: 'INT32', converted_type: 'INT_8' }),
  short: leaf({ type: 'INT32', converted_type: 'INT_16' }),
  integer: leaf({ type: 'INT32' }),
  long: leaf({ type: 'INT64' }),
  float: leaf({ type: 'FLOAT' }),
  double: leaf({ type: 'DOUBLE' }),
  decimal: decimalWriting,
  string: leaf({ type: 'BYTE_ARRAY', converted_type: 'UTF8' }),
  binary: leaf({ type: 'BYTE_ARRAY' }),
  date: leaf({ type: 'INT32', converted_type: 'DATE' }),
  timestamp: () => ({
    element: { type: 'INT64', converted_type: 'TIMESTAMP_MICROS' },
    convert: timestampToLong,
    sparkType: 'timestamp',
  }),
  yearMonth: leaf({ type: 'INT32' }),
  dayTime: leaf({ type: 'INT64' }),
  // Spark cannot write a calendar interval at all.
  interval: () => writingOf('string'),
  vector: vectorWriting,
  array: arrayWriting,
  map: mapWriting,
  struct: (type: StructType) =>
    type === MATRIX_AS_STRUCT
      ? userDefinedWriting('MatrixUDT', type)
      : recordWriting(structFields(type)),
};

export function writingOf(type: DataType): Writing {
  return WRITERS[kindOfType(type)](type as never);
}

function elementsOf(name: string, { element, descendants = [] }: Writing): SchemaElement[] {
  return [{ name, repetition_type: 'OPTIONAL', ...element }, ...descendants];
}

export function converterOf({ convert }: Writing): (value: Value) => unknown {
  return convert ? (value) => (value === null ? null : convert(value as never)) : (value) => value;
}
