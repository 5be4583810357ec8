import { ml } from '../index.ts';
import type { DataFrame, JobOptions } from '../index.ts';
import { stepsOf } from './job.ts';

/** The start decides where k-means ends, so it is run from several seeds in a row, and the lowest cost is kept. */
export async function bestKMeans(
  points: DataFrame,
  params: NonNullable<ConstructorParameters<typeof ml.KMeans>[0]> & { readonly seed: number },
  restarts: number,
  options: JobOptions,
): Promise<ml.KMeansModel> {
  const step = stepsOf(options, restarts);
  const models: ml.KMeansModel[] = [];
  for (let start = 0; start < restarts; start++)
    models.push(
      await new ml.KMeans({ ...params, seed: params.seed + start }).fit(
        points,
        step(`Start ${start + 1} of ${restarts}`),
      ),
    );
  return models.reduce((best, other) =>
    other.summary.trainingCost < best.summary.trainingCost * (1 - 1e-12) ? other : best,
  );
}
