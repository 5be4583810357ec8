import { test } from 'vitest';
import { toolJob } from '../../src/jobs/workbench/index.ts';
import { toolOf } from '../jobs/run-tool.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose } from '../support/expect.ts';
import { runSteps } from './run-steps.ts';

const spark = await useCluster();

/** What each tab's page shows, beside the same from its notebook's last cells. */
const COMPARED = {
  'naive-bayes': (views, { metrics }) => [Number(views.at(-1).text), metrics.accuracy],
  kmeans: (views, { figures }) => [views.at(-1).table.rows, figures.at(-1).table.rows],
  pca: (views, { figures }) => [
    views.find(({ chart }) => chart).chart.rows.map(([, share]) => share),
    figures[1].bars.map(({ value }) => value),
  ],
  als: (views, { metrics }) => [
    views.find(({ table }) => table?.columns.includes('mse')).table.rows[0][1],
    metrics.mse,
  ],
  'tf-idf': (views, { figures }) => [
    views.at(-1).chart.rows,
    figures[0].bars.map(({ name, value }) => [name, value]),
  ],
  statistics: (views, { figures }) => [
    views.at(-1).table.rows.map((row) => row.slice(1)),
    figures.at(-1).values,
  ],
};

async function expectSameAsTab(id, wanted) {
  const { views, runJob } = await runSteps(spark, toolJob(toolOf(id)), wanted);
  const result = await runJob();
  expectClose(...COMPARED[id](views, result));
  // Each table that the tab saves is shown, with the user's own names and values.
  for (const { columns, rows } of result.tables) {
    const { table } = views.findLast((view) => String(view.table?.columns) === String(columns));
    const firstCells = (all) => all.slice(0, 5).map((row) => row.slice(0, 3));
    // A cell shows a float with a float's digits.
    if (id !== 'tf-idf') expectClose(firstCells(table.rows), firstCells(rows), 1e-7);
  }
  return result;
}

test.each([
  ['naive-bayes', {}],
  ['kmeans', { blanks: 'mean', params: { restarts: 2 }, statistics: ['count', 'max'] }],
  ['pca', { blanks: 'zero', params: { standardize: true } }],
  ['als', { params: { maxIter: 2, minRatings: 5 } }],
  ['tf-idf', { params: { numFeatures: 4096 } }],
])(
  "the %s notebook gives the tab's own numbers, and those of its saved model",
  async (id, wanted) => {
    const { output } = await expectSameAsTab(id, wanted);
    await expectSameAsTab(id, { model: `${output}/model.percik` });
  },
);

test.each(['skip', 'mean'])("the statistics notebook shows the tab's tables, with %s", (blanks) =>
  expectSameAsTab('statistics', { blanks }),
);
