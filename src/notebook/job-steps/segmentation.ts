import type { SegmentationSettings } from '../../jobs/segmentation/survey.ts';
import type { Cell } from '../cells.ts';
import { literal, step } from './writing.ts';

export function segmentationSteps({
  customer,
  invoice,
  date,
  quantity,
  price,
  keepReturns,
  wholeRows,
  edges,
  ks,
}: SegmentationSettings): Cell[] {
  const col = (name: string): string => `table.col(${literal(name)})`;
  const factors = [quantity, price].filter(Boolean).map(col);
  const subset = [customer, invoice, date, quantity, price].filter(Boolean);
  return [
    ...step(
      'Drop incomplete rows, and work out what each line of an invoice came to.',
      `const purchases = table\n  .dropna(${wholeRows ? '' : literal({ subset })})`,
      ...(keepReturns ? [] : factors.map((factor) => `  .filter(${factor}.geq(0))`)),
      `  .select(\n    ${col(customer)}.alias('Customer'),`,
      `    ${invoice ? col(invoice) : 'F.monotonically_increasing_id()'}.alias('Invoice'),`,
      `    F.to_date(${col(date)}).alias('Day'),`,
      `    F.round(${factors.map((factor) => `${factor}.cast('double')`).reduce((a, b) => `${a}.times(${b})`)}, 2).alias('Amount'),`,
      `  )\n  .dropna()\n  .cache();`,
      `purchases.limit(5);`,
    ),
    ...step(
      'For each customer: the days since the last purchase, the number of purchases, and their value.',
      `const { lastDay } = await purchases.agg(F.max('Day').alias('lastDay')).first();`,
      `const customers = purchases\n  .groupBy('Customer')\n  .agg(\n    F.datediff(F.lit(lastDay), F.max('Day')).alias('Recency'),\n    F.countDistinct('Invoice').alias('Frequency'),\n    F.round(F.sum('Amount'), 2).alias('Monetary'),\n  )\n  .orderBy('Customer')\n  .cache();`,
      `customers.describe();`,
    ),
    ...step(
      'Score each measure from 1 (best) to 4 by its quartiles, and join the digits into a segment.',
      `const measures = ['Recency', 'Frequency', 'Monetary'];`,
      `const quartiles = await customers.agg(measures.map((name) => F.percentile(name, [0.25, 0.5, 0.75]).alias(name))).first();`,
      Object.keys(edges).length > 0 ? `Object.assign(quartiles, ${literal(edges)});` : '',
      `const digits = measures.map((name) => {\n  const above = quartiles[name].map((edge) => F.col(name).gt(edge).cast('integer')).reduce((a, b) => a.plus(b));\n  return name === 'Recency' ? above.plus(1) : F.lit(4).minus(above);\n});`,
      `const segments = customers.groupBy(F.concat(digits).alias('Segment')).count();`,
      `chart.bar(segments.orderBy(F.desc('count')).limit(10), { title: 'The largest segments' });`,
    ),
    ...step(
      'Scale the measures alike, and try each number of clusters. The job keeps the best of ten starts; this makes one.',
      `const assembled = new ml.VectorAssembler({ inputCols: measures, outputCol: 'rfm' }).transform(customers);`,
      `const scaler = await new ml.MinMaxScaler({ inputCol: 'rfm', outputCol: 'features' }).fit(assembled);`,
      `const trials = [];`,
      `for (const k of ${literal(ks)}) {`,
      `  const model = await new ml.KMeans({ k, seed: 1, maxIter: 100, tol: 0 }).fit(scaler.transform(assembled));`,
      `  const clustered = model.transform(scaler.transform(assembled));`,
      `  trials.push({ k, clustered, silhouette: await new ml.ClusteringEvaluator().evaluate(clustered) });`,
      `}`,
      `chart.bar(trials.map(({ k, silhouette }) => ({ k, silhouette })));`,
    ),
    ...step(
      'The clusters with the best silhouette, in the measures’ own units.',
      `const [best] = trials.toSorted((a, b) => b.silhouette - a.silhouette);`,
      `best.clustered\n  .groupBy('prediction')\n  .agg(F.count('*').alias('Customers'), ...measures.map((name) => F.avg(name).alias(name)))\n  .orderBy('Recency');`,
    ),
  ];
}
