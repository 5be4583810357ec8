import { functions as F, ml } from '../../index.ts';
import type { DataFrame } from '../../index.ts';
import { withCache } from '../job.ts';
import type { Job, Keep, RunOptions } from '../job.ts';
import { stepContext } from '../steps.ts';
import { counted, percent } from '../words.ts';
import { bandOf, namesOf } from './clusters.ts';
import type { Trial } from './clusters.ts';
import { segmentCustomers } from './steps.ts';
import sentences from './steps.ts?sentences';
import { MEASURES, surveySegmentation } from './survey.ts';
import type { Edges, Measure, SegmentationSettings, SegmentationSurvey } from './survey.ts';

export interface ClusterProfile {
  readonly name: string;
  readonly customers: number;
  /** Recency, frequency and monetary value. */
  readonly centre: readonly number[];
}

export interface SegmentationResult {
  readonly finding: readonly [string, string];
  readonly notes: readonly string[];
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
  const { trials, order, segments } = found;
  const { model, ...chosen } = found.best;
  const [{ completeRows, returns }] = await complete
    .agg(F.count('*').alias('completeRows'), F.count_if('IsReturn').alias('returns'))
    .collect(quietly);
  const rows = await purchases.count(quietly);
  const count = await customers.count(quietly);

  const ranges = MEASURES.map(
    (_, j) => [scaler.originalMin.values[j], scaler.originalMax.values[j]] as const,
  );
  const centres = model
    .clusterCenters()
    .map((centre) =>
      centre.map((value, j) => ranges[j][0] + value * (ranges[j][1] - ranges[j][0])),
    );
  const names = namesOf(centres, edges);
  const clusters = order.map((i) => ({
    name: names[i],
    customers: model.summary.clusterSizes[i],
    centre: centres[i],
  }));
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

  const [largest] = clusters.toSorted((a, b) => b.customers - a.customers);
  const last = clusters[clusters.length - 1];
  return {
    finding: [
      `${counted(count, 'customer')} fall into ${chosen.k} clusters, with ${bandOf(chosen.silhouette)} structure (silhouette ${chosen.silhouette.toFixed(4)}).`,
      `The largest is "${largest.name}", with ${percent(largest.customers / count)} of them. ` +
        `Those in "${last.name}" last bought ${counted(Math.round(last.centre[0]), 'day')} ago on average.`,
    ],
    notes: [
      `Dropped ${counted((await table.count(quietly)) - Number(completeRows), 'incomplete row')}.`,
      `${settings.keepReturns ? 'Kept' : 'Dropped'} ${counted(Number(returns), 'return')}, meaning rows with a negative quantity or amount.`,
      `Recency counts back from ${lastDay.toISOString().slice(0, 10)}, the latest date in the data.`,
    ],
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
  run: withCache(run),
  logged: ({ customers, chosen, trials }) => ({
    metrics: { customers, ...chosen },
    series: {
      silhouette_by_k: trials.map(({ k, silhouette }) => [k, silhouette]),
      cost_by_k: trials.map(({ k, cost }) => [k, cost]),
    },
  }),
};
