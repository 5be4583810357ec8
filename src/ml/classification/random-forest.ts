import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/dataframe/dataframe.ts';
import { Vectors } from '../../engine/values/vectors.ts';
import type { Vector } from '../../engine/values/vectors.ts';
import { sumOf } from '../optimize/vector-math.ts';
import { stage } from '../stage.ts';
import type { Forest } from '../tree/grow-forest.ts';
import { FOREST_PARAMS } from '../tree/params.ts';
import type { ForestParams } from '../tree/params.ts';
import { importancesOf, printTree } from '../tree/tree-node.ts';
import { DecisionTreeClassificationModel } from './decision-tree.ts';
import { fitForest, Voter } from './tree-models.ts';

export class RandomForestClassifier extends stage('RandomForestClassifier', FOREST_PARAMS) {
  async fit(dataset: DataFrame, options?: JobOptions): Promise<RandomForestClassificationModel> {
    const { params } = this;
    return new RandomForestClassificationModel(
      params,
      await fitForest(this.kind, dataset, params, options),
    );
  }
}

export class RandomForestClassificationModel extends stage(
  'RandomForestClassificationModel',
  FOREST_PARAMS,
) {
  readonly trees: readonly DecisionTreeClassificationModel[];
  readonly numFeatures: number;
  readonly numClasses: number;
  /** They sum to 1, unless no tree has a split. */
  readonly featureImportances: Vector;
  readonly #voter: Voter;

  /** @internal */
  constructor(params: ForestParams, forest: Forest) {
    super(params);
    const { numTrees, featureSubsetStrategy, subsamplingRate, bootstrap, ...shared } = params;
    this.trees = forest.roots.map(
      (root) => new DecisionTreeClassificationModel(shared, { ...forest, roots: [root] }),
    );
    this.numFeatures = forest.numFeatures;
    this.numClasses = forest.numClasses;
    this.featureImportances = Vectors.dense(importancesOf(forest.roots, forest.numFeatures));
    this.#voter = new Voter(this, forest, 'shares');
  }

  get totalNumNodes(): number {
    return sumOf(this.trees.map(({ numNodes }) => numNodes));
  }

  get toDebugString(): string {
    const { kind, trees, numClasses, numFeatures } = this;
    const rules = trees.map(
      ({ rootNode }, index) => `  Tree ${index} (weight 1.0):\n${printTree(rootNode, '    ')}`,
    );
    return `${kind}: numTrees=${trees.length}, numClasses=${numClasses}, numFeatures=${numFeatures}\n${rules.join('')}`;
  }

  transform(dataset: DataFrame): DataFrame {
    return this.#voter.transform(dataset);
  }

  predict(features: Vector): number {
    return this.#voter.predict(features);
  }
}
