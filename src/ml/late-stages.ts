// The stages that no job needs. They load on first use.
export { OneVsRest } from './classification/one-vs-rest.ts';
export type { OneVsRestModel } from './classification/one-vs-rest.ts';
export { Binarizer } from './feature/binarizer.ts';
export { ChiSqSelector } from './feature/chi-sq-selector.ts';
export type { ChiSqSelectorModel } from './feature/chi-sq-selector.ts';
export { RFormula } from './feature/formula/r-formula.ts';
export type { RFormulaModel } from './feature/formula/r-formula.ts';
export { Interaction } from './feature/interaction.ts';
export { MaxAbsScaler } from './feature/max-abs-scaler.ts';
export type { MaxAbsScalerModel } from './feature/max-abs-scaler.ts';
export { PolynomialExpansion } from './feature/polynomial-expansion.ts';
export { QuantileDiscretizer } from './feature/quantile-discretizer.ts';
export { VectorIndexer } from './feature/vector-indexer.ts';
export type { VectorIndexerModel } from './feature/vector-indexer.ts';
export { VectorSlicer } from './feature/vector-slicer.ts';
export { ChiSquareTest } from './stat/chi-square-test.ts';
export { ElementwiseProduct } from './feature/elementwise-product.ts';
export { FeatureHasher } from './feature/feature-hasher.ts';
export { RobustScaler } from './feature/robust-scaler.ts';
export type { RobustScalerModel } from './feature/robust-scaler.ts';
export { Matrices } from './matrices.ts';
export { array_to_vector, vector_to_array } from './vector-functions.ts';
export { BisectingKMeans } from './clustering/bisecting-kmeans.ts';
export { GaussianMixture } from './clustering/gaussian-mixture.ts';
export { Word2Vec } from './embedding/word2vec.ts';
export { MultilayerPerceptronClassifier } from './neural/perceptron.ts';
export { FPGrowth } from './patterns/fp-growth.ts';
export { LDA } from './topics/lda.ts';
export type {
  BisectingKMeansModel,
  BisectingKMeansSummary,
} from './clustering/bisecting-kmeans.ts';
export type {
  GaussianMixtureModel,
  GaussianMixtureSummary,
} from './clustering/gaussian-mixture.ts';
export type { Word2VecModel } from './embedding/word2vec.ts';
export type { DeclaredModelWithTables, ModelWithTables } from './model-with-tables.ts';
export type { MultilayerPerceptronClassificationModel } from './neural/perceptron.ts';
export type { FPGrowthModel } from './patterns/fp-growth.ts';
export type { LocalLDAModel } from './topics/lda.ts';
export { GeneralizedLinearRegression } from './regression/generalized/estimator.ts';
export type { GeneralizedLinearRegressionModel } from './regression/generalized/estimator.ts';
export type {
  GeneralizedLinearRegressionSummary,
  GeneralizedLinearRegressionTrainingSummary,
} from './regression/generalized/summary.ts';
