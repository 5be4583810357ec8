import { functions as F, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';

/** The rows whose label is neither missing nor only spaces. */
export function withLabel(rows: DataFrame, label: string): DataFrame {
  return rows.dropna({ subset: [label] }).filter(F.trim(rows.col(label).cast('string')).neq(''));
}

/** The different values of the label, in order, as text. */
export async function labelValues(
  rows: DataFrame,
  label: string,
  options?: JobOptions,
): Promise<string[]> {
  const values = rows.select(rows.col(label).alias('value')).distinct().orderBy('value');
  const found = await values.select(F.col('value').cast('string')).collect(options);
  return found.map(({ value }) => String(value));
}

/** The classes in the order of their numbers. Of two, the positive one is number 1. */
export function classesFrom(values: readonly string[], label: string, positive: string): string[] {
  if (values.length < 2) {
    const found = values.length === 0 ? 'nothing' : `"${values[0]}"`;
    throw new PercikError(
      'ONE_CLASS_LABEL',
      `Every row has ${found} in the column "${label}", so there is nothing to tell apart. Choose another label, or add rows of a second class.`,
    );
  }
  if (values.length > 2) return [...values];
  if (values.includes(positive)) return [...values.filter((value) => value !== positive), positive];
  throw new PercikError(
    'INVALID_ARGUMENT',
    `Choose "${values[0]}" or "${values[1]}" as the positive class of "${label}".`,
  );
}

/** Refuses a split that leaves nothing to learn from, or nothing to test on. */
export async function checkSplit(
  train: DataFrame,
  test: DataFrame,
  label: string,
  options?: JobOptions,
): Promise<void> {
  const learnt = await labelValues(train, label, options);
  if (learnt.length === 0 || (await test.count(options)) === 0)
    throw new PercikError(
      'EMPTY_DATA',
      'There are too few rows to split into training and test rows. Use a larger table.',
    );
  if (learnt.length === 1)
    throw new PercikError(
      'ONE_CLASS_LABEL',
      `Every training row has "${learnt[0]}" in the column "${label}": the few other rows all fell among the test rows. Add more rows of the other classes.`,
    );
}
