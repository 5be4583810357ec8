// The classes of pyspark.ml that Percik lacks. They are here only to say so, and stay out of the types.
import { missingClass } from '../common/missing-members.ts';

/** @internal */
export const AFTSurvivalRegression = /* @__PURE__ */ missingClass(
  'AFTSurvivalRegression',
  'Fit LinearRegression to the logarithm of the times that are known.',
);
/** @internal */
export const BucketedRandomProjectionLSH = /* @__PURE__ */ missingClass(
  'BucketedRandomProjectionLSH',
  'To group near vectors, use KMeans.',
);
/** @internal */
export const DCT = /* @__PURE__ */ missingClass('DCT', 'To shorten vectors, use PCA.');
/** @internal */
export const FMClassifier = /* @__PURE__ */ missingClass(
  'FMClassifier',
  'Use LogisticRegression, after Interaction or PolynomialExpansion.',
);
/** @internal */
export const FMRegressor = /* @__PURE__ */ missingClass(
  'FMRegressor',
  'Use LinearRegression, after Interaction or PolynomialExpansion.',
);
/** @internal */
export const IsotonicRegression = /* @__PURE__ */ missingClass(
  'IsotonicRegression',
  'For a curve of steps, use DecisionTreeRegressor.',
);
/** @internal */
export const KolmogorovSmirnovTest = /* @__PURE__ */ missingClass(
  'KolmogorovSmirnovTest',
  'To compare two tables, use ops.driftReport.',
  ['test'],
);
/** @internal */
export const MinHashLSH = /* @__PURE__ */ missingClass(
  'MinHashLSH',
  'Compare sets with F.array_intersect and F.array_union.',
);
/** @internal */
export const MultilabelClassificationEvaluator = /* @__PURE__ */ missingClass(
  'MultilabelClassificationEvaluator',
  'Compare the arrays with F.array_intersect.',
);
/** @internal */
export const PowerIterationClustering = /* @__PURE__ */ missingClass(
  'PowerIterationClustering',
  'Use KMeans.',
);
/** @internal */
export const PrefixSpan = /* @__PURE__ */ missingClass(
  'PrefixSpan',
  'For items in any order, use FPGrowth.',
);
/** @internal */
export const RankingEvaluator = /* @__PURE__ */ missingClass(
  'RankingEvaluator',
  'Compare the arrays with F.array_intersect.',
);
/** @internal */
export const TargetEncoder = /* @__PURE__ */ missingClass(
  'TargetEncoder',
  'Take the mean label of each category with groupBy, and join that to the rows.',
);
/** @internal */
export const UnivariateFeatureSelector = /* @__PURE__ */ missingClass(
  'UnivariateFeatureSelector',
  'Use ChiSqSelector.',
);
/** @internal */
export const VarianceThresholdSelector = /* @__PURE__ */ missingClass(
  'VarianceThresholdSelector',
  'Find the variances with Summarizer, and take positions with VectorSlicer.',
);
/** @internal */
export const VectorSizeHint = /* @__PURE__ */ missingClass(
  'VectorSizeHint',
  'Leave it out: VectorAssembler needs no hint.',
);
