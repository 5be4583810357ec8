import { literal } from '../engine/expressions/expr.ts';
import type { Expr, Literal } from '../engine/expressions/expr.ts';
import { elementType, isArray, isStruct, structFields } from '../engine/types/data-type.ts';
import type { DataType, StructField } from '../engine/types/data-type.ts';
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

function typeDdl(type: DataType): string {
  if (isArray(type)) return `array<${typeDdl(elementType(type))}>`;
  if (isStruct(type)) return `struct<${structFields(type).map((field) => fieldDdl(field, ':'))}>`;
  return type === 'integer' ? 'int' : type;
}

export function typeCode(type: DataType): Code {
  return type === 'vector' ? call('VectorUDT') : text(typeDdl(type));
}

/** The Python value that PySpark takes for a constant of this very type, if there is one. */
export function plainOf(expr: Expr): Code | undefined {
  if (expr.kind !== 'literal') return undefined;
  const { type, value: content } = expr;
  if (content === null) return type === 'void' ? 'None' : undefined;
  if (type === 'double') return float(content as number);
  const isPlain =
    type === 'long'
      ? BigInt.asIntN(32, content as bigint) !== content
      : ['integer', 'string', 'boolean'].includes(type);
  return isPlain ? value(content) : undefined;
}

function uncast({ type, value: content }: Literal): Code {
  if (content === null) return F('lit', 'None');
  if (type === 'long') return F('lit', value(content));
  if (type === 'float') return F('lit', float(content as number));
  if (isArray(type))
    return F(
      'array',
      ...(content as Value[]).map((item) => litOf(literal(item, elementType(type)))),
    );
  if (!isStruct(type)) return F('lit', text(formatValue(content, type, 'cast')));
  const members = structFields(type);
  return F(
    'struct',
    ...members.map(({ type }, i) => litOf(literal((content as Value[])[i], type))),
  );
}

/** A constant as a column of the same type. */
export function litOf(constant: Literal): Code {
  const { type, value: content } = constant;
  const plain = plainOf(constant);
  if (plain) return F('lit', plain);
  if (content instanceof Uint8Array) {
    const hex = Array.from(content, (byte) => byte.toString(16).padStart(2, '0')).join('');
    return F('unhex', F('lit', text(hex)));
  }
  if (type === 'vector' && content) {
    const entries = new Vector(content as VectorValue).toArray();
    return call('array_to_vector', F('lit', list(entries.map(float))));
  }
  if (isArray(type) && content && (content as Value[]).length > 0) {
    const items = (content as Value[]).map((item) => plainOf(literal(item, elementType(type))));
    if (items.every((item) => item !== undefined)) return F('lit', list(items));
  }
  return method(uncast(constant), 'cast', typeCode(type));
}
