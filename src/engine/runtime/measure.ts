import { formatBytes } from '../../common/bytes.ts';
import { PercikError } from '../../common/errors.ts';
import type { Settings } from './settings.ts';

const DEEPEST = 8;

/** An RDD of Python's holds its items in chunks. */
function countOf(items: readonly ({ pythonItems?: number } | null)[]): number {
  if (items[0]?.pythonItems === undefined) return items.length;
  return items.reduce((sum, chunk) => sum + (chunk?.pythonItems ?? 0), 0);
}

/** The rows of a batch, or the items of an RDD's partition. */
export function rowsIn(value: unknown): number | undefined {
  const { length, columns, items } = (value ?? {}) as {
    length?: number;
    columns?: unknown;
    items?: unknown;
  };
  if (Array.isArray(items)) return countOf(items);
  return Array.isArray(columns) ? length : undefined;
}

function partsOf(value: object): unknown[] {
  return Array.isArray(value)
    ? value
    : value instanceof Map || value instanceof Set
      ? [...value]
      : Object.values(value);
}

/** About how much memory a value takes. Long lists are judged by a sample. */
export function bytesIn(value: unknown, depth = 0): number {
  if (typeof value === 'string') return 16 + value.length;
  if (typeof value !== 'object' || value === null || depth > DEEPEST) return 8;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const parts = partsOf(value);
  const sampled = Math.min(parts.length, depth < 3 ? 64 : 8);
  let bytes = 0;
  for (let i = 0; i < sampled; i++)
    bytes += bytesIn(parts[Math.floor((i * parts.length) / sampled)], depth + 1);
  return 16 + Math.round(sampled && (bytes * parts.length) / sampled);
}

/** Whether a value takes more than so many bytes. It looks no further than it must, and misses nothing. */
export function exceeds(value: unknown, bytes: number): boolean {
  const waiting = [value];
  for (let left = bytes; waiting.length > 0;) {
    const next = waiting.pop();
    if (ArrayBuffer.isView(next)) left -= next.byteLength;
    else if (typeof next === 'string') left -= next.length;
    else if (typeof next === 'object' && next !== null) {
      const parts = partsOf(next);
      if ((left -= 16 * parts.length) >= 0) for (const part of parts) waiting.push(part);
    }
    if (left < 0) return true;
  }
  return false;
}

export function checkResultSize(bytes: number, { resultBytes }: Settings): void {
  if (bytes <= resultBytes) return;
  throw new PercikError(
    'OUT_OF_MEMORY',
    `More than ${formatBytes(resultBytes)} would have to come to the driver, so the job was stopped before the tab could run out of memory. ` +
      `In place of collect, use take, show or write. Or raise spark.driver.maxResultSize.`,
  );
}

export function checkBroadcastSize(bytes: number, { resultBytes }: Settings): void {
  if (bytes <= resultBytes) return;
  throw new PercikError(
    'OUT_OF_MEMORY',
    `A join would send more than ${formatBytes(resultBytes)} to every executor, so the job was stopped before the tab could run out of memory. ` +
      `Give the join an equality of keys, and lower percik.join.broadcastRows. Or raise spark.driver.maxResultSize.`,
  );
}
