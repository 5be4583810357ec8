import { functions as F, ml } from '../../index.ts';
import { counted, percent } from '../words.ts';
import {
  applied,
  entry,
  featureNames,
  FEATURES,
  featureStages,
  somePoints,
  stageOf,
  withResults,
} from './features.ts';
import { classRole, declared } from './tool.ts';
import type { Bench, Outcome, Tool } from './tool.ts';

const MOST_SHOWN_FEATURES = 30;
const MOST_COLORS = 8;

function train(bench: Bench): Promise<ml.PipelineModel> {
  const { k, standardize } = bench.settings.params;
  const scaling = standardize
    ? [new ml.StandardScaler({ inputCol: FEATURES, outputCol: '_scaled' })]
    : [];
  const pca = new ml.PCA({
    inputCol: standardize ? '_scaled' : FEATURES,
    outputCol: '_projection',
    k: Number(k),
  });
  return new ml.Pipeline({ stages: [...featureStages(bench), ...scaling, pca] }).fit(
    bench.table,
    bench.fitting,
  );
}

async function run(bench: Bench): Promise<Outcome> {
  const { spark, table, saved, settings, quietly } = bench;
  const model = saved ?? (await train(bench));
  const { scored, count, notes } = await applied(bench, model);
  const names = await featureNames(model, scored, quietly);
  const pca = stageOf<ml.PCAModel>(model, 'PCAModel');
  // Rows that do not vary have no shares of variance.
  const [shares, loadings] = [
    pca.explainedVariance.toArray().map((share) => share || 0),
    pca.pc.toArray(),
  ];
  const components = shares.map((_, i) => `PC${i + 1}`);

  const color = settings.columns.color
    ? scored.col(settings.columns.color).cast('string')
    : F.lit('Rows');
  const points = await somePoints(
    scored,
    count,
    [entry('_projection', 0), shares.length > 1 ? entry('_projection', 1) : F.lit(0), color],
    quietly,
  );
  const values = [...new Set(points.map((point) => String(point[2])))].sort((a, b) =>
    a.localeCompare(b, 'en', { numeric: true }),
  );
  const groups =
    values.length > MOST_COLORS ? [...values.slice(0, MOST_COLORS - 1), 'Others'] : values;
  const answers = Object.fromEntries(components.map((name, i) => [name, `_projection[${i}]`]));
  const result = withResults(table, scored, answers);
  const kept = shares.reduce((sum, share) => sum + share);
  const strength = loadings.map((row) => Math.max(...row.map(Math.abs)));
  const shown = [...names.keys()]
    .sort((a, b) => strength[b] - strength[a])
    .slice(0, MOST_SHOWN_FEATURES)
    .sort((a, b) => a - b);
  return {
    finding: [
      `${counted(shares.length, 'component keeps', 'components keep')} ${percent(kept)} of the variance in ${counted(names.length, 'column')}.`,
      `The first keeps ${percent(shares[0])}. As in Spark, rows are projected without being centred.`,
    ],
    metrics: { explained_variance: kept },
    headlines: { Rows: count, Components: shares.length },
    notes,
    figures: [
      {
        kind: 'scatter',
        title: 'The projection',
        axes: ['PC1', components[1] ?? ''],
        groups,
        points: points.map(([x, y, value]) => [
          x,
          y,
          Math.min(values.indexOf(String(value)), MOST_COLORS - 1),
        ]),
      },
      {
        kind: 'bars',
        title: 'Explained variance',
        axes: ['Component', 'Share of the variance'],
        bars: shares.map((value, i) => ({ name: components[i], value })),
      },
      {
        kind: 'heatmap',
        title: 'Components',
        note:
          shown.length < names.length ? `The ${shown.length} columns that weigh most.` : undefined,
        axes: ['Column', 'Component'],
        rows: shown.map((j) => names[j]),
        columns: components,
        values: shown.map((j) => loadings[j]),
      },
    ],
    shared: { result },
    tables: {
      result,
      components: spark.createDataFrame(
        names.map((name, j) => [name, ...loadings[j]]),
        ['column string', ...components.map((name) => `${name} double`)].join(', '),
      ),
    },
    answers,
    model,
  };
}

export const pca: Tool = {
  id: 'pca',
  title: 'PCA',
  summary: 'Find the few directions along which the rows vary most, and plot the rows on them.',
  sample: 'iris.csv',
  steps: [
    'Work out how the chosen columns vary together.',
    'Find the principal components, and the variance that each explains.',
    'Project each row on them, and save that with the model.',
  ],
  roles: [classRole('color', 'Colour the plot by', true)],
  usesFeatures: true,
  modelKind: 'PCAModel',
  fields: (features) => [
    declared(new ml.PCA().k, features.length === 1 && features[0].kind !== 'vector' ? 1 : 2),
    {
      name: 'standardize',
      doc: 'Whether each column is first divided by its deviation, so that units do not matter.',
      defaultValue: false,
      range: { type: 'boolean' },
    },
  ],
  run,
};
