import type { ops, Percik } from '../../index.ts';
import { dayIn, daysIn, findDay, readDay, SIMULATE } from './days.ts';
import { readJournal, record } from './journal.ts';
import type { Batch } from './journal.ts';
import { dayOfRun, readPlan } from './state.ts';
import { drawBatch } from './turn.ts';

/** A move is one transaction, so however often this runs, a batch joins the history once. */
async function appendPrevious(spark: Percik, context: ops.TaskContext): Promise<number> {
  const { loop, day } = await dayOfRun(spark, context);
  if (day === 0)
    context.skip('Day 0 is your own table. "Next day" on the churn page brings day 1.');
  const previous = (await daysIn(spark, loop, 'newest')).filter((other) => other < day);
  await spark.fs.mkdir(`${loop.folder}/history`);
  for (const other of previous) {
    await spark.fs.mv(dayIn(loop, 'newest', other), dayIn(loop, 'history', other));
    context.log(`Day ${other} is now part of the history.`);
  }
  if (previous.length === 0) context.log(`The days before day ${day} are in the history already.`);
  return day;
}

/** A day keeps the batch that it was given. If that is lost, the day's own plan draws it again. */
async function generateBatch(spark: Percik, context: ops.TaskContext): Promise<Batch> {
  const { signal, log } = context;
  const { loop, day } = await dayOfRun(spark, context);
  const batches = await readJournal(spark, loop, 'batches');
  const earlier = batches.find((batch) => batch.day === day);
  const path = await findDay(spark, loop, day);
  if (earlier && path) {
    log(`Day ${day} has its batch already, and keeps it. ${earlier.description}`);
    return earlier;
  }
  const plan = earlier?.plan ?? (await readPlan(spark, loop));
  const reference = await readDay(spark, loop, 0, { signal });
  const { batch, description } = await drawBatch(spark, reference, loop, { day, plan }, { signal });
  const part = batches.some((other) => other.day > day) ? 'history' : 'newest';
  await batch.write.mode('overwrite').parquet(path ?? dayIn(loop, part, day), { signal });
  const drawn = { day, description, plan };
  await record(spark, loop, 'batches', drawn, { signal });
  log(`Day ${day}: ${description}`);
  return drawn;
}

export function simulateDag(spark: Percik): ops.Dag {
  return {
    id: SIMULATE,
    description:
      "Adds the previous batch to the history, and draws the day's batch from a model of the reference.",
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
