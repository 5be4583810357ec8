import { functions as F, ml, PercikError } from '../../index.ts';
import type { DataFrame } from '../../index.ts';
import type { StepContext } from '../steps.ts';
import { possibleKs, tryClusters } from './clusters.ts';
import type { FittedTrial } from './clusters.ts';
import type { Edges } from './edges.ts';
import { customersOf, edgesOf, purchasesOf, segmentOf } from './rfm.ts';
import { MEASURES } from './survey.ts';
import type { Measure, SegmentationSettings } from './survey.ts';

export interface Segmentation {
  readonly complete: DataFrame;
  readonly clean: DataFrame;
  readonly purchases: DataFrame;
  readonly lastDay: Date;
  readonly customers: DataFrame;
  readonly count: number;
  readonly edges: Record<Measure, Edges>;
  readonly scaler: ml.MinMaxScalerModel;
  readonly scaled: DataFrame;
  readonly trials: readonly FittedTrial[];
  readonly best: FittedTrial;
  /** The model's clusters, from the most recent buyers to the least. */
  readonly order: readonly number[];
  readonly segments: DataFrame;
}

export async function segmentCustomers({
  spark,
  table,
  settings,
  folder,
  progress,
  quietly,
  keep,
  show,
}: StepContext<SegmentationSettings>): Promise<Segmentation> {
  /** Drop the rows with a blank in a column that is used, and save the rest as Parquet. */
  const complete = purchasesOf(table, settings);
  const clean = settings.keepReturns ? complete : complete.filter(F.col('IsReturn').not());
  await clean.write
    .mode('overwrite')
    .parquet(`${folder}/purchases`, progress('Saving the clean rows as Parquet'));
  const purchases = await spark.read.parquet(`${folder}/purchases`, quietly);
  show(() => purchases.limit(5));

  /** Work out how recently, how often and for how much each customer has bought. */
  const [{ lastDay }] = await purchases.agg(F.max('Day').alias('lastDay')).collect(quietly);
  if (!(lastDay instanceof Date)) {
    throw new PercikError(
      'EMPTY_DATA',
      'No row is left once blanks and returns are dropped. Check the chosen columns, "Keep returns" and "Drop rows with a blank in any column".',
    );
  }
  // In a set order, so that the seeds give the same clusters however the rows were cut into files.
  const assembler = new ml.VectorAssembler({ inputCols: MEASURES, outputCol: 'rfm' });
  const customers = keep(assembler.transform(customersOf(purchases, lastDay).orderBy('Customer')));
  show(() => customers.describe([...MEASURES]));

  /** Score each of those from 1 (best) to 4, and join the digits into a segment. */
  const edges = await edgesOf(customers, settings.edges, progress('Scoring the customers'));
  const segment = segmentOf(edges).alias('Segment');
  show(({ chart }) =>
    chart.bar(customers.groupBy(segment).count().orderBy(F.desc('count')).limit(10), {
      title: 'The largest segments',
    }),
  );

  /**
   * Run k-means ten times for each number of clusters, and choose by silhouette.
   *
   * The measures are first scaled to run from 0 to 1, so that money does not outweigh days.
   */
  const scaling = new ml.MinMaxScaler({ inputCol: 'rfm', outputCol: 'features' });
  const scaler = await scaling.fit(customers, quietly);
  const scaled = keep(scaler.transform(customers));
  const count = await scaled.count(quietly);
  const ks = await possibleKs(customers, count, settings.ks, quietly);
  const trials: FittedTrial[] = [];
  for (const k of ks)
    trials.push(
      await tryClusters(scaled, count, k, progress(`Running k-means with ${k} clusters`)),
    );
  const [best] = trials.toSorted((a, b) => b.silhouette - a.silhouette);
  show(({ chart }) => chart.bar(trials.map(({ k, silhouette }) => ({ k, silhouette }))));

  /** Number the clusters, from the most recent buyers to the least. */
  const recencies = best.model.clusterCenters().map(([recency]) => recency);
  const order = [...recencies.keys()].sort((a, b) => recencies[a] - recencies[b]);
  const cluster = F.lit(recencies.map((_, i) => order.indexOf(i))).getItem(F.col('prediction'));
  const segments = best.model
    .transform(scaled)
    .select('Customer', [...MEASURES], segment, cluster.alias('Cluster'));
  show(() =>
    segments
      .groupBy('Cluster')
      .agg(F.count('*').alias('Customers'), ...MEASURES.map((name) => F.avg(name).alias(name)))
      .orderBy('Cluster'),
  );

  return {
    complete,
    clean,
    purchases,
    lastDay,
    customers,
    count,
    edges,
    scaler,
    scaled,
    trials,
    best,
    order,
    segments,
  };
}
