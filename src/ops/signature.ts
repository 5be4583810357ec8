import { invalidArgument } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import type { JobOptions } from '../common/job-options.ts';
import { DataFrame } from '../engine/api/dataframe.ts';
import * as F from '../engine/api/functions.ts';
import { isNumeric } from '../engine/types/data-type.ts';
import type { StructField } from '../engine/types/data-type.ts';
import { describeJs } from '../engine/types/values/from-js.ts';
import type { Transformer } from '../ml/stage.ts';

export interface SavableModel extends Transformer {
  toBlob(): Promise<Blob>;
}

export interface ModelInput extends StructField {
  /** As text: a number's median, and otherwise the commonest value. */
  readonly example?: string;
  /** Every value seen, where there were few. */
  readonly choices?: readonly string[];
}

/** The columns that a model reads. */
export interface Signature {
  readonly inputs: readonly ModelInput[];
}

const MOST_CHOICES = 50;
const EXAMPLE_ROWS = 20_000;

export function checkModel(caller: string, model: SavableModel): void {
  if (typeof model?.transform !== 'function' || typeof model.toBlob !== 'function')
    throw invalidArgument(
      `${caller} takes a fitted model, but got ${describeJs(model)}. Give what an estimator's fit resolves to.`,
    );
}

async function describe(
  rows: DataFrame,
  field: StructField,
  options: JobOptions,
): Promise<ModelInput> {
  if (/^(vector|binary|array|map|struct)/.test(field.type)) return field;
  const values = rows.select(rows.col(field.name).alias('value')).dropna();
  const text = F.col('value').cast('string').alias('value');
  if (isNumeric(field.type)) {
    const middle = await values
      .agg(F.percentile_approx('value', 0.5).alias('value'))
      .select(text)
      .first(options);
    return { ...field, example: (middle?.value ?? undefined) as string | undefined };
  }
  const commonest = await values
    .groupBy(text)
    .count()
    .orderBy(F.desc('count'), 'value')
    .take(MOST_CHOICES + 1, options);
  const seen = commonest.map(({ value }) => value as string);
  return {
    ...field,
    example: seen[0],
    choices: seen.length > 1 && seen.length <= MOST_CHOICES ? seen.toSorted() : undefined,
  };
}

/** A column is an input if the model refuses a table without it. */
export async function inferSignature(
  model: Transformer,
  example: DataFrame,
  options: JobOptions,
): Promise<Signature> {
  if (!(example instanceof DataFrame))
    throw invalidArgument(
      `inputExample cannot be ${describeJs(example)}. Give a DataFrame of rows such as the model takes.`,
    );
  model.transform(example);
  const needed = example.schema.filter(({ name }) => {
    try {
      model.transform(example.drop(example.col(name)));
      return false;
    } catch (error) {
      if (error instanceof PercikError) return true;
      throw error;
    }
  });
  const rows = example
    .select(needed.map(({ name }) => example.col(name)))
    .limit(EXAMPLE_ROWS)
    .cache();
  try {
    const inputs: ModelInput[] = [];
    for (const field of needed) inputs.push(await describe(rows, field, options));
    return { inputs };
  } finally {
    rows.unpersist();
  }
}
