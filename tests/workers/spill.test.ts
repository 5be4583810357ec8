import { expect, test } from 'vitest';
import { useCluster, withSettings } from '../support/cluster.ts';
import { expectError } from '../support/expect.ts';
import { expectSameWhenSpilled, WORKS } from '../support/spilling.ts';

const spark = await useCluster();

test.each(Object.keys(WORKS))('%s gives the same when it spills to Blobs', (name) =>
  expectSameWhenSpilled(spark, WORKS[name]),
);

test('a collect or broadcast that would not fit is refused, with advice', async () => {
  const rows = spark.range(0, 50_000, 1, 10);
  await withSettings(spark, { 'spark.driver.maxResultSize': '100k' }, async () => {
    await expectError(() => rows.collect(), 'OUT_OF_MEMORY', /100\.0 KiB.*take, show or write/);
    await expectError(
      () => rows.crossJoin(rows.toDF('other')).count(),
      'OUT_OF_MEMORY',
      /equality of keys/,
    );
    await expectError(() => rows.rdd.collect(), 'OUT_OF_MEMORY');
    expect(await rows.take(5)).toHaveLength(5);
  });
});
