import { PercikError } from '../common/errors.ts';

/** The values that a plain parameter takes, from which a form can be made. */
export type ParamRange =
  | ({ readonly type: 'integer' | 'number' } & Bounds)
  | { readonly type: 'boolean' }
  | { readonly type: 'choice'; readonly choices: readonly string[] };

/** One parameter of an estimator or transformer. Checks, forms and the docs read it. */
export interface Param<T> {
  readonly doc: string;
  readonly fallback: T;
  /** What a value must be, to finish "Give …". */
  readonly wanted: string;
  readonly range?: ParamRange;
  accepts(value: unknown): boolean;
}

export type Specs = Readonly<Record<string, Param<unknown>>>;

export type Values<S extends Specs> = { readonly [Name in keyof S]: S[Name]['fallback'] };

export function invalidParameter(message: string): PercikError {
  return new PercikError('INVALID_PARAMETER', message);
}

export interface Bounds {
  readonly least?: number;
  readonly most?: number;
}

function within({
  least = -Infinity,
  most = Infinity,
}: Bounds): [string, (value: unknown) => boolean] {
  const range =
    most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of ${least} or more` : '';
  return [range, (value) => typeof value === 'number' && !(value < least || value > most)];
}

export function real(fallback: number, doc: string, bounds: Bounds = {}): Param<number> {
  const [range, isWithin] = within(bounds);
  return {
    doc,
    fallback,
    wanted: `a number${range}`,
    range: { type: 'number', ...bounds },
    accepts: (value) => isWithin(value) && (!range || value === value),
  };
}

export function whole<T extends number | undefined>(
  fallback: T,
  doc: string,
  bounds: Bounds = { least: 0 },
): Param<number | T> {
  const [range, isWithin] = within(bounds);
  return {
    doc,
    fallback,
    wanted: `a whole number${range}`,
    range: { type: 'integer', ...bounds },
    accepts: (value) => Number.isInteger(value) && isWithin(value),
  };
}

export function flag(fallback: boolean, doc: string): Param<boolean> {
  return {
    doc,
    fallback,
    wanted: 'true or false',
    range: { type: 'boolean' },
    accepts: (value) => typeof value === 'boolean',
  };
}

/** The first choice is the default. */
export function choice<const T extends string>(choices: readonly T[], doc: string): Param<T> {
  const wanted = `one of ${choices.map((each) => `"${each}"`).join(', ')}`;
  return {
    doc,
    fallback: choices[0],
    wanted,
    range: { type: 'choice', choices },
    accepts: (value) => choices.includes(value as T),
  };
}

export function column<T extends string | undefined>(fallback: T, doc: string): Param<string | T> {
  return {
    doc,
    fallback,
    wanted: "a column's name",
    accepts: (value) => typeof value === 'string',
  };
}

export function columns(doc: string): Param<readonly string[] | undefined> {
  const accepts = (value: unknown): boolean =>
    Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === 'string');
  return { doc, fallback: undefined, wanted: 'an array of one or more column names', accepts };
}

export function texts<T extends readonly string[] | undefined>(
  fallback: T,
  doc: string,
): Param<readonly string[] | T> {
  const accepts = (value: unknown): boolean =>
    Array.isArray(value) && value.every((text) => typeof text === 'string');
  return { doc, fallback, wanted: 'an array of strings', accepts };
}

export const seed: Param<number | bigint> = {
  doc: 'The seed of its random draws. Give Spark the same one to get the same model.',
  fallback: 0,
  wanted: 'a whole number',
  range: { type: 'integer' },
  accepts: (value) => typeof value === 'bigint' || Number.isSafeInteger(value),
};

export const featuresCol = column('features', 'The vector of features.');
export const labelCol = column('label', 'The label.');
export const predictionCol = column('prediction', 'The column for the prediction.');
export const weightCol = column(undefined, "Each row's weight; without it, all weigh 1.");

export const parallelism = whole(
  1,
  'How many fits Spark runs at once, in an export. Percik goes by the size of the table.',
  { least: 1 },
);

export const ONE_COLUMN = {
  inputCol: column(undefined, 'The column to read.'),
  outputCol: column(undefined, 'The column to add.'),
};

export const MANY_COLUMNS = {
  ...ONE_COLUMN,
  inputCols: columns('Several columns to read, instead of `inputCol`.'),
  outputCols: columns('The column to add for each.'),
};
