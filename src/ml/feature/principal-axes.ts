import { PercikError } from '../../common/errors.ts';
import { Dataset } from '../../engine/runtime/dataset.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import type { Job } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { loadInstances, measure } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { distributedLoss } from '../linear/objective.ts';
import type { Usage } from '../linear/objective.ts';
import { surveyFeatures } from '../linear/training.ts';
import { widened } from '../narrow.ts';
import { lanczos } from '../optimize/lanczos.ts';
import type { Eigenpairs } from '../optimize/lanczos.ts';
import { MOST_SWEPT, singularPairs } from '../optimize/svd.ts';
import { argmax, sumOf } from '../optimize/vector-math.ts';
import { invalidParameter } from '../params.ts';
import { scatterOf } from '../stat/scatter.ts';
import type { Scatter } from '../stat/scatter.ts';
import { mergeSummaries } from '../stat/summary.ts';
import type { Summary } from '../stat/summary.ts';

export interface Axes {
  /** One after another. */
  readonly axes: Float64Array;
  readonly shares: Float64Array;
  readonly converged: boolean;
}

/** Up to this many features, the whole covariance matrix is made and solved. */
const MOST_DIRECT = 512;
const MOST_WIDE_COMPONENTS = 100;

export const survey = defineStep('summarize rows', (instances: Instances, _: null) =>
  surveyFeatures(instances),
);

export const withZeroLabels = defineStep(
  'zero labels',
  (instances: Instances, _: null): Instances => ({
    ...instances,
    labels: new Float64Array(instances.features.length),
  }),
);

async function directly(job: Job, { products, size }: Scatter): Promise<Eigenpairs> {
  const rows = Array.from({ length: size }, (_, i) => products.subarray(i * size, (i + 1) * size));
  if (size <= MOST_SWEPT) return singularPairs(rows);
  const { eigenpairs } = await job.extra('algebra');
  return { pairs: eigenpairs(rows.map((row) => Array.from(row))), converged: true };
}

/** The scatter matrix times `x` is the gradient of least squares against zeros, so it need never be made. */
async function iteratively(
  job: Job,
  instances: Dataset<Instances>,
  parts: readonly Usage[],
  { mean, size }: Summary,
  k: number,
): Promise<Eigenpairs> {
  const scaling = { centres: mean, scales: new Float64Array(size).fill(1) };
  const { positions, evaluate } = distributedLoss(
    job,
    instances.map(withZeroLabels, null),
    parts,
    scaling,
    { name: 'squared', centre: 0, scale: 1 },
  );
  const width = positions.length;
  const multiply = async (x: Float64Array): Promise<Float64Array> => {
    const padded = new Float64Array(width + 1);
    padded.set(x);
    return (await evaluate(padded)).gradient.subarray(0, width);
  };
  const { pairs, converged } = await lanczos(
    multiply,
    width,
    Math.min(k, width),
    await job.extra('algebra'),
  );
  return {
    converged,
    pairs: pairs.map(({ value, vector }) => ({ value, vector: widened(vector, positions, size) })),
  };
}

export const findAxes = defineProgram(
  'PCA',
  async (job, { plan, k, ...roles }: OnPlan & Roles & { k: number }): Promise<Axes> => {
    job.expect(0.3, 'Summarising the features');
    const given = await loadInstances(job, plan, roles);
    // Narrow rows need one pass and no keeping. The first partition tells, unless it is empty.
    const [first] = await job.collect(Dataset.pick(given.parts().slice(0, 1)).map(measure, null));
    const isNarrow = first.rows > 0 && first.size <= MOST_DIRECT;
    const instances = isNarrow ? given : given.keep();
    const parts = isNarrow ? [] : await job.collect(instances.map(survey, null));
    const scatter = isNarrow ? await scatterOf(job, instances, roles, first.size) : undefined;
    const summary = scatter ?? mergeSummaries(roles.stage, parts);
    const { size, spread } = summary;
    const most = size > MOST_DIRECT ? MOST_WIDE_COMPONENTS : size;
    if (k > most)
      throw invalidParameter(
        `PCA cannot find ${k} components among the ${size} features of "${roles.featuresCol}". Give a k of at most ${most}.`,
      );
    const total = sumOf(spread);
    if (total === 0)
      throw new PercikError(
        'EMPTY_DATA',
        `PCA found no variance, since every row of "${roles.featuresCol}" is the same. Give at least two different rows.`,
      );
    job.expect(1, 'Finding the components');
    const { pairs, converged } = await (size > MOST_DIRECT
      ? iteratively(job, instances, parts, summary, k)
      : directly(job, scatter ?? (await scatterOf(job, instances, roles, size))));
    const [axes, shares] = [new Float64Array(k * size), new Float64Array(k)];
    pairs.slice(0, k).forEach(({ value, vector }, i) => {
      const sign = size <= MOST_SWEPT ? 1 : Math.sign(vector[argmax(vector.map(Math.abs))]);
      axes.set(
        vector.map((entry) => entry * sign),
        i * size,
      );
      shares[i] = Math.max(0, value) / total;
    });
    return { axes, shares, converged };
  },
);
