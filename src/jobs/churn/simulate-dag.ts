import { functions as F, ops } from '../../index.ts';
import type { Percik } from '../../index.ts';
import { dayIn, daysIn, HISTORY, NEWEST, readDay, readState } from './state.ts';
import type { DriftPlan } from './state.ts';

export const SIMULATE = 'churn_simulate';

export interface Simulated {
  readonly loop: string;
  readonly day: number;
  readonly description: string;
}

/** A move is one transaction, so however often this runs, a batch joins the history once. Gives the next day. */
async function appendPrevious(spark: Percik, { log }: ops.TaskContext): Promise<number> {
  for (const day of await daysIn(spark, NEWEST)) {
    await spark.fs.mv(dayIn(NEWEST, day), dayIn(HISTORY, day));
    log(`Day ${day} is now part of the history.`);
  }
  return Math.max(...(await daysIn(spark, HISTORY))) + 1;
}

async function kindOfDrift(
  spark: Percik,
  { kind }: DriftPlan,
  seed: number,
): Promise<Exclude<DriftPlan['kind'], 'random'>> {
  if (kind !== 'random') return kind;
  const [{ draw }] = await spark.range(1).select(F.rand(seed).alias('draw')).collect();
  return Number(draw) < 0.2 ? 'feature' : Number(draw) < 0.25 ? 'relation' : 'none';
}

async function generateBatch(
  spark: Percik,
  { signal, log, skip, xcomPull }: ops.TaskContext,
): Promise<Simulated> {
  const [{ id, label, batchRows: rows, plan, ...state }, day] = [
    await readState(spark),
    xcomPull<number>('append_previous'),
  ];
  if (await spark.fs.exists(dayIn(HISTORY, day)))
    skip(`Day ${day} is part of the history already.`);
  const seed = 1000 * state.seed + day;
  const drift = await kindOfDrift(spark, plan, -seed);
  const column = (plan.kind === 'feature' && plan.column) || undefined;
  const { batch, description } = await ops.simulateBatch(await readDay(spark, 0, { signal }), {
    label,
    rows,
    drift,
    column,
    seed,
    signal,
  });
  await batch.write.mode('overwrite').parquet(dayIn(NEWEST, day), { signal });
  log(description);
  return { loop: id, day, description };
}

export function simulateDag(spark: Percik): ops.Dag {
  return {
    id: SIMULATE,
    description:
      'Adds the previous batch to the history, and draws the next from a model of the reference.',
    schedule: '@daily',
    tasks: {
      append_previous: { run: (context) => appendPrevious(spark, context) },
      generate_batch: {
        upstream: ['append_previous'],
        retries: 1,
        run: (context) => generateBatch(spark, context),
      },
    },
  };
}
