import { functions as F, PercikError } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { freeName, taggedNames } from '../columns.ts';
import type { Derived, RetentionSettings } from './survey.ts';

export interface Feature {
  readonly name: string;
  /** For text: the category that each index stands for. */
  readonly categories?: readonly string[];
}

/** A column that is used. It gets names of our own, which cannot collide with the user's. */
export interface Input {
  readonly name: string;
  readonly type: string;
  readonly raw: string;
  readonly filled: string;
}

/** A feature, and the column of the prepared rows that holds it. */
export interface FeatureColumn {
  readonly name: string;
  readonly column: string;
}

interface DerivedColumn extends FeatureColumn {
  readonly value: Column;
}

export const NO_FEATURE =
  'No feature is chosen, so there is nothing to predict from. Tick at least one column.';

/** The chosen features, and the columns that the derived ones are made from. */
export function inputsOf(table: DataFrame, { features, derived }: RetentionSettings): Input[] {
  const sources = derived.flatMap((item) => (item.kind === 'ratio' ? [item.of, item.to] : item.of));
  const names = [...new Set([...features, ...sources])];
  if (names.length === 0) throw new PercikError('INVALID_ARGUMENT', NO_FEATURE);
  const raw = taggedNames('raw', names);
  const filled = taggedNames('filled', names);
  return names.map((name, i) => ({
    name,
    type: table.select(table.col(name)).schema[0].type,
    raw: raw[i],
    filled: filled[i],
  }));
}

/** Blank text becomes "Unknown", and an infinite number becomes a blank. */
export function rawColumn(rows: DataFrame, { name, type, raw }: Input): Column {
  if (type === 'string') return F.coalesce(rows.col(name), F.lit('Unknown')).alias(raw);
  const number = rows.col(name).cast('double');
  const mayBeInfinite = type === 'float' || type === 'double';
  return (mayBeInfinite ? F.when(F.abs(number).lt(Infinity), number) : number).alias(raw);
}

/** What a stage that fills these inputs reads and writes. */
export function columnsOf(inputs: readonly Input[]): { inputCols: string[]; outputCols: string[] } {
  return {
    inputCols: inputs.map(({ raw }) => raw),
    outputCols: inputs.map(({ filled }) => filled),
  };
}

/** Refuses a column of numbers that has no mean to fill its blanks with. */
export async function checkMeans(
  train: DataFrame,
  numbers: readonly Input[],
  options?: JobOptions,
): Promise<void> {
  if (numbers.length === 0) return;
  const [counts] = await train
    .agg(numbers.map((input) => F.count(rawColumn(train, input)).alias(input.raw)))
    .collect(options);
  const empty = numbers.find(({ raw }) => Number(counts[raw]) === 0);
  if (empty)
    throw new PercikError(
      'EMPTY_DATA',
      `The column "${empty.name}" has no number in any training row. Leave it out of the features.`,
    );
}

/** The number of each row's class, in a column named `label`. */
export function classNumber(label: Column, classes: readonly string[]): Column {
  const text = label.cast('string');
  let number = F.when(text.eq(classes[0]), 0);
  for (let i = 1; i < classes.length; i++) number = number.when(text.eq(classes[i]), i);
  return number.alias('label', { metadata: { categories: classes } });
}

export function filledColumn(inputs: readonly Input[], name: string): string {
  return inputs.filter((input) => input.name === name)[0].filled;
}

/** A flag is 1 or 0, and a ratio to zero is 0. */
function derive(item: Derived, inputs: readonly Input[]): { name: string; value: Column } {
  const value = F.col(filledColumn(inputs, item.of));
  if (item.kind === 'flag')
    return { name: `${item.of} > ${item.above}`, value: value.gt(item.above).cast('double') };
  const ratio = value.div(F.col(filledColumn(inputs, item.to)));
  return { name: `${item.of} / ${item.to}`, value: F.coalesce(ratio, F.lit(0)) };
}

export function derivedColumns(
  table: DataFrame,
  inputs: readonly Input[],
  settings: RetentionSettings,
): DerivedColumn[] {
  const taken = [...table.columns];
  return settings.derived.map((item, i) => {
    const { name, value } = derive(item, inputs);
    const ownName = freeName(taken, name);
    taken.push(ownName);
    return { name: ownName, column: `derived_${i + 1}`, value };
  });
}

/** Prepared rows, under the names that the user knows. */
export function underOwnNames(
  prepared: DataFrame,
  features: readonly FeatureColumn[],
  label: string,
): DataFrame {
  return prepared.select(
    features.map(({ name, column }) => F.col(column).alias(name)),
    F.col('label').alias(label),
  );
}
