import type { JobOptions } from '../../common/job-options.ts';
import type { Batch } from '../../engine/columns/column.ts';
import { scaledByPosition } from '../../engine/columns/vector-rows.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineKernel } from '../../engine/functions/kernel.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { execute } from '../../engine/physical/execute.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import { featureCount, presentVectors, vectorsOfSize } from '../instances.ts';
import type { Roles } from '../instances.ts';
import { DeclaredModel } from '../model.ts';
import { addAt, narrow } from '../narrow.ts';
import { fitOnVectors, rescaled } from '../one-column.ts';
import type { VectorSource } from '../one-column.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { ONE_COLUMN, whole } from '../params.ts';
import { modelOf } from '../declaration.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEstimator } from '../roles/estimator.ts';

const PARAMS = {
  ...ONE_COLUMN,
  minDocFreq: whole(0, 'A term in fewer rows than this gets the weight 0.'),
};

interface Frequencies {
  readonly numDocs: number;
  readonly docFreq: Float64Array;
  readonly idf: Float64Array;
}

export const countDocuments = defineStep(
  'count documents',
  ({ columns, length }: Batch, { stage, featuresCol }: Roles) => {
    const given = presentVectors(stage, featuresCol, columns[0]);
    const {
      vectors: { values, csr, size },
      positions,
    } = narrow(given);
    const counts = new Int32Array(size);
    for (let at = 0; at < values.length; at++)
      if (values[at] > 0) counts[csr ? csr.indices[at] : at % size]++;
    return { rows: length, size: given.size, positions, counts };
  },
  { fresh: true },
);

export const findFrequencies = defineProgram(
  'IDF',
  async (
    job,
    { plan, minDocFreq, ...roles }: OnPlan & Roles & { minDocFreq: number },
  ): Promise<Frequencies> => {
    const parts: { rows: number; size: number }[] = [];
    let counts = new Float64Array();
    await job.each(
      (await execute(job, plan)).map(countDocuments, roles),
      ({ rows, size, positions, counts: own }) => {
        parts.push({ rows, size });
        if (rows > 0 && counts.length === 0) counts = new Float64Array(size);
        addAt(counts, positions, own);
      },
    );
    featureCount(roles.stage, parts);
    const numDocs = sumOf(parts.map(({ rows }) => rows));
    return {
      numDocs,
      docFreq: counts.map((count) => (count < minDocFreq ? 0 : count)),
      idf: counts.map((count) => (count < minDocFreq ? 0 : Math.log((numDocs + 1) / (count + 1)))),
    };
  },
  { fresh: true },
);

/** Weighs each term by how rare it is: ln((rows + 1) / (rows with it + 1)). */
export class IDF extends DeclaredEstimator<typeof IDF.specs, IDFModel> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'IDF',
    sparkPackage: 'ml.feature',
    model: () => IDFModel,
  };

  protected async train(dataset: DataFrame, options?: JobOptions): Promise<IDFModel> {
    const { params } = this;
    return this.fitted(
      await fitOnVectors<{ minDocFreq: number }, Frequencies>(
        this,
        dataset,
        findFrequencies,
        { minDocFreq: params.minDocFreq },
        options,
      ),
    );
  }
}

export const weighTerms = defineKernel<VectorSource & { idf: Float64Array }>(
  'weigh terms',
  ([input], { stage, name, idf }) =>
    scaledByPosition(vectorsOfSize(stage, name, input, idf.length), idf),
);

export class IDFModel extends DeclaredModel<typeof IDF.specs> {
  /** @internal */
  static readonly declaration = modelOf(IDF, 'IDFModel');
  /** @internal */
  declare readonly state: Frequencies;

  get idf(): Vector {
    return Vectors.dense(this.state.idf);
  }

  get docFreq(): number[] {
    return Array.from(this.state.docFreq);
  }

  get numDocs(): number {
    return this.state.numDocs;
  }

  protected applyTo(dataset: DataFrame): DataFrame {
    return rescaled(this, dataset, weighTerms, { idf: this.state.idf });
  }
}
