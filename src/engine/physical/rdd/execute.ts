import { onEmptyStack } from '../../../common/graph.ts';
import type { Batch } from '../../columns/column.ts';
import { Dataset } from '../../runtime/dataset.ts';
import { throughCache } from '../../runtime/program.ts';
import type { Job } from '../../runtime/program.ts';
import { detect } from '../../formats/detect-format.ts';
import { withKeptOptions } from '../../formats/kept-options.ts';
import { inUtf8 } from '../../formats/lines.ts';
import type { FileHandle } from '../../runtime/file-handle.ts';
import { splitsOf } from '../../formats/splits.ts';
import type { Plan } from '../../logical/plan.ts';
import { compareKeys } from './keys.ts';
import { headline } from '../../logical/rdd-plan.ts';
import type { Items, RddPlan } from '../../logical/rdd-plan.ts';
import {
  addSortKeys,
  dealByKey,
  dealByRange,
  groupKeys,
  joinKeys,
  joinPiles,
  readTextItems,
  reduceKeys,
  rowItems,
  sampleKeys,
  sortPairs,
  TRANSFORMS,
} from './steps.ts';

export type ExecuteTable = (job: Job, plan: Plan) => Promise<Dataset<Batch>>;

const SAMPLED_KEYS = 100;

async function textFile(job: Job, path: string, least: number): Promise<Dataset<Items>> {
  const unpacked: FileHandle[] = [];
  const found = await job.findFiles(path);
  for (const stored of found)
    unpacked.push(...(await detect(job, stored, 'text')).map(({ file }) => file));
  const { options } = withKeptOptions({ format: 'text', options: {} }, found);
  const { files } = await inUtf8(job, unpacked, options);
  if (files.length === 0) return Dataset.of([{ items: [] }]);
  const bytes = files.reduce((sum, { size }) => sum + size, 0);
  const splitBytes = Math.min(job.settings.splitBytes, Math.ceil(bytes / least));
  return Dataset.of(files.flatMap((file) => splitsOf(file, splitBytes))).map(readTextItems, null);
}

function byKey(input: Dataset<Items>, operation: string, count = input.partitions): Dataset<Items> {
  return Dataset.exchange(input.map(dealByKey, { operation, count }), count).map(joinPiles, null);
}

async function sorted(
  job: Job,
  input: Dataset<Items>,
  plan: Extract<RddPlan, { kind: 'sortBy' }>,
): Promise<Dataset<Items>> {
  const [count, sign] = [plan.count ?? input.partitions, plan.ascending ? 1 : -1];
  const keyed = input.map(addSortKeys, plan.code).keep();
  const sample = count > 1 ? (await job.collect(keyed.map(sampleKeys, SAMPLED_KEYS))).flat() : [];
  // Wrapped, because `sort` puts undefined last without asking.
  const keys = sample.map((key) => [key]).sort((a, b) => sign * compareKeys(a, b));
  const bounds = Array.from(
    { length: keys.length && count - 1 },
    (_, i) => keys[Math.floor(((i + 1) * keys.length) / count)][0],
  );
  return Dataset.exchange(keyed.map(dealByRange, { bounds, sign, count }), count)
    .map(joinPiles, null)
    .map(sortPairs, sign);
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
      return textFile(job, plan.path, plan.least);
    case 'rows':
      return (await executeTable(job, plan.plan)).map(rowItems, plan.plan.output);
    case 'reduceByKey': {
      const partial = (await run(plan.input)).map(reduceKeys, plan.code);
      return byKey(partial, plan.kind, plan.count).map(reduceKeys, plan.code);
    }
    case 'groupByKey':
      return byKey(await run(plan.input), plan.kind, plan.count).map(groupKeys, null);
    case 'sortBy':
      return sorted(job, await run(plan.input), plan);
    case 'join': {
      const [left, right] = [await run(plan.input), await run(plan.other)];
      const count = plan.count ?? Math.max(left.partitions, right.partitions);
      return byKey(left, plan.kind, count)
        .zip(byKey(right, plan.kind, count))
        .map(joinKeys, null);
    }
    case 'cache':
      return throughCache(
        job,
        plan.name,
        { label: `RDD ${headline(plan.input)}`, isTable: false },
        () => run(plan.input),
      );
    default:
      return (await run(plan.input)).map(TRANSFORMS[plan.kind], plan.code);
  }
}
