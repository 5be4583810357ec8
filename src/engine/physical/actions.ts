import { defineProgram } from '../execution/program.ts';
import type { Plan } from '../plans/plan.ts';
import { handOver, rowCount } from './exchange.ts';
import { execute } from './execute.ts';

export interface OnPlan {
  readonly plan: Plan;
}

export const collectBatches = defineProgram(
  'collect',
  async (job, { plan }: OnPlan) => job.collect((await execute(job, plan)).map(handOver, null)),
  { fresh: true },
);

export const countAll = defineProgram('count', async (job, { plan }: OnPlan) =>
  rowCount(job, await execute(job, { kind: 'project', input: plan, exprs: [], output: [] })),
);

export const countPartitions = defineProgram(
  'count partitions',
  async (job, { plan }: OnPlan) => (await execute(job, plan)).partitions,
);

export const dropCache = defineProgram('unpersist', async (job, name: string) =>
  job.caches.delete(name),
);
