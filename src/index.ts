export type {
  Catalog,
  ColumnInfo,
  CreateTableOptions,
  DatabaseInfo,
  FileInfo,
  FunctionInfo,
  TableInfo,
} from './client/catalog.ts';
export type { Cluster } from './client/cluster.ts';
export type { RuntimeConfig } from './client/config.ts';
export type { Files } from './client/files.ts';
export { Percik } from './client/percik.ts';
export type { StartOptions } from './client/percik.ts';
export type {
  DataFrameReader,
  DataSource,
  ExcelOptions,
  Inspection,
  JsonOptions,
  LoadOptions,
  TextOptions,
} from './client/reader.ts';
export type { Broadcast, SparkContext } from './client/spark-context.ts';
export type { SparkSession, SqlOptions } from './client/spark-session.ts';
export type { UDFRegistration } from './client/udf-registration.ts';
export { PercikError } from './common/errors.ts';
export type { ErrorCode } from './common/errors.ts';
export type { JobOptions, Progress } from './common/job-options.ts';
export type {
  CheckpointOptions,
  JoinOn,
  Orders,
  SampleOptions,
  Subset,
} from './engine/api/dataframe-arguments.ts';
export type { DataFrame } from './engine/api/dataframe.ts';
export type { ShowOptions } from './engine/api/display.ts';
export * as functions from './engine/api/functions.ts';
export type { Aggregates, GroupedData } from './engine/api/grouped-data.ts';
export type { PendingPivot } from './engine/api/pivot.ts';
export type { RDD } from './engine/api/rdd.ts';
export type { Accumulator, AccumulatorParam } from './engine/api/rdd/accumulator.ts';
export type { ActionOptions, OrderKey, RddActions } from './engine/api/rdd/actions.ts';
export type { Outer as OuterValues } from './engine/api/rdd/call.ts';
export type { RddLineage } from './engine/api/rdd/lineage.ts';
export type { KeyOf, KeyOrder, RddPairs, ValueOf } from './engine/api/rdd/pairs.ts';
export type { StatCounter } from './engine/api/rdd/stat-counter.ts';
export type { RddStatistics } from './engine/api/rdd/statistics.ts';
export type { Seed, SeedOption } from './engine/api/seed.ts';
export type { StorageLevel } from './engine/api/storage-level.ts';
export type { Fractions } from './engine/api/statistics.ts';
export type { ExplainMode, ExplainOptions, Table as BaseTable } from './engine/api/table.ts';
export * as types from './engine/api/types.ts';
export type { AnySaveOptions, DataFrameWriter, SaveOptions } from './engine/api/writer.ts';
export type { Column, ColumnOrName, ColumnOrValue, Columns } from './engine/expressions/column.ts';
export type { Metadata as ColumnMetadata } from './engine/expressions/expr.ts';
export { Window } from './engine/expressions/window-spec.ts';
export type { WindowSpec } from './engine/expressions/window-spec.ts';
export type { CsvOptions, ParseMode } from './engine/formats/csv/options.ts';
export type { Orient as JsonOrient } from './engine/formats/json/find-table.ts';
export type { UnwrapOptions } from './engine/formats/json/unwrap.ts';
export type { SparkReadOptions } from './engine/formats/spark/options.ts';
export type { CsvWriteOptions, JsonWriteOptions } from './engine/formats/text-encoders.ts';
export type { DateFormats } from './engine/formats/text-types.ts';
export type { FormatOptions } from './engine/functions/text-formats/options.ts';
export type { SchemaArgument } from './engine/functions/text-formats/schemas.ts';
export type { RowsLike } from './engine/logical/verbs/create.ts';
export type {
  DropOptions,
  Filler as FillValue,
  SubsetOptions,
} from './engine/logical/verbs/missing.ts';
export type { SaveMode } from './engine/physical/write/destination.ts';
export type { PrintedPlan } from './engine/runtime/program.ts';
export type { DataType, StructField } from './engine/types/data-type.ts';
export type { ArrayType, DecimalType, MapType, StructType } from './engine/types/definition.ts';
export type { SchemaLike, TypeLike } from './engine/types/parse-type.ts';
export type { Cell, Row } from './engine/types/values/to-js.ts';
export { toMLflow, toPySpark, toSparkML } from './export/index.ts';
export type { MLflowOptions } from './export/mlflow.ts';
export type {
  ExportedFiles,
  ExportedMetric,
  PySparkOptions,
  PySparkRequest,
  SavableStage,
} from './export/request.ts';
export * as ml from './ml/index.ts';
export * as ops from './ops/index.ts';
export type { BackupOptions, RestoreOptions } from './storage/contents.ts';
export type { ShellOptions } from './storage/shell/context.ts';
export type {
  BlockInfo,
  CopyOptions,
  DataNodeInfo,
  FileBlocks,
  FileStatus,
  GetOptions,
  Health,
  PutOptions,
  RemoveOptions,
  StorageEvent,
} from './storage/types.ts';
export type {
  CacheInfo,
  ClusterEvents,
  ExecutorInfo,
  Loss as ExecutorLoss,
  StageEvent,
  Status as JobStatus,
  TaskEvent,
  TaskMetrics,
} from './workers/events.ts';
export type {
  Incident,
  JobRecord,
  JobSummary,
  Span as TimeSpan,
  StageRecord,
  TaskRecord,
} from './workers/history.ts';
