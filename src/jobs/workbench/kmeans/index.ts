import { functions as F, ml } from '../../../index.ts';
import type { SmallTable } from '../../job.ts';
import { counted, listed, percent } from '../../words.ts';
import { blankCaveats, joined } from '../blanks.ts';
import { columnsUsedBy } from '../features.ts';
import { freeName } from '../../columns.ts';
import { plotTitle, somePoints } from '../points.ts';
import { declared, SEED, WHOLE_ROWS } from '../tool.ts';
import type { Bench, Figure, Outcome, Tool } from '../tool.ts';
import { clusterRows } from './steps.ts';
import type { Description, KMeansParams } from './steps.ts';
import sentences from './steps.ts?sentences';

const STATISTICS = ['count', 'mean', 'min', 'max', 'sample deviation'] as const;
const MOST_SHOWN_FEATURES = 50;
const MOST_LISTED_SIZES = 8;
/** A column with this share of the distance between the centres leaves the others little say. */
const DECIDING_SHARE = 0.95;

const sumOf = (values: readonly number[]): number => values.reduce((sum, each) => sum + each, 0);

function statisticsTable(
  descriptions: readonly Description[],
  chosen: readonly string[],
): SmallTable {
  const statistics = STATISTICS.filter((name) => chosen.includes(name));
  const columns = ['cluster', 'column', 'centre', ...statistics] as const;
  return { columns, rows: descriptions.map((each) => columns.map((name) => each[name])) };
}

/** Columns padded to line up. A name is quoted, so that no spreadsheet takes it for a formula. */
function asText({ columns, rows }: SmallTable): string {
  const text = (cell: unknown): string =>
    typeof cell === 'number' ? String(Number(cell.toPrecision(10))) : JSON.stringify(cell);
  const lines = [columns, ...rows.map((row) => row.map(text))];
  const widths = columns.map((_, i) =>
    lines.reduce((most, line) => Math.max(most, line[i].length), 0),
  );
  return lines
    .map(
      (line) =>
        `${line
          .map((cell, i) => cell.padEnd(widths[i]))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}

/** For each feature, the square of how far the centres are apart along it. */
function squaredSpans(centres: readonly (readonly number[])[]): number[] {
  return centres[0].map((_, j) => {
    const values = centres.map((centre) => centre[j]);
    return (Math.max(...values) - Math.min(...values)) ** 2;
  });
}

function squaredError({ centre, count, mean, 'sample deviation': deviation }: Description): number {
  if (mean === null) return 0;
  return (count - 1) * (deviation ?? 0) ** 2 + count * (mean - centre) ** 2;
}

async function run(bench: Bench<KMeansParams>): Promise<Outcome> {
  const { settings, quietly } = bench;
  const found = await clusterRows(bench);
  const { model, kMeans, count, names, scored, answers, result, descriptions } = found;
  const centres = kMeans.clusterCenters().map((centre) => Array.from(centre));
  const sizes = centres.map((_, cluster) => descriptions[cluster * names.length].count);
  const cost = sumOf(descriptions.map(squaredError));

  const spans = squaredSpans(centres);
  const [x, y = x] = [...spans.keys()].sort((a, b) => spans[b] - spans[a]);
  const features = F.col(kMeans.getFeaturesCol());
  const plotted = [features.getItem(x), features.getItem(y), F.col(answers.cluster)];
  const points = await somePoints(scored, count, plotted, quietly);
  const shown = names.slice(0, MOST_SHOWN_FEATURES);
  const isCut = shown.length < names.length;
  const part = isCut ? `, in the first ${shown.length} columns` : '';
  const note = isCut ? 'clusters.txt has all the columns.' : undefined;
  const figures: Figure[] = [
    {
      kind: 'scatter',
      title: plotTitle('The clusters', points.length, count),
      note: 'On the two columns in which the centres differ most. Rings are the centres.',
      axes: [names[x], names[y]],
      groups: centres.map((_, cluster) => `Cluster ${cluster}`),
      points: points.map((point) => [point[0], point[1], Number(point[2])]),
      centres: centres.map((centre) => [centre[x], centre[y]]),
    },
    {
      kind: 'table',
      title: `Centres${part}`,
      note,
      table: {
        columns: [freeName(shown, 'cluster'), freeName(shown, 'rows'), ...shown],
        rows: centres.map((centre, i) => [i, sizes[i], ...centre.slice(0, shown.length)]),
      },
    },
    {
      kind: 'table',
      title: `Each cluster${part}`,
      note,
      table: statisticsTable(
        descriptions.filter((_, i) => i % names.length < shown.length),
        settings.statistics,
      ),
    },
  ];

  const ofSizes =
    sizes.length > 1 && sizes.length <= MOST_LISTED_SIZES
      ? `, of ${listed(sizes.map((size) => size.toLocaleString('en')))}`
      : '';
  const share = spans[x] / sumOf(spans);
  const scale =
    names.length > 1 && share >= DECIDING_SHARE
      ? `"${names[x]}" makes ${percent(share)} of the squared distance between the centres, so the other columns hardly count. They are not scaled.`
      : 'The columns are not scaled, so those with large values count most.';
  const { k, restarts } = settings.params;
  const hasFewer = !settings.model && centres.length < k;
  return {
    finding: [
      `${counted(count, 'row falls', 'rows fall')} into ${counted(centres.length, 'cluster')}${ofSizes}.`,
      settings.model
        ? "Each row went to the saved model's nearest centre."
        : `This is ${restarts > 1 ? `the best of ${counted(restarts, 'start')}` : 'from one start'}. ${scale}`,
    ],
    metrics: { cost },
    headlines: {
      'Sum of squared errors': String(Number(cost.toPrecision(8))),
      Columns: names.length,
    },
    ...joined(await blankCaveats(bench, columnsUsedBy(model), count), {
      notes: hasFewer ? [`k is ${k}, but too few rows differ for so many.`] : [],
    }),
    figures,
    tables: { result },
    contents: { result: 'Each row that was used, with its cluster.' },
    answers,
    texts: { 'clusters.txt': asText(statisticsTable(descriptions, settings.statistics)) },
    model,
  };
}

export const kMeans: Tool<KMeansParams> = {
  id: 'kmeans',
  title: 'K-means',
  summary: 'Group rows that lie close together, and describe each group.',
  sample: 'iris.csv',
  steps: sentences,
  roles: [],
  blanks: WHOLE_ROWS,
  statistics: STATISTICS,
  lastStage: 'KMeansModel',
  fields({ rows }) {
    const { k, maxIter, initMode, tol } = new ml.KMeans();
    const restarts = {
      name: 'restarts',
      doc: 'How many starts to try.',
      defaultValue: 10,
      range: { type: 'integer', least: 1, most: 1000 },
    } as const;
    return [
      declared(k, rows < 3 ? 2 : 3),
      restarts,
      declared(maxIter, 100),
      declared(tol),
      declared(initMode),
      SEED,
    ];
  },
  objection({ k }, { rows }) {
    if (rows === 1) return 'The table has one row, so there is nothing to group. Choose another.';
    return k > rows ? `k is ${k}, but there are only ${rows} rows to cluster. Lower k.` : undefined;
  },
  run,
};
