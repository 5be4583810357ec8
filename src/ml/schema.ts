import { PercikError } from '../common/errors.ts';
import type { Column } from '../engine/expressions/column.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import type { Field, Metadata } from '../engine/expressions/expr.ts';
import { sameName } from '../engine/expressions/scope.ts';
import { isNumeric } from '../engine/types/data-type.ts';
import type { DataType } from '../engine/types/data-type.ts';
import { sumOf } from './optimize/vector-math.ts';
import type { MANY_COLUMNS, Values } from './params.ts';
import { invalidParameter } from './params.ts';

/** What is known of one position of a vector, or of a run of them. */
export interface Slot {
  readonly name: string;
  /** For an index: what each value stands for. */
  readonly categories?: readonly string[];
  readonly isRun?: boolean;
  /** Of a run, unless only the rows tell. */
  readonly length?: number;
  /** Of a one-hot run: the category at each position. */
  readonly labels?: readonly string[];
  /** The vector columns from which it was assembled, the latest first. Spark names it after them. */
  readonly within?: readonly string[];
  /** Spark forgets the name of a position that was scaled. */
  readonly isScaled?: boolean;
}

export interface Marks extends Metadata {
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
  const known = sumOf(slots.map(({ isRun, length }) => (isRun ? (length ?? 0) : 1)));
  const run = ({ name, categories }: Slot, length: number): Slot[] =>
    Array.from({ length }, (_, i) => ({ name: `${name}_${i}`, categories }));
  const sized = slots.flatMap((slot) =>
    slot.isRun ? run(slot, slot.length ?? size - known) : slot,
  );
  return sized.length === size ? sized : run({ name: 'feature' }, size);
}

/** The marks of a vector that is one run. */
export function runOf(
  name: string,
  length: number,
  categories?: readonly string[],
  labels?: readonly string[],
): Marks {
  return { slots: [{ name, isRun: true, length, categories, labels }] };
}

const KINDS = {
  numbers: {
    fits: isNumeric,
    cure: 'Cast it to double, or if it holds categories, pass it through StringIndexer.',
  },
  vectors: { fits: (type: DataType) => type === 'vector', cure: 'Make one with VectorAssembler.' },
  text: {
    fits: (type: DataType) => type === 'string',
    cure: 'Choose a column of text, or cast it to string.',
  },
  words: {
    fits: (type: DataType) => type === 'array<string>',
    cure: 'Split the text with Tokenizer first.',
  },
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

/** A column that may become part of a vector: one of vectors, or of numbers or booleans as doubles. */
export function featureColumn(stage: string, dataset: DataFrame, name: string): Column {
  const { type } = dataset.field(name);
  if (type === 'boolean') return dataset.col(name).cast('double');
  return inputColumn(stage, dataset, name, type === 'vector' ? 'vectors' : 'numbers');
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

/** A name for a column of our own, which none of the user's has. */
export function unusedName(dataset: DataFrame, name: string): string {
  return dataset.columns.some((other) => sameName(name, other))
    ? unusedName(dataset, `${name}_`)
    : name;
}
