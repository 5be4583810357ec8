import type { Batch } from '../columns/column.ts';
import { fieldIds } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { exprsOf } from '../logical/plan.ts';
import type { Cache, Plan } from '../logical/plan.ts';
import { describeSamples, samplePartition, strideFor } from '../logical/statistics/sample.ts';
import type { PartitionSample } from '../logical/statistics/sample.ts';
import type { ColumnStatistics, TableStatistics } from '../logical/statistics/statistics.ts';
import { postOrder, transformUp } from '../logical/walk.ts';
import { pickColumns } from '../runtime/batch-steps.ts';
import type { Dataset } from '../runtime/dataset.ts';
import type { Job } from '../runtime/program.ts';
import { defineStep } from '../runtime/step.ts';
import { isNested } from '../types/data-type.ts';
import { rowCount } from './stages/sizes.ts';

interface Measured {
  readonly rows: number;
  /** By position. */
  readonly columns: Map<number, ColumnStatistics>;
}

/** By the dataset that a cache holds, so that it is forgotten together with that. */
const measurements = new WeakMap<Dataset<Batch>, Measured>();

export const sampleColumns = defineStep(
  'sample for statistics',
  (batch: Batch, stride: number, { partition }): PartitionSample =>
    samplePartition(batch, stride, partition),
  { fresh: true },
);

/** The expressions of a node that decide how many rows it, or one above it, gives. */
function decisiveExprs(plan: Plan, decisive: ReadonlySet<number>): readonly Expr[] {
  switch (plan.kind) {
    case 'join':
    case 'filter':
      return exprsOf(plan);
    case 'aggregate':
    case 'distinct':
      return plan.keys;
    case 'project':
      return plan.exprs.filter((_, i) => decisive.has(plan.output[i].id));
    default:
      return [];
  }
}

/** `nodes` come inputs first. */
function decisiveFields(nodes: readonly Plan[]): Set<number> {
  const decisive = new Set<number>();
  for (const plan of nodes.toReversed()) {
    for (const id of fieldIds(decisiveExprs(plan, decisive))) decisive.add(id);
    if (plan.kind !== 'union') continue;
    for (const [position, { id }] of plan.output.entries())
      if (decisive.has(id)) for (const ids of plan.columns) decisive.add(ids[position]);
  }
  return decisive;
}

async function measure(
  job: Job,
  dataset: Dataset<Batch>,
  isWanted: readonly boolean[],
): Promise<TableStatistics> {
  let measured = measurements.get(dataset);
  if (!measured) {
    measured = { rows: await rowCount(job, dataset), columns: new Map() };
    measurements.set(dataset, measured);
  }
  const { rows, columns } = measured;
  const missing = [...isWanted.keys()].filter((column) => isWanted[column] && !columns.has(column));
  if (missing.length > 0 && rows > 0) {
    const samples = dataset.map(pickColumns, missing).map(sampleColumns, strideFor(rows));
    const described = describeSamples(await job.collect(samples), rows);
    for (const [i, column] of missing.entries()) columns.set(column, described[i]);
  }
  // What earlier queries measured is left out, so that a plan never depends on them.
  return { rows, columns: isWanted.map((wanted, i) => (wanted ? columns.get(i) : undefined)) };
}

/** Gives statistics to the caches that a query with a join reads. That fills them. */
export async function withCacheStatistics(
  job: Job,
  plan: Plan,
  rowsOf: (cache: Cache) => Promise<Dataset<Batch>>,
): Promise<Plan> {
  const nodes = postOrder(plan);
  const caches = nodes.filter((node) => node.kind === 'cache');
  if (caches.length === 0 || !nodes.some(({ kind }) => kind === 'join')) return plan;
  const decisive = decisiveFields(nodes);
  const measuredCaches = new Map<Plan, Cache>();
  for (const cache of caches) {
    const isWanted = cache.output.map(({ id, type }) => decisive.has(id) && !isNested(type));
    const statistics = await measure(job, await rowsOf(cache), isWanted);
    measuredCaches.set(cache, { ...cache, statistics });
  }
  return transformUp(plan, (node) => measuredCaches.get(node) ?? node);
}
