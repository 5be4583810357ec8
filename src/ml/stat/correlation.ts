import { invalidArgument } from '../../common/arguments.ts';
import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { denseVectorColumn, numberColumn } from '../../engine/columns/column.ts';
import type { Batch, VectorColumn } from '../../engine/columns/column.ts';
import { denseValues, vectorComponent } from '../../engine/columns/vector-rows.ts';
import type { DataFrame } from '../../engine/dataframe/dataframe.ts';
import { defineProgram } from '../../engine/execution/program.ts';
import { defineStep } from '../../engine/execution/step.ts';
import { ASCENDING, sortRows } from '../../engine/operators/sort-rows.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { gather } from '../../engine/physical/exchange.ts';
import { execute } from '../../engine/physical/execute.ts';
import { describeJs } from '../../engine/values/from-js.ts';
import { presentVectors, selectInstances } from '../instances.ts';
import type { Roles } from '../instances.ts';
import { Matrix } from '../matrix.ts';
import { mergeSummaries, summarize } from './summary.ts';
import type { Summary } from './summary.ts';

type Method = 'pearson' | 'spearman';

const MOST_FEATURES = 4096;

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

const crossProducts = defineStep(
  'cross products',
  (
    { columns }: Batch,
    { stage, featuresCol, method }: Roles & { method: Method },
  ): Summary & { products: Float64Array } => {
    const given = presentVectors(stage, featuresCol, columns[0]);
    const { size, length } = given;
    if (size > MOST_FEATURES) {
      throw new PercikError(
        'LIMIT_EXCEEDED',
        `${stage} takes at most ${MOST_FEATURES} features, but "${featuresCol}" has ${size}. Assemble fewer.`,
      );
    }
    const vectors = method === 'spearman' ? ranked(given) : given;
    const [summary, values] = [summarize(vectors), denseValues(vectors)];
    const [products, centred] = [new Float64Array(size * size), new Float64Array(size)];
    for (let row = 0; row < length; row++) {
      for (let i = 0; i < size; i++) {
        const own = (centred[i] = values[row * size + i] - summary.mean[i]);
        for (let j = 0; j <= i; j++) products[i * size + j] += own * centred[j];
      }
    }
    return { ...summary, products };
  },
);

const correlate = defineProgram(
  'Correlation',
  async (job, { plan, ...args }: OnPlan & Roles & { method: Method }) => {
    const rows = await execute(job, plan);
    // A rank depends on every other row, so ranking takes place on one executor.
    const parts = await job.collect(
      (args.method === 'spearman' ? gather(rows) : rows).map(crossProducts, args),
    );
    const { size, mean } = mergeSummaries(args.stage, parts);
    const product = (i: number, j: number): number =>
      parts.reduce(
        (sum, part) =>
          part.rows === 0
            ? sum
            : sum +
              part.products[i * size + j] +
              part.rows * (part.mean[i] - mean[i]) * (part.mean[j] - mean[j]),
        0,
      );
    const norms = mean.map((_, i) => Math.sqrt(product(i, i)));
    const values = new Float64Array(size * size).fill(1);
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < i; j++)
        values[i * size + j] = values[j * size + i] = product(i, j) / (norms[i] * norms[j]);
    }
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
