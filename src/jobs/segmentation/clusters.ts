import { ml, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { bestKMeans } from '../kmeans.ts';
import { MEASURES } from './survey.ts';

export interface Trial {
  readonly k: number;
  readonly cost: number;
  readonly silhouette: number;
}

export interface FittedTrial extends Trial {
  readonly model: ml.KMeansModel;
}

const RESTARTS = 10;

/** The numbers of clusters that there are enough customers for; or if none, the most that there are. */
export async function possibleKs(
  customers: DataFrame,
  count: number,
  wanted: readonly number[],
  options: JobOptions,
): Promise<number[]> {
  const different = await customers
    .select([...MEASURES])
    .distinct()
    .count(options);
  if (different < 2) {
    throw new PercikError(
      'EMPTY_DATA',
      'There are fewer than 2 different customers, so there is nothing to group. Check the Customer column, or choose a larger table.',
    );
  }
  const most = Math.max(2, Math.min(different, count - 1));
  const possible = wanted.filter((k) => k <= most);
  return possible.length > 0 ? possible : [most];
}

export async function tryClusters(
  scaled: DataFrame,
  count: number,
  k: number,
  options: JobOptions,
): Promise<FittedTrial> {
  const model = await bestKMeans(
    scaled,
    count,
    { k, seed: 1, maxIter: 100, tol: 0 },
    RESTARTS,
    options,
  );
  return {
    k: model.clusterCenters().length,
    model,
    cost: model.summary.trainingCost,
    silhouette: await new ml.ClusteringEvaluator().evaluate(model.transform(scaled), {
      signal: options.signal,
    }),
  };
}

export function bandOf(silhouette: number): string {
  return silhouette > 0.7
    ? 'strong'
    : silhouette > 0.5
      ? 'medium'
      : silhouette > 0.25
        ? 'weak'
        : 'no';
}
