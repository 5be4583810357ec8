// What Spark ML stores of each kind of model, and how that stands to its state here.
import type { StructField } from '../../engine/types/data-type.ts';
import type { Vector } from '../../engine/types/values/vectors.ts';
import type { BayesFit } from '../../ml/classification/naive-bayes-training.ts';
import type { KMeansFit } from '../../ml/clustering/kmeans.ts';
import type { Axes } from '../../ml/feature/principal-axes.ts';
import type { LinearFit } from '../../ml/linear/training.ts';
import type { PerceptronFit } from '../../ml/neural/perceptron-training.ts';
import type { AlsFit } from '../../ml/recommendation/als-training.ts';
import type { Factors } from '../../ml/recommendation/factors.ts';
import type { Params } from '../../ml/stage.ts';
import { fieldDdl } from '../literals.ts';
import { CLUSTER_TREE } from './cluster-tree.ts';
import { ITEMSETS } from './itemsets.ts';
import { MIXTURE, TOPICS, WORD_VECTORS } from './learnt-tables.ts';
import { FEATURE_LAYOUTS } from './features.ts';
import { MATRIX, rowMajor, sparkMatrix } from './matrices.ts';
import type { SparkMatrix } from './matrices.ts';
import { doubles, oneRow, vector } from './one-row.ts';
import { ensembleLayout, TREE_LAYOUT } from './trees.ts';

export interface StoredTable {
  readonly schema: string;
  readonly rows: readonly (readonly unknown[])[];
  /** Whether Spark wants the vectors and matrices of its older API, `mllib`. */
  readonly hasOldVectors?: boolean;
}

export interface Stored {
  /** By the names of their folders. */
  readonly tables: Readonly<Record<string, StoredTable>>;
  /** More for the stage's metadata. */
  readonly facts?: Readonly<Record<string, number | string>>;
  /** Lines of text, by the names of their folders. */
  readonly texts?: Readonly<Record<string, string>>;
  /** The stages within it, by the names of their folders. An array is a pipeline. */
  readonly inner?: Readonly<Record<string, Params | readonly (Params | SparkOnlyStage)[]>>;
}

/** A stage of `ml.feature` that Spark keeps to itself, and that has no parameters. */
export interface SparkOnlyStage extends Stored {
  readonly kind: string;
  readonly uid: string;
}

/** What else is known of a model that is being read. */
interface Surroundings {
  /** The columns of each folder. */
  readonly schemas: readonly (readonly StructField[])[];
  readonly params: Readonly<Record<string, unknown>>;
}

export interface Layout<State = never> {
  /** By default, `data` alone. */
  readonly folders?: readonly string[];
  innerFolders?(facts: Readonly<Record<string, number>>): string[];
  write(state: State, spell: (name: string) => string): Stored;
  /** `tables` has the rows of each folder, and `inner` the stage in each inner one. */
  read(
    tables: readonly (readonly never[])[],
    facts: Readonly<Record<string, number>>,
    inner: readonly Params[],
    surroundings: Surroundings,
  ): State | Promise<State>;
}

/** Spark stores nothing of how a fit went. */
const NO_HISTORY = { objectiveHistory: [], totalIterations: 0, converged: true };

function singleLinear({
  coefficients,
  intercept,
}: {
  coefficients: Vector;
  intercept: number;
}): LinearFit {
  return {
    weights: doubles(coefficients),
    intercepts: Float64Array.of(intercept),
    summary: NO_HISTORY,
  };
}

const FACTORS = 'id int, features array<float>';

function factorRows({ ids, values }: Factors): unknown[][] {
  const rank = values.length / ids.length;
  return Array.from(ids, (id, i) => [id, Array.from(values.subarray(i * rank, (i + 1) * rank))]);
}

function factorsIn(rows: readonly { id: number; features: number[] }[]): Factors {
  const sorted = rows.toSorted((a, b) => a.id - b.id);
  return {
    ids: Int32Array.from(sorted, ({ id }) => id),
    values: Float32Array.from(sorted.flatMap(({ features }) => features)),
  };
}

const ALS: Layout<AlsFit> = {
  folders: ['userFactors', 'itemFactors'],
  write: ({ users, items }) => ({
    facts: { rank: users.values.length / users.ids.length },
    tables: {
      userFactors: { schema: FACTORS, rows: factorRows(users) },
      itemFactors: { schema: FACTORS, rows: factorRows(items) },
    },
  }),
  read: ([users, items]) => ({ users: factorsIn(users), items: factorsIn(items) }),
};

const K_MEANS: Layout<KMeansFit> = {
  write({ centerHistory, numIter }) {
    const rows = centerHistory[numIter].map((centre, i) => [i, vector(centre)]);
    return { tables: { data: { schema: 'clusterIdx int, clusterCenter vector', rows } } };
  },
  read([rows]: readonly (readonly { clusterIdx: number; clusterCenter: Vector }[])[]) {
    const centres = rows
      .toSorted((a, b) => a.clusterIdx - b.clusterIdx)
      .map(({ clusterCenter }) => doubles(clusterCenter));
    return {
      k: centres.length,
      numIter: 0,
      trainingCost: NaN,
      converged: true,
      clusterSizes: [],
      centerHistory: [centres],
    };
  },
};

const IMPUTER: Layout<Readonly<Record<string, number>>> = {
  write(surrogates, spell) {
    const schema = Object.keys(surrogates).map((name) =>
      fieldDdl({ name: spell(name), type: 'double' }),
    );
    return { tables: { data: { schema: schema.join(', '), rows: [Object.values(surrogates)] } } };
  },
  read: ([[row]]) => row,
};

