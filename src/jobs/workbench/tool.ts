// What a tab of the workbench declares. One survey, one form and one result page serve them all.
import type { DataFrame, JobOptions, LoadOptions, ml, Percik } from '../../index.ts';
import type { ColumnFacts } from '../columns.ts';
import type { Keep, SmallTable } from '../job.ts';

export type ParamValue = number | boolean | string;

/** A parameter on the form. */
export interface Field extends Pick<ml.ParamInfo<ParamValue>, 'name' | 'doc' | 'defaultValue'> {
  readonly range: NonNullable<ml.ParamInfo['range']>;
}

/** A part that one column plays. */
export interface Role {
  readonly name: string;
  readonly label: string;
  readonly isOptional?: boolean;
  fits(column: ColumnFacts): boolean;
  /** Likely names, the likeliest first. */
  readonly names: readonly RegExp[];
  /** For when no name fits; by default, the first column that is free. */
  guess?(
    columns: readonly ColumnFacts[],
    sample: DataFrame,
    options?: JobOptions,
  ): Promise<string | undefined> | string | undefined;
}

export const BLANKS = {
  drop: 'Drop the row',
  mean: "Fill with the column's mean",
  zero: 'Fill with 0',
};

export interface ToolSettings {
  /** The stored model to use, or nothing to fit a new one. */
  readonly model: string;
  /** By role. An empty name is no column. */
  readonly columns: Readonly<Record<string, string>>;
  readonly features: readonly string[];
  readonly blanks: keyof typeof BLANKS;
  readonly params: Readonly<Record<string, ParamValue>>;
  readonly statistics: readonly string[];
  readonly output: string;
}

interface Captioned {
  readonly title: string;
  readonly note?: string;
}

export type Figure = Captioned &
  (
    | { readonly kind: 'table'; readonly table: SmallTable }
    | {
        readonly kind: 'bars';
        readonly axes: readonly [string, string];
        readonly bars: readonly { name: string; value: number }[];
      }
    | {
        readonly kind: 'heatmap';
        readonly axes: readonly [string, string];
        readonly rows: readonly string[];
        readonly columns: readonly string[];
        readonly values: readonly (readonly number[])[];
      }
    | {
        readonly kind: 'scatter';
        readonly axes: readonly [string, string];
        readonly groups: readonly string[];
        readonly points: readonly (readonly [x: number, y: number, group: number])[];
        /** One for each group. */
        readonly centres?: readonly (readonly number[])[];
      }
  );

export interface Report {
  readonly finding: readonly [string, string];
  readonly isWarning?: boolean;
  /** For tracking. */
  readonly metrics?: Readonly<Record<string, number>>;
  readonly headlines: Readonly<Record<string, number | string>>;
  readonly notes: readonly string[];
  readonly figures: readonly Figure[];
}

export interface Outcome extends Report {
  /** Each is saved as Parquet under its name. There is always a `result`. */
  readonly tables: Readonly<Record<string, DataFrame>>;
  /** What Spark is to compute, where some of `tables` were put together on the page. */
  readonly shared?: Readonly<Record<string, DataFrame>>;
  /** Each is saved under its name. */
  readonly texts?: Readonly<Record<string, string>>;
  /** It takes rows as the user has them. */
  readonly model?: ml.PipelineModel;
  /** What the model is to give, by name, as SQL over the columns that its stages make. */
  readonly answers?: Readonly<Record<string, string>>;
}

export interface Bench {
  readonly spark: Percik;
  readonly table: DataFrame;
  readonly rows: number;
  readonly settings: ToolSettings;
  /** The model that the user chose instead of fitting one. */
  readonly saved?: ml.PipelineModel;
  /** For the fit, which has most of the progress bar. */
  readonly fitting: JobOptions;
  /** For all other jobs. */
  readonly quietly: JobOptions;
  readonly keep: Keep;
}

export interface Tool {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly sample: string;
  readonly steps: readonly string[];
  readonly roles: readonly Role[];
  readonly usesFeatures: boolean;
  /** Those that the user may choose among. */
  readonly statistics?: readonly string[];
  /** The kind of model that it fits, and can use again. */
  readonly modelKind?: string;
  fields(features: readonly ColumnFacts[]): Field[];
  readOptions?(path: string): LoadOptions;
  run(bench: Bench): Promise<Outcome>;
}

/** An estimator's parameter as it declares it, perhaps with a default that suits the tab better. */
export function declared<T extends ParamValue | undefined>(
  { name, doc, defaultValue, range }: ml.ParamInfo<T | bigint>,
  preferred?: T,
): Field {
  return { name, doc, defaultValue: preferred ?? defaultValue, range } as Field;
}

export const SEED: Field = {
  name: 'seed',
  doc: 'The seed of all random draws.',
  defaultValue: 42,
  range: { type: 'integer' },
};

export function testShare(defaultValue: number): Field {
  return {
    name: 'testShare',
    doc: 'The share of the rows that is set aside for scoring.',
    defaultValue,
    range: { type: 'number', least: 0.01, most: 0.9 },
  };
}

/** A role for a column with few different values. */
export function classRole(name: string, label: string, isOptional = false): Role {
  return {
    name,
    label,
    isOptional,
    fits: ({ kind, distinct }) =>
      ['text', 'number', 'boolean'].includes(kind) && distinct > 0 && distinct <= 100,
    names: [/^(label|class|target|species|category|y)$/, /label|class|target|species|status|churn/],
    guess: (columns) =>
      (
        columns.findLast(
          ({ kind, distinct }) => kind !== 'number' && distinct > 1 && distinct <= 20,
        ) ?? (isOptional ? undefined : columns.at(-1))
      )?.name,
  };
}
