// The classes of pyspark.ml that Percik lacks. They are here only to say so, and stay out of the types.
import { unsupported } from '../common/errors.ts';

function missing(name: string, instead: string): unknown {
  function refuse(): never {
    throw unsupported(name, instead);
  }
  // KolmogorovSmirnovTest is used through this member.
  return Object.assign(refuse, { test: refuse });
}

/** @internal */
export const AFTSurvivalRegression = /* @__PURE__ */ missing(
  'AFTSurvivalRegression',
  'Fit LinearRegression to the logarithm of the times that are known.',
);
/** @internal */
export const BucketedRandomProjectionLSH = /* @__PURE__ */ missing(
  'BucketedRandomProjectionLSH',
  'To group near vectors, use KMeans.',
);
/** @internal */
export const DCT = /* @__PURE__ */ missing('DCT', 'To shorten vectors, use PCA.');
/** @internal */
export const FMClassifier = /* @__PURE__ */ missing(
  'FMClassifier',
  'Use LogisticRegression, after Interaction or PolynomialExpansion.',
);
/** @internal */
export const FMRegressor = /* @__PURE__ */ missing(
  'FMRegressor',
  'Use LinearRegression, after Interaction or PolynomialExpansion.',
);
/** @internal */
export const GeneralizedLinearRegression = /* @__PURE__ */ missing(
  'GeneralizedLinearRegression',
  'Use LinearRegression for the gaussian family, and LogisticRegression for the binomial.',
);
/** @internal */
export const IsotonicRegression = /* @__PURE__ */ missing(
  'IsotonicRegression',
  'For a curve of steps, use DecisionTreeRegressor.',
);
/** @internal */
export const KolmogorovSmirnovTest = /* @__PURE__ */ missing(
  'KolmogorovSmirnovTest',
  'To compare two tables, use ops.driftReport.',
);
/** @internal */
export const MinHashLSH = /* @__PURE__ */ missing(
  'MinHashLSH',
  'Compare sets with F.array_intersect and F.array_union.',
);
/** @internal */
export const MultilabelClassificationEvaluator = /* @__PURE__ */ missing(
  'MultilabelClassificationEvaluator',
  'Compare the arrays with F.array_intersect.',
);
/** @internal */
export const PowerIterationClustering = /* @__PURE__ */ missing(
  'PowerIterationClustering',
  'Use KMeans.',
);
/** @internal */
export const PrefixSpan = /* @__PURE__ */ missing(
  'PrefixSpan',
  'For items in any order, use FPGrowth.',
);
/** @internal */
export const RankingEvaluator = /* @__PURE__ */ missing(
  'RankingEvaluator',
  'Compare the arrays with F.array_intersect.',
);
/** @internal */
export const TargetEncoder = /* @__PURE__ */ missing(
  'TargetEncoder',
  'Take the mean label of each category with groupBy, and join that to the rows.',
);
/** @internal */
export const UnivariateFeatureSelector = /* @__PURE__ */ missing(
  'UnivariateFeatureSelector',
  'Use ChiSqSelector.',
);
/** @internal */
export const VarianceThresholdSelector = /* @__PURE__ */ missing(
  'VarianceThresholdSelector',
  'Find the variances with Summarizer, and take positions with VectorSlicer.',
);
/** @internal */
export const VectorSizeHint = /* @__PURE__ */ missing(
  'VectorSizeHint',
  'Leave it out: VectorAssembler needs no hint.',
);
