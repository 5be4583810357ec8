// Products of the matrix whose rows are a column of vectors.
import { PercikError } from '../../common/errors.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { checkWidth, featureCount, loadInstances, measure } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import type { Eigenpairs } from '../optimize/lanczos.ts';
import { addScaled } from '../optimize/vector-math.ts';
import { MOST_COVARIANCE_FEATURES, scatterOf } from './scatter.ts';

export interface Symmetric {
  readonly size: number;
  readonly values: Float64Array;
}

export const sumOuterProducts = defineStep(
  'outer products',
  ({ features }: Instances, size: number) => {
    const { values, csr, length } = features;
    const sums = new Float64Array(size * size);
    for (let row = 0; row < length; row++) {
      const from = csr ? csr.offsets[row] : row * size;
      const to = csr ? csr.offsets[row + 1] : from + size;
      for (let at = from; at < to; at++) {
        const first = (csr ? csr.indices[at] : at - from) * size;
        for (let other = from; other < to; other++)
          sums[first + (csr ? csr.indices[other] : other - from)] += values[at] * values[other];
      }
    }
    return sums;
  },
);

/** The transpose times the matrix. Its eigenpairs give the singular values and right vectors. */
export const gramianOf = defineProgram(
  'Gramian matrix',
  async (
    job,
    { plan, roles, solves }: OnPlan & { roles: Roles; solves: boolean },
  ): Promise<Symmetric & Pick<Eigenpairs, 'pairs'>> => {
    const instances = (await loadInstances(job, plan, roles)).keep();
    const size = featureCount(roles.stage, await job.collect(instances.map(measure, null)));
    checkWidth(roles, size, MOST_COVARIANCE_FEATURES);
    const parts = await job.collect(instances.map(sumOuterProducts, size));
    const values = parts.reduce<Float64Array>(
      (total, part) => addScaled(total, 1, part),
      new Float64Array(size * size),
    );
    if (!solves) return { size, values, pairs: [] };
    const { eigenpairs } = await job.extra('algebra');
    const rows = Array.from({ length: size }, (_, i) => [
      ...values.subarray(i * size, (i + 1) * size),
    ]);
    return { size, values, pairs: eigenpairs(rows) };
  },
);

export const covarianceOf = defineProgram(
  'covariance matrix',
  async (job, { plan, roles }: OnPlan & { roles: Roles }): Promise<Symmetric> => {
    const instances = (await loadInstances(job, plan, roles)).keep();
    const size = featureCount(roles.stage, await job.collect(instances.map(measure, null)));
    checkWidth(roles, size, MOST_COVARIANCE_FEATURES);
    const { rows, products } = await scatterOf(job, instances, roles, size);
    if (rows < 2) throw new PercikError('EMPTY_DATA', 'A covariance needs at least two rows.');
    return { size, values: products.map((product) => product / (rows - 1)) };
  },
);
