import { Dataset } from '../../../runtime/dataset.ts';
import { defineAction, saveParts } from '../actions.ts';

/** The items of these partitions, or of all. The stage's name tells which action the user called. */
export const runJob = defineAction(
  'action',
  async (job, dataset, partitions: readonly number[] | null) => {
    const parts = partitions?.map((partition) => ({ dataset, partition }));
    return (await job.collect(parts ? Dataset.pick(parts) : dataset)).flatMap(({ items }) => items);
  },
);

/** The items of each partition are the bytes of its file. */
export const saveBytes = defineAction(
  'save',
  (job, dataset, { path, suffix }: { path: string; suffix: string }) =>
    saveParts(job, path, suffix, async () =>
      (await job.collect(dataset)).map(({ items }) => new Blob(items as BlobPart[])),
    ),
);
