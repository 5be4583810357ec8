import { sideBySide } from '../common/side-by-side.ts';
import { ml } from '../index.ts';
import type { DataFrame, JobOptions } from '../index.ts';

/** The start decides where k-means ends, so it is run from several seeds, and the lowest cost is kept. */
export async function bestKMeans(
  points: DataFrame,
  rows: number,
  params: NonNullable<ConstructorParameters<typeof ml.KMeans>[0]> & { readonly seed: number },
  restarts: number,
  options: JobOptions,
): Promise<ml.KMeansModel> {
  const seeds = Array.from({ length: restarts }, (_, start) => params.seed + start);
  const models = await sideBySide(
    seeds,
    rows,
    (seed, own) => new ml.KMeans({ ...params, seed }).fit(points, own),
    options,
  );
  return models.reduce((best, other) =>
    other.summary.trainingCost < best.summary.trainingCost * (1 - 1e-12) ? other : best,
  );
}
