import { internalError } from '../../common/errors.ts';

export type DecimalType = `decimal(${number},${number})`;
export type ArrayType = `array<${string}>`;
export type StructType = `struct<${string}>`;

/**
 * A type is its own printed name, so types compare with `===` and cross threads as they are.
 * `void` is the type of a bare null.
 */
export type DataType =
  | 'void'
  | 'boolean'
  | 'integer'
  | 'long'
  | 'float'
  | 'double'
  | DecimalType
  | 'string'
  | 'binary'
  | 'date'
  | 'timestamp'
  | 'vector'
  | ArrayType
  | StructType;

export interface StructField {
  readonly name: string;
  readonly type: DataType;
}

export const MAX_PRECISION = 38;

export function isDecimal(type: DataType): type is DecimalType {
  return type.startsWith('decimal(');
}

export function isArray(type: DataType): type is ArrayType {
  return type.startsWith('array<');
}

export function isStruct(type: DataType): type is StructType {
  return type.startsWith('struct<');
}

export function isNested(type: DataType): boolean {
  return isArray(type) || isStruct(type) || type === 'vector';
}

export function isIntegral(type: DataType): type is 'integer' | 'long' {
  return type === 'integer' || type === 'long';
}

export function isFloating(type: DataType): type is 'float' | 'double' {
  return type === 'float' || type === 'double';
}

export function isNumeric(type: DataType): boolean {
  return isIntegral(type) || isFloating(type) || isDecimal(type);
}

export function isTemporal(type: DataType): type is 'date' | 'timestamp' {
  return type === 'date' || type === 'timestamp';
}

export function decimalOf(precision: number, scale: number): DecimalType {
  return `decimal(${precision},${scale})`;
}

export function decimalParts(type: DecimalType): { precision: number; scale: number } {
  const [precision, scale] = type.slice('decimal('.length, -1).split(',').map(Number);
  return { precision, scale };
}

export function arrayOf(element: DataType): ArrayType {
  return `array<${element}>`;
}

export function elementType(type: ArrayType): DataType {
  return type.slice('array<'.length, -1) as DataType;
}

export function structOf(fields: readonly StructField[]): StructType {
  const quoted = (name: string): string =>
    /^\w+$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
  return `struct<${fields.map(({ name, type }) => `${quoted(name)}:${type}`).join(',')}>`;
}

export function structFields(type: StructType): StructField[] {
  return splitFields(type.slice('struct<'.length, -1)).map((field) => {
    if (!field) throw internalError(`The type ${type} is malformed`);
    return field as StructField;
  });
}

/** Cuts `a:int, b array<string>` into names and type texts; a malformed entry is `undefined`. */
export function splitFields(text: string): ({ name: string; type: string } | undefined)[] {
  const entries = [''];
  let depth = 0;
  for (const [token] of text.matchAll(/`[^`]*`|[^]/g)) {
    if (token === '<' || token === '(') depth++;
    if (token === '>' || token === ')') depth--;
    if (token === ',' && depth === 0) entries.push('');
    else entries[entries.length - 1] += token;
  }
  return (text.trim() ? entries : []).map((entry) => {
    const match = /^(?:`((?:[^`]|``)*)`|([^\s:`]+))(?:\s*:|\s)\s*([^]+)$/.exec(entry.trim());
    return match ? { name: match[2] ?? match[1].replaceAll('``', '`'), type: match[3] } : undefined;
  });
}
