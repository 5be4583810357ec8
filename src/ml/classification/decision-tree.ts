import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/dataframe/dataframe.ts';
import { Vectors } from '../../engine/values/vectors.ts';
import type { Vector } from '../../engine/values/vectors.ts';
import type { Values } from '../params.ts';
import { stage } from '../stage.ts';
import type { Forest } from '../tree/grow-forest.ts';
import { TREE_PARAMS } from '../tree/params.ts';
import { depthOf, importancesOf, nodesOf, printTree } from '../tree/tree-node.ts';
import type { TreeNode } from '../tree/tree-node.ts';
import { fitForest, Voter } from './tree-models.ts';

const ONE_TREE = {
  numTrees: 1,
  featureSubsetStrategy: 'all',
  subsamplingRate: 1,
  bootstrap: false,
};

export class DecisionTreeClassifier extends stage('DecisionTreeClassifier', TREE_PARAMS) {
  async fit(dataset: DataFrame, options?: JobOptions): Promise<DecisionTreeClassificationModel> {
    const { params } = this;
    return new DecisionTreeClassificationModel(
      params,
      await fitForest(this.kind, dataset, { ...params, ...ONE_TREE }, options),
    );
  }
}

export class DecisionTreeClassificationModel extends stage(
  'DecisionTreeClassificationModel',
  TREE_PARAMS,
) {
  readonly rootNode: TreeNode;
  readonly numFeatures: number;
  readonly numClasses: number;
  readonly #voter: Voter;

  /** @internal */
  constructor(params: Values<typeof TREE_PARAMS>, forest: Forest) {
    super(params);
    [this.rootNode] = forest.roots;
    this.numFeatures = forest.numFeatures;
    this.numClasses = forest.numClasses;
    this.#voter = new Voter(this, forest, 'counts');
  }

  get depth(): number {
    return depthOf(this.rootNode);
  }

  get numNodes(): number {
    return nodesOf(this.rootNode).length;
  }

  /** They sum to 1, unless the tree has no split. */
  get featureImportances(): Vector {
    return Vectors.dense(importancesOf([this.rootNode], this.numFeatures));
  }

  get toDebugString(): string {
    const { kind, depth, numNodes, numClasses, numFeatures } = this;
    return `${kind}: depth=${depth}, numNodes=${numNodes}, numClasses=${numClasses}, numFeatures=${numFeatures}\n${printTree(this.rootNode, '  ')}`;
  }

  transform(dataset: DataFrame): DataFrame {
    return this.#voter.transform(dataset);
  }

  predict(features: Vector): number {
    return this.#voter.predict(features);
  }
}
