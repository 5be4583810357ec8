import {
  decimalParts,
  elementType,
  isArray,
  isDecimal,
  isStruct,
  structFields,
} from '../data-type.ts';
import type { DataType } from '../data-type.ts';
import { formatDate, formatTimestamp } from './calendar.ts';
import { formatDecimal } from './decimal.ts';
import { decodeText } from './utf8.ts';
import type { Value, VectorValue } from './value.ts';

/** A double as Java prints it: `1.0`, and `1.0E7` outside [0.001, 10⁷). */
export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const pointed = (digits: string): string => (digits.includes('.') ? digits : `${digits}.0`);
  if (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e7) return pointed(String(value));
  const [digits, exponent] = value.toExponential().split('e');
  return `${pointed(digits)}E${Number(exponent)}`;
}

/** The double with the fewest digits that rounds to the same float. */
function shortestFloat(value: number): number {
  for (let digits = 1; digits < 9 && value !== 0; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return value === 0 ? value : Number(value.toPrecision(9));
}

export function formatVector({ size, indices, values }: VectorValue): string {
  const numbers = `[${Array.from(values, formatDouble).join(',')}]`;
  return indices ? `(${size},[${indices.join(',')}],${numbers})` : numbers;
}

function formatBytes(bytes: Uint8Array): string {
  const hex = Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0'));
  return `[${hex.join(' ')}]`;
}

/** A value as a cast to string gives it, or as `show` prints it. */
export function formatValue(value: Value, type: DataType, style: 'cast' | 'show'): string {
  if (value === null) return style === 'show' ? 'NULL' : 'null';
  if (isDecimal(type)) return formatDecimal(value as bigint, decimalParts(type).scale);
  if (isArray(type)) {
    const element = elementType(type);
    return `[${(value as Value[]).map((item) => formatValue(item, element, style)).join(', ')}]`;
  }
  if (isStruct(type)) {
    const items = value as Value[];
    const texts = structFields(type).map((field, i) => formatValue(items[i], field.type, style));
    return `{${texts.join(', ')}}`;
  }
  switch (type) {
    case 'double':
      return formatDouble(value as number);
    case 'float':
      return formatDouble(shortestFloat(value as number));
    case 'date':
      return formatDate(value as number);
    case 'timestamp':
      return formatTimestamp(value as number);
    case 'vector':
      return formatVector(value as VectorValue);
    case 'binary':
      return (style === 'show' ? formatBytes : decodeText)(value as Uint8Array);
    default:
      return String(value);
  }
}
