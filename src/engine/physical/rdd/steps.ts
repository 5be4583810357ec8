import type { Batch } from '../../columns/column.ts';
import { readerOf } from '../../columns/read.ts';
import { copyOut } from '../../columns/scratch.ts';
import { readLines } from '../../formats/lines.ts';
import type { Split } from '../../formats/splits.ts';
import type { Items, Work } from '../../logical/rdd-plan.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { bytesIn } from '../../runtime/measure.ts';
import { defineStep } from '../../runtime/step.ts';
import type { TaskContext } from '../../runtime/step.ts';
import type { StructField } from '../../types/data-type.ts';
import { rowMaker } from '../../types/values/to-js.ts';
import { operations } from './operation.ts';
import { UserFunctions } from './user-functions.ts';

export interface Assignment {
  readonly work: Work;
  /** Tells it from all other work, so that what it adds to an accumulator counts once. */
  readonly id: number;
  readonly count: number;
  readonly surveyed: readonly unknown[];
}

function perform(
  [items, ...others]: readonly (readonly unknown[])[],
  { work, id, count, surveyed }: Assignment,
  task: TaskContext,
): readonly unknown[] {
  const { run } = operations.get(work.operation);
  const functions = new UserFunctions(work);
  const result = run({
    items,
    others,
    index: task.partition,
    count,
    caller: work.caller,
    calls: functions.calls,
    data: work.data as never,
    surveyed,
  });
  for (const [accumulator, total] of functions.additions())
    task.accumulate?.({ accumulator, work: id, partition: task.partition, total });
  return result;
}

export const mapItems = defineStep(
  'RDD map',
  (input: Items | readonly Items[], assignment: Assignment, task): Items => {
    const inputs = 'items' in input ? [input.items] : input.map(({ items }) => items);
    return { items: perform(inputs, assignment, task) };
  },
);

export const dealItems = defineStep(
  'RDD deal',
  ({ items }: Items, assignment: Assignment, task) =>
    perform([items], assignment, task) as unknown[][],
);

export const weighPiles = defineStep('RDD weigh', (piles: unknown[][], _: null) => bytesIn(piles));

export const joinPiles = defineStep('RDD gather', (piles: unknown[][], _: null): Items => ({
  items: piles.flat(),
}));

export const joinItems = defineStep('RDD coalesce', (parts: readonly Items[], _: null): Items => ({
  items: parts.flatMap(({ items }) => items),
}));

export const readTextItems = defineStep(
  'RDD textFile',
  async (split: Split, _: null, task): Promise<Items> => ({ items: await readLines(split, task) }),
);

export const readWholeTexts = defineStep(
  'RDD wholeTextFiles',
  async (files: readonly FileHandle[], _: null, task): Promise<Items> => {
    const items: unknown[] = [];
    for (const file of files)
      items.push([file.path, new TextDecoder().decode(await task.read(file, 0, file.size))]);
    return { items };
  },
);

export const batchAsItem = defineStep('RDD of batches', (batch: Batch, _: null): Items => ({
  items: [batch],
}));

/** A vector becomes an array, since a class does not survive the trip between threads. */
export const rowItems = defineStep(
  'RDD rows',
  (batch: Batch, fields: readonly StructField[]): Items => {
    // Users' functions may hold on to what they are given.
    const { columns, length } = copyOut(batch);
    const [makeRow, readers] = [rowMaker(fields), columns.map(readerOf)];
    const vectors = fields.filter(({ type }) => type === 'vector');
    return {
      items: Array.from({ length }, (_, i) => {
        const row: Record<string, unknown> = makeRow((field) => readers[field](i));
        for (const { name } of vectors)
          row[name] &&= [...(row[name] as { toArray(): number[] }).toArray()];
        return row;
      }),
    };
  },
);
