// What users get as `ml`. Models and metrics are made by `fit` and `getMetrics`, so only their types are here.
export { Vectors } from '../engine/types/values/vectors.ts';
export type { Vector } from '../engine/types/values/vectors.ts';
export type { Accessors, Members } from './accessors.ts';
export type { BayesType } from './classification/naive-bayes-training.ts';
export type { KMeansSummary } from './clustering/kmeans.ts';
export type { BinaryClassificationMetrics, CurvePoint } from './evaluation/binary.ts';
export type { MulticlassMetrics } from './evaluation/multiclass.ts';
export type { Splits } from './feature/bucketizer.ts';
export type { DeclaredSingleLinearModel, SingleLinearModel } from './linear/single-model.ts';
export type { Matrix } from './matrix.ts';
export type { DeclaredModel, Model, TrainingSummary } from './model.ts';
export type { ParamMap } from './param-map.ts';
export type { Bounds as ParamBounds, Param, ParamRange, Specs, Values } from './params.ts';
export { load } from './persistence/load.ts';
export type { SaveOptions, Workspace } from './persistence/save.ts';
export type { PipelineStage } from './pipeline.ts';
export type { CallOptions } from './roles/call.ts';
export type { DeclaredEstimator, EstimatorBase } from './roles/estimator.ts';
export type { DeclaredEvaluator, EvaluatorBase } from './roles/evaluator.ts';
export type { DeclaredResampler, ResamplerBase } from './roles/resampler.ts';
export type { DeclaredTransformer, TransformerBase } from './roles/transformer.ts';
export type { Resampler } from './sampling/class-sizes.ts';
export type { Estimator, Evaluator, ParamInfo, Params, Transformer } from './stage.ts';
export * from './late-stages.ts';
/** @internal */
export * from './missing-classes.ts';
export * from './stages.ts';
export { Correlation } from './stat/correlation.ts';
export type { Method as CorrelationMethod } from './stat/correlation.ts';
export { Summarizer } from './stat/summarizer.ts';
export type {
  Aggregate as SummarizerAggregate,
  Metric as SummarizerMetric,
} from './stat/summarizer.ts';
export type {
  ClassificationSummary,
  ClassificationTrainingSummary,
} from './summaries/classification.ts';
export type { ClusteringSummary } from './summaries/clustering.ts';
export type { ModelSummary, SupervisedSummary } from './summaries/model-summary.ts';
export type {
  LinearRegressionSummary,
  LinearRegressionTrainingSummary,
} from './summaries/regression.ts';
export type {
  DeclaredEnsembleModel,
  DeclaredTreeModel,
  EnsembleModel,
  TreeModel,
  TreesModel,
} from './tree/models.ts';
export type { TreeNode, TreeSplit } from './tree/tree-node.ts';
export { ParamGridBuilder } from './tuning/param-grid.ts';
export type { DeclaredTunedModel, Tunable, TunedModel } from './tuning/search.ts';
