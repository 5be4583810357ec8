import { PercikError } from '../../../common/errors.ts';
import {
  arrayOf,
  decimalParts,
  elementType,
  isArray,
  isDecimal,
  isStruct,
  structFields,
  structOf,
} from '../data-type.ts';
import type { DataType } from '../data-type.ts';
import { MILLIS_PER_DAY, parseDate, parseTimestamp } from './calendar.ts';
import { parseDecimal, withinPrecision } from './decimal.ts';
import { timestampFromMillis } from './timestamps.ts';
import type { Value } from './value.ts';
import { Vector } from './vectors.ts';

const QUOTED_LENGTH = 40;

/** A user's value, short enough for an error message. */
export function describeJs(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  const plain = (_: string, item: unknown): unknown =>
    typeof item === 'bigint' ? `${item}` : item;
  const text =
    typeof value === 'string' || isRecord(value) || Array.isArray(value)
      ? JSON.stringify(value, plain)
      : String(value);
  return text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** A record's own entry, so that a missing "constructor" is missing. */
export function entryOf<T>(record: Readonly<Record<string, T>>, key: string): T | undefined;
export function entryOf(record: object, key: string): unknown;
export function entryOf(record: object, key: string): unknown {
  return Object.hasOwn(record, key) ? (record as Record<string, unknown>)[key] : undefined;
}

export function keysOf(records: readonly object[]): string[] {
  const keys = new Set<string>();
  for (const record of records) for (const key of Object.keys(record)) keys.add(key);
  return [...keys];
}

/** The type that holds all the values. `where` names them in an error. */
export function inferType(values: readonly unknown[], where: string): DataType {
  const present = values.filter((value) => value != null);
  if (present.length === 0) return 'void';
  const kind = kindOf(present[0]);
  const stray = present.find((value) => kind === undefined || kindOf(value) !== kind);
  if (kind === undefined || stray !== undefined) {
    const found = kind
      ? `both ${describeJs(present[0])} and ${describeJs(stray)}`
      : describeJs(stray);
    throw new PercikError(
      'TYPE_MISMATCH',
      `${where} holds ${found}, which no one column type can. Give only numbers, or only ` +
        `strings, booleans, dates, arrays, plain objects or vectors.`,
    );
  }
  if (kind === 'array') return arrayOf(inferType(present.flat(), where));
  if (kind === 'struct') {
    const records = present as object[];
    const typeOf = (key: string): DataType =>
      inferType(
        records.map((record) => entryOf(record, key)),
        where,
      );
    return structOf(keysOf(records).map((name) => ({ name, type: typeOf(name) })));
  }
  const isWhole = (value: unknown): boolean =>
    typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0));
  return kind === 'double' && present.every(isWhole) ? 'long' : kind;
}

function kindOf(value: unknown): DataType | 'array' | 'struct' | undefined {
  if (typeof value === 'number' || typeof value === 'bigint') return 'double';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (value instanceof Date) return 'timestamp';
  if (value instanceof Uint8Array) return 'binary';
  if (value instanceof Vector) return 'vector';
  if (Array.isArray(value)) return 'array';
  return isRecord(value) ? 'struct' : undefined;
}

/** Converts users' values to the engine's, refusing those that the type cannot hold. */
export function fromJs(type: DataType, where: string): (value: unknown) => Value {
  const convert = converter(type, where);
  return (value) => {
    if (value == null) return null;
    const converted = convert(value);
    if (converted !== null) return converted;
    throw new PercikError(
      'TYPE_MISMATCH',
      `${where} must be ${type}, but holds ${describeJs(value)}. Correct the value or the type.`,
    );
  };
}

/** Gives null for a value that does not fit. */
function converter(type: DataType, where: string): (value: unknown) => Value {
  const numeric = (value: unknown): value is number | bigint => kindOf(value) === 'double';
  const millis = (value: unknown): number => (value instanceof Date ? value.getTime() : NaN);
  const finite = (value: number): number | null => (Number.isFinite(value) ? value : null);

  if (isDecimal(type)) {
    const { precision, scale } = decimalParts(type);
    return (value) => withinPrecision(parseDecimal(String(value), scale), precision);
  }
  if (isArray(type)) {
    const element = fromJs(elementType(type), where);
    return (value) => (Array.isArray(value) ? Array.from(value, (item) => element(item)) : null);
  }
  if (isStruct(type)) {
    const fields = structFields(type).map(
      (field) => [field.name, fromJs(field.type, where)] as const,
    );
    return (value) =>
      isRecord(value) ? fields.map(([name, field]) => field(entryOf(value, name))) : null;
  }
  switch (type) {
    case 'integer':
      return (value) =>
        numeric(value) && Number(value) === (Number(value) | 0) ? Number(value) : null;
    case 'long':
      return (value) => {
        const whole = numeric(value) && Number.isInteger(Number(value)) ? BigInt(value) : null;
        return whole !== null && BigInt.asIntN(64, whole) === whole ? whole : null;
      };
    case 'float':
      return (value) => (numeric(value) ? Math.fround(Number(value)) : null);
    case 'double':
      return (value) => (numeric(value) ? Number(value) : null);
    case 'date':
      return (value) =>
        typeof value === 'string'
          ? parseDate(value)
          : finite(Math.floor(millis(value) / MILLIS_PER_DAY));
    case 'timestamp':
      return (value) =>
        typeof value === 'string'
          ? parseTimestamp(value)
          : finite(timestampFromMillis(millis(value)));
    case 'vector':
      return (value) => (value instanceof Vector ? { ...value } : null);
    default:
      return (value) => (kindOf(value) === type ? (value as Value) : null);
  }
}
