export type { FileInfo } from './client/catalog.ts';
export { Percik } from './client/percik.ts';
export type { StartOptions } from './client/percik.ts';
export type { DataSource, Inspection, LoadOptions } from './client/reader.ts';
export { PercikError } from './common/errors.ts';
export type { ErrorCode } from './common/errors.ts';
export type { JobOptions, Progress } from './common/job-options.ts';
export type { Column } from './engine/expressions/column.ts';
export type { DataFrame } from './engine/api/dataframe.ts';
export { Window } from './engine/expressions/window-spec.ts';
export type { CsvOptions } from './engine/formats/csv/options.ts';
export * as functions from './engine/api/functions.ts';
export type { RDD } from './engine/api/rdd.ts';
export type { DataType, StructField } from './engine/types/data-type.ts';
export type { Cell, Row } from './engine/types/values/to-js.ts';
export * as ml from './ml/index.ts';
export * as ops from './ops/index.ts';
export { toMLflow, toPySpark, toSparkML } from './export/index.ts';
export type { ExportedFiles, ExportedMetric, PySparkRequest } from './export/request.ts';
export type { BlockInfo, DataNodeInfo, FileBlocks, FileStatus, Health } from './storage/types.ts';
export type { CacheInfo, ClusterEvents, ExecutorInfo, TaskMetrics } from './workers/events.ts';
export type {
  Incident,
  JobRecord,
  JobSummary,
  StageRecord,
  TaskRecord,
} from './workers/history.ts';
