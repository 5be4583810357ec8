import { invalidArgument } from '../../../common/arguments.ts';
import { onEmptyStack } from '../../../common/graph.ts';
import type { Batch } from '../../columns/column.ts';
import type { Plan } from '../../logical/plan.ts';
import { headline } from '../../logical/print-lineage.ts';
import type {
  Items,
  MapPartitions,
  RddPlan,
  Shuffle,
  Survey,
  Work,
} from '../../logical/rdd-plan.ts';
import { Dataset } from '../../runtime/dataset.ts';
import type { Part } from '../../runtime/dataset.ts';
import { throughCache } from '../../runtime/program.ts';
import type { Job } from '../../runtime/program.ts';
import { neighbours } from '../stages/exchange.ts';
import { sumOf } from '../stages/sizes.ts';
import { readers } from './operation.ts';
import {
  batchAsItem,
  dealItems,
  joinItems,
  joinPiles,
  mapItems,
  rowItems,
  weighPiles,
} from './steps.ts';
import type { Assignment } from './steps.ts';
import { readTextFiles } from './text-files.ts';

export type ExecuteTable = (job: Job, plan: Plan) => Promise<Dataset<Batch>>;

/** However small they are, no more shuffles than this are kept for later jobs. */
const MOST_KEPT_SHUFFLES = 32;

let lastAssignment = 0;

function assign(work: Work, count: number, surveyed: readonly unknown[] = []): Assignment {
  return { work, id: ++lastAssignment, count, surveyed };
}

function mapped(
  input: Dataset<Items | readonly Items[]>,
  work: Work,
  surveyed?: readonly unknown[],
): Dataset<Items> {
  return input.map(mapItems, assign(work, input.partitions, surveyed), [`RDD ${work.caller}`]);
}

/** Its last part runs on an executor too, since users' code must not hold up the driver. */
export async function runSurvey(
  job: Job,
  input: Dataset<Items>,
  { each, all }: Survey,
  count = input.partitions,
): Promise<readonly unknown[]> {
  const items = (await job.collect(mapped(input, each))).flatMap((summary) => summary.items);
  const whole = Dataset.of([{ items }]).map(mapItems, assign(all, count), [`RDD ${all.caller}`]);
  return (await job.collect(whole))[0].items;
}

function zipped(inputs: readonly Dataset<Items>[]): Dataset<Items | readonly Items[]> {
  const [first] = inputs;
  if (inputs.length === 1) return first;
  const counts = inputs.map(({ partitions }) => partitions);
  if (counts.some((count) => count !== first.partitions))
    throw invalidArgument(
      `RDDs with ${counts.join(' and ')} partitions cannot be zipped. Make one from the other with map, or join them by zipWithIndex.`,
    );
  return Dataset.merge(
    first.parts().map(({ partition }) => inputs.map((dataset) => ({ dataset, partition }))),
  );
}

function crossed([left, right]: readonly Dataset<Items>[]): Dataset<readonly Items[]> {
  const others: Part<Items>[] = right.parts();
  return Dataset.merge(left.parts().flatMap((part) => others.map((other) => [part, other])));
}

async function mapPartitions(
  job: Job,
  { work, survey, isCrossed }: MapPartitions,
  inputs: readonly Dataset<Items>[],
): Promise<Dataset<Items>> {
  if (!survey) return mapped(isCrossed ? crossed(inputs) : zipped(inputs), work);
  const kept = inputs[0].keep();
  return mapped(kept, work, await runSurvey(job, kept, survey));
}

async function shuffle(
  job: Job,
  plan: Shuffle,
  given: readonly Dataset<Items>[],
): Promise<Dataset<Items>> {
  const { deal, work, survey } = plan;
  const count = plan.count ?? Math.max(1, ...given.map(({ partitions }) => partitions));
  const inputs = survey ? given.map((input) => input.keep()) : given;
  const surveyed = survey && count > 1 ? await runSurvey(job, inputs[0], survey, count) : [];
  const received = inputs.map((input) => {
    const piles = input.map(dealItems, assign(deal, count, surveyed));
    return Dataset.exchange(piles, count).map(joinPiles, null, []);
  });
  return mapped(zipped(received), work);
}

/** As in Spark, the actions that follow skip the stages before it. */
async function keptShuffle(
  job: Job,
  { deal, work, count = 1 }: Shuffle,
  name: string,
  input: () => Promise<Dataset<Items>>,
): Promise<Dataset<Items>> {
  let piles = job.caches.get<unknown[][]>(name);
  if (!piles) {
    piles = (await input()).map(dealItems, assign(deal, count), [`RDD ${deal.caller}`]).keep();
    const bytes = sumOf(await job.collect(piles.map(weighPiles, null, [])));
    const room = job.settings.memoryBytes / 2;
    const share = Math.max(bytes, room / MOST_KEPT_SHUFFLES);
    if (bytes <= room) job.caches.offer(name, piles, `Shuffle of ${work.caller}`, share, room);
  }
  return mapped(Dataset.exchange(piles, count).map(joinPiles, null, []), work);
}

/** The partitions of an RDD. It is handed the planner of tables, which in turn calls it. */
export async function executeRdd(
  job: Job,
  root: RddPlan,
  executeTable: ExecuteTable,
): Promise<Dataset<Items>> {
  const datasets = new Map<RddPlan, Promise<Dataset<Items>>>();
  const run = (plan: RddPlan): Promise<Dataset<Items>> => {
    const dataset =
      datasets.get(plan) ?? onEmptyStack(() => executeNode(job, plan, run, executeTable));
    datasets.set(plan, dataset);
    return dataset;
  };
  return run(root);
}

async function executeNode(
  job: Job,
  plan: RddPlan,
  run: (input: RddPlan) => Promise<Dataset<Items>>,
  executeTable: ExecuteTable,
): Promise<Dataset<Items>> {
  switch (plan.kind) {
    case 'parallelize':
      return Dataset.of(plan.slices.map((items) => ({ items })));
    case 'textFile':
    case 'wholeTextFiles':
      return readTextFiles(job, plan);
    case 'read':
      return readers.get(plan.reader).read(job, plan.args as never);
    case 'rows': {
      const table = await executeTable(job, plan.plan);
      return plan.asBatches
        ? table.map(batchAsItem, null, [])
        : table.map(rowItems, plan.plan.output);
    }
    case 'cache': {
      const [input] = plan.inputs;
      const kind = { label: `RDD ${headline(input)}`, isTable: false };
      return throughCache(job, plan.name, kind, () => run(input));
    }
  }
  if (plan.kind === 'shuffle' && plan.name)
    return keptShuffle(job, plan, plan.name, () => run(plan.inputs[0]));
  const inputs: Dataset<Items>[] = [];
  for (const input of plan.inputs) inputs.push(await run(input));
  switch (plan.kind) {
    case 'map':
      return mapPartitions(job, plan, inputs);
    case 'shuffle':
      return shuffle(job, plan, inputs);
    case 'union':
      return Dataset.pick(inputs.flatMap((input) => input.parts()));
    case 'coalesce':
      return plan.count < inputs[0].partitions
        ? neighbours(inputs[0], plan.count).map(joinItems, null)
        : inputs[0];
  }
}
