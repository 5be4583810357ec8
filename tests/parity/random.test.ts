import { beforeAll, test } from 'vitest';
import { toPySpark } from '../../src/index.ts';
import { useCluster, withSettings } from '../support/cluster.ts';
import { randomPlan } from './random-plans.js';
import {
  contentOf,
  expectSameRows,
  isShort,
  outputOf,
  runTogether,
  written,
} from './real-spark.ts';

const spark = await useCluster();
const seeds = [...Array(isShort ? 20 : 240).keys()];
const cases = [];

beforeAll(async () => {
  for (const seed of seeds) {
    // Every third is cut into several partitions.
    const settings = seed % 3 === 0 ? { 'percik.shuffle.partitionRows': 30 } : {};
    await withSettings(spark, settings, async () => {
      const rows = randomPlan(spark, seed);
      const { files } = await toPySpark({ results: { rows } });
      cases.push({ folder: await written(files), content: await contentOf(rows) });
    });
  }
  await runTogether(cases.map(({ folder }) => folder));
});

test.each(seeds)('random plan %i gives the same rows', async (seed) => {
  const { folder, content } = cases[seed];
  await expectSameRows(await outputOf(spark, folder, 'rows'), content);
});
