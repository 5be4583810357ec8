import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { DAG_IDS, MONITOR, SIMULATE, TRAIN } from '../../src/jobs/churn/days.ts';
import { churnJob } from '../../src/jobs/churn/index.ts';
import { nextDay } from '../../src/jobs/churn/loop.ts';
import { reportOf } from '../../src/jobs/churn/monitor-dag.ts';
import { choosePlan, readPlan, readState } from '../../src/jobs/churn/state.ts';
import { championOf } from '../../src/jobs/churn/timeline.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { loopOn } from './churn.ts';
import { runJob } from './run.ts';

const spark = await useCluster();
const { fs, registry, tracking, workflows } = spark;
const { pass, timeline } = loopOn(spark);
const table = spark.createDataFrame(
  Array.from({ length: 400 }, (_, i) => {
    const months = (i * 37) % 101;
    return { months, calls: i % 7, left: months + (i % 11) * 4 < 50 ? 'yes' : 'no' };
  }),
);
const wanted = { label: 'left', batchRows: 500 };
const start = async () => (await runJob(spark, churnJob, table, wanted)).result;

async function history() {
  const loop = await readState(spark);
  const filesIn = async (part) => (await fs.ls(`${loop.folder}/${part}`)).map(({ path }) => path);
  return {
    loop,
    days: await timeline(),
    batches: [await filesIn('history'), await filesIn('newest')],
    checksum: await fs.checksum(`${loop.folder}/history`),
    champion: await championOf(spark, loop),
    psi: await tracking.getMetricHistory(loop.id, 'psi'),
  };
}

async function clear(dagId, { runId }, taskId) {
  await workflows.clear(dagId, runId, taskId);
  return (await workflows.wait(dagId, runId)).state;
}

/** Clears each task that ran, in each run, and expects all to be as it was. */
async function expectSafeToRepeat() {
  const everything = async () => ({
    ...(await history()),
    models: await registry.searchRegisteredModels(),
    runs: (await tracking.searchRuns()).map(({ runId }) => runId),
    trainings: (await workflows.listRuns(TRAIN)).length,
  });
  const before = await everything();
  for (const dagId of DAG_IDS)
    for (const run of await workflows.listRuns(dagId))
      for (const { taskId } of run.tasks.toReversed().filter(({ state }) => state === 'success')) {
        const where = `${taskId} in run ${run.number}`;
        expect(await clear(dagId, run, taskId), where).toBe('success');
        expect(await everything(), where).toEqual(before);
      }
}

test('any task of any run can be cleared, and changes nothing', async () => {
  await start();
  // With no champion to beat, day 1's model is sure to be promoted.
  await registry.deleteAlias('churn', 'champion');
  await pass('none');
  await pass('feature', 'calls');
  const loop = await readState(spark);
  expect((await championOf(spark, loop)).training.day).toBeGreaterThan(0);
  await choosePlan(spark, loop, { kind: 'feature', column: 'months' });
  await expectSafeToRepeat();

  // Today has its batch and its forest, so runs that are triggered by hand add nothing either.
  const before = await history();
  for (const id of DAG_IDS) await workflows.wait(id, (await workflows.trigger(id)).runId);
  expect(await history()).toEqual(before);
});

test("a lost batch is drawn again as it was, and an earlier loop's runs touch nothing", async () => {
  const earlierRuns = await Promise.all(DAG_IDS.map((id) => workflows.listRuns(id)));
  await start();
  await pass('feature', 'months');
  await pass('none');
  const before = await history();
  for (const run of earlierRuns.flat()) await clear(run.dagId, run, run.tasks[0].taskId);
  expect(await history()).toEqual(before);

  const path = `${before.loop.folder}/history/day-0001`;
  const rows = await (await spark.read.parquet(path)).collect();
  await fs.rm(path, { recursive: true });
  await clear(SIMULATE, (await workflows.listRuns(SIMULATE))[1], 'generate_batch');
  expect(await (await spark.read.parquet(path)).collect()).toEqual(rows);
});

