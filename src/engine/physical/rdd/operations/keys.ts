import { PercikError } from '../../../../common/errors.ts';
import { describeJs, isRecord } from '../../../types/values/from-js.ts';

function unfit(what: string, cure: string): PercikError {
  return new PercikError('TYPE_MISMATCH', `${what}. ${cure}`);
}

export type Pair = readonly [key: unknown, value: unknown];

export function pairOf(operation: string, item: unknown): Pair {
  if (Array.isArray(item) && item.length === 2) return item as [unknown, unknown];
  throw unfit(
    `${operation} needs [key, value] pairs, but met ${describeJs(item)}`,
    'Make them first, as in map((word) => [word, 1]).',
  );
}

export function pairsOf(operation: string, items: readonly unknown[]): Pair[] {
  return items.map((item) => pairOf(operation, item));
}

function spelled(key: unknown): string {
  if (typeof key === 'string') return JSON.stringify(key);
  if (typeof key !== 'object' || key === null) return String(key ?? null);
  if (key instanceof Date) return `@${key.getTime()}`;
  if (Array.isArray(key)) return `[${key.map(spelled).join()}]`;
  if (!isRecord(key))
    throw unfit(
      `${describeJs(key)} cannot be a key`,
      'Use numbers, strings, dates, arrays or plain objects.',
    );
  return `{${Object.keys(key)
    .sort()
    .map((name) => `${spelled(name)}:${spelled(key[name])}`)
    .join()}}`;
}

/** Equal for keys with equal contents, as tuples are in Python, so that a Map can group by it. */
export function identityOf(key: unknown): string | number {
  if (typeof key === 'number') return key;
  if (typeof key === 'bigint' && Number.isSafeInteger(Number(key))) return Number(key);
  return typeof key === 'string' ? `'${key}` : spelled(key);
}

/** Whole numbers go by their remainder, as in Spark; all else by an FNV-1a hash. */
export function partitionOf(key: unknown, count: number): number {
  const identity = identityOf(key);
  if (Number.isInteger(identity)) return (((identity as number) % count) + count) % count;
  const text = String(identity);
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return ((hash ^ (hash >>> 15)) >>> 0) % count;
}

function familyOf(key: unknown): string | undefined {
  if (key instanceof Date) return 'date';
  if (Array.isArray(key)) return 'array';
  return ['number', 'bigint', 'boolean'].includes(typeof key)
    ? 'number'
    : typeof key === 'string'
      ? 'string'
      : undefined;
}

export function signOf(isAscending: boolean): number {
  return isAscending ? 1 : -1;
}

/** Nulls come first, NaN last, and arrays go element by element. */
export function compareKeys(a: unknown, b: unknown): number {
  if (a == null || b == null) return Number(b == null) - Number(a == null);
  const family = familyOf(a);
  if (family === undefined || family !== familyOf(b))
    throw unfit(
      `An RDD cannot order ${describeJs(a)} and ${describeJs(b)}`,
      'Give keys of one kind: numbers, strings, dates or arrays of those.',
    );
  if (family === 'array') {
    const [left, right] = [a, b] as unknown[][];
    for (let i = 0; i < Math.min(left.length, right.length); i++) {
      const order = compareKeys(left[i], right[i]);
      if (order !== 0) return order;
    }
    return left.length - right.length;
  }
  const [left, right] = [a, b] as number[];
  return left < right
    ? -1
    : left > right
      ? 1
      : Number(Number.isNaN(left)) - Number(Number.isNaN(right));
}
