import type { Batch } from '../columns/column.ts';
import { Dataset } from '../runtime/dataset.ts';
import { throughCache } from '../runtime/program.ts';
import type { Job } from '../runtime/program.ts';
import { executeScan } from '../formats/partitioned.ts';
import { optimize } from '../logical/optimizer/optimize.ts';
import { idsOf } from '../logical/plan.ts';
import type { Plan, Union } from '../logical/plan.ts';
import { printPlan } from '../logical/print-plan.ts';
import { executeFromRdd } from './rdd/to-table.ts';
import { withCurrentTables } from './current-tables.ts';
import { executeAggregate, executeDistinct } from './aggregate.ts';
import { explodeRows } from './generate.ts';
import { executeJoin } from './join.ts';
import { executeLimit } from './limit.ts';
import type { Planner } from './planner.ts';
import { executeRange } from './range.ts';
import { executeRepartition } from './repartition.ts';
import { expandRows, filterRows, projectRows, sampleRows } from './row-steps.ts';
import { pickColumns } from '../runtime/batch-steps.ts';
import { executeSort } from './sort.ts';
import { executeWindow } from './window/window.ts';

/** The partitions of a plan. Runs whatever stages come before its last shuffle. */
export async function execute(job: Job, written: Plan): Promise<Dataset<Batch>> {
  const plan = await withCurrentTables(job, written);
  const planner: Planner = {
    job,
    run: (node) => executeNode(planner, node),
    layout: ({ output }) => ({ ids: idsOf(output), ansi: job.settings.ansi }),
  };
  const optimized = job.settings.optimize ? optimize(plan) : plan;
  job.explain(() => ({ logical: printPlan(plan), optimized: printPlan(optimized) }));
  return planner.run(optimized);
}

async function executeNode(planner: Planner, plan: Plan): Promise<Dataset<Batch>> {
  const { job, run, layout } = planner;
  const output = idsOf(plan.output);
  switch (plan.kind) {
    case 'scan':
      return executeScan(job, plan);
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
      const rows = input.kind === 'scan' ? executeScan(job, input, condition) : await run(input);
      return rows.map(filterRows, { ...layout(input), condition, output });
    }
    case 'sample': {
      const { input, ...draw } = plan;
      return (await run(input)).map(sampleRows, { ...layout(input), ...draw, output });
    }
    case 'generate': {
      const { input, generator, results } = plan;
      return (await run(input)).map(explodeRows, {
        ...layout(input),
        generator,
        results: idsOf(results),
        output,
      });
    }
    case 'union':
      return executeUnion(planner, plan);
    case 'join':
      return executeJoin(planner, plan);
    case 'window':
      return executeWindow(planner, plan);
    case 'repartition':
      return executeRepartition(planner, plan);
    case 'aggregate':
      return executeAggregate(planner, plan);
    case 'distinct':
      return executeDistinct(planner, plan);
    case 'sort':
      return executeSort(planner, plan);
    case 'limit':
      return executeLimit(planner, plan);
    case 'cache':
      return throughCache(
        job,
        plan.name,
        `DataFrame [${plan.output.map(({ name }) => name).join(', ')}]`,
        () => run(plan.input),
      );
    case 'rdd':
      return executeFromRdd(job, plan, execute);
  }
}

async function executeUnion({ run }: Planner, { inputs, columns }: Union): Promise<Dataset<Batch>> {
  const datasets: Dataset<Batch>[] = [];
  for (const [i, input] of inputs.entries()) {
    datasets.push(
      (await run(input)).map(
        pickColumns,
        columns[i].map((id) => idsOf(input.output).indexOf(id)),
      ),
    );
  }
  return Dataset.pick(datasets.flatMap((dataset) => dataset.parts()));
}
