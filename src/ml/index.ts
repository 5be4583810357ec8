// What users get as `ml`. Models and metrics are made by `fit` and `getMetrics`, so only their types are here.
export * from './stages.ts';
export { Vectors } from '../engine/types/values/vectors.ts';
export type { Vector } from '../engine/types/values/vectors.ts';
export type { BinaryClassificationMetrics } from './evaluation/binary.ts';
export type { MulticlassMetrics } from './evaluation/multiclass.ts';
export type { Matrix } from './matrix.ts';
export type { Model } from './model.ts';
export { load } from './persistence/load.ts';
export type { PipelineStage } from './pipeline.ts';
export type { ParamMap } from './param-map.ts';
export type { Estimator, Evaluator, ParamInfo, Transformer } from './stage.ts';
export { Correlation } from './stat/correlation.ts';
export { Summarizer } from './stat/summarizer.ts';
export type { TreeNode } from './tree/tree-node.ts';
export { ParamGridBuilder } from './tuning/param-grid.ts';
