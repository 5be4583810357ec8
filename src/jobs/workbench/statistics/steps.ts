import { functions as F, ml } from '../../../index.ts';
import type { Column, DataFrame, JobOptions, Row } from '../../../index.ts';
import { finiteSql } from '../../sql-stages.ts';
import type { StepContext } from '../../steps.ts';
import { countLeft, isVector, usableRows } from '../features.ts';
import { freeName } from '../../columns.ts';
import type { ToolSettings } from '../tool.ts';

interface Summary {
  readonly count: number;
  readonly result: DataFrame;
  /** The parts of the result, as the cluster computes them. */
  readonly ofNumbers?: DataFrame;
  readonly ofVectors?: DataFrame;
  readonly compared: readonly string[];
  readonly correlations: readonly (readonly (number | null)[])[];
}

/** Pairs grow with the square of the columns. */
const MOST_COMPARED = 12;

/** Each of these functions skips blanks by itself. */
function statisticsOf(name: string, value: Column): Column {
  return F.struct(
    F.lit(name).alias('column'),
    F.count(value).alias('count'),
    F.avg(value).alias('mean'),
    F.var_samp(value).alias('variance'),
    F.min(value).alias('min'),
    F.max(value).alias('max'),
    F.count_if(value.neq(0)).alias('nonZeros'),
  );
}

const VECTOR_METRICS = ['mean', 'variance', 'min', 'max', 'numNonZeros'] as const;

/** A row for each position of each column of vectors. */
function rowsByPosition(summaries: Row): unknown[][] {
  return Object.entries(summaries).flatMap(([name, found]) => {
    const summary = (found ?? {}) as Record<string, ml.Vector | undefined>;
    const metrics = VECTOR_METRICS.map((metric) => summary[metric]?.toArray() ?? []);
    return Array.from(metrics[0], (_, j) => [
      `${name}[${j}]`,
      summary.count,
      ...metrics.map((values) => values[j]),
    ]);
  });
}

/** Pearson's r over the rows that have both values, or null if one does not vary there. */
function correlationOf(a: Column, b: Column): Column {
  const hasBoth = a.isNotNull().and(b.isNotNull());
  const spread = F.stddev_samp(F.when(hasBoth, a)).times(F.stddev_samp(F.when(hasBoth, b)));
  return F.covar_samp(a, b).div(F.nullif(spread, F.lit(0)));
}

async function correlationMatrix(
  rows: DataFrame,
  names: readonly string[],
  options: JobOptions,
): Promise<(number | null)[][]> {
  if (names.length === 0) return [];
  const pairs = names.flatMap((a, i) =>
    names
      .slice(0, i + 1)
      .map((b, j) => correlationOf(rows.col(a), rows.col(b)).alias(`r${i}_${j}`)),
  );
  const [found] = await rows.agg(pairs).collect(options);
  return names.map((_, i) =>
    names.map((_, j) => found[`r${Math.max(i, j)}_${Math.min(i, j)}`] as number | null),
  );
}

export async function summarise({
  spark,
  table,
  settings,
  progress,
  quietly,
  keep,
  show,
}: StepContext<ToolSettings>): Promise<Summary> {
  /** Read the chosen columns as numbers. NaN and infinities count as blanks. */
  const vectors = settings.features.filter((name) => isVector(table, name));
  const numbers = settings.features.filter((name) => !vectors.includes(name));
  const used = settings.blanks === 'drop' ? usableRows(table, settings) : table;
  let values = used.select(
    numbers.map((name) => F.expr(finiteSql(name)).alias(name)),
    vectors.map((name) => used.col(name)),
  );
  if (settings.blanks === 'zero') values = values.fillna(0);
  if (settings.blanks === 'mean' && numbers.length > 0) {
    const imputer = new ml.Imputer({ inputCols: numbers, outputCols: numbers });
    values = (await imputer.fit(values, quietly)).transform(values);
  }
  const count = await countLeft(values, quietly);
  show(() => values.limit(5));

  /**
   * Summarise each column over the rows where it has a value.
   *
   * A column of vectors gives a row for each of its positions.
   */
  let result = spark.createDataFrame(
    [],
    'column string, count long, mean double, variance double, min double, max double, nonZeros long',
  );
  let ofNumbers: DataFrame | undefined;
  let ofVectors: DataFrame | undefined;
  if (numbers.length > 0) {
    const all = F.array(...numbers.map((name) => statisticsOf(name, values.col(name))));
    ofNumbers = values
      .agg(all.alias('all'))
      .select(F.explode('all').alias('each'))
      .select('each.*');
    result = keep(ofNumbers);
  }
  if (vectors.length > 0) {
    const summarizer = ml.Summarizer.metrics('count', ...VECTOR_METRICS);
    ofVectors = values.agg(vectors.map((name) => summarizer.summary(values.col(name)).alias(name)));
    const [summaries] = await ofVectors.collect(quietly);
    result = result.union(spark.createDataFrame(rowsByPosition(summaries), result.schema));
  }
  show(() => result);

  /** Correlate each pair of columns, over the rows that have both. */
  const compared = numbers.slice(0, MOST_COMPARED);
  const correlations = await correlationMatrix(values, compared, progress('Summarising'));
  show(() =>
    compared.length > 0
      ? spark.createDataFrame(
          compared.map((name, i) => [name, ...correlations[i]]),
          [freeName(compared, 'column'), ...compared],
        )
      : 'Only columns of numbers are correlated.',
  );

  return { count, result, ofNumbers, ofVectors, compared, correlations };
}
