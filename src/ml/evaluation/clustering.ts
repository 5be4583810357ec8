import { PercikError } from '../../common/errors.ts';
import type { JobOptions } from '../../common/job-options.ts';
import type { VectorColumn } from '../../engine/columns/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { defineProgram } from '../../engine/runtime/program.ts';
import { defineStep } from '../../engine/runtime/step.ts';
import type { OnPlan } from '../../engine/physical/actions.ts';
import { directionsOf } from '../clustering/directions.ts';
import { featureCount, loadInstances, selectInstances } from '../instances.ts';
import type { Instances, Roles } from '../instances.ts';
import { addScaled, dot, sumOf } from '../optimize/vector-math.ts';
import { choice, column, featuresCol } from '../params.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredEvaluator } from '../roles/evaluator.ts';

/** These give a row's mean squared distance to a whole cluster, which makes the silhouette linear. */
interface Cluster {
  rows: number;
  squaredLengths: number;
  readonly sum: Float64Array;
}

/** Calls `visit` with each row as a dense vector, which it must not keep. */
function eachRow(
  { values, size, length, csr }: VectorColumn,
  visit: (vector: Float64Array, row: number) => void,
): void {
  const vector = new Float64Array(size);
  for (let row = 0; row < length; row++) {
    if (!csr) for (let j = 0; j < size; j++) vector[j] = values[row * size + j];
    else
      for (let at = csr.offsets[row]; at < csr.offsets[row + 1]; at++)
        vector[csr.indices[at]] = values[at];
    visit(vector, row);
    if (csr) vector.fill(0);
  }
}

function addTo(
  clusters: Map<number, Cluster>,
  label: number,
  rows: number,
  squaredLengths: number,
  sum: Float64Array,
): void {
  const cluster = clusters.get(label) ?? {
    rows: 0,
    squaredLengths: 0,
    sum: new Float64Array(sum.length),
  };
  cluster.rows += rows;
  cluster.squaredLengths += squaredLengths;
  addScaled(cluster.sum, 1, sum);
  clusters.set(label, cluster);
}

export const toDirections = defineStep('directions', (instances: Instances, _: null) => ({
  ...instances,
  features: directionsOf(instances.features),
}));

export const sumClusters = defineStep(
  'sum clusters',
  ({ features, labels }: Instances, _: null) => {
    const clusters = new Map<number, Cluster>();
    eachRow(features, (vector, row) =>
      addTo(clusters, labels[row], 1, dot(vector, vector), vector),
    );
    return { rows: features.length, size: features.size, clusters };
  },
);

export const sumSilhouettes = defineStep(
  'silhouette',
  ({ features, labels }: Instances, clusters: Map<number, Cluster>) => {
    const all = [...clusters];
    let total = 0;
    eachRow(features, (vector, row) => {
      const squaredLength = dot(vector, vector);
      let [own, nearest] = [NaN, Infinity];
      for (const [label, { rows, squaredLengths, sum }] of all) {
        const mean = squaredLength + squaredLengths / rows - (2 * dot(vector, sum)) / rows;
        if (label !== labels[row]) nearest = Math.min(nearest, mean);
        else if (rows > 1) own = (mean * rows) / (rows - 1);
      }
      // A row that is alone in its cluster counts as 0.
      total += own < nearest ? 1 - own / nearest : own > nearest ? nearest / own - 1 : 0;
    });
    return total;
  },
);

export const silhouette = defineProgram(
  'ClusteringEvaluator',
  async (job, { plan, isCosine, ...roles }: OnPlan & Roles & { isCosine: boolean }) => {
    const given = await loadInstances(job, plan, roles);
    const instances = (isCosine ? given.map(toDirections, null) : given).keep();
    const parts = await job.collect(instances.map(sumClusters, null));
    featureCount(roles.stage, parts);
    const clusters = new Map<number, Cluster>();
    for (const [label, { rows, squaredLengths, sum }] of parts.flatMap((part) => [
      ...part.clusters,
    ]))
      addTo(clusters, label, rows, squaredLengths, sum);
    if (clusters.size < 2) {
      throw new PercikError(
        'ONE_CLASS_LABEL',
        `A silhouette compares clusters, but every row of "${roles.labelCol}" is in the same one. Use rows that differ.`,
      );
    }
    return (
      sumOf(await job.collect(instances.map(sumSilhouettes, clusters))) /
      sumOf(parts.map(({ rows }) => rows))
    );
  },
);

const PARAMS = {
  featuresCol,
  predictionCol: column('prediction', "Each row's cluster."),
  metricName: choice(['silhouette'], 'The measure.'),
  distanceMeasure: choice(
    ['squaredEuclidean', 'cosine'],
    'The distance. Being squared, the first gives higher scores than plain distance.',
  ),
};

export class ClusteringEvaluator extends DeclaredEvaluator<typeof ClusteringEvaluator.specs> {
  static readonly specs = PARAMS;
  /** @internal */
  static readonly declaration: Declaration = {
    kind: 'ClusteringEvaluator',
    sparkPackage: 'ml.evaluation',
  };

  protected async measure(dataset: DataFrame, options?: JobOptions): Promise<number> {
    const roles = {
      stage: this.kind,
      featuresCol: this.params.featuresCol,
      labelCol: this.params.predictionCol,
    };
    const isCosine = this.params.distanceMeasure === 'cosine';
    return selectInstances(dataset, roles).run(silhouette, { ...roles, isCosine }, options);
  }

  isLargerBetter(): boolean {
    return true;
  }
}
