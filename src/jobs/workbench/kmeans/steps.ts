import { ml, PercikError } from '../../../index.ts';
import type { DataFrame, Row } from '../../../index.ts';
import { bestKMeans } from '../../kmeans.ts';
import type { StepContext } from '../../steps.ts';
import { assemblerOf, countLeft, featureNames, featureStages } from '../features.ts';
import { freeName } from '../../columns.ts';
import { withAnswers } from '../names.ts';
import { savedModel, stageOf, withoutLastStage } from '../saved-models.ts';
import type { Answers, ToolSettings } from '../tool.ts';

export type KMeansParams = {
  readonly k: number;
  readonly restarts: number;
  readonly maxIter: number;
  readonly tol: number;
  readonly initMode: 'k-means||' | 'random';
  readonly seed: number;
};

/** One column within one cluster. */
export type Description = {
  readonly cluster: number;
  readonly column: string;
  readonly centre: number;
  readonly count: number;
  readonly mean: number | null;
  readonly min: number | null;
  readonly max: number | null;
  readonly 'sample deviation': number | null;
};

interface Clustering {
  readonly model: ml.PipelineModel;
  readonly kMeans: ml.KMeansModel;
  readonly count: number;
  readonly names: readonly string[];
  readonly scored: DataFrame;
  readonly answers: Answers;
  readonly result: DataFrame;
  readonly descriptions: readonly Description[];
}

/** A row for each column of each cluster. A saved model may have a cluster with no rows here. */
function describeClusters(
  centres: readonly ArrayLike<number>[],
  summaries: readonly Row[],
  columns: readonly string[],
): Description[] {
  return centres.flatMap((centre, cluster) => {
    const found = summaries.find((row) => row.cluster === cluster)?.summary;
    const summary = (found ?? {}) as Record<string, ml.Vector | undefined>;
    const count = Number(summary.count ?? 0);
    const means = summary.mean?.toArray();
    const least = summary.min?.toArray();
    const most = summary.max?.toArray();
    const deviations = count > 1 ? summary.std?.toArray() : undefined;
    return columns.map((column, j) => ({
      cluster,
      column,
      centre: centre[j],
      count,
      mean: means?.[j] ?? null,
      min: least?.[j] ?? null,
      max: most?.[j] ?? null,
      'sample deviation': deviations?.[j] ?? null,
    }));
  });
}

export async function clusterRows({
  spark,
  table,
  settings,
  progress,
  quietly,
  keep,
  show,
}: StepContext<ToolSettings<KMeansParams>>): Promise<Clustering> {
  /**
   * Join the chosen columns into a vector for each row.
   *
   * If a saved model is chosen, its stages are used, and nothing is fitted.
   */
  const saved = await savedModel(spark, settings.model, quietly);
  const assembling = saved
    ? withoutLastStage(saved)
    : await new ml.Pipeline({ stages: featureStages(table, settings) }).fit(table, quietly);
  const featuresCol = assemblerOf(assembling).getOutputCol() as string;
  const points = keep(assembling.transform(table));
  const count = await countLeft(points, quietly);
  show(() => points.select(featuresCol).limit(5));

  /** Run k-means from several starts, keep the tightest clusters, and give each row its cluster. */
  const { restarts, ...params } = settings.params;
  if (!saved && params.k > count) {
    throw new PercikError(
      'INVALID_PARAMETER',
      `k is ${params.k}, which is more than the rows that have no blank (${count}). Lower k, or fill the blank cells.`,
    );
  }
  const predictionCol = freeName(table.columns, '_cluster');
  const kMeans = saved
    ? stageOf<ml.KMeansModel>(saved, 'KMeansModel')
    : await bestKMeans(
        points,
        count,
        { ...params, featuresCol, predictionCol },
        restarts,
        progress('Running k-means'),
      );
  const scored = keep(kMeans.transform(points));
  const answers = { cluster: kMeans.getPredictionCol() };
  const result = withAnswers(table, scored, answers);
  show(() => result);

  /** Describe each cluster by the statistics that you choose. */
  const names = await featureNames(assembling, points, quietly);
  const summarizer = ml.Summarizer.metrics('count', 'mean', 'min', 'max', 'std');
  const summaries = await scored
    .groupBy(scored.col(answers.cluster).alias('cluster'))
    .agg(summarizer.summary(featuresCol).alias('summary'))
    .collect(quietly);
  const descriptions = describeClusters(kMeans.clusterCenters(), summaries, names);
  show(() =>
    spark
      .createDataFrame(descriptions)
      .select('cluster', 'column', 'centre', ...settings.statistics),
  );

  return {
    model: new ml.PipelineModel([...assembling.stages, kMeans]),
    kMeans,
    count,
    names,
    scored,
    answers,
    result,
    descriptions,
  };
}
