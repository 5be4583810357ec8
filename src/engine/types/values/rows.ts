// Values as users give and get them.
import type { Value } from './value.ts';
import type { Vector } from './vectors.ts';

/** A cell as users give and get it. */
export type Cell =
  | null
  | boolean
  | number
  | bigint
  | string
  | Date
  | Uint8Array
  | Vector
  | Cell[]
  | Map<Cell, Cell>
  | Row;

/** A row, or a struct, keyed by column. */
export interface Row {
  [column: string]: Cell;
}

/** Makes a row from the engine's values, which `valueAt` gives by the field's position. */
export type RowMaker = (valueAt: (field: number) => Value) => Row;

export function convertingRowMaker(
  names: readonly string[],
  converters: readonly ((value: Value) => Cell)[],
): RowMaker {
  // Copying a template gives every row one shape, and keeps a column named __proto__ a column.
  const template: Row = Object.fromEntries(names.map((name) => [name, null]));
  return (valueAt) => {
    const row = { ...template };
    for (let i = 0; i < names.length; i++) row[names[i]] = converters[i](valueAt(i));
    return row;
  };
}

export function isJsNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

const QUOTED_LENGTH = 40;

/** A user's value, short enough for an error message. */
export function describeJs(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (value instanceof Map) return 'a Map';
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

export function isValidDate(value: unknown): value is Date {
  return value instanceof Date && !Number.isNaN(value.getTime());
}