test('a second run that is stopped, however late, leaves the first whole', async () => {
  const { id } = await start();
  await pass('none');
  const before = await history();
  const { survey, settings } = await churnJob.survey(table, { ...wanted, seed: 1 });
  for (const stopAt of [0.4, 0.7, 0.94]) {
    const stopping = new AbortController();
    const onProgress = ({ fraction }) => fraction >= stopAt && stopping.abort();
    const options = { spark, folder: '/run', signal: stopping.signal, onProgress };
    await expect(churnJob.run(table, survey, settings, options)).rejects.toThrow();
    expect(await history()).toEqual(before);
  }
  await nextDay(spark, id);
  expect(await timeline()).toHaveLength(3);
});

test('the loop goes on without its runs, its reports and its model', async () => {
  await start();
  await pass('feature', 'months');
  const loop = await readState(spark);
  const report = await reportOf(spark, loop, 1);
  for (const { runId } of await tracking.searchRuns()) await tracking.deleteRun(runId);
  await registry.deleteRegisteredModel('churn');
  await fs.rm(`${loop.folder}/reports`, { recursive: true });
  expect(await reportOf(spark, loop, 1)).toEqual(report);
  await pass('none');
  expect(await championOf(spark, loop)).toMatchObject({ version: 1, training: { day: 2 } });
});

test('the loop follows a restored backup, and a schedule that has run ahead', async () => {
  const empty = await backupWithoutLoop();
  const { id } = await start();
  const backup = await new Response(await fs.backup()).blob();
  await pass('none');
  await pass('none');
  await fs.restore(backup, { replace: true });
  await pass('feature', 'months');
  expect((await timeline()).map(({ inspection }) => inspection?.isDrifted)).toEqual([
    undefined,
    true,
  ]);
  expect(await workflows.listRuns(MONITOR)).toHaveLength(1);

  const state = await readState(spark);
  const put = (time) =>
    fs.put(new Blob([JSON.stringify({ ...state, time })]), '/jobs/churn/_state.json', {
      overwrite: true,
    });
  await put(state.time + 5 * 86_400_000);
  await workflows.trigger(SIMULATE, { runId: (await workflows.listRuns(SIMULATE))[0].runId });
  await workflows.settle(SIMULATE);
  await put(state.time);
  await pass('none');
  expect((await timeline())[2].inspection).toMatchObject({ isDrifted: false });

  await fs.restore(empty, { replace: true });
  await expectError(() => nextDay(spark, id), 'NOT_FOUND', /restored backup/);
});

/** Removes the loop, and gives a backup of what is left. */
async function backupWithoutLoop() {
  for (const id of DAG_IDS) await workflows.deleteDag(id);
  await fs.rm('/jobs', { recursive: true });
  return new Response(await fs.backup()).blob();
}

test('a loop of version 1 keeps its days, can be cleared, and goes on', async () => {
  const backup = gunzipSync(readFileSync('tests/jobs/version-1/churn.tar.gz'));
  await fs.restore(new Blob([backup]), { replace: true });
  const loop = await readState(spark);
  expect(await readPlan(spark, loop)).toEqual({ kind: 'feature', column: 'months' });
  expect(await timeline()).toMatchObject([
    { trainings: [{ version: 1, isPromoted: true, testRows: 47 }] },
    { truth: 'Nothing has drifted.', inspection: { isDrifted: false }, trainings: [] },
    { inspection: { column: 'months' }, trainings: [{ version: 2, isPromoted: false }] },
  ]);
  expect((await reportOf(spark, loop, 2)).isDrifted).toBe(true);
  await pass('none');
  const before = await history();
  expect(before.days[3].inspection).toMatchObject({ day: 3, champion: { version: 1 } });
  for (const id of DAG_IDS)
    for (const run of await workflows.listRuns(id)) await clear(id, run, run.tasks[0].taskId);
  expect(await history()).toMatchObject({
    ...before,
    days: before.days.map(({ day }) => ({ day })),
  });
  expect((await registry.getRegisteredModel('churn')).lastVersion).toBe(2);

  await start();
  expect(await fs.ls('/jobs/churn')).toHaveLength(2);
});
