import type { SchemaElement as Element } from 'hyparquet';
import { valuesOf } from '../../columns/read.ts';
import {
  decimalParts,
  elementType,
  isArray,
  isDecimal,
  isStruct,
  structFields,
} from '../../types/data-type.ts';
import type { DataType, StructField, StructType } from '../../types/data-type.ts';
import { timestampToLong } from '../../types/values/timestamps.ts';
import { MATRIX_AS_STRUCT, VECTOR_AS_STRUCT, vectorAsStruct } from '../../types/values/value.ts';
import type { Value, VectorValue } from '../../types/values/value.ts';
import type { Encoder } from '../encoder.ts';

type SchemaElement = Omit<Element, 'logical_type'>;

const ROW_GROUP_ROWS = 128 * 1024;

const TEXT = { type: 'BYTE_ARRAY', converted_type: 'UTF8' } as const;
const LEAVES: Readonly<Record<string, Partial<SchemaElement>>> = {
  boolean: { type: 'BOOLEAN' },
  integer: { type: 'INT32' },
  long: { type: 'INT64' },
  float: { type: 'FLOAT' },
  double: { type: 'DOUBLE' },
  string: TEXT,
  void: TEXT,
  binary: { type: 'BYTE_ARRAY' },
  date: { type: 'INT32', converted_type: 'DATE' },
  timestamp: { type: 'INT64', converted_type: 'TIMESTAMP_MICROS' },
};

/** The types that Spark stores as structs, whose first member is a byte. */
const USER_DEFINED = new Map<DataType, readonly [name: string, struct: StructType]>([
  ['vector', ['VectorUDT', VECTOR_AS_STRUCT]],
  [MATRIX_AS_STRUCT, ['MatrixUDT', MATRIX_AS_STRUCT]],
]);

function elementsOf({ name, type }: StructField): SchemaElement[] {
  const base = { name, repetition_type: 'OPTIONAL' } as const;
  const [, struct] = USER_DEFINED.get(type) ?? [];
  if (struct) {
    const [kind, ...rest] = structFields(struct).flatMap(elementsOf);
    return [
      { ...base, num_children: structFields(struct).length },
      { ...kind, converted_type: 'INT_8' },
      ...rest,
    ];
  }
  if (isStruct(type))
    return [
      { ...base, num_children: structFields(type).length },
      ...structFields(type).flatMap(elementsOf),
    ];
  if (isArray(type)) {
    const list = { name: 'list', repetition_type: 'REPEATED', num_children: 1 } as const;
    return [
      { ...base, converted_type: 'LIST', num_children: 1 },
      list,
      ...elementsOf({ name: 'element', type: elementType(type) }),
    ];
  }
  if (!isDecimal(type)) return [{ ...base, ...LEAVES[type] }];
  const parts = decimalParts(type);
  const storage =
    parts.precision <= 18
      ? ({ type: parts.precision <= 9 ? 'INT32' : 'INT64' } as const)
      : ({ type: 'FIXED_LEN_BYTE_ARRAY', type_length: 16 } as const);
  return [{ ...base, ...storage, ...parts, converted_type: 'DECIMAL' }];
}

/** Structs become records, which is how the writer takes them. */
function converterOf(type: DataType): (value: Value) => unknown {
  if (type === 'timestamp')
    return (value) => (value === null ? null : timestampToLong(value as number));
  if (type === 'vector') {
    const convert = converterOf(VECTOR_AS_STRUCT);
    return (value) => value && convert(vectorAsStruct(value as VectorValue));
  }
  if (isArray(type)) {
    const convert = converterOf(elementType(type));
    return (items) => items && (items as Value[]).map((item) => convert(item));
  }
  if (!isStruct(type)) return (value) => value;
  const members = structFields(type).map(
    (member) => [member.name, converterOf(member.type)] as const,
  );
  return (items) =>
    items &&
    Object.fromEntries(members.map(([name, convert], i) => [name, convert((items as Value[])[i])]));
}

/** A type in the JSON by which Spark knows, among other things, that a struct is a vector. */
function sparkType(type: DataType): unknown {
  if (isArray(type))
    return { type: 'array', elementType: sparkType(elementType(type)), containsNull: true };
  const [name, struct] = USER_DEFINED.get(type) ?? [];
  if (!struct)
    return isStruct(type) ? sparkSchema(structFields(type)) : type === 'void' ? 'string' : type;
  const sqlType = sparkSchema(
    structFields(struct).map((member, i) =>
      i === 0 ? { ...member, type: 'byte' as DataType } : member,
    ),
  );
  return {
    type: 'udt',
    class: `org.apache.spark.ml.linalg.${name}`,
    pyClass: `pyspark.ml.linalg.${name}`,
    sqlType,
  };
}

function sparkSchema(fields: readonly StructField[]): unknown {
  return {
    type: 'struct',
    fields: fields.map(({ name, type }) => ({
      name,
      type: sparkType(type),
      nullable: true,
      metadata: {},
    })),
  };
}

export const parquetEncoder: Encoder = {
  name: 'parquet',
  options: [],
  extension: () => '.snappy.parquet',
  async encode({ columns }, schema, _, task) {
    const { parquetWriteBuffer } = await task.extra('parquet');
    const buffer = parquetWriteBuffer({
      schema: [{ name: 'root', num_children: schema.length }, ...schema.flatMap(elementsOf)],
      columnData: schema.map(({ name, type }, i) => ({
        name,
        data: valuesOf(columns[i]).map(converterOf(type)),
      })),
      rowGroupSize: ROW_GROUP_ROWS,
      kvMetadata: [
        {
          key: 'org.apache.spark.sql.parquet.row.metadata',
          value: JSON.stringify(sparkSchema(schema)),
        },
      ],
    });
    return new Blob([buffer]);
  },
};
