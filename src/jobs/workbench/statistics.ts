import { ml } from '../../index.ts';
import { counted, listed } from '../words.ts';
import { applied, featureNames, FEATURES, featureStages } from './features.ts';
import type { Bench, Figure, Outcome, Tool } from './tool.ts';

const METRICS = ['mean', 'variance', 'min', 'max', 'numNonZeros'] as const;
const MOST_BARS = 100;

async function run(bench: Bench): Promise<Outcome> {
  const { spark, table, quietly } = bench;
  const assembling = await new ml.Pipeline({ stages: featureStages(bench) }).fit(table, quietly);
  const { scored, count, notes } = await applied(bench, assembling);
  const names = await featureNames(assembling, scored, quietly);
  const summary = scored.agg(
    ml.Summarizer.metrics(...METRICS)
      .summary(FEATURES)
      .alias('summary'),
  );
  const [row] = await summary.collect(bench.fitting);
  const columns = METRICS.map((metric) =>
    (row.summary as Record<string, ml.Vector>)[metric].toArray(),
  );
  const [means, variances] = columns;
  const bars = (title: string, values: readonly number[]): Figure => ({
    kind: 'bars',
    title,
    axes: ['Column', title],
    bars: names.slice(0, MOST_BARS).map((name, j) => ({ name, value: values[j] })),
  });
  const constant = names.filter((_, j) => variances[j] === 0);
  const widest = variances.reduce(
    (best, variance, j) => (variance > variances[best] ? j : best),
    0,
  );
  return {
    finding: [
      `Summarised ${counted(names.length, 'column')} over ${counted(count, 'row')}.`,
      constant.length === names.length
        ? 'None of them varies.'
        : `${names[widest]} varies most. Variances are those of a sample: they divide by one less than the count.`,
    ],
    headlines: { Rows: count, Columns: names.length },
    notes:
      constant.length > 0 && constant.length <= 10
        ? [...notes, `Every row has the same value in ${listed(constant)}.`]
        : notes,
    figures: [bars('Mean', means), bars('Standard deviation', variances.map(Math.sqrt))],
    shared: { result: summary.select('summary.*') },
    tables: {
      result: spark.createDataFrame(
        names.map((name, j) => [name, count, ...columns.map((values) => values[j])]),
        'column string, count long, mean double, variance double, min double, max double, nonZeros long',
      ),
    },
  };
}

export const statistics: Tool = {
  id: 'statistics',
  title: 'Statistics',
  summary: 'The count, mean, variance, least, greatest and non-zeros of each column.',
  sample: 'iris.csv',
  steps: [
    'Join the chosen columns into a vector for each row.',
    'Summarise each partition, and merge the summaries.',
    'Save a row of statistics for each column.',
  ],
  roles: [],
  usesFeatures: true,
  fields: () => [],
  run,
};
