import { PercikError } from '../../../common/errors.ts';
import { printLineage } from '../../logical/print-lineage.ts';
import type { Items, RddPlan, Survey } from '../../logical/rdd-plan.ts';
import { Dataset } from '../../runtime/dataset.ts';
import { defineProgram } from '../../runtime/program.ts';
import type { Job, Program } from '../../runtime/program.ts';
import { defineStep } from '../../runtime/step.ts';
import { execute } from '../execute.ts';
import { sumOf } from '../stages/sizes.ts';
import { executeRdd, runSurvey } from './execute.ts';
import { witnesses } from './to-table.ts';

export type Action<Args, Result> = Program<{ rdd: RddPlan; args: Args }, Result>;

export function defineAction<Args, Result>(
  name: string,
  act: (job: Job, dataset: Dataset<Items>, args: Args) => Promise<Result>,
): Action<Args, Result> {
  return defineProgram(`RDD ${name}`, async (job, { rdd, args }) => {
    job.explain(() => ({
      logical: printLineage(rdd),
      optimized: 'An RDD runs as it is written: the optimiser cannot see inside functions.',
    }));
    return act(job, await executeRdd(job, rdd, execute), args);
  });
}

export const head = defineStep('RDD take', ({ items }: Items, most: number) =>
  items.slice(0, most),
);
export const countItems = defineStep('RDD count', ({ items }: Items, _: null) => items.length);

export const encodeLines = defineStep('RDD saveAsTextFile', ({ items }: Items, _: null): Blob => {
  const plain = (_: string, value: unknown): unknown =>
    typeof value === 'bigint' ? String(value) : value;
  const lineOf = (item: unknown): string =>
    item instanceof Date
      ? item.toISOString()
      : typeof item === 'object'
        ? JSON.stringify(item, plain)
        : String(item);
  return new Blob([items.map((item) => `${lineOf(item)}\n`).join('')]);
});

/** All the items, or those of one partition. */
export const collect = defineAction('collect', async (job, dataset, partition: number | null) => {
  const wanted = partition === null ? dataset : Dataset.pick([{ dataset, partition }]);
  return (await job.collect(wanted)).flatMap(({ items }) => items);
});

export const count = defineAction('count', async (job, dataset, _: null) =>
  sumOf(await job.collect(dataset.map(countItems, null))),
);

export const countPartitions = defineAction(
  'getNumPartitions',
  async (_, dataset, __: null) => dataset.partitions,
);

/** Like Spark, it tries one partition, and then four times as many each round. */
export const take = defineAction('take', async (job, dataset, wanted: number) => {
  const parts = dataset.parts();
  let taken: unknown[] = [];
  for (let from = 0, to = 1; taken.length < wanted && from < parts.length; from = to, to *= 4)
    taken = taken.concat(
      ...(await job.collect(Dataset.pick(parts.slice(from, to)).map(head, wanted - taken.length))),
    );
  return taken.slice(0, wanted);
});

/** Every action that sums up each partition, and then those summaries. */
export const reduce = defineAction('reduce', (job, dataset, survey: Survey) =>
  runSurvey(job, dataset, survey),
);

export const sampleShapes = defineAction('toDF', async (job, dataset, _: null) =>
  (await job.collect(dataset.map(witnesses, null))).flat(),
);

/** Writes a new folder with a file for each partition. */
export async function saveParts(
  job: Job,
  path: string,
  suffix: string,
  makeParts: () => Promise<Blob[]>,
): Promise<void> {
  if (await job.exists(path))
    throw new PercikError(
      'PATH_EXISTS',
      `${path} exists already, and has been left as it is. Choose another path, or delete it first.`,
    );
  const files = (await makeParts()).map(
    (blob, i) => [`part-${String(i).padStart(5, '0')}${suffix}`, blob] as const,
  );
  await job.writeFolder(path, new Map([...files, ['_SUCCESS', new Blob([])]]), 'create');
}

export const saveAsTextFile = defineAction('saveAsTextFile', (job, dataset, path: string) =>
  saveParts(job, path, '', () => job.collect(dataset.map(encodeLines, null))),
);
