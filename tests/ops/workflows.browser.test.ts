import { expect, onTestFinished, test } from 'vitest';
import { ops, Percik } from '../../src/index.ts';
import { gate, statesOf } from '../support/workflows.ts';

const DAY = 86_400_000;

/** Each has a driver and locks of its own, as a tab does. */
async function openTab(name) {
  const spark = await Percik.start({ name, executors: 1 });
  onTestFinished(() => spark.stop());
  return spark;
}

test('after a reload in mid-run, finished tasks are not repeated, and the latest missed run happens once', async () => {
  const [name, calls, halfway] = [crypto.randomUUID(), [], gate()];
  const dag = (clock, second) => ({
    id: 'etl',
    schedule: '@daily',
    clock,
    tasks: {
      first: { run: ({ logicalDate }) => (calls.push(`first ${logicalDate / DAY}`), 7) },
      second: { upstream: ['first'], run: second },
    },
  });
  const [before, clock] = [await openTab(name), new ops.ManualClock()];
  await before.workflows.register(dag(clock, () => new Promise(() => halfway.open())));
  clock.advance(DAY);
  await halfway.opened;
  await before.stop();

  const { workflows } = await openTab(name);
  expect(await workflows.listDags()).toMatchObject([{ id: 'etl', isRegistered: false }]);
  await workflows.register(
    dag(new ops.ManualClock(5.5 * DAY), ({ xcomPull, tryNumber }) =>
      calls.push(`second ${xcomPull('first')} try ${tryNumber}`),
    ),
  );
  await workflows.settle('etl');
  expect(calls).toEqual(['first 1', 'second 7 try 2', 'first 5', 'second 7 try 1']);
});

test('with two tabs each run happens once, and one takes over when the other closes', async () => {
  const [name, calls, clock] = [crypto.randomUUID(), [], new ops.ManualClock()];
  const tabs = [await openTab(name), await openTab(name)];
  const stuck = gate();
  for (const [tab, { workflows }] of tabs.entries()) {
    const run = ({ logicalDate, conf, tryNumber }) =>
      conf.stick && tryNumber === 1
        ? new Promise(() => stuck.open(tab))
        : calls.push(logicalDate / DAY);
    await workflows.register({
      id: 'daily',
      schedule: '@daily',
      catchup: true,
      clock,
      tasks: { count: { run } },
    });
  }
  for (const days of [1, 1, 4]) {
    clock.advance(days * DAY);
    await Promise.all(tabs.map(({ workflows }) => workflows.settle('daily')));
  }
  expect(calls).toEqual([1, 2, 3, 4, 5, 6]);

  const { runId } = await tabs[0].workflows.trigger('daily', { conf: { stick: true } });
  const holder = await stuck.opened;
  await tabs[holder].stop();
  expect(statesOf(await tabs[1 - holder].workflows.wait('daily', runId))).toEqual({
    count: 'success',
  });
});

test('two tabs that log to one run lose nothing', async () => {
  const name = crypto.randomUUID();
  const tabs = [await openTab(name), await openTab(name)];
  const first = await tabs[0].tracking.startRun();
  const runs = [first, await tabs[1].tracking.startRun({ runId: first.runId })];
  await Promise.all(
    Array.from({ length: 40 }, (_, step) => runs[step % 2].logMetric('m', step, { step })),
  );
  expect(
    (await tabs[0].tracking.getMetricHistory(first.runId, 'm')).map(({ value }) => value),
  ).toEqual([...Array(40).keys()]);
});