export const LAYOUTS: Readonly<Record<string, Layout<unknown>>> = {
  ...FEATURE_LAYOUTS,
  ALSModel: ALS,
  KMeansModel: K_MEANS,
  BisectingKMeansModel: CLUSTER_TREE,
  GaussianMixtureModel: MIXTURE,
  LocalLDAModel: TOPICS,
  Word2VecModel: WORD_VECTORS,
  FPGrowthModel: ITEMSETS,
  MultilayerPerceptronClassificationModel: oneRow(
    'weights vector',
    ({ weights }: PerceptronFit) => [vector(weights)],
    (row: { weights: Vector }) => ({ weights: doubles(row.weights), summary: NO_HISTORY }),
  ),
  ImputerModel: IMPUTER,
  DecisionTreeClassificationModel: TREE_LAYOUT,
  DecisionTreeRegressionModel: TREE_LAYOUT,
  RandomForestClassificationModel: ensembleLayout('DecisionTreeClassificationModel', false),
  RandomForestRegressionModel: ensembleLayout('DecisionTreeRegressionModel', false),
  GBTClassificationModel: ensembleLayout('DecisionTreeRegressionModel', true, 2),
  GBTRegressionModel: ensembleLayout('DecisionTreeRegressionModel', true),
  StringIndexerModel: oneRow(
    'labelsArray array<array<string>>',
    (labels: string[][]) => [labels],
    (row: { labelsArray: string[][] }) => row.labelsArray,
  ),
  OneHotEncoderModel: oneRow(
    'categorySizes array<int>',
    (sizes: number[]) => [sizes],
    (row: { categorySizes: number[] }) => row.categorySizes,
  ),
  CountVectorizerModel: oneRow(
    'vocabulary array<string>',
    (words: string[]) => [words],
    (row: { vocabulary: string[] }) => row.vocabulary,
  ),
  StandardScalerModel: oneRow(
    'std vector, mean vector',
    ({ std, mean }: Record<'std' | 'mean', Float64Array>) => [vector(std), vector(mean)],
    ({ std, mean }: Record<string, Vector>) => ({ std: doubles(std), mean: doubles(mean) }),
  ),
  MinMaxScalerModel: oneRow(
    'originalMin vector, originalMax vector',
    ({ least, most }: Record<'least' | 'most', Float64Array>) => [vector(least), vector(most)],
    (row: Record<string, Vector>) => ({
      least: doubles(row.originalMin),
      most: doubles(row.originalMax),
    }),
  ),
  IDFModel: oneRow(
    'idf vector, docFreq array<long>, numDocs long',
    ({ idf, docFreq, numDocs }: { idf: Float64Array; docFreq: Float64Array; numDocs: number }) => [
      vector(idf),
      Array.from(docFreq),
      numDocs,
    ],
    ({ idf, docFreq, numDocs }: { idf: Vector; docFreq: number[]; numDocs: number }) => ({
      idf: doubles(idf),
      docFreq: Float64Array.from(docFreq),
      numDocs,
    }),
  ),
  PCAModel: oneRow(
    `pc ${MATRIX}, explainedVariance vector`,
    // The axes follow one another, as the columns of Spark's matrix do.
    ({ axes, shares }: Axes) => [
      { ...sparkMatrix(axes.length / shares.length, axes), isTransposed: false },
      vector(shares),
    ],
    ({ pc, explainedVariance }: { pc: SparkMatrix; explainedVariance: Vector }) => ({
      axes: rowMajor({
        ...pc,
        numRows: pc.numCols,
        numCols: pc.numRows,
        isTransposed: !pc.isTransposed,
      }),
      shares: doubles(explainedVariance),
      converged: true,
    }),
  ),
  LogisticRegressionModel: oneRow(
    `numClasses int, numFeatures int, interceptVector vector, coefficientMatrix ${MATRIX}, isMultinomial boolean`,
    ({ weights, intercepts, intercepts: { length } }: LinearFit) => [
      Math.max(2, length),
      weights.length / length,
      vector(intercepts),
      sparkMatrix(length, weights),
      length > 1,
    ],
    (row: { interceptVector: Vector; coefficientMatrix: SparkMatrix }) => ({
      weights: rowMajor(row.coefficientMatrix),
      intercepts: doubles(row.interceptVector),
      summary: NO_HISTORY,
    }),
  ),
  LinearSVCModel: oneRow(
    'coefficients vector, intercept double',
    ({ weights, intercepts }: LinearFit) => [vector(weights), intercepts[0]],
    singleLinear,
  ),
  LinearRegressionModel: oneRow(
    'intercept double, coefficients vector, scale double',
    ({ weights, intercepts }: LinearFit) => [intercepts[0], vector(weights), 1],
    singleLinear,
  ),
  GeneralizedLinearRegressionModel: oneRow(
    'intercept double, coefficients vector',
    ({ weights, intercepts }: LinearFit) => [intercepts[0], vector(weights)],
    (row: { intercept: number; coefficients: Vector }) => ({
      ...singleLinear(row),
      variances: new Float64Array(),
    }),
  ),
  NaiveBayesModel: oneRow(
    `pi vector, theta ${MATRIX}, sigma ${MATRIX}`,
    ({ pi, theta, sigma }: BayesFit) => [
      vector(pi),
      sparkMatrix(pi.length, theta),
      sparkMatrix(sigma.length && pi.length, sigma),
    ],
    (row: { pi: Vector; theta: SparkMatrix; sigma: SparkMatrix }) => ({
      pi: doubles(row.pi),
      theta: rowMajor(row.theta),
      sigma: rowMajor(row.sigma),
    }),
  ),
};
