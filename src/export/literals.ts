import { literal } from '../engine/expressions/expr.ts';
import type { Expr, Literal } from '../engine/expressions/expr.ts';
import {
  definitionOfType,
  elementType,
  kindOfType,
  mapParts,
  structFields,
} from '../engine/types/data-type.ts';
import type {
  ArrayType,
  DataType,
  MapType,
  StructField,
  StructType,
  TypeKind,
} from '../engine/types/data-type.ts';
import type { MapEntry } from '../engine/types/kinds/map.ts';
import { formatValue } from '../engine/types/values/format.ts';
import type { Value, VectorValue } from '../engine/types/values/value.ts';
import { Vector } from '../engine/types/values/vectors.ts';
import { call, F, float, list, method, text, value } from './python/code.ts';
import type { Code } from './python/code.ts';

export function quotedName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

export function fieldDdl({ name, type }: StructField, glue = ' '): string {
  return `${/^[a-z]\w*$/i.test(name) ? name : quotedName(name)}${glue}${typeDdl(type)}`;
}

/** How a type and its constants are written in PySpark. No function here is given a null. */
interface PythonType {
  readonly ddl: (type: never) => string;
  /** The Python value that PySpark takes for a constant of this very type, if there is one. */
  readonly plain?: (content: never) => Code | undefined;
  /** A constant that has no plain value, as a column of the type. */
  readonly column: (content: never, type: never) => Code;
}

function sqlName(type: DataType): string {
  return definitionOfType(type).sqlName;
}

function castTo(type: DataType, column: Code): Code {
  return method(column, 'cast', typeCode(type));
}

function castFromValue(content: Value, type: DataType): Code {
  return castTo(type, F('lit', value(content)));
}

function castFromFloat(content: number, type: DataType): Code {
  return castTo(type, F('lit', float(content)));
}

function castFromText(content: Value, type: DataType): Code {
  return castTo(type, F('lit', text(formatValue(content, type, 'cast'))));
}

function spanColumn(content: Value, type: DataType): Code {
  return F('expr', text(formatValue(content, type, 'cast')));
}

function binaryColumn(bytes: Uint8Array): Code {
  const hex = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return F('unhex', F('lit', text(hex)));
}

function vectorColumn(content: VectorValue): Code {
  return call('array_to_vector', F('lit', list(new Vector(content).toArray().map(float))));
}

function arrayColumn(content: Value[], type: ArrayType): Code {
  const items = content.map((item) => literal(item, elementType(type)));
  const plain = items.map(plainOf);
  if (plain.length > 0 && plain.every((item) => item !== undefined)) return F('lit', list(plain));
  return castTo(type, F('array', ...items.map(litOf)));
}

function mapColumn(entries: MapEntry[], type: MapType): Code {
  const parts = mapParts(type);
  const args = entries.flatMap(([key, item]) => [
    literal(key, parts.key),
    literal(item, parts.value),
  ]);
  // Spark would not cast the keys of an empty map, whose type is that of a bare null.
  if (args.length === 0) {
    const empty = [parts.key, parts.value].map((part) => arrayColumn([], `array<${part}>`));
    return F('map_from_arrays', ...empty);
  }
  return F('create_map', ...args.map(litOf));
}

function mapDdl(type: MapType): string {
  return `map<${typeDdl(mapParts(type).key)},${typeDdl(mapParts(type).value)}>`;
}

function structColumn(content: Value[], type: StructType): Code {
  const members = structFields(type).map((member, i) => litOf(literal(content[i], member.type)));
  return castTo(type, F('struct', ...members));
}

const PYTHON_TYPES: Record<TypeKind, PythonType> = {
  void: { ddl: sqlName, column: castFromValue },
  boolean: { ddl: sqlName, plain: value, column: castFromValue },
  byte: { ddl: sqlName, column: castFromValue },
  short: { ddl: sqlName, column: castFromValue },
  integer: { ddl: sqlName, plain: value, column: castFromValue },
  long: {
    ddl: () => 'long',
    // PySpark makes an int of a number that fits one.
    plain: (whole: bigint) => (BigInt.asIntN(32, whole) === whole ? undefined : value(whole)),
    column: castFromValue,
  },
  float: { ddl: sqlName, column: castFromFloat },
  double: { ddl: sqlName, plain: float, column: castFromFloat },
  decimal: { ddl: sqlName, column: castFromText },
  string: { ddl: sqlName, plain: value, column: castFromValue },
  binary: { ddl: sqlName, column: binaryColumn },
  date: { ddl: sqlName, column: castFromText },
  timestamp: { ddl: sqlName, column: castFromText },
  yearMonth: { ddl: sqlName, column: spanColumn },
  dayTime: { ddl: sqlName, column: spanColumn },
  interval: { ddl: sqlName, column: castFromText },
  vector: { ddl: sqlName, column: vectorColumn },
  array: { ddl: (type: ArrayType) => `array<${typeDdl(elementType(type))}>`, column: arrayColumn },
  map: { ddl: mapDdl, column: mapColumn },
  struct: {
    ddl: (type: StructType) => `struct<${structFields(type).map((field) => fieldDdl(field, ':'))}>`,
    column: structColumn,
  },
};

function typeDdl(type: DataType): string {
  return PYTHON_TYPES[kindOfType(type)].ddl(type as never);
}

export function typeCode(type: DataType): Code {
  return type === 'vector' ? call('VectorUDT') : text(typeDdl(type));
}

/** The Python value that PySpark takes for a constant of this very type, if there is one. */
export function plainOf(expr: Expr): Code | undefined {
  if (expr.kind !== 'literal') return undefined;
  const { type, value: content } = expr;
  if (content === null) return type === 'void' ? 'None' : undefined;
  return PYTHON_TYPES[kindOfType(type)].plain?.(content as never);
}

/** A constant as a column of the same type. */
export function litOf(constant: Literal): Code {
  const { type, value: content } = constant;
  const plain = plainOf(constant);
  if (plain) return F('lit', plain);
  if (content === null) return castTo(type, F('lit', 'None'));
  return PYTHON_TYPES[kindOfType(type)].column(content as never, type as never);
}
