// From the user's columns to a vector, in stages that are saved with the model.
import { functions as F, ml, PercikError } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { adding, copyOf, finiteSql, originalOf, quoted } from '../sql-stages.ts';
import { freeName } from '../columns.ts';
import { stageOf } from './saved-models.ts';
import type { ToolSettings } from './tool.ts';

type Choice = Pick<ToolSettings, 'features' | 'blanks'>;

export function isVector(table: DataFrame, name: string): boolean {
  return table.select(table.col(name)).schema[0].type === 'vector';
}

/** Whether a row has a vector, or a finite number, in this column. */
export function isPresent(table: DataFrame, name: string): Column {
  return (isVector(table, name) ? table.col(name) : F.expr(finiteSql(name))).isNotNull();
}

/** The rows that are left once the blank cells are treated. A blank vector cannot be filled. */
export function usableRows(table: DataFrame, { features, blanks }: Choice): DataFrame {
  const needed = features.filter((name) => blanks === 'drop' || isVector(table, name));
  if (needed.length === 0) return table;
  const [first, second, ...others] = needed.map((name) => isPresent(table, name));
  // The least of some conditions is true only if all are.
  return table.filter(second ? F.least(first, second, ...others) : first);
}

/** Stages that copy the chosen columns as numbers, treat their blanks, and join them. */
export function featureStages(table: DataFrame, { features, blanks }: Choice): ml.PipelineStage[] {
  const imputed = features.filter((name) => blanks === 'mean' && !isVector(table, name));
  const copies = features.map((name) => {
    if (isVector(table, name)) return [copyOf(name), quoted(name)];
    if (blanks === 'mean') return [`_raw ${name}`, finiteSql(name)];
    return [copyOf(name), blanks === 'zero' ? `coalesce(${finiteSql(name)}, 0)` : finiteSql(name)];
  });
  const stages: ml.PipelineStage[] = [adding(Object.fromEntries(copies))];
  if (imputed.length > 0) {
    const inputCols = imputed.map((name) => `_raw ${name}`);
    stages.push(new ml.Imputer({ inputCols, outputCols: imputed.map(copyOf) }));
  }
  const assembler = new ml.VectorAssembler({
    inputCols: features.map(copyOf),
    outputCol: freeName(table.columns, '_features'),
    handleInvalid: 'skip',
  });
  return [...stages, assembler];
}

export function assemblerOf(model: ml.PipelineModel): ml.VectorAssembler {
  return stageOf(model, 'VectorAssembler');
}

/** The user's columns that a model reads. */
export function columnsUsedBy(model: ml.PipelineModel): string[] {
  return (assemblerOf(model).getInputCols() ?? []).map(originalOf);
}

/** Counts the rows that are left, and refuses to go on with none. */
export async function countLeft(rows: DataFrame, options: JobOptions): Promise<number> {
  const count = await rows.count(options);
  if (count > 0) return count;
  throw new PercikError(
    'EMPTY_DATA',
    'No row has a value in every column that is used. Leave out a column, or fill the blank cells instead of dropping their rows.',
  );
}

/** A name for each position of the vector that a model has made for these rows. */
export async function featureNames(
  model: ml.PipelineModel,
  rows: DataFrame,
  options: JobOptions,
): Promise<string[]> {
  const names = columnsUsedBy(model);
  const [row] = await rows
    .select(names.map((name, i) => rows.col(copyOf(name)).alias(`c${i}`)))
    .take(1, options);
  return names.flatMap((name, i) => {
    const { size } = row[`c${i}`] as Partial<ml.Vector>;
    return size === undefined ? name : Array.from({ length: size }, (_, j) => `${name}[${j}]`);
  });
}
