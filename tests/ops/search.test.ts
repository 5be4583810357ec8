import { expect, test } from 'vitest';
import { useCluster } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import mlflow from './mlflow.json';

const { tracking, fs } = await useCluster();
const runs = {};
for (const { name, params, metrics, tags } of mlflow.runs) {
  runs[name] = await tracking.startRun({ runName: name, tags, active: false });
  await runs[name].logParams(params);
  await runs[name].logMetrics(metrics);
}
const names = async (options) =>
  (await tracking.searchRuns(options)).map(({ runName }) => runName).join(' ');

test.each(mlflow.searches)('$filter $orderBy is as in MLflow', async ({ orderBy, ...search }) => {
  const filter = search.filter.replace(/<(\w+)>/g, (_, name) => runs[name].runId);
  if (search.isRefused) await expectError(() => names({ filter, orderBy }), 'SYNTAX_ERROR');
  else expect(await names({ filter, orderBy })).toBe(search.found);
});

test('a run is found by its input, and NOT IN passes over a run that lacks the value', async () => {
  await fs.put(new Blob(['x']), '/x.csv');
  await runs.B.logInput('/x.csv');
  expect(await names({ filter: "datasets.name IN ('/x.csv')" })).toBe('B');
  expect(await names({ filter: "params.model NOT IN ('tree', 'a and b')" })).toBe('B');
});

test.each(["user_id = 'a'", "datasets.context = 'train'"])('%s is named as lacking', (filter) =>
  expectError(() => names({ filter }), 'UNSUPPORTED_FEATURE'),
);
