// Plain http has no Web Locks. A frozen tab is played by holding back its timers while the time moves on.
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { Percik } from '../../src/index.ts';
import { DataNode } from '../../src/storage/data-node.ts';
import { open, paths, read, replicaCount, TEXT } from '../storage/workspace.ts';
import { expectError } from '../support/expect.ts';
import { gate } from '../support/workflows.ts';

let renewals;

beforeEach(() => {
  renewals = [];
  vi.spyOn(navigator, 'locks', 'get').mockReturnValue(undefined);
  // The workers still have locks, and offer the page one to watch.
  vi.spyOn(Worker.prototype, 'onmessage', 'set').mockReturnValue(undefined);
  vi.spyOn(globalThis, 'setInterval').mockImplementation((renew) => void renewals.push(renew));
});
afterEach(() => vi.restoreAllMocks());

const passAnHour = () => vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);

async function tabWithTask(name) {
  const spark = await Percik.start({ name, executors: 1 });
  onTestFinished(() => spark.stop());
  const begun = gate();
  const result = gate();
  const run = (context) => {
    begun.open(context);
    return result.opened;
  };
  await spark.workflows.register({ id: 'etl', tasks: { work: { run } } });
  return { spark, begun: begun.opened, finish: result.open };
}

async function frozenInTask() {
  const name = crypto.randomUUID();
  const frozen = await tabWithTask(name);
  const { runId } = await frozen.spark.workflows.trigger('etl');
  const context = await frozen.begun;
  await frozen.spark.workflows.getRun('etl', runId);
  passAnHour();
  return { name, frozen, runId, context };
}

test('a task whose tab lost its lease stores nothing, even before the tab knows', async () => {
  vi.spyOn(BroadcastChannel.prototype, 'postMessage').mockReturnValue(undefined);
  const { name, frozen, runId, context } = await frozenInTask();
  const heir = await tabWithTask(name);
  const { signal } = await heir.begun;
  const { fs, workflows } = frozen.spark;
  const late = { signal: context.signal };
  await expectError(() => fs.put(new Blob(['late']), '/late', late), 'ABORTED', /took over/);
  await expectError(() => frozen.spark.range(3).write.parquet('/table', late), 'ABORTED');
  context.log('Late.');
  frozen.finish('late');

  await heir.spark.fs.put(new Blob(['good']), '/good', { signal });
  heir.finish('good');
  expect((await heir.spark.workflows.wait('etl', runId)).tasks).toMatchObject([
    { tryNumber: 2, xcom: { return_value: 'good' } },
  ]);
  expect((await workflows.getLog('etl', runId, 'work')).map(({ message }) => message)).toEqual([
    'Try 1 begins.',
    'Try 2 begins.',
    'Succeeded.',
  ]);
  expect(await paths(fs, '/')).toEqual(['/good']);
});

test('a tab that cannot renew aborts its task, and does not start it again', async () => {
  const { name, frozen, runId, context } = await frozenInTask();
  const heir = await tabWithTask(name);
  await heir.begun;
  for (const renew of renewals) renew();
  await expect.poll(() => context.signal.aborted).toBe(true);
  heir.finish();
  expect((await frozen.spark.workflows.wait('etl', runId)).tasks).toMatchObject([
    { state: 'success', tryNumber: 2 },
  ]);
});

test('a tab that wakes to find its lease untaken goes on', async () => {
  const { frozen, runId } = await frozenInTask();
  for (const renew of renewals) renew();
  frozen.finish();
  expect((await frozen.spark.workflows.wait('etl', runId)).tasks).toMatchObject([
    { state: 'success', tryNumber: 1 },
  ]);
});

test('a healer that wakes does not trim the copy that its heir kept', async () => {
  const frozen = await open({ replication: 2, dataNodes: 2, blockSize: 64 });
  await frozen.put(new Blob([TEXT]), '/fox');
  const stalled = gate();
  const woken = gate();
  const remove = DataNode.prototype.delete;
  vi.spyOn(DataNode.prototype, 'delete').mockImplementationOnce(async function (ids) {
    stalled.open(this.id);
    await woken.opened;
    return remove.call(this, ids);
  });
  const trimming = frozen.admin.setReplication('/fox', 1);
  const doomed = await stalled.opened;
  passAnHour();
  const heir = await open({ name: frozen.name, dataNodes: 2 });
  await heir.admin.wipeDataNode(doomed === 'node-1' ? 'node-2' : 'node-1');
  await heir.admin.heal();
  woken.open();
  await trimming;
  expect([await read(heir, '/fox'), await replicaCount(heir.name, [1, 2])]).toEqual([TEXT, 1]);
});
