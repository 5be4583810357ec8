import { expect, test } from 'vitest';
import { expectSameWhenSpilled, WORKS } from '../support/spilling.ts';
import { start } from './start.ts';

async function spillFiles() {
  const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle('percik-spill');
  return Array.fromAsync(folder.keys());
}

test('every kind of work gives the same when it spills to files, which a later start clears away', async () => {
  const spark = await start();
  for (const work of Object.values(WORKS)) await expectSameWhenSpilled(spark, work);
  expect(await spillFiles()).toHaveLength(2);
  await spark.stop();
  await expect
    .poll(async () => (await start({ executors: 1 })) && spillFiles(), {
      timeout: 15_000,
      interval: 500,
    })
    .toEqual([]);
});

test('spilled partitions that go down with their executor are made again', async () => {
  const spark = await start();
  spark.conf.set('percik.memory.budget', 1);
  const cached = spark.range(0, 8000, 1, 8).repartition(4).cache();
  const before = await cached.collect();
  await spark.cluster.killExecutor('executor-1');
  expect(await cached.collect()).toEqual(before);
});

test("a spilled RDD's items keep their kinds and methods, and are made again after a loss", async () => {
  const spark = await start();
  spark.conf.set('percik.memory.budget', 1);
  const cached = spark.sparkContext
    .parallelize([1, 2, 3, 4], 4)
    .map((n) => ({ when: new Date(n), big: BigInt(n), set: new Set([n]), twice: () => 2 * n }))
    .cache();
  const sums = cached.map(({ when, big, set, twice }) => [when.getTime(), big, ...set, twice()]);
  const expected = [1, 2, 3, 4].map((n) => [n, BigInt(n), n, 2 * n]);
  await cached.count();
  const executors = await spark.cluster.executors();
  expect(executors.map(({ memoryBytes }) => memoryBytes)).toEqual([0, 0]);
  expect(executors.some(({ spilledBytes }) => spilledBytes > 0)).toBe(true);
  expect(await sums.collect()).toEqual(expected);
  await spark.cluster.killExecutor('executor-1');
  expect(await sums.collect()).toEqual(expected);
});
