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
