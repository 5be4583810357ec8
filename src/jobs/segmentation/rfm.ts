import { functions as F } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import type { Edges } from './edges.ts';
import { MEASURES } from './survey.ts';
import type { Measure, SegmentationSettings } from './survey.ts';

export function usedColumns(settings: SegmentationSettings): string[] {
  const { customer, invoice, date, quantity, price } = settings;
  return [customer, invoice, date, quantity, price].filter(Boolean);
}

/** The complete rows, as `Customer`, `Invoice`, `Day`, `Amount` and `IsReturn`. */
export function purchasesOf(table: DataFrame, settings: SegmentationSettings): DataFrame {
  const { customer, invoice, date, quantity, price, wholeRows } = settings;
  const complete = table.dropna(wholeRows ? {} : { subset: usedColumns(settings) });
  const factors = [quantity, price].filter(Boolean).map((name) => table.col(name).cast('double'));
  const amount = factors.reduce((a, b) => a.times(b));
  return complete.filter(F.abs(amount).lt(Infinity)).select(
    table.col(customer).alias('Customer'),
    (invoice ? table.col(invoice) : F.monotonically_increasing_id()).alias('Invoice'),
    F.to_date(table.col(date)).alias('Day'),
    F.round(amount, 2).alias('Amount'),
    factors
      .map((factor) => factor.lt(0))
      .reduce((a, b) => a.or(b))
      .alias('IsReturn'),
  );
}

/** Recency counts calendar days back from `lastDay`, the latest in the data. */
export function customersOf(purchases: DataFrame, lastDay: Date): DataFrame {
  return purchases
    .groupBy('Customer')
    .agg(
      F.datediff(F.lit(lastDay), F.max('Day')).alias('Recency'),
      F.countDistinct('Invoice').alias('Frequency'),
      F.round(F.sum('Amount'), 2).alias('Monetary'),
    );
}

export async function edgesOf(
  customers: DataFrame,
  given: SegmentationSettings['edges'],
  options: JobOptions,
): Promise<Record<Measure, Edges>> {
  const [quartiles] = await customers
    .agg(MEASURES.map((measure) => F.percentile(measure, [0.25, 0.5, 0.75]).alias(measure)))
    .collect(options);
  const rounded = (measure: Measure): number[] =>
    (quartiles[measure] as number[]).map((edge) => Number(edge.toFixed(4)));
  return Object.fromEntries(
    MEASURES.map((measure) => [measure, given[measure] ?? rounded(measure)]),
  ) as Record<Measure, Edges>;
}

/** The digits R, F and M, each from 1 for the best quarter to 4. */
export function segmentOf(edges: Record<Measure, Edges>): Column {
  const digits = MEASURES.map((measure) => {
    const above = edges[measure]
      .map((edge) => F.col(measure).gt(edge).cast('integer'))
      .reduce((a, b) => a.plus(b));
    return measure === 'Recency' ? above.plus(1) : F.lit(4).minus(above);
  });
  return F.concat(digits);
}
