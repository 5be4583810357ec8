import { expect, test } from 'vitest';
import { retentionJob } from '../../src/jobs/retention/index.ts';
import { useCluster } from '../support/cluster.ts';
import { runSteps } from './run-steps.ts';

const spark = await useCluster();

test.each([
  {},
  {
    positive: 'Churned',
    dropRepeats: false,
    features: ['Location', 'Satisfaction_Score'],
    derived: [
      { kind: 'ratio', of: 'Products_Purchased', to: 'Products_Viewed' },
      { kind: 'flag', of: 'Num_Interactions', above: 9 },
    ],
    scale: false,
    remedy: 'under',
    folds: 3,
  },
  { label: 'Location', features: ['Gender', 'Feedback_Score'], remedy: 'smote' },
])("the retention notebook shows the job's own results, with %j", async (wanted) => {
  const { views, valueOf, runJob } = await runSteps(spark, retentionJob, wanted);
  const { baseline, models, features, importances, predictions } = await runJob();
  const [relied, scores, answers] = views.slice(-3);
  expect(relied.chart.rows).toEqual(features.map(({ name }, i) => [name, importances.forest[i]]));
  expect(scores.chart.rows).toEqual(
    [baseline, ...models].map(({ name, accuracy }) => [name, accuracy]),
  );
  expect(answers.table.columns).toEqual(predictions.columns);
  expect(answers.table.rows.slice(0, predictions.rows.length)).toEqual(predictions.rows);
  expect(await valueOf('fitted.map(({ validation }) => validation ?? null)')).toEqual(
    models.map(({ validation }) => validation ?? null),
  );
});
