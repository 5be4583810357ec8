// For `pyspark.mllib`: what the engine's estimators do not offer as parameters or members.
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { formatDouble } from '../../engine/types/values/doubles.ts';
import { measureCost } from '../../ml/clustering/kmeans-cost.ts';
import { KMeans, train } from '../../ml/clustering/kmeans.ts';
import { selectInstances } from '../../ml/instances.ts';
import type { Roles } from '../../ml/instances.ts';
import { descend, fitByLbfgs } from '../../ml/linear/mllib-training.ts';
import type { Descent, LbfgsTraining } from '../../ml/linear/mllib-training.ts';
import { chiSquarePValue } from '../../ml/stat/distributions.ts';
import { covarianceOf, gramianOf } from '../../ml/stat/row-matrix.ts';
import type { Forest } from '../../ml/tree/grow-forest.ts';
import { depthOf, nodesOf, printTree } from '../../ml/tree/tree-node.ts';
import type { TreeNode } from '../../ml/tree/tree-node.ts';
import { classNamed } from './stage-classes.ts';
import { exported } from './stage-values.ts';

/** The columns are those of `python/percik/mllib/frames.py`. */
function rolesOf(stage: string, labelCol?: string): Roles {
  return { stage, featuresCol: 'features', labelCol };
}

/** Gives each leaf wholly to its class, so that the forest's mean is a count of votes. */
function asVoter(node: TreeNode): TreeNode {
  const { split, counts, prediction } = node;
  if (!split) return { ...node, counts: counts.map((_, label) => Number(label === prediction)) };
  return { ...node, split: { ...split, left: asVoter(split.left), right: asVoter(split.right) } };
}

export const mllibServices = {
  chiSquarePValue,
  formatDouble,

  descend(points: DataFrame, stage: string, descent: Omit<Descent, 'roles'>) {
    const roles = rolesOf(stage, 'label');
    return selectInstances(points, roles).run(descend, { ...descent, roles });
  },

  fitByLbfgs(points: DataFrame, stage: string, training: Omit<LbfgsTraining, 'roles'>) {
    const roles = rolesOf(stage, 'label');
    return selectInstances(points, roles).run(fitByLbfgs, { ...training, roles });
  },

  /** `k` is apart from the other parameters, since here it may be 1. */
  async findCentres(rows: DataFrame, k: number, given: object, start: Float64Array[] | null) {
    const params = { ...new KMeans(given).params, k };
    const fit = await rows.run(train, {
      roles: rolesOf('KMeans'),
      params,
      start: start ?? undefined,
    });
    return fit.centerHistory[fit.numIter];
  },

  costOf: (rows: DataFrame, centres: Float64Array[]) =>
    rows.run(measureCost, {
      roles: rolesOf('KMeansModel'),
      centres: { name: 'features', centres, isCosine: false },
    }),

  covarianceOf: (rows: DataFrame) => rows.run(covarianceOf, { roles: rolesOf('RowMatrix') }),

  gramianOf: (rows: DataFrame, solves: boolean) =>
    rows.run(gramianOf, { roles: rolesOf('RowMatrix'), solves }),

  /** As JSON, which `treeModel` reads. */
  forestOf: ({ state }: { state: Forest }) => JSON.stringify(state),

  treeModel(kind: string, json: string, indent: string) {
    const forest = JSON.parse(json) as Forest;
    const roots =
      kind === 'RandomForestClassificationModel' ? forest.roots.map(asVoter) : forest.roots;
    return {
      model: exported(Reflect.construct(classNamed(kind), [{}, { ...forest, roots }])),
      trees: roots.map((root) => ({
        depth: depthOf(root),
        nodes: nodesOf(root).length,
        rules: printTree(root, indent),
      })),
    };
  },
};
