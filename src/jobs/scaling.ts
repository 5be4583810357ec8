import { functions as F, ml, Percik } from '../index.ts';
import type { DataFrame, JobOptions } from '../index.ts';

const COLUMNS = Array.from({ length: 8 }, (_, j) => `x${j}`);

export const ALGORITHMS = {
  'K-means': (rows, options) => new ml.KMeans({ k: 16, maxIter: 10, tol: 0 }).fit(rows, options),
  'Logistic regression': (rows, options) =>
    new ml.LogisticRegression({ maxIter: 10, tol: 0 }).fit(rows, options),
  'Decision tree': (rows, options) => new ml.DecisionTreeClassifier().fit(rows, options),
  PCA: (rows, options) =>
    new ml.PCA({ k: 2, inputCol: 'features', outputCol: 'projection' }).fit(rows, options),
  Sort: (rows, options) => rows.select('x0').orderBy('x0').agg(F.last('x0')).collect(options),
  'Group by': (rows, options) =>
    rows.groupBy('key').avg('x0').agg(F.max('avg(x0)')).collect(options),
} satisfies Record<string, (rows: DataFrame, options: JobOptions) => Promise<unknown>>;

export interface Experiment {
  readonly algorithm: keyof typeof ALGORITHMS;
  readonly sizes: readonly number[];
  readonly executors: readonly number[];
}

export interface Timing {
  readonly rows: number;
  readonly executors: number;
  readonly seconds: number;
}

const WARM_UP_ROWS = 200_000;
const PARTITION_ROWS = 50_000;

function generated(spark: Percik, size: number): DataFrame {
  const numbers = spark
    .range(0, size, 1, Math.ceil(size / PARTITION_ROWS))
    .select(COLUMNS.map((name, j) => F.rand(j * size).alias(name)));
  return new ml.VectorAssembler({ inputCols: COLUMNS, outputCol: 'features' })
    .transform(numbers)
    .select(
      'features',
      'x0',
      F.expr('CAST(x1 * 50000 AS int) AS key'),
      F.expr('CAST(x0 + x2 * x3 > x4 AS double) AS label'),
    );
}

/** Times real runs, each count of executors on a cluster of its own. Making the rows, and a first run, are not timed. */
export async function* runExperiment(
  { algorithm, sizes, executors: counts }: Experiment,
  { signal, onProgress }: JobOptions,
): AsyncGenerator<Timing> {
  const run = ALGORITHMS[algorithm];
  let done = 0;
  for (const executors of counts) {
    const spark = await Percik.start({ name: 'scaling lab', executors, dataNodes: 1 });
    try {
      for (const [i, rows] of sizes.entries()) {
        onProgress?.({
          fraction: done++ / (sizes.length * counts.length),
          message: `${rows.toLocaleString('en')} rows; executors: ${executors}`,
        });
        if (i === 0) await run(generated(spark, WARM_UP_ROWS), { signal });
        const table = generated(spark, rows).cache();
        await table.count({ signal });
        const started = performance.now();
        await run(table, { signal });
        yield { rows, executors, seconds: (performance.now() - started) / 1000 };
        table.unpersist();
      }
    } finally {
      await spark.stop();
    }
  }
}
