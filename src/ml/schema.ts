import { PercikError } from '../common/errors.ts';
import type { Column } from '../engine/dataframe/column.ts';
import type { DataFrame } from '../engine/dataframe/dataframe.ts';
import type { Field, Metadata } from '../engine/expressions/expr.ts';
import { sameName } from '../engine/expressions/scope.ts';
import { isNumeric } from '../engine/types.ts';
import type { DataType } from '../engine/types.ts';
import type { MANY_COLUMNS, Values } from './params.ts';
import { invalidParameter } from './stage.ts';

/** What is known of one position of a vector, or of a run of them whose length only the rows tell. */
export interface Slot {
  readonly name: string;
  /** For an index: what each value stands for. */
  readonly categories?: readonly string[];
  readonly isRun?: boolean;
}

interface Marks extends Metadata {
  readonly categories?: readonly string[];
  readonly slots?: readonly Slot[];
}

export function marksOf(field: Field): Marks {
  return field.metadata ?? {};
}

export function slotsOf(field: Field): readonly Slot[] {
  const { slots, categories } = marksOf(field);
  return slots ?? [{ name: field.name, categories, isRun: field.type === 'vector' }];
}

/** A slot for each position of a vector whose size has become known. */
export function sizedSlots(slots: readonly Slot[], size: number): Slot[] {
  const runs = slots.filter(({ isRun }) => isRun).length;
  const run = (name: string, length: number): Slot[] =>
    Array.from({ length }, (_, i) => ({ name: `${name}_${i}` }));
  const sized = slots.flatMap((slot) =>
    slot.isRun ? run(slot.name, size - slots.length + 1) : slot,
  );
  return runs <= 1 && sized.length === size ? sized : run('feature', size);
}

/** A scaled index is a category no more. */
export function scaledSlots(field: Field, size: number): Slot[] {
  return sizedSlots(slotsOf(field), size).map(({ name }) => ({ name }));
}

const KINDS = {
  numbers: {
    fits: isNumeric,
    cure: 'Cast it to double, or if it holds categories, pass it through StringIndexer.',
  },
  vectors: { fits: (type: DataType) => type === 'vector', cure: 'Make one with VectorAssembler.' },
};

/** A stage's input, checked before any data is read. Numbers are given as doubles. */
export function inputColumn(
  stage: string,
  dataset: DataFrame,
  name: string,
  kind: keyof typeof KINDS,
): Column {
  const { type } = dataset.field(name);
  if (KINDS[kind].fits(type))
    return kind === 'numbers' ? dataset.col(name).cast('double') : dataset.col(name);
  throw new PercikError(
    'TYPE_MISMATCH',
    `${stage} needs ${kind}, but the column "${name}" is ${type}. ${KINDS[kind].cure}`,
  );
}

export function checkNewColumns(stage: string, dataset: DataFrame, names: readonly string[]): void {
  const taken = names.find((name, i) =>
    [...dataset.columns, ...names.slice(0, i)].some((other) => sameName(name, other)),
  );
  if (taken === undefined) return;
  throw new PercikError(
    'COLUMN_EXISTS',
    `${stage} would add a column "${taken}", but there is one already. Drop that, or choose another output name.`,
  );
}

export function addColumn(
  stage: string,
  dataset: DataFrame,
  name: string,
  column: Column,
  marks?: Marks,
): DataFrame {
  checkNewColumns(stage, dataset, [name]);
  return dataset.withColumn(name, column.alias(name, { metadata: marks ?? {} }));
}

/** The input and output names of a stage that takes one column or several. */
export function columnPairs(
  stage: string,
  { inputCol, outputCol, inputCols, outputCols }: Values<typeof MANY_COLUMNS>,
): { input: string; output: string }[] {
  if (inputCol !== undefined && outputCol !== undefined && !inputCols && !outputCols)
    return [{ input: inputCol, output: outputCol }];
  if (inputCol === undefined && inputCols && inputCols.length === outputCols?.length) {
    return inputCols.map((input, i) => ({ input, output: outputCols[i] }));
  }
  throw invalidParameter(
    `${stage} needs inputCol and outputCol, or else inputCols and as many outputCols.`,
  );
}
