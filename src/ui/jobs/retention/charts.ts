import type { RetentionResult } from '../../../jobs/retention/index.ts';
import type { Feature } from '../../../jobs/retention/prepare.ts';
import type { Score } from '../../../jobs/score.ts';
import { barChart } from '../../charts/bars.ts';
import { BLUE, colorOf, GREY, ORANGE } from '../../charts/chart.ts';
import type { Chart } from '../../charts/chart.ts';
import { heatmap } from '../../charts/heatmap.ts';
import { fixed } from '../../parts/format.ts';

export function curveChart(
  { name, curves, classes: reports }: Score,
  classes: readonly string[],
  kind: 'roc' | 'pr',
): Chart {
  const axes =
    kind === 'roc' ? ['False positive rate', 'True positive rate'] : ['Recall', 'Precision'];
  const area = (curve: Score['curves'][number]): string =>
    (kind === 'roc' ? curve.areaUnderROC : curve.areaUnderPR).toFixed(3);
  const points = curves.flatMap((curve) =>
    curve[kind].map(([x, y]) => ({ x, y, label: curve.label })),
  );
  const isOne = curves.length === 1;
  const share =
    reports[curves[0].label].support / reports.reduce((sum, { support }) => sum + support, 0);
  const chance =
    kind === 'roc'
      ? [
          [0, 0],
          [1, 1],
        ]
      : isOne
        ? [
            [0, share],
            [1, share],
          ]
        : [];
  return {
    title: `${kind === 'roc' ? 'ROC curve' : 'Precision–recall'}: ${name.toLowerCase()}`,
    note: isOne
      ? `For "${classes[curves[0].label]}"; area ${area(curves[0])}`
      : 'Each class against the rest',
    legend: isOne
      ? undefined
      : curves.map((curve) => ({
          label: `${classes[curve.label]} (${area(curve)})`,
          color: colorOf(curve.label),
        })),
    data: {
      columns: ['Class', ...axes],
      rows: points.map(({ x, y, label }) => [classes[label], x, y]),
    },
    options: (plot) => ({
      height: 212,
      marginTop: 8,
      marginLeft: 48,
      marginRight: 12,
      marginBottom: 40,
      x: {
        domain: [0, 1],
        ticks: 5,
        label: axes[0],
        labelAnchor: 'center',
        labelArrow: false,
        grid: true,
      },
      y: {
        domain: [0, 1],
        ticks: 5,
        label: axes[1],
        labelAnchor: 'center',
        labelArrow: false,
        grid: true,
      },
      color: { type: 'identity' },
      marks: [
        plot.line(chance, { stroke: GREY, strokeDasharray: '3 3', strokeWidth: 1 }),
        plot.line(points, {
          x: 'x',
          y: 'y',
          z: 'label',
          strokeWidth: 2,
          stroke: ({ label }) => (isOne ? BLUE : colorOf(label)),
        }),
      ],
    }),
  };
}

export function importanceChart(
  { features, importances }: RetentionResult,
  model: 'tree' | 'forest',
): Chart {
  return barChart({
    title: `What the ${model} relies on`,
    axes: ['Feature', 'Importance'],
    bars: features
      .map(({ name }, i) => ({ name, value: importances[model][i] }))
      .sort((a, b) => b.value - a.value),
    format: fixed(3),
  });
}

/** Text counts as its index, so of two categories "more" means the second. */
function directedName({ name, categories }: Feature): string {
  return categories?.length === 2 ? `${name}: ${categories[1]}` : name;
}

function categoriesNote(features: readonly Feature[]): string {
  return features.some(({ categories = [] }) => categories.length > 2)
    ? ' Text of three or more categories is numbered from the commonest, so its sign says little.'
    : '';
}

export function coefficientChart({
  features,
  coefficients,
  classes,
  isScaled,
}: RetentionResult): Chart {
  const title = 'Logistic regression coefficients';
  const note = `The change in log-odds for one ${isScaled ? 'standard deviation' : 'unit'} more of a feature.${categoriesNote(features)}`;
  const names = features.map(directedName);
  if (coefficients.length > 1) {
    const values = names.map((_, j) => coefficients.map((row) => row[j]));
    return heatmap({
      title,
      note,
      rows: names,
      columns: classes,
      values,
      full: Math.max(...values.flat().map(Math.abs)),
      format: fixed(2),
    });
  }
  const bars = coefficients[0].map((value, j) => ({
    name: names[j],
    value,
    color: value < 0 ? ORANGE : BLUE,
  }));
  return barChart({
    title,
    note,
    legend: [
      { label: `Toward "${classes[1]}"`, color: BLUE },
      { label: `Toward "${classes[0]}"`, color: ORANGE },
    ],
    axes: ['Feature', 'Coefficient'],
    bars: bars.sort((a, b) => Math.abs(b.value) - Math.abs(a.value)),
    format: fixed(3),
  });
}

export function correlationChart({
  features,
  correlations,
  classes,
  label = 'Label',
}: RetentionResult): Chart {
  const all = [...features, { name: label, categories: classes }];
  const names = all.map(directedName);
  const labelNote =
    classes.length > 2 ? ` The classes of ${label} count as 0, 1, 2 and so on.` : '';
  return heatmap({
    title: 'Correlations',
    note: `Pearson's, on the training rows. Blue rises together, and orange moves apart.${categoriesNote(features)}${labelNote}`,
    rows: names,
    columns: names,
    values: correlations,
    full: 1,
    format: fixed(2),
  });
}
