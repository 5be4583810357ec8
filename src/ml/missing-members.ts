// The parameters and methods that Spark's stages have, and ours of the same name do not.
import { unsupported } from '../common/errors.ts';
import { refuseMissingMembers } from '../common/missing-members.ts';
import type { MissingMembers } from '../common/missing-members.ts';
import type { Declaration } from './declaration.ts';

interface Missing extends MissingMembers {
  /** Matches the stages that have them in Spark. */
  readonly of: RegExp;
}

const TREES = /Tree|Forest|GBT/;
const ONLY_TUNES = "It only tunes Spark's use of the cluster, so leave it out.";

const PARAMS: readonly Missing[] = [
  {
    of: /^(Linear|Logistic)/,
    names: ['aggregationDepth', 'maxBlockSizeInMB'],
    instead: ONLY_TUNES,
  },
  { of: /^Generalized/, names: ['aggregationDepth'], instead: ONLY_TUNES },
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
  { of: /(Tree|Forest)Classifier/, names: ['pruneTree'], instead: 'Trees are always pruned.' },
  {
    of: /^GBT/,
    names: ['validationIndicatorCol', 'validationTol'],
    instead: 'Choose maxIter with TrainValidationSplit.',
  },
  { of: /^ClusteringEvaluator/, names: ['weightCol'], instead: 'Repeat the heavier rows.' },
  { of: /^StopWords/, names: ['locale'], instead: 'Give the words in lower case.' },
  { of: /^CrossValidator/, names: ['foldCol'], instead: 'Folds are drawn from the seed.' },
];

const MODEL_METHODS: readonly Missing[] = [
  { of: /^GBT/, names: ['evaluateEachIteration'], instead: 'Try each maxIter in a grid.' },
];

function missingFrom(all: readonly Missing[], { kind, estimator }: Declaration): Missing[] {
  return all.filter(({ of }) => of.test(estimator?.declaration.kind ?? kind));
}

/** Spark's parameters that a stage lacks. PySpark programs may set those that only tune. */
export function missingParamsOf(
  declaration: Declaration,
): { name: string; instead: string; onlyTunes: boolean }[] {
  return missingFrom(PARAMS, declaration).flatMap(({ names, instead }) =>
    names.map((name) => ({ name, instead, onlyTunes: instead === ONLY_TUNES })),
  );
}

export function refuseMissingParam(declaration: Declaration, name: string): void {
  const found = missingFrom(PARAMS, declaration).find(({ names }) => names.includes(name));
  if (found) throw unsupported(`${declaration.kind}.${name}`, found.instead);
}

/** Makes the methods say so, and each parameter's getter, setter and name in a grid. */
export function refuseMissingAccessors(stage: object, declaration: Declaration): void {
  const membersOf = (name: string): string[] => {
    const capitalized = name[0].toUpperCase() + name.slice(1);
    return [name, `get${capitalized}`, `set${capitalized}`];
  };
  const groups = missingFrom(PARAMS, declaration).map(({ names, instead }) => ({
    names: names.flatMap(membersOf),
    instead,
  }));
  const methods = declaration.estimator ? missingFrom(MODEL_METHODS, declaration) : [];
  refuseMissingMembers({ prototype: stage }, declaration.kind, [...groups, ...methods]);
}
