import { beforeAll, test } from 'vitest';
import { functions as F, toPySpark } from '../../src/index.ts';
import { FILES, openFile, SMALL_SPLITS } from '../export/files.ts';
import { useCluster, withSettings } from '../support/cluster.ts';
import { contentOf, expectSameRows, outputOf, runTogether, written } from './real-spark.ts';

const spark = await useCluster();
const cases = {};

beforeAll(async () => {
  for (const name of Object.keys(FILES)) {
    await withSettings(spark, SMALL_SPLITS, async () => {
      const rows = (await openFile(spark, name)).withColumn(
        'place',
        F.monotonically_increasing_id(),
      );
      const { files } = await toPySpark({ results: { rows } });
      cases[name] = { folder: await written(files), content: await contentOf(rows) };
    });
  }
  await runTogether(Object.values(cases).map(({ folder }) => folder));
});

test.each(Object.keys(FILES))('%s has the same rows in the same places', async (name) => {
  const { folder, content } = cases[name];
  await expectSameRows(await outputOf(spark, folder, 'rows'), content);
});
