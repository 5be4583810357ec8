import { functions as F, ml } from '../../../index.ts';
import { counted, percent } from '../../words.ts';
import { blankCaveats, joined } from '../blanks.ts';
import { columnsUsedBy } from '../features.ts';
import { plotTitle, somePoints } from '../points.ts';
import { widthOf } from '../profile.ts';
import { CLASS, FEW_CLASSES } from '../roles.ts';
import type { Role } from '../roles.ts';
import { stageOf } from '../saved-models.ts';
import { declared, WHOLE_ROWS } from '../tool.ts';
import type { Bench, Figure, Outcome, Tool } from '../tool.ts';
import { projectRows } from './steps.ts';
import type { PcaParams } from './steps.ts';
import sentences from './steps.ts?sentences';

const MOST_SHOWN_FEATURES = 30;
const MOST_COLORS = 8;
/** A component with this weight on one column is hardly more than that column. */
const DECIDING_WEIGHT = 0.98;

function projectionPlot(
  points: readonly (readonly [number, number, unknown])[],
  count: number,
  [first, second = '']: readonly string[],
): Figure {
  const nameOf = (value: unknown): string => String(value ?? '(blank)');
  const values = [...new Set(points.map((point) => nameOf(point[2])))].sort((a, b) =>
    a.localeCompare(b, 'en', { numeric: true }),
  );
  return {
    kind: 'scatter',
    title: plotTitle('The projection', points.length, count),
    axes: [first, second],
    groups: values.length > MOST_COLORS ? [...values.slice(0, MOST_COLORS - 1), 'Others'] : values,
    points: points.map(([x, y, value]) => [
      x,
      y,
      Math.min(values.indexOf(nameOf(value)), MOST_COLORS - 1),
    ]),
  };
}

function weightsPlot(
  weights: readonly (readonly number[])[],
  names: readonly string[],
  componentNames: readonly string[],
): Figure {
  const strength = weights.map((row) => Math.max(...row.map(Math.abs)));
  const shown = [...names.keys()]
    .sort((a, b) => strength[b] - strength[a])
    .slice(0, MOST_SHOWN_FEATURES)
    .sort((a, b) => a - b);
  const part =
    shown.length < names.length ? `, in the ${shown.length} columns that weigh most` : '';
  return {
    kind: 'heatmap',
    title: `Weights${part}`,
    axes: ['Column', 'Component'],
    rows: shown.map((j) => names[j]),
    columns: componentNames,
    values: shown.map((j) => weights[j]),
  };
}

async function run(bench: Bench<PcaParams>): Promise<Outcome> {
  const { settings, quietly } = bench;
  const found = await projectRows(bench);
  const { model, pca, count, names, shares, componentNames } = found;
  const { components, scored, answers, result } = found;
  const { color } = settings.columns;
  const plotted = [
    F.expr(answers.PC1),
    F.expr(answers.PC2 ?? '0'),
    color ? scored.col(color).cast('string') : F.lit('Rows'),
  ];
  const points = await somePoints(scored, count, plotted, quietly);

  const weights = pca.pc.toArray();
  const kept = shares.reduce((sum, share) => sum + share);
  const deciding = weights.findIndex(([weight]) => Math.abs(weight) >= DECIDING_WEIGHT);
  const isByScale = names.length > 1 && deciding >= 0 && !stageOf(model, 'StandardScalerModel');
  const reason = isByScale
    ? `It is almost only "${names[deciding]}", which varies most. To let every column count alike, fit with "standardize" ticked.`
    : 'As in Spark, rows are projected without being centred.';
  const whose = settings.model ? ', in the table that the model was fitted on' : '';
  return {
    finding: [
      `${counted(shares.length, 'component keeps', 'components keep')} ${percent(kept)} of the variance in ${counted(names.length, 'column')}${whose}.`,
      `The first keeps ${percent(shares[0])}. ${reason}`,
    ],
    metrics: { explained_variance: kept },
    headlines: { Rows: count, Components: shares.length },
    ...joined(await blankCaveats(bench, columnsUsedBy(model), count), { notes: model.warnings }),
    figures: [
      projectionPlot(points, count, componentNames),
      {
        kind: 'bars',
        title: 'Explained variance',
        axes: ['Component', 'Share of the variance'],
        bars: shares.map((value, i) => ({ name: componentNames[i], value })),
      },
      weightsPlot(weights, names, componentNames),
    ],
    shared: { result },
    tables: { result, components },
    contents: {
      result: 'Each row that was used, with its place on each component.',
      components: 'The weight of each column in each component.',
    },
    answers,
    model,
  };
}

const COLOR: Role = {
  ...CLASS,
  name: 'color',
  label: 'Colour the plot by',
  isOptional: true,
  names: [/^(label|class|kelas|target|outcome|species|spesies)$/],
  // The colour is no feature, so numbers need a clear name: a guess would change the components.
  guess(columns) {
    const category = columns.findLast(
      ({ kind, distinct }) => kind === 'text' && distinct <= FEW_CLASSES,
    );
    return category && { column: category.name };
  },
};

export const pca: Tool<PcaParams> = {
  id: 'pca',
  title: 'PCA',
  summary: 'Find the few directions along which the rows vary most, and plot the rows on them.',
  sample: 'iris.csv',
  steps: sentences,
  roles: [COLOR],
  blanks: WHOLE_ROWS,
  lastStage: 'PCAModel',
  fields: ({ features }) => [
    declared(new ml.PCA().k, widthOf(features) === 1 ? 1 : 2),
    {
      name: 'standardize',
      doc: 'Whether each column is first divided by its deviation, so that units do not matter.',
      defaultValue: false,
      range: { type: 'boolean' },
    },
  ],
  objection({ k }, { features }) {
    const width = widthOf(features);
    if (k <= width) return undefined;
    return `k is ${k}, but ${counted(width, 'column has', 'columns have')} only ${counted(width, 'component')}. Lower k, or tick more columns.`;
  },
  run,
};
