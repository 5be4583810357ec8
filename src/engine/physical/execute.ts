import type { Batch } from '../columns/column.ts';
import { Dataset } from '../execution/dataset.ts';
import type { Job } from '../execution/program.ts';
import { formats } from '../formats/source.ts';
import '../functions/index.ts';
import { optimize } from '../optimizer/optimize.ts';
import { idsOf } from '../plans/plan.ts';
import type { Cache, Plan } from '../plans/plan.ts';
import { executeAggregate, executeDistinct } from './aggregate.ts';
import { executeLimit } from './limit.ts';
import type { Planner } from './planner.ts';
import { executeRange } from './range.ts';
import { expandRows, filterRows, projectRows, sampleRows } from './row-steps.ts';
import { executeSort } from './sort.ts';

/** The partitions of a plan. Runs whatever stages come before its last shuffle. */
export function execute(job: Job, plan: Plan): Promise<Dataset<Batch>> {
  const planner: Planner = {
    job,
    run: (node) => executeNode(planner, node),
    layout: ({ output }) => ({ ids: idsOf(output), ansi: job.settings.ansi }),
  };
  return planner.run(job.settings.optimize ? optimize(plan) : plan);
}

async function executeNode(planner: Planner, plan: Plan): Promise<Dataset<Batch>> {
  const { job, run, layout } = planner;
  const output = idsOf(plan.output);
  switch (plan.kind) {
    case 'scan':
      return formats.get(plan.source.format).scan(job, plan);
    case 'values':
      return Dataset.of(plan.partitions);
    case 'range':
      return executeRange(plan);
    case 'project':
      return (await run(plan.input)).map(projectRows, { ...layout(plan.input), exprs: plan.exprs });
    case 'expand':
      return (await run(plan.input)).map(expandRows, { ...layout(plan.input), rows: plan.rows });
    case 'filter': {
      const { input, condition } = plan;
      return (await run(input)).map(filterRows, { ...layout(input), condition, output });
    }
    case 'sample': {
      const { input, low, high, seed } = plan;
      return (await run(input)).map(sampleRows, { ...layout(input), low, high, seed, output });
    }
    case 'aggregate':
      return executeAggregate(planner, plan);
    case 'distinct':
      return executeDistinct(planner, plan);
    case 'sort':
      return executeSort(planner, plan);
    case 'limit':
      return executeLimit(planner, plan);
    case 'cache':
      return executeCache(planner, plan);
  }
}

async function executeCache(
  { job: { caches }, run }: Planner,
  plan: Cache,
): Promise<Dataset<Batch>> {
  const fresh = caches.get<Batch>(plan.name) ?? (await run(plan.input)).keep();
  // Another job may have got there while this one ran its stages.
  const dataset = caches.get<Batch>(plan.name) ?? fresh;
  caches.set(plan.name, dataset);
  return dataset;
}
