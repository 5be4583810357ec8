import type { Batch } from '../columns/column.ts';
import { executeScan } from '../formats/partitioned.ts';
import { optimize } from '../logical/optimizer/optimize.ts';
import type { Observed } from '../logical/placement.ts';
import type { Cache, Plan } from '../logical/plan.ts';
import { printPlan } from '../logical/print-plan.ts';
import { Dataset } from '../runtime/dataset.ts';
import { throughCache } from '../runtime/program.ts';
import type { Job } from '../runtime/program.ts';
import { withCurrentTables } from './current-tables.ts';
import { handOver } from './hand-over.ts';
import { withCacheStatistics } from './measure-caches.ts';
import type { PhysicalPlan, Source } from './plan.ts';
import { planByCounts } from './planner/plan-query.ts';
import { printPhysicalPlan } from './print-plan.ts';
import { executeFromRdd } from './rdd/to-table.ts';
import { executeRecursion } from './recursion.ts';
import { executeRange } from './stages/range.ts';
import { Stages } from './stages/stages.ts';
import { prepare } from '../logical/prepare.ts';

/** The partitions of a plan. Runs whatever stages come before its last shuffle. */
export async function execute(
  job: Job,
  written: Plan,
  observed: Observed = 'partitions',
): Promise<Dataset<Batch>> {
  return partitionsOf(job, await withCurrentTables(job, written), observed);
}

/** How a plan would run for a reader that sees its partitions. Runs the stages that decide that. */
export async function finalPlanOf(job: Job, written: Plan): Promise<PhysicalPlan> {
  return planWith(stagesOf(job), job, await withCurrentTables(job, written), 'partitions');
}

async function partitionsOf(job: Job, plan: Plan, observed: Observed): Promise<Dataset<Batch>> {
  const stages = stagesOf(job);
  return stages.datasetOf(await planWith(stages, job, plan, observed));
}

function stagesOf(job: Job): Stages {
  return new Stages(job, (source) => read(job, source));
}

async function planWith(
  stages: Stages,
  job: Job,
  logical: Plan,
  observed: Observed,
): Promise<PhysicalPlan> {
  const record = job.explain(() => ({ logical: printPlan(logical) }));
  const prepared = prepare(logical, job.settings.timeParserPolicy);
  const measured = await withCacheStatistics(job, prepared, (cache) => readCache(job, cache));
  const optimized = job.settings.optimize ? optimize(measured, observed) : measured;
  record(() => ({ optimized: printPlan(optimized) }));
  const physical = await planByCounts(optimized, observed, job.settings, stages.measure);
  record(() => ({ physical: printPhysicalPlan(physical, true) }));
  return physical;
}

async function read(job: Job, { plan, condition }: Source): Promise<Dataset<Batch>> {
  switch (plan.kind) {
    case 'scan':
      return executeScan(job, plan, condition);
    case 'values':
      return Dataset.of(plan.partitions);
    case 'range':
      return executeRange(plan);
    case 'cache':
      return readCache(job, plan);
    case 'recursion':
      return executeRecursion(plan, job.settings, (level) => collectLevel(job, level));
    case 'rdd':
      return executeFromRdd(job, plan, execute);
  }
}

/** A recursion has a plan for each level, and they are too many to show. */
async function collectLevel(job: Job, level: Plan): Promise<Batch[]> {
  const stages = stagesOf(job);
  const optimized = job.settings.optimize ? optimize(level, 'rows') : level;
  const physical = await planByCounts(optimized, 'rows', job.settings, stages.measure);
  return job.collect((await stages.datasetOf(physical)).map(handOver, null));
}

async function readCache(job: Job, { name, input, output }: Cache): Promise<Dataset<Batch>> {
  // Caches can lie thousands deep, and after an await the stack starts afresh.
  await Promise.resolve();
  const label = `DataFrame [${output.map((field) => field.name).join(', ')}]`;
  return throughCache(job, name, { label, isTable: true }, () =>
    partitionsOf(job, input, 'partitions'),
  );
}
