import { expect, test, vi } from 'vitest';
import { withCaches } from '../../../src/engine/api/session.ts';
import type { Cache } from '../../../src/engine/logical/plan.ts';
import { postOrder } from '../../../src/engine/logical/walk.ts';
import { withCacheStatistics } from '../../../src/engine/physical/measure-caches.ts';
import { Dataset } from '../../../src/engine/runtime/dataset.ts';
import { localJob } from '../../../src/engine/runtime/local-job.ts';
import { functions as F } from '../../../src/index.ts';
import { useCluster } from '../../support/cluster.ts';

const spark = await useCluster();

test('a cache is measured once, for a query with a join, in the columns that it compares', async () => {
  const rows = Array.from({ length: 100 }, (_, row) => [row % 10, row < 25 ? null : row]);
  const table = spark.createDataFrame(rows, 'a int, b int').cache();
  const dataset = Dataset.of(table['plan']['partitions']) as never;
  const job = localJob(vi.fn());
  const stages = vi.spyOn(job, 'collect');
  const measure = async (df) => {
    const plan = await withCacheStatistics(
      job,
      withCaches(df.plan, df.session),
      async () => dataset,
    );
    return (postOrder(plan).find(({ kind }) => kind === 'cache') as Cache).statistics;
  };
  const joinOn = (name) => table.join(spark.range(5), F.expr(`${name} = id`));

  expect(await measure(table.filter('a > 1'))).toBeUndefined();
  const first = await measure(joinOn('a'));
  expect(first).toMatchObject({
    rows: 100,
    columns: [{ distinct: 10, nulls: 0, least: 0, most: 9 }, undefined],
  });
  expect(await measure(joinOn('b'))).toMatchObject({
    columns: [undefined, { distinct: 75, nulls: 25, least: 25, most: 99 }],
  });
  stages.mockClear();
  expect(await measure(joinOn('a'))).toEqual(first);
  expect(stages).not.toHaveBeenCalled();
});
