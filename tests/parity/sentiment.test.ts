import { test } from 'vitest';
import { toPySpark } from '../../src/index.ts';
import { sentimentJob } from '../../src/jobs/sentiment/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectSameRows, isShort, outputOf, runTogether, written } from './real-spark.ts';

const spark = await useCluster();

const REVIEWS = {
  indonesian: ['Barangnya enak👍', 'gak enak, pengiriman lama', 'Tidak rusak kok', 'krg rapi!'],
  unspaced: ['质量好，不贵👍🏽', 'สินค้าไม่ดี', 'hàng tốt'.normalize('NFD'), 'यह ख़राब है ❤️'],
};

/** Ratings are written as text and some are noise. Some rows come twice, and some are blank. */
function tableOf(texts) {
  const rows = Array.from({ length: 130 }, (_, row) => {
    const i = row % 110;
    const stars = i % 7 === 0 ? 1 + (i % 5) : [5, 1, 4, 2][i % 4];
    return { id: i, text: i % 13 === 0 ? ' ' : texts[i % 4], rating: `${stars},0 stars` };
  });
  return spark.createDataFrame(rows);
}

test.skipIf(isShort)(
  'reviews in other languages get the same labels, split and words',
  async () => {
    const exports = [];
    for (const [language, texts] of Object.entries(REVIEWS)) {
      const table = tableOf(texts);
      const { survey, settings } = await sentimentJob.survey(table, { language });
      let work;
      const share = (given) => (work = given);
      await sentimentJob.run(table, survey, settings, { spark, folder: `/${language}`, share });
      const results = { words: work.steps.counts.select('label', 'words') };
      const { files } = await toPySpark({ results });
      exports.push({ results, folder: await written(files) });
    }
    await runTogether(exports.map(({ folder }) => folder));
    for (const { results, folder } of exports)
      for (const [name, table] of Object.entries(results))
        await expectSameRows(await outputOf(spark, folder, name), table);
  },
);
