import { describe, expect, test } from 'vitest';
import { ops } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { gate, statesOf, until } from '../support/workflows.ts';

const { workflows } = await useCluster();
const DAY = 86_400_000;
const succeed = { run() {} };
const fail = { run: () => Promise.reject(new Error('Out of luck.')) };
let count = 0;

async function start(tasks, options = {}) {
  const id = `dag ${++count}/x`;
  await workflows.register({ id, tasks, ...options });
  const { runId } = await workflows.trigger(id, { conf: { n: 2 } });
  return {
    id,
    runId,
    end: () => workflows.wait(id, runId),
    reach: (states) => until(workflows, id, runId, states),
  };
}

test('values pass by XCom, and a branch skips the other side but not the join', async () => {
  const { end } = await start({
    join: {
      upstream: ['left', 'afterRight', 'choose'],
      triggerRule: 'none_failed_min_one_success',
      run: ({ xcomPull }) => [xcomPull('left'), xcomPull('choose', 'why')],
    },
    choose: { branch: ({ xcomPush }) => (xcomPush('why', 'because'), 'left') },
    left: { upstream: ['choose'], run: ({ conf }) => conf.n * 21 },
    right: { upstream: ['choose'], ...fail },
    afterRight: { upstream: ['right'], ...fail },
  });
  const run = await end();
  expect([run.state, statesOf(run), run.tasks[0].xcom]).toEqual([
    'success',
    {
      join: 'success',
      choose: 'success',
      left: 'success',
      right: 'skipped',
      afterRight: 'skipped',
    },
    { return_value: [42, 'because'] },
  ]);
});

// By upstream: two successes; a success and a failure; a success and a skip; two failures; two skips.
test.each([
  ['all_success', 'go upstream_failed skipped upstream_failed skipped'],
  ['all_failed', 'skipped skipped skipped go skipped'],
  ['all_done', 'go go go go go'],
  ['one_success', 'go go go upstream_failed skipped'],
  ['one_failed', 'skipped go skipped go skipped'],
  ['none_failed', 'go upstream_failed go upstream_failed go'],
  ['none_failed_min_one_success', 'go upstream_failed go upstream_failed skipped'],
  ['none_skipped', 'go go skipped go skipped'],
])('the trigger rule %s', async (triggerRule, expected) => {
  const skip = { run: (context) => context.skip() };
  const pairs = ['s S', 's f', 's k', 'f F', 'k K'];
  const { end } = await start({
    s: succeed,
    S: succeed,
    f: fail,
    F: fail,
    k: skip,
    K: skip,
    ...Object.fromEntries(
      pairs.map((pair) => [pair, { ...succeed, triggerRule, upstream: pair.split(' ') }]),
    ),
  });
  const states = statesOf(await end());
  expect(pairs.map((pair) => states[pair].replace('success', 'go')).join(' ')).toBe(expected);
});

test('a failing task is retried after its delay, then fails the run, and can be cleared', async () => {
  const clock = new ops.ManualClock();
  let isMended = false;
  const { id, runId, end, reach } = await start(
    {
      first: succeed,
      flaky: {
        upstream: ['first'],
        retries: 2,
        retryDelay: 1000,
        run: () => isMended || fail.run(),
      },
      last: { upstream: ['flaky'], ...succeed },
    },
    { clock },
  );
  for (const tryNumber of [1, 2]) {
    await reach({ flaky: { state: 'up_for_retry', tryNumber, retryAt: 1000 * tryNumber } });
    clock.advance(1000);
  }
  const failed = await end();
  expect([failed.state, statesOf(failed), failed.tasks[1].error]).toEqual([
    'failed',
    { first: 'success', flaky: 'failed', last: 'upstream_failed' },
    'Out of luck.',
  ]);
  expect((await workflows.getLog(id, runId, 'flaky')).map(({ tryNumber }) => tryNumber)).toEqual([
    1, 1, 2, 2, 3, 3,
  ]);
  isMended = true;
  await workflows.clear(id, runId, 'flaky');
  const mended = await end();
  expect([mended.state, mended.tasks.map(({ tryNumber }) => tryNumber)]).toEqual([
    'success',
    [1, 4, 1],
  ]);
});

test('a time-out, a stop and a clear each abort a task that never ends', async () => {
  const [clock, signals] = [new ops.ManualClock(), []];
  let begun = gate();
  const run = ({ signal }) => new Promise(() => begun.open(signals.push(signal)));
  const { id, runId, end } = await start({ stuck: { timeout: 500, run } }, { clock });
  const next = async (act) => {
    await begun.opened;
    begun = gate();
    await act();
  };
  await next(() => clock.advance(500));
  expect((await end()).tasks[0].error).toMatch(/time-out of 500 ms/);
  await workflows.clear(id, runId, 'stuck');
  await next(() => workflows.clear(id, runId, 'stuck'));
  await next(() => workflows.stopRun(id, runId));
  await workflows.settle(id);
  expect([(await end()).state, signals.map(({ aborted }) => aborted)]).toEqual([
    'failed',
    [true, true, true],
  ]);
});

