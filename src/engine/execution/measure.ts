const DEEPEST = 8;

/** The rows of a batch, or the items of an RDD's partition. */
export function rowsIn(value: unknown): number | undefined {
  const { length, columns, items } = (value ?? {}) as {
    length?: number;
    columns?: unknown;
    items?: unknown;
  };
  if (Array.isArray(items)) return items.length;
  return Array.isArray(columns) ? length : undefined;
}

/** About how much memory a value takes. Long lists are judged by a sample. */
export function bytesIn(value: unknown, depth = 0): number {
  if (typeof value === 'string') return 16 + value.length;
  if (typeof value !== 'object' || value === null || depth > DEEPEST) return 8;
  if (ArrayBuffer.isView(value)) return value.byteLength;
  const parts: unknown[] = Array.isArray(value)
    ? value
    : value instanceof Map || value instanceof Set
      ? [...value]
      : Object.values(value);
  const sampled = Math.min(parts.length, depth < 2 ? 64 : 8);
  let bytes = 0;
  for (let i = 0; i < sampled; i++)
    bytes += bytesIn(parts[Math.floor((i * parts.length) / sampled)], depth + 1);
  return 16 + Math.round(sampled && (bytes * parts.length) / sampled);
}
