import type { Batch } from '../../../columns/column.ts';
import { callPython } from '../../../runtime/python.ts';
import { sumOf } from '../../stages/sizes.ts';
import type { Partition } from '../operation.ts';
import type { Chunk } from './chunks.ts';

/** All the narrow steps up to a shuffle or an action, in one call. */
export function python({ items, others, index, data }: Partition<unknown>): unknown[] {
  return callPython('percik.tasks.partitions:run', data, index, [items, ...others]) as unknown[];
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