test('one DAG triggers another, and fails with it', async () => {
  await workflows.register({ id: 'child', tasks: { fail } });
  const { end } = await start({
    waits: { trigger: 'child', waitForCompletion: true },
    leaves: { trigger: 'child' },
    stray: { trigger: 'chlid' },
  });
  const run = await end();
  expect([statesOf(run), run.tasks[2].error]).toEqual([
    { waits: 'failed', leaves: 'success', stray: 'failed' },
    expect.stringMatching(/no DAG "chlid".*child/),
  ]);
  expect((await workflows.listRuns('child')).map(({ conf }) => conf)).toEqual([{ n: 2 }, { n: 2 }]);
});

describe('schedules', () => {
  async function scheduled(options) {
    const [id, clock] = [`dag ${++count}`, new ops.ManualClock(new Date('2026-03-06T12:00Z'))];
    await workflows.register({ id, clock, tasks: { succeed }, schedule: '@daily', ...options });
    return {
      id,
      async after(days) {
        clock.advance(days * DAY);
        await workflows.settle(id);
        return (await workflows.listRuns(id))
          .map(({ logicalDate }) => new Date(logicalDate).toISOString().slice(5, 16))
          .reverse();
      },
    };
  }

  test('only the latest missed run happens, also after a pause', async () => {
    const { id, after } = await scheduled();
    expect([await after(0.25), await after(0.25), await after(3)]).toEqual([
      [],
      ['03-07T00:00'],
      ['03-07T00:00', '03-10T00:00'],
    ]);
    await workflows.pause(id);
    expect(await after(2)).toHaveLength(2);
    await workflows.unpause(id);
    expect((await after(0)).slice(2)).toEqual(['03-12T00:00']);
    expect(await (await scheduled({ schedule: '* * * * *' })).after(3650)).toEqual(['03-03T12:00']);
  });

  test('with catch-up all do, in the given zone', async () => {
    const { after } = await scheduled({
      schedule: '30 6 * * 1-5',
      timezone: 'Asia/Jakarta',
      catchup: true,
    });
    expect(await after(4)).toEqual(['03-08T23:30', '03-09T23:30']);
  });
});

test.each([
  [
    {
      tasks: {
        a: { ...succeed, upstream: ['c'] },
        b: { ...succeed, upstream: ['a'] },
        c: { ...succeed, upstream: ['b'] },
      },
    },
    /cycle, a → b → c → a/,
  ],
  [{ tasks: { a: { ...succeed, upstream: ['constructor'] } } }, /not among its tasks/],
  [{ tasks: { a: {} } }, /just one of/],
  [{ tasks: {} }, /no tasks/],
  [{ tasks: { a: { trigger: 'bad', waitForCompletion: true } } }, /wait for itself/],
  [{ schedule: '61 * * * *' }, /schedule "61 \* \* \* \*" cannot be used/],
  [{ schedule: 'every day' }, /cannot be used/],
  [{ schedule: '0 0 31 2 *' }, /no date fits/],
  [{ schedule: '@daily', timezone: 'Mars/Olympus' }, /cannot be used/],
])('a bad DAG is refused: %#', (dag, message) =>
  expectError(
    () => workflows.register({ id: 'bad', tasks: { succeed }, ...dag }),
    'INVALID_DAG',
    message,
  ),
);

test('a run can be given its logical date, and passes it to the one run that it triggers', async () => {
  let isBroken = true;
  const dates = [];
  function run({ logicalDate }) {
    dates.push(logicalDate.getTime());
    if (isBroken) throw new Error('Out of luck.');
  }
  await workflows.register({ id: 'dated child', tasks: { work: { run } } });
  await workflows.register({
    id: 'dated',
    tasks: { call: { trigger: 'dated child', waitForCompletion: true, sameLogicalDate: true } },
  });
  const { runId } = await workflows.trigger('dated', { logicalDate: new Date(DAY) });
  expect((await workflows.wait('dated', runId)).state).toBe('failed');
  isBroken = false;
  for (let repeat = 0; repeat < 2; repeat++) {
    await workflows.clear('dated', runId, 'call');
    expect((await workflows.wait('dated', runId)).state).toBe('success');
  }
  expect([dates, (await workflows.listRuns('dated child')).length]).toEqual([[DAY, DAY], 1]);
  await expectError(
    () => workflows.trigger('dated', { logicalDate: 'today' }),
    'INVALID_ARGUMENT',
    /logicalDate must be a Date/,
  );
});
