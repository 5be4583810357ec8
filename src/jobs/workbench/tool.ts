// What a tab of the workbench declares. One survey, one form and one result page serve them all.
import type { DataFrame, LoadOptions, ml } from '../../index.ts';
import type { RowLoss, SmallTable } from '../job.ts';
import type { StepContext } from '../steps.ts';
import type { ColumnProfile } from './profile.ts';
import type { Role } from './roles.ts';

export type ParamValue = number | boolean | string;
type AnyParams = Readonly<Record<string, ParamValue>>;

/** A parameter on the form. */
export interface Field extends Pick<ml.ParamInfo<ParamValue>, 'name' | 'doc' | 'defaultValue'> {
  readonly range: NonNullable<ml.ParamInfo['range']>;
}

export const BLANKS = {
  skip: 'Skip them, column by column',
  drop: 'Drop the row',
  mean: "Fill with the column's mean",
  zero: 'Fill with 0',
};

export type Blanks = keyof typeof BLANKS;

export interface ToolSettings<Params = AnyParams> {
  /** The stored model to use, or nothing to fit a new one. */
  readonly model: string;
  /** By role. An empty name is no column. */
  readonly columns: Readonly<Record<string, string>>;
  readonly features: readonly string[];
  readonly blanks: Blanks;
  readonly params: Params;
  readonly statistics: readonly string[];
  readonly output: string;
}

interface Captioned {
  /** It also names the download, so it says if the figure holds only a part. */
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
        readonly values: readonly (readonly (number | null)[])[];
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
  readonly losses?: readonly RowLoss<ToolSettings>[];
  readonly figures: readonly Figure[];
  /** What each saved table holds, by its name. */
  readonly contents?: Readonly<Record<string, string>>;
  /** A saved table whose rows can be looked up by user. */
  readonly lookUp?: { readonly table: string; readonly user: string };
}

/** What a model is to give, by name, as SQL over the columns that its stages make. */
export type Answers = Readonly<Record<string, string>>;

export interface Outcome extends Report {
  /** Each is saved as Parquet under its name. There is always a `result`. */
  readonly tables: Readonly<Record<string, DataFrame>>;
  /** What Spark is to compute, where some of `tables` were put together on the page. */
  readonly shared?: Readonly<Record<string, DataFrame>>;
  /** Each is saved under its name. */
  readonly texts?: Readonly<Record<string, string>>;
  /** It takes rows as the user has them. */
  readonly model?: ml.PipelineModel;
  readonly answers?: Answers;
}

/** What a tab's steps get, and the number of rows in the table. */
export interface Bench<Params = AnyParams> extends StepContext<ToolSettings<Params>> {
  readonly rows: number;
}

/** What the defaults of the parameters depend on. */
export interface Chosen {
  readonly features: readonly ColumnProfile[];
  readonly rows: number;
}

export interface Tool<Params = AnyParams> {
  readonly id: string;
  readonly title: string;
  readonly summary: string;
  readonly sample: string;
  readonly steps: readonly string[];
  /** How often its steps move the progress bar, if more than once. */
  readonly fits?: number;
  readonly roles: readonly Role[];
  /** The ways to treat blank cells, the default first. Absent if it takes no features. */
  readonly blanks?: readonly Blanks[];
  /** Those that the user may choose among. */
  readonly statistics?: readonly string[];
  /** The kind of the last stage in the model that it fits, and can use again. */
  readonly lastStage?: string;
  fields(chosen: Chosen): Field[];
  /** Why these parameters cannot work with these columns, and what to change. */
  objection?(params: Params, chosen: Chosen): string | undefined;
  readOptions?(path: string): LoadOptions;
  run(bench: Bench<Params>): Promise<Outcome>;
}

/** For a model, which needs a number in every column of a row. */
export const WHOLE_ROWS: readonly Blanks[] = ['drop', 'mean', 'zero'];

/** A score on fewer test rows than this says little. */
export const FEW_TEST_ROWS = 20;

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
  range: { type: 'integer', least: -1e15, most: 1e15 },
};

export function testShare(defaultValue: number): Field {
  return {
    name: 'testShare',
    doc: 'The share of the rows that is set aside for scoring.',
    defaultValue,
    range: { type: 'number', least: 0.01, most: 0.9 },
  };
}
