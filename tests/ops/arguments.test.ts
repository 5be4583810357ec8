import { expect, test } from 'vitest';
import { ops } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';

const spark = await useCluster();
const { fs, cluster, tracking, registry, workflows } = spark;
const rows = spark.range(10);
const run = await tracking.startRun();
const file = new Blob(['x']);

test.each(
  [
    () => fs.get('/a', { offset: 1 }),
    () => fs.get('/a', { start: 5, end: 1 }),
    () => fs.cp('/a', '/b', { recursive: true }),
    () => fs.mv('/a', '/b', { overwrite: true }),
    () => fs.ls('/', { recursive: true }),
    () => fs.put(file, '/a', { overwrite: 'false' }),
    () => fs.rm('/a', { recursive: 'no' }),
    () => fs.fsck('/', { delete: true }),
    () => fs.blockMap('/', { verfy: true }),
    () => fs.backup({ path: '/a' }),
    () => cluster.addExecutor(3),
    () => cluster.job('1'),
    () => cluster.on('taskStart'),
    () => run.logParams(new Map([['a', 1]])),
    () => run.logMetrics([0.5]),
    () => tracking.startRun({ runId: run.runId, experiment: 'Another' }),
    () => tracking.searchRuns({ filter: { auc: 1 } }),
    () => tracking.searchExperiments({ filter: "name = 'a'" }),
    () => tracking.downloadArtifact(run.runId, 'a', { to: '/a' }),
    () => registry.searchRegisteredModels({ maxResults: 1 }),
    () => registry.deleteRegisteredModel('a', 2),
    () => registry.loadModel('models:/a/1', { version: 2 }),
    () => workflows.wait('a', 'b', { timeout: 5 }),
    () => workflows.listRuns('a', { state: 'failed' }),
    () => workflows.clear('a', 'b', 'c', { upstream: true }),
    () => workflows.trigger('a', { conf: 'day=3' }),
    () => workflows.register({ id: 'a', catchup: 'false', tasks: { a: { run() {} } } }),
    () => ops.driftReport(rows, rows, { columns: 'id' }),
    () => ops.simulateBatch(rows, { drift: 'none', column: 'id' }),
    () => new ops.ManualClock('2026-01-01'),
  ].map((call) => [String(call), call]),
)('%s is refused', (_, call) => expectError(async () => call(), 'INVALID_ARGUMENT'));

test('a run that is taken up again takes the name that it is given', async () => {
  await tracking.startRun({ runId: run.runId, runName: 'renamed' });
  expect((await tracking.getRun(run.runId)).runName).toBe('renamed');
});
