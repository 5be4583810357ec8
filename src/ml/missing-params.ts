// The parameters that Spark's stages have, and ours of the same name do not.
import { unsupported } from '../common/errors.ts';
import { refuseMissingMembers } from '../common/missing-members.ts';
import type { MissingMembers } from '../common/missing-members.ts';
import type { Declaration } from './declaration.ts';

interface MissingParams extends MissingMembers {
  /** Matches the stages that have them in Spark. */
  readonly of: RegExp;
}

const TREES = /Tree|Forest|GBT/;
const ONLY_TUNES = "It only tunes Spark's use of the cluster, so leave it out.";

const MISSING: readonly MissingParams[] = [
  {
    of: /^(Linear|Logistic)/,
    names: ['aggregationDepth', 'maxBlockSizeInMB'],
    instead: ONLY_TUNES,
  },
  {
    of: TREES,
    names: ['cacheNodeIds', 'checkpointInterval', 'maxMemoryInMB'],
    instead: ONLY_TUNES,
  },
  {
    of: /^KMeans/,
    names: ['intermediateStorageLevel', 'maxBlockSizeInMB', 'solver'],
    instead: ONLY_TUNES,
  },
  {
    of: /^ALS/,
    names: [
      'blockSize',
      'checkpointInterval',
      'finalStorageLevel',
      'intermediateStorageLevel',
      'numItemBlocks',
    ],
    instead: ONLY_TUNES,
  },
  {
    of: /Classifier$|^Logistic|^NaiveBayes/,
    names: ['thresholds'],
    instead: 'Compare the probabilities yourself, with getItem.',
  },
  {
    of: /^Logistic/,
    names: [
      'lowerBoundsOnCoefficients',
      'lowerBoundsOnIntercepts',
      'upperBoundsOnCoefficients',
      'upperBoundsOnIntercepts',
    ],
    instead: 'To keep coefficients small, raise regParam.',
  },
  {
    of: /^LinearRegression/,
    names: ['loss', 'epsilon'],
    instead: 'The loss is the squared error.',
  },
  { of: TREES, names: ['minWeightFractionPerNode'], instead: 'Use minInstancesPerNode.' },
  { of: TREES, names: ['leafCol'], instead: 'toDebugString shows the leaves.' },
  { of: /(Tree|Forest)Classifier/, names: ['pruneTree'], instead: 'Trees are always pruned.' },
  { of: /TreeRegressor/, names: ['varianceCol'], instead: "rootNode has each node's impurity." },
  {
    of: /^GBT/,
    names: ['validationIndicatorCol', 'validationTol'],
    instead: 'Choose maxIter with TrainValidationSplit.',
  },
  { of: /^KMeans|^ClusteringEvaluator/, names: ['weightCol'], instead: 'Repeat the heavier rows.' },
  { of: /^Multiclass/, names: ['eps', 'probabilityCol'], instead: 'It has no logLoss.' },
  { of: /^StopWords/, names: ['locale'], instead: 'Give the words in lower case.' },
  { of: /^CrossValidator/, names: ['foldCol'], instead: 'Folds are drawn from the seed.' },
];

function missingFrom({ kind, estimator }: Declaration): MissingParams[] {
  return MISSING.filter(({ of }) => of.test(estimator?.declaration.kind ?? kind));
}

export function refuseMissingParam(declaration: Declaration, name: string): void {
  const found = missingFrom(declaration).find(({ names }) => names.includes(name));
  if (found) throw unsupported(`${declaration.kind}.${name}`, found.instead);
}

/** Makes their getters and setters, and their names in a grid, say so too. */
export function refuseMissingAccessors(stage: object, declaration: Declaration): void {
  const membersOf = (name: string): string[] => {
    const capitalized = name[0].toUpperCase() + name.slice(1);
    return [name, `get${capitalized}`, `set${capitalized}`];
  };
  const groups = missingFrom(declaration).map(({ names, instead }) => ({
    names: names.flatMap(membersOf),
    instead,
  }));
  refuseMissingMembers({ prototype: stage }, declaration.kind, groups);
}
