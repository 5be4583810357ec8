import type { JobOptions } from '../common/job-options.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import type { Evaluator } from '../ml/stage.ts';
import type { PsiOptions } from '../ops/drift/psi.ts';

/** A model, a pipeline, or any other stage. */
export interface SavableStage {
  readonly kind: string;
}

/** An evaluator's score of a table, or what `ops.psi` gives for a column. */
export type ExportedMetric =
  | { readonly evaluator: Evaluator; readonly of: DataFrame }
  | ({ readonly psi: string; readonly reference: DataFrame; readonly current: DataFrame } & Pick<
      PsiOptions,
      'buckets' | 'bucketType'
    >);

/** What a script is to compute. */
export interface PySparkRequest {
  /** Each is written to `output/<name>/` as Parquet. */
  readonly results?: Readonly<Record<string, DataFrame>>;
  /** Each is fitted again on Spark, and saved to `output/<name>/` in Spark ML's format. */
  readonly models?: Readonly<Record<string, SavableStage>>;
  /** They are printed, and written to `output/metrics/` as rows of `name` and `value`. */
  readonly metrics?: Readonly<Record<string, ExportedMetric>>;
  /** What to call tables and stages along the way. One that is a file also names its argument. */
  readonly steps?: Readonly<Record<string, DataFrame | SavableStage>>;
  /** Tables that were read back from storage, each with the one whose rows were written there. */
  readonly madeFrom?: readonly (readonly [stored: DataFrame, source: DataFrame])[];
  readonly title?: string;
  /** Whether the rows of a step that runs JavaScript travel as data. Otherwise it is refused. */
  readonly materialize?: boolean;
}

export type PySparkOptions = PySparkRequest & JobOptions;

export interface ExportedFiles {
  /** By relative path. */
  readonly files: Readonly<Record<string, Blob>>;
  /** Where Spark will differ, a sentence each. */
  readonly notes: readonly string[];
}
