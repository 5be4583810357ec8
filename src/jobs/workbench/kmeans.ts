import { functions as F, ml, PercikError } from '../../index.ts';
import type { Row } from '../../index.ts';
import type { SmallTable } from '../job.ts';
import { bestKMeans } from '../kmeans.ts';
import { counted, listed } from '../words.ts';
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
import { declared, SEED } from './tool.ts';
import type { Bench, Figure, Outcome, Tool } from './tool.ts';

/** By their names in `Summarizer`. */
const STATISTICS = {
  count: 'count',
  mean: 'mean',
  min: 'min',
  max: 'max',
  'sample deviation': 'std',
} as const;
const MOST_SHOWN_FEATURES = 50;

async function train(bench: Bench): Promise<ml.PipelineModel> {
  const { restarts, ...params } = bench.settings.params as Record<
    'k' | 'seed' | 'restarts',
    number
  >;
  const assembling = await new ml.Pipeline({ stages: featureStages(bench) }).fit(
    bench.table,
    bench.quietly,
  );
  const { scored, count } = await applied(bench, assembling);
  if (params.k > count)
    throw new PercikError(
      'INVALID_PARAMETER',
      `k is ${params.k}, but there ${count === 1 ? 'is' : 'are'} only ${counted(count, 'row')} to cluster. Lower k.`,
    );
  const model = await bestKMeans(
    scored,
    { ...params, featuresCol: FEATURES, predictionCol: '_cluster' },
    restarts,
    bench.fitting,
  );
  return new ml.PipelineModel([...assembling.stages, model]);
}

interface Cluster {
  readonly id: number;
  readonly centre: readonly number[];
  readonly count: number;
  /** By their names in `Summarizer`; empty for a cluster with no rows. */
  readonly measures: Readonly<Record<string, readonly number[] | undefined>>;
}

function clustersOf(centres: readonly ArrayLike<number>[], rows: readonly Row[]): Cluster[] {
  return centres.map((centre, id) => {
    const { count = 0, ...vectors } = (rows.find((row) => row._cluster === id)?.summary ??
      {}) as Record<string, ml.Vector>;
    const measures = Object.fromEntries(
      Object.entries(vectors).map(([name, vector]) => [name, vector.toArray()]),
    );
    return { id, centre: Array.from(centre), count: Number(count), measures };
  });
}

function statisticsTable(
  clusters: readonly Cluster[],
  names: readonly string[],
  chosen: readonly string[],
): SmallTable {
  const metrics = Object.entries(STATISTICS).filter(([name]) => chosen.includes(name));
  return {
    columns: ['cluster', 'column', 'centre', ...metrics.map(([name]) => name)],
    rows: clusters.flatMap(({ id, centre, count, measures }) =>
      names.map((name, j) => [
        id,
        name,
        centre[j],
        ...metrics.map(([, metric]) =>
          metric === 'count'
            ? count
            : metric === 'std' && count < 2
              ? null
              : (measures[metric]?.[j] ?? null),
        ),
      ]),
    ),
  };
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

/** The two features along which the centres are furthest apart. */
function widestAxes(clusters: readonly Cluster[]): number[] {
  const spans = clusters[0].centre.map(
    (_, j) =>
      Math.max(...clusters.map(({ centre }) => centre[j])) -
      Math.min(...clusters.map(({ centre }) => centre[j])),
  );
  const [first, second = first] = [...spans.keys()].sort((a, b) => spans[b] - spans[a]);
  return [first, second];
}

function squaredError({ centre, count, measures: { mean = [], std = [] } }: Cluster): number {
  return mean.reduce(
    (sum, each, j) => sum + (count - 1) * std[j] ** 2 + count * (each - centre[j]) ** 2,
    0,
  );
}

async function run(bench: Bench): Promise<Outcome> {
  const { table, saved, settings, quietly } = bench;
  const model = saved ?? (await train(bench));
  const { scored, count, notes } = await applied(bench, model);
  const names = await featureNames(model, scored, quietly);
  const summary = ml.Summarizer.metrics(...Object.values(STATISTICS))
    .summary(FEATURES)
    .alias('summary');
  const clusters = clustersOf(
    stageOf<ml.KMeansModel>(model, 'KMeansModel').clusterCenters(),
    await scored.groupBy('_cluster').agg(summary).collect(quietly),
  );
  const [axes, shown] = [widestAxes(clusters), names.slice(0, MOST_SHOWN_FEATURES)];
  const points = await somePoints(
    scored,
    count,
    [...axes.map((j) => entry(FEATURES, j)), F.col('_cluster')],
    quietly,
  );
  const cut =
    shown.length < names.length
      ? `The first ${shown.length} columns; clusters.txt has all.`
      : undefined;
  const figures: Figure[] = [
    {
      kind: 'scatter',
      title: 'The clusters',
      note: 'On the two columns in which the centres differ most. Rings are the centres.',
      axes: [names[axes[0]], names[axes[1]]],
      groups: clusters.map(({ id }) => `Cluster ${id}`),
      points: points.map(([x, y, group]) => [x, y, Number(group)]),
      centres: clusters.map(({ centre }) => axes.map((j) => centre[j])),
    },
    {
      kind: 'table',
      title: 'Centres',
      note: cut,
      table: {
        columns: ['cluster', 'rows', ...shown],
        rows: clusters.map(({ id, count, centre }) => [
          id,
          count,
          ...centre.slice(0, shown.length),
        ]),
      },
    },
    {
      kind: 'table',
      title: 'Each cluster',
      note: cut,
      table: statisticsTable(clusters, shown, settings.statistics),
    },
  ];
  const [answers, cost] = [
    { cluster: '_cluster' },
    clusters.reduce((sum, cluster) => sum + squaredError(cluster), 0),
  ];
  const sizes =
    clusters.length <= 8
      ? `, of ${listed(clusters.map((cluster) => cluster.count.toLocaleString('en')))}`
      : '';
  return {
    finding: [
      `${counted(count, 'row')} fall into ${counted(clusters.length, 'cluster')}${sizes}.`,
      saved
        ? "Each row went to the saved model's nearest centre."
        : `This is the best of ${counted(Number(settings.params.restarts), 'start')}. The columns are not scaled, so those with large values count most.`,
    ],
    metrics: { cost },
    headlines: {
      'Sum of squared errors': String(Number(cost.toPrecision(8))),
      Columns: names.length,
    },
    notes,
    figures,
    tables: { result: withResults(table, scored, answers) },
    answers,
    texts: { 'clusters.txt': asText(statisticsTable(clusters, names, settings.statistics)) },
    model,
  };
}

export const kMeans: Tool = {
  id: 'kmeans',
  title: 'K-means',
  summary: 'Group rows that lie close together, and describe each group.',
  sample: 'iris.csv',
  steps: [
    'Run k-means from several starts, and keep the tightest clusters.',
    'Describe each cluster by the statistics that you choose.',
    "Save each row's cluster and the model, which can then label another file.",
  ],
  roles: [],
  usesFeatures: true,
  statistics: Object.keys(STATISTICS),
  modelKind: 'KMeansModel',
  fields() {
    const { k, maxIter, initMode, tol } = new ml.KMeans();
    const restarts = {
      name: 'restarts',
      doc: 'How many starts to try.',
      defaultValue: 10,
      range: { type: 'integer', least: 1, most: 1000 },
    } as const;
    return [
      declared(k, 3),
      restarts,
      declared(maxIter, 100),
      declared(tol),
      declared(initMode),
      SEED,
    ];
  },
  run,
};
