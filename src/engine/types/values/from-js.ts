import { PercikError } from '../../../common/errors.ts';
import { arrayOf, definitionOfType, mapOf, structOf } from '../data-type.ts';
import type { DataType } from '../data-type.ts';
import { nullableFromJs } from '../nullable.ts';
import { describeJs, entryOf, isJsNumber, isRecord } from './rows.ts';
import type { Value } from './value.ts';
import { Vector } from './vectors.ts';

export { describeJs, entryOf, isRecord };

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
        `strings, booleans, dates, arrays, Maps, plain objects or vectors.`,
    );
  }
  if (kind === 'array') return arrayOf(inferType(present.flat(), where));
  if (kind === 'map') {
    const maps = present as Map<unknown, unknown>[];
    const keys = maps.flatMap((map) => [...map.keys()]);
    const items = maps.flatMap((map) => [...map.values()]);
    return mapOf(inferType(keys, where), inferType(items, where));
  }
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

function kindOf(value: unknown): DataType | 'array' | 'map' | 'struct' | undefined {
  if (isJsNumber(value)) return 'double';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (value instanceof Date) return 'timestamp';
  if (value instanceof Uint8Array) return 'binary';
  if (value instanceof Vector) return 'vector';
  if (Array.isArray(value)) return 'array';
  if (value instanceof Map) return 'map';
  return isRecord(value) ? 'struct' : undefined;
}

/** Converts users' values to the engine's, refusing those that the type cannot hold. */
export function fromJs(type: DataType, where: string): (value: unknown) => Value {
  const convert = nullableFromJs(definitionOfType(type));
  return (value) => convert(value, where);
}
