import { expect, test } from 'vitest';
import { ops } from '../../src/index.ts';
import { parseSchedule } from '../../src/ops/workflows/schedule.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import airflow from './airflow.json';

const { workflows } = await useCluster();
const tasks = { nothing: { run() {} } };
const shown = (times) => times.map((time) => new Date(time).toISOString().slice(0, 19)).join(' ');

async function datesOf(id) {
  await workflows.settle(id);
  return (await workflows.listRuns(id)).map(({ logicalDate }) => logicalDate).reverse();
}

test.each(airflow.forms)('$schedule in $timezone from $start is as in Airflow', async (form) => {
  const { schedule, timezone, start } = form;
  const parsing = () =>
    parseSchedule({
      id: 'a',
      tasks,
      schedule,
      timezone,
      startDate: new Date(start),
      catchup: true,
    });
  if (form.isRefused) return expectError(parsing, 'INVALID_DAG');
  const { next } = await parsing();
  const times = [];
  while (times.length < 8)
    times.push(next({ cursor: times.at(-1), hasScheduledRuns: times.length > 0 }, 0));
  expect(shown(times)).toBe(form.times);
});

test.each(airflow.dags)(
  '$schedule from $start to $end, with catchup $catchup, is as in Airflow',
  async (dag) => {
    const id = crypto.randomUUID();
    await workflows.register({
      id,
      tasks,
      schedule: dag.schedule,
      catchup: dag.catchup,
      startDate: new Date(dag.start),
      endDate: dag.end ? new Date(dag.end) : undefined,
      clock: new ops.ManualClock(new Date(airflow.now)),
    });
    expect(shown(await datesOf(id))).toBe(dag.times);
  },
);

test('@once does not run again when it is registered again', async () => {
  for (const now of [5, 9000]) {
    await workflows.register({
      id: 'once',
      tasks,
      schedule: '@once',
      clock: new ops.ManualClock(now),
    });
    expect(await datesOf('once')).toEqual([5]);
  }
});

test('a DAG that has not run follows its start date when that is moved', async () => {
  const dag = {
    id: 'moved',
    tasks,
    schedule: '@daily',
    catchup: true,
    clock: new ops.ManualClock(0),
  };
  await workflows.register({ ...dag, startDate: 86_400_000 });
  await workflows.register({ ...dag, startDate: 0 });
  expect(await datesOf('moved')).toEqual([0]);
});

test('@continuous makes one run at a time, and none for the time between', async () => {
  const clock = new ops.ManualClock();
  await workflows.register({ id: 'loop', tasks, schedule: '@continuous', clock });
  expect(await datesOf('loop')).toEqual([0]);
  clock.advance(60_000);
  expect(await datesOf('loop')).toEqual([0, 60_000]);
});

test.each([
  ['30 6 * * 1-5', 'At 06:30, on Monday to Friday (UTC)'],
  ['0/15 * * * *', 'At minutes 0, 15, 30 and 45 of every hour, every day (UTC)'],
  ['0 0 13 * FRI', 'At 00:00, on day 13 of the month and also on Friday (UTC)'],
  ['0 9 * * FRI#2', 'At 09:00, on the second Friday of the month (UTC)'],
  ['0 0 L 2 *', 'At 00:00, on the last day of the month, in February (UTC)'],
])('%s is put in words', async (schedule, words) => {
  await workflows.register({ id: 'words', tasks, schedule, clock: new ops.ManualClock() });
  expect((await workflows.listDags()).find(({ id }) => id === 'words').scheduleDescription).toBe(
    words,
  );
});

test.each(['H * * * *', 'R(0-5) * * * *', 60_000])(
  'the schedule %s is named as lacking',
  (schedule) =>
    expectError(() => workflows.register({ id: 'a', tasks, schedule }), 'UNSUPPORTED_FEATURE'),
);
