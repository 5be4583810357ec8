import { invalidArgument } from '../../common/arguments.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { denseVectorColumn, numberColumn } from '../../engine/columns/column.ts';
import type { Batch, VectorColumn } from '../../engine/columns/column.ts';
import { vectorComponent } from '../../engine/columns/vector-rows.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import { ASCENDING, sortRows } from '../../engine/compute/sort-rows.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { gather } from '../../engine/physical/stages/shuffle.ts';
import { execute } from '../../engine/physical/execute.ts';
import { describeJs } from '../../engine/types/values/from-js.ts';
import { checkWidth, presentVectors, selectInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { Matrix } from '../matrix.ts';
import { MOST_COVARIANCE_FEATURES, scatterOf } from './scatter.ts';

export type Method = 'pearson' | 'spearman';

/** Tied values share the mean of their ranks. */
function ranked(vectors: VectorColumn): VectorColumn {
  const { length, size } = vectors;
  const ranks = new Float64Array(length * size);
  for (let j = 0; j < size; j++) {
    const values = vectorComponent(vectors, j);
    const order = sortRows([numberColumn('double', values)], [ASCENDING], length);
    for (let start = 0, end = 1; start < length; start = end++) {
      while (end < length && values[order[end]] === values[order[start]]) end++;
      for (let i = start; i < end; i++) ranks[order[i] * size + j] = (start + end - 1) / 2;
    }
  }
  return denseVectorColumn(length, size, ranks);
}

export const toInstances = defineStep(
  'rank',
  ({ columns }: Batch, { stage, featuresCol, method }: Roles & { method: Method }): Instances => {
    const given = presentVectors(stage, featuresCol, columns[0]);
    checkWidth({ stage, featuresCol }, given.size, MOST_COVARIANCE_FEATURES);
    return { features: method === 'spearman' ? ranked(given) : given, labels: new Float64Array() };
  },
);

export const correlate = defineProgram(
  'Correlation',
  async (job, { plan, ...args }: OnPlan & Roles & { method: Method }) => {
    const rows = await execute(job, plan);
    // A rank depends on every other row, so ranking takes place on one executor.
    const instances = (args.method === 'spearman' ? gather(rows) : rows).map(toInstances, args);
    const { size, weight, products: sums } = await scatterOf(job, instances, args);
    // Spark divides covariances, and the last digit depends on that.
    const products = sums.map((sum) => sum / (weight - 1));
    const norm = (i: number): number => Math.sqrt(products[i * size + i]);
    const values = products.map((product, at) =>
      at % (size + 1) === 0 ? 1 : product / (norm(Math.floor(at / size)) * norm(at % size)),
    );
    return { size, values };
  },
);

export const Correlation = {
  /** The correlation of every pair of a vector column's positions; NaN where one is constant. */
  async corr(
    dataset: DataFrame,
    column: string,
    method: Method = 'pearson',
    options?: JobOptions,
  ): Promise<Matrix> {
    if (method !== 'pearson' && method !== 'spearman') {
      throw invalidArgument(
        `There is no correlation ${describeJs(method)}. Give "pearson" or "spearman".`,
      );
    }
    const roles = { stage: 'Correlation', featuresCol: column };
    const { size, values } = await selectInstances(dataset, roles).run(
      correlate,
      { ...roles, method },
      options,
    );
    return new Matrix(size, size, values);
  },
};
