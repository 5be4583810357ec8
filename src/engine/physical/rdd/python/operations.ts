import type { Batch } from '../../../columns/column.ts';
import { callPython } from '../../../runtime/python.ts';
import { sumOf } from '../../stages/sizes.ts';
import type { Partition } from '../operation.ts';
import type { Chunk } from './chunks.ts';

const LARGEST_INLINE_BYTES = 64 * 1024;

/** Python's heap never shrinks. So it fetches a large chunk only when it gets to it, and never holds them all. */
function offered(chunk: Chunk): object {
  if (!('bytes' in chunk) || chunk.bytes.length <= LARGEST_INLINE_BYTES) return chunk;
  return { ...chunk, bytes: () => chunk.bytes };
}

/** All the narrow steps up to a shuffle or an action, in one call. */
export function python({ items, others, index, data }: Partition<unknown>): unknown[] {
  const inputs = [items, ...others].map((chunks) => (chunks as Chunk[]).map(offered));
  return callPython('percik.tasks.partitions:run', data, index, inputs) as unknown[];
}

/** `data` is the schema as JSON. */
export function chunkRows({ items, data: schema }: Partition<string>): Chunk[] {
  return (items as Batch[]).map((batch) => ({
    form: 'rows',
    pythonItems: batch.length,
    batch,
    schema,
  }));
}

export function joinChunks({ items, others }: Partition): unknown[] {
  return items.concat(...others);
}

export function countInChunks({ items }: Partition): number[] {
  return [sumOf((items as Chunk[]).map(({ pythonItems }) => pythonItems))];
}

/** Enough chunks to hold the first so many items. */
export function firstChunks({ items, data: wanted }: Partition<number>): Chunk[] {
  const taken: Chunk[] = [];
  let count = 0;
  for (const chunk of items as Chunk[]) {
    if (count >= wanted) break;
    taken.push(chunk);
    count += chunk.pythonItems;
  }
  return taken;
}
