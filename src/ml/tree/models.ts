// What the six tree estimators, and their models, share.
import type { JobOptions } from '../../common/job-options.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { formatDouble } from '../../engine/types/values/doubles.ts';
import { Vectors } from '../../engine/types/values/vectors.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import type { ClassifierRoles } from '../classification/classifier.ts';
import { selectInstances } from '../instances.ts';
import type { Accessors } from '../accessors.ts';
import { Model } from '../model.ts';
import { sumOf } from '../optimize/vector-math.ts';
import type { Specs, Values } from '../params.ts';
import { addColumn, slotsOf } from '../schema.ts';
import type { Scorer } from '../scorer.ts';
import { boost } from './boost.ts';
import type { Boosting } from './boost.ts';
import { growForest } from './grow-forest.ts';
import type { Forest } from './grow-forest.ts';
import { ONE_TREE } from './params.ts';
import type { ForestParams } from './params.ts';
import { flatten, scoreForest } from './score-forest.ts';
import type { FlatForest, Vote } from './score-forest.ts';
import { depthOf, importancesOf, nodesOf, printTree } from './tree-node.ts';
import type { TreeNode } from './tree-node.ts';

export function fitForest(
  dataset: DataFrame,
  roles: ClassifierRoles,
  params: ForestParams,
  options?: JobOptions,
): Promise<Forest> {
  const slots = slotsOf(dataset.field(roles.featuresCol));
  return selectInstances(dataset, roles).run(
    growForest,
    { roles, slots, params, hasClasses: params.impurity !== 'variance' },
    options,
  );
}

export function fitBoosted(
  dataset: DataFrame,
  roles: ClassifierRoles,
  given: Boosting & Omit<ForestParams, 'numTrees' | 'bootstrap'>,
  options?: JobOptions,
): Promise<Forest> {
  const slots = slotsOf(dataset.field(roles.featuresCol));
  const training = {
    roles,
    slots,
    params: { ...ONE_TREE, ...given },
    hasClasses: given.lossType === 'logistic',
  };
  return selectInstances(dataset, roles).run(boost, { ...training, boosting: given }, options);
}

export abstract class TreesModel<S extends Specs> extends Model<S> {
  /** @internal */
  declare readonly state: Forest;
  /** @internal */
  declare params: Values<S> & { readonly featuresCol: string; readonly leafCol?: string };
  readonly #flats = new Map<Vote, FlatForest>();

  get numFeatures(): number {
    return this.state.numFeatures;
  }

  /** They sum to 1, unless there is no split. */
  get featureImportances(): Vector {
    return Vectors.dense(importancesOf(this.state));
  }

  /** @internal */
  scorer(vote: Vote): Scorer {
    const flat = this.#flats.get(vote) ?? flatten(this.state, vote);
    this.#flats.set(vote, flat);
    return scoreForest(this, { features: this.numFeatures, scores: flat.scores }, flat);
  }

  /**
   * Adds `leafCol`, if it is set: a number for one tree, and a vector for an ensemble.
   * @internal
   */
  withLeaves(dataset: DataFrame): DataFrame {
    const { leafCol } = this.params;
    if (!leafCol) return dataset;
    const leaves = this.scorer('leaf').column(dataset);
    return addColumn(this.kind, dataset, leafCol, 'rootNode' in this ? leaves.getItem(0) : leaves);
  }

  /** @internal */
  heading(size: string): string {
    const { numClasses, numFeatures } = this.state;
    return `${this.kind}: ${size}, ${numClasses > 0 ? `numClasses=${numClasses}, ` : ''}numFeatures=${numFeatures}\n`;
  }
}

export abstract class TreeModel<S extends Specs> extends TreesModel<S> {
  get rootNode(): TreeNode {
    return this.state.roots[0];
  }

  /** The number of the leaf that the features reach, from the left. */
  predictLeaf(features: Vector): number {
    return this.scorer('leaf').one(features).values[0];
  }

  get depth(): number {
    return depthOf(this.rootNode);
  }

  get numNodes(): number {
    return nodesOf(this.rootNode).length;
  }

  get toDebugString(): string {
    return (
      this.heading(`depth=${this.depth}, numNodes=${this.numNodes}`) +
      printTree(this.rootNode, '  ')
    );
  }
}

export abstract class EnsembleModel<S extends Specs> extends TreesModel<S> {
  get treeWeights(): readonly number[] {
    return this.state.weights ?? this.state.roots.map(() => 1);
  }

  /** For each tree, the number of the leaf that the features reach, from the left. */
  predictLeaf(features: Vector): Vector {
    return Vectors.dense(this.scorer('leaf').one(features).values);
  }

  get totalNumNodes(): number {
    return sumOf(this.state.roots.map((root) => nodesOf(root).length));
  }

  get toDebugString(): string {
    const [{ roots }, weights] = [this.state, this.treeWeights];
    const rules = roots.map(
      (root, i) => `  Tree ${i} (weight ${formatDouble(weights[i])}):\n${printTree(root, '    ')}`,
    );
    return this.heading(`numTrees=${roots.length}`) + rules.join('');
  }

  /** @internal */
  members<Tree>(Class: new (params: { featuresCol: string }, forest: Forest) => Tree): Tree[] {
    const { roots, weights, numFeatures, numClasses } = this.state;
    const params = { featuresCol: this.params.featuresCol };
    return roots.map(
      (root) =>
        new Class(params, { roots: [root], numFeatures, numClasses: weights ? 0 : numClasses }),
    );
  }
}

export const DeclaredTreeModel = TreeModel as unknown as abstract new <S extends Specs>(
  params: Partial<Values<S>>,
  state: unknown,
) => TreeModel<S> & Accessors<S>;

export const DeclaredEnsembleModel = EnsembleModel as unknown as abstract new <S extends Specs>(
  params: Partial<Values<S>>,
  state: unknown,
) => EnsembleModel<S> & Accessors<S>;
