import { functions as F, ml, PercikError } from '../../index.ts';
import type { DataFrame } from '../../index.ts';
import { stepsOf, withCache } from '../job.ts';
import type { Job, Keep, RunOptions } from '../job.ts';
import { counted, percent } from '../words.ts';
import { bandOf, namesOf, tryClusters } from './clusters.ts';
import type { Trial } from './clusters.ts';
import { customersOf, edgesOf, purchasesOf, segmentOf } from './rfm.ts';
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
  _: SegmentationSurvey,
  settings: SegmentationSettings,
  options: RunOptions,
  keep: Keep,
): Promise<SegmentationResult> {
  const { spark, folder, signal } = options;
  const { ks, keepReturns } = settings;
  const step = stepsOf(options, 4 + ks.length);

  const complete = purchasesOf(table, settings);
  const clean = keepReturns ? complete : complete.filter(F.col('IsReturn').not());
  await clean.write.parquet(`${folder}/purchases`, step('Saving the clean rows as Parquet'));
  const purchases = await spark.read.parquet(`${folder}/purchases`, { signal });
  const [{ completeRows, returns }] = await complete
    .agg(F.count('*').alias('completeRows'), F.count_if('IsReturn').alias('returns'))
    .collect({ signal });
  const [{ rows, lastDay }] = await purchases
    .agg(F.count('*').alias('rows'), F.max('Day').alias('lastDay'))
    .collect({ signal });
  if (!(lastDay instanceof Date)) {
    throw new PercikError(
      'EMPTY_DATA',
      'No row is left once the incomplete ones are dropped. Check the chosen columns, or count only blanks in those.',
    );
  }

  // In a set order, so that the seeds give the same clusters however the rows were cut into files.
  const assembler = new ml.VectorAssembler({ inputCols: MEASURES, outputCol: 'rfm' });
  const customers = keep(assembler.transform(customersOf(purchases, lastDay).orderBy('Customer')));
  const count = await customers.count(step('Computing recency, frequency and value'));
  const edges = await edgesOf(customers, settings.edges, step('Scoring by quartile'));
  const scaler = await new ml.MinMaxScaler({ inputCol: 'rfm', outputCol: 'features' }).fit(
    customers,
    { signal },
  );
  const scaled = keep(scaler.transform(customers));
  const trials = [];
  for (const k of ks)
    trials.push(await tryClusters(scaled, k, step(`Running k-means with ${k} clusters`)));
  const { model, ...chosen } = trials.reduce((best, other) =>
    other.silhouette > best.silhouette ? other : best,
  );

  const ranges = MEASURES.map(
    (_, j) => [scaler.originalMin.values[j], scaler.originalMax.values[j]] as const,
  );
  const centres = model
    .clusterCenters()
    .map((centre) =>
      centre.map((value, j) => ranges[j][0] + value * (ranges[j][1] - ranges[j][0])),
    );
  const order = [...centres.keys()].sort((a, b) => centres[a][0] - centres[b][0]);
  const names = namesOf(centres, edges);
  const clusters = order.map((i) => ({
    name: names[i],
    customers: model.summary.clusterSizes[i],
    centre: centres[i],
  }));
  const place = F.lit(centres.map((_, i) => order.indexOf(i))).getItem(F.col('prediction'));
  const path = `${folder}/customers`;
  const segments = model
    .transform(scaled)
    .select('Customer', [...MEASURES], segmentOf(edges).alias('Segment'), place.alias('Cluster'));
  await segments.write.parquet(path, step('Saving the customers'));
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
      `Dropped ${counted((await table.count({ signal })) - Number(completeRows), 'incomplete row')}.`,
      `${keepReturns ? 'Kept' : 'Dropped'} ${counted(Number(returns), 'return')}, meaning rows with a negative quantity or amount.`,
      `Recency counts back from ${lastDay.toISOString().slice(0, 10)}, the latest date in the data.`,
    ],
    rows: Number(rows),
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
