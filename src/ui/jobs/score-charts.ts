import type { Score } from '../../jobs/score.ts';
import { percent } from '../../jobs/words.ts';
import { barChart } from '../charts/bars.ts';
import { BLUE, GREY } from '../charts/chart.ts';
import type { Chart } from '../charts/chart.ts';
import { heatmap } from '../charts/heatmap.ts';

export function accuracyChart({
  baseline,
  models,
}: {
  baseline: Score;
  models: readonly Score[];
}): Chart {
  return barChart({
    title: 'Accuracy beside the baseline',
    note: 'The baseline always gives the commonest answer. A model has learnt something only if it passes the dashed line.',
    axes: ['Model', 'Share of test rows predicted right'],
    bars: [baseline, ...models].map((score) => ({
      name: score.name,
      value: score.accuracy,
      color: score === baseline ? GREY : BLUE,
    })),
    format: percent,
    domain: [0, 1],
    reference: baseline.accuracy,
  });
}

export function confusionChart(
  { confusion }: Pick<Score, 'confusion'>,
  classes: readonly string[],
  title = 'Confusion matrix',
): Chart {
  return heatmap({
    title,
    note: 'Counts of test rows',
    axes: ['Actual', 'Predicted'],
    rows: classes,
    columns: classes,
    values: confusion,
    full: Math.max(...confusion.flat()),
    format: (count) => count.toLocaleString('en'),
    cellHeight: Math.max(26, 164 / classes.length),
  });
}
