import { functions as F, ml } from '../../index.ts';
import type { DataFrame } from '../../index.ts';
import { withCache } from '../job.ts';
import type { Job, Keep, RowLoss, RunOptions } from '../job.ts';
import { stepContext } from '../steps.ts';
import { counted, listed, percent } from '../words.ts';
import { namesOf } from './cluster-names.ts';
import { bandOf } from './clusters.ts';
import type { Trial } from './clusters.ts';
import type { Edges } from './edges.ts';
import { cleaningReport } from './losses.ts';
import { segmentCustomers } from './steps.ts';
import sentences from './steps.ts?sentences';
import { MEASURES, questionOf, surveySegmentation } from './survey.ts';
import type { Measure, SegmentationSettings, SegmentationSurvey } from './survey.ts';

export interface ClusterProfile {
  readonly name: string;
  readonly customers: number;
  /** Recency, frequency and monetary value. */
  readonly centre: readonly number[];
}

export interface SegmentationResult {
  readonly finding: readonly [string, string];
  readonly notes: readonly string[];
  readonly losses?: readonly RowLoss<SegmentationSettings>[];
  readonly rows: number;
  readonly customers: number;
  readonly edges: Record<Measure, Edges>;
  readonly trials: readonly Trial[];
  readonly chosen: Trial;
  /** From the most recent buyers to the least. */
  readonly clusters: readonly ClusterProfile[];
  /** Each measure's least and greatest value, which scaling makes 0 and 1. */
  readonly ranges: readonly (readonly [number, number])[];
  /** The scaled centres of the chosen run, at its start and after each iteration. */
  readonly history: readonly (readonly (readonly number[])[])[];
  /** A Parquet folder with `Customer`, the measures, `Segment` and `Cluster`. */
  readonly path: string;
}

/** With fewer customers than this, a silhouette says little. */
export const FEW_CUSTOMERS = 20;

function findingOf(
  clusters: readonly ClusterProfile[],
  customers: number,
  { k, silhouette }: Trial,
): [string, string] {
  const [largest] = clusters.toSorted((a, b) => b.customers - a.customers);
  const last = clusters[clusters.length - 1];
  const verdict =
    customers < FEW_CUSTOMERS
      ? 'but they are too few to tell whether those are real groups'
      : `with ${bandOf(silhouette)} structure`;
  const who = last === largest ? 'They' : `Those in "${last.name}"`;
  return [
    `${counted(customers, 'customer')} fall into ${k} clusters, ${verdict} (silhouette ${silhouette.toFixed(4)}).`,
    `The largest is "${largest.name}", with ${percent(largest.customers / customers)} of them. ` +
      `${who} last bought ${counted(Math.round(last.centre[0]), 'day')} ago on average.`,
  ];
}

function columnsNote({ customer, invoice, quantity, price }: SegmentationSettings): string {
  const purchase = invoice ? `each "${invoice}"` : 'each row';
  const spent = quantity ? `"${quantity}" times "${price}"` : `"${price}"`;
  return `Each "${customer}" is a customer, ${purchase} is a purchase, and what was spent is ${spent}.`;
}

function untriedNotes(ks: readonly number[], trials: readonly Trial[]): string[] {
  const untried = ks.filter((k) => !trials.some((trial) => trial.k === k)).map(String);
  if (untried.length === 0) return [];
  return [`There are too few different customers to form ${listed(untried)} clusters.`];
}

async function run(
  table: DataFrame,
  survey: SegmentationSurvey,
  settings: SegmentationSettings,
  options: RunOptions,
  keep: Keep,
): Promise<SegmentationResult> {
  const context = stepContext({ table, survey, settings, keep }, options, 3 + settings.ks.length);
  const { folder, progress, quietly } = context;
  const found = await segmentCustomers(context);
  const { complete, clean, purchases, lastDay, customers, edges, scaler, scaled } = found;
  const { count, trials, order, segments } = found;
  const { model, ...chosen } = found.best;
  const [[{ completeRows, returns }], rows, allRows] = await Promise.all([
    complete
      .agg(F.count('*').alias('completeRows'), F.count_if('IsReturn').alias('returns'))
      .collect(quietly),
    purchases.count(quietly),
    table.count(quietly),
  ]);

  const ranges = MEASURES.map(
    (_, j) => [scaler.originalMin.values[j], scaler.originalMax.values[j]] as const,
  );
  const centres = model
    .clusterCenters()
    .map((centre) =>
      centre.map((value, j) => ranges[j][0] + value * (ranges[j][1] - ranges[j][0])),
    );
  const unnamed = order.map((i) => ({
    customers: model.summary.clusterSizes[i],
    centre: centres[i],
  }));
  const clusters = namesOf(unnamed).map((name, i) => ({ name, ...unnamed[i] }));
  const path = `${folder}/customers`;
  await segments.write.parquet(path, progress('Saving the customers'));
  options.share?.({
    results: { segments },
    models: { kmeans: model },
    metrics: {
      silhouette: { evaluator: new ml.ClusteringEvaluator(), of: model.transform(scaled) },
    },
    steps: { table, purchases, customers, scaler, scaled },
    madeFrom: [[purchases, clean]],
  });

  const rowCounts = {
    all: allRows,
    complete: Number(completeRows),
    returns: Number(returns),
  };
  const { notes, losses } = await cleaningReport(table, settings, rowCounts, quietly);
  return {
    finding: findingOf(clusters, count, chosen),
    notes: [
      ...notes,
      columnsNote(settings),
      `Recency counts back from ${lastDay.toISOString().slice(0, 10)}, the latest date in "${settings.date}".`,
      ...untriedNotes(settings.ks, trials),
    ],
    losses,
    rows,
    customers: count,
    edges,
    trials: trials.map(({ model, ...trial }) => trial),
    chosen,
    clusters,
    ranges,
    history: model.summary.centerHistory.map((all) => order.map((i) => [...all[i]])),
    path,
  };
}

export const segmentationJob: Job<SegmentationSurvey, SegmentationSettings, SegmentationResult> = {
  id: 'segmentation',
  title: 'Customer segments',
  summary: 'Find your best customers and those slipping away, by RFM scores and k-means.',
  sample: 'synthetic_invoices.csv',
  steps: sentences,
  survey: surveySegmentation,
  question: (_, settings) => questionOf(settings),
  run: withCache(run),
  logged: ({ customers, chosen, trials }) => ({
    metrics: { customers, ...chosen },
    series: {
      silhouette_by_k: trials.map(({ k, silhouette }) => [k, silhouette]),
      cost_by_k: trials.map(({ k, cost }) => [k, cost]),
    },
  }),
};
