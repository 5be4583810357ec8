import { functions as F } from '../../../index.ts';
import type { DataFrame, JobOptions } from '../../../index.ts';
import { smallTable } from '../../../jobs/job.ts';
import type { SmallTable } from '../../../jobs/job.ts';
import type { SegmentationResult } from '../../../jobs/segmentation/index.ts';
import { MEASURES } from '../../../jobs/segmentation/survey.ts';

export interface Filters {
  readonly cluster?: number;
  readonly segment?: string;
}

export interface Histogram {
  readonly width: number;
  /** The last bin also holds all that lies beyond it. */
  readonly bins: readonly {
    readonly from: number;
    readonly cluster: number;
    readonly count: number;
  }[];
}

/** The measures and the cluster of each customer, as arrays. */
export interface Cloud {
  readonly measures: readonly Float64Array[];
  readonly clusters: Float64Array;
}

export interface Selection {
  /** Says which customers these are. */
  readonly title: string;
  readonly table: DataFrame;
  readonly count: number;
  readonly statistics: SmallTable;
  readonly histograms: readonly Histogram[];
  /** Counts under the other filter alone, so that each chart shows what else could be chosen. */
  readonly byCluster: readonly number[];
  readonly bySegment: readonly { readonly segment: string; readonly count: number }[];
  readonly cloud: Cloud;
}

const BINS = 24;
const MOST_POINTS = 200_000;

function only(customers: DataFrame, { cluster, segment }: Filters): DataFrame {
  const inCluster =
    cluster === undefined ? customers : customers.filter(F.col('Cluster').eq(cluster));
  return segment === undefined ? inCluster : inCluster.filter(F.col('Segment').eq(segment));
}

async function cloudOf(table: DataFrame, count: number, options: JobOptions): Promise<Cloud> {
  const drawn = count > MOST_POINTS ? table.sample(MOST_POINTS / count, 1) : table;
  const columns = await drawn
    .select([...MEASURES, 'Cluster'].map((name) => F.col(name).cast('double')))
    .toArrow(options);
  const [clusters, ...measures] = ['Cluster', ...MEASURES].map(
    (name) => columns.getChild(name)?.toArray() as Float64Array,
  );
  return { clusters, measures };
}

/** The bins come from all customers, so that they stay put under a filter, and leave out the far tail. */
async function histogramOf(
  all: DataFrame,
  chosen: DataFrame,
  measure: string,
  options: JobOptions,
): Promise<Histogram> {
  const [low, high] = await all.approxQuantile(
    measure,
    [0.005, measure === 'Recency' ? 1 : 0.97],
    0.001,
    options,
  );
  const rough = (high - low) / BINS || 1;
  const unit = measure === 'Monetary' ? 10 ** Math.floor(Math.log10(rough)) : 1;
  const width = Math.ceil(rough / unit) * unit;
  const [first, last] = [Math.floor(low / width), Math.floor(high / width)];
  const bin = F.greatest(F.lit(first), F.least(F.lit(last), F.floor(F.col(measure).div(width))));
  const rows = await chosen
    .groupBy(bin.alias('bin'), 'Cluster')
    .count()
    .orderBy('Cluster')
    .collect(options);
  return {
    width,
    bins: rows.map((row) => ({
      from: Number(row.bin) * width,
      cluster: Number(row.Cluster),
      count: Number(row.count),
    })),
  };
}

function titleOf({ cluster, segment }: Filters, clusters: SegmentationResult['clusters']): string {
  const groups = [
    ...(cluster === undefined ? [] : [`"${clusters[cluster].name}"`]),
    ...(segment === undefined ? [] : [`segment ${segment}`]),
  ];
  return groups.length > 0 ? `Customers in ${groups.join(' and ')}` : 'Every customer';
}

export async function select(
  customers: DataFrame,
  { clusters }: SegmentationResult,
  filters: Filters,
  options: JobOptions,
): Promise<Selection> {
  const chosen = only(customers, filters);
  const count = await chosen.count(options);
  const statistics = MEASURES.map((measure) => {
    const quartiles = [0.25, 0.5, 0.75].map((share) => F.percentile(measure, share));
    return chosen.select(
      F.lit(measure),
      [F.avg(measure), F.stddev(measure), F.min(measure), ...quartiles, F.max(measure)].map(
        (value) => value.cast('double'),
      ),
    );
  });
  const sizes = await only(customers, { segment: filters.segment })
    .groupBy('Cluster')
    .count()
    .collect(options);
  const segments = await only(customers, { cluster: filters.cluster })
    .groupBy('Segment')
    .count()
    .orderBy(F.desc('count'), 'Segment')
    .collect(options);
  return {
    title: titleOf(filters, clusters),
    table: chosen.withColumn(
      'Cluster',
      F.lit(clusters.map(({ name }) => name)).getItem(F.col('Cluster')),
    ),
    count,
    statistics: await smallTable(
      statistics
        .reduce((a, b) => a.union(b))
        .toDF('Measure', 'Mean', 'Std. dev.', 'Least', '25%', 'Median', '75%', 'Most'),
      3,
      options,
    ),
    histograms: await Promise.all(
      MEASURES.map((measure) => histogramOf(customers, chosen, measure, options)),
    ),
    byCluster: clusters.map((_, i) => Number(sizes.find((row) => row.Cluster === i)?.count ?? 0)),
    bySegment: segments.map((row) => ({ segment: String(row.Segment), count: Number(row.count) })),
    cloud: await cloudOf(chosen, count, options),
  };
}
