// From the user's columns to a vector, in stages that are saved with the model.
import { functions as F, ml, PercikError } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { adding, copyOf, finiteSql, originalOf, quoted } from '../sql-stages.ts';
import { counted } from '../words.ts';
import type { Bench } from './tool.ts';

export const FEATURES = '_features';

/** Gives `FEATURES`. */
export function featureStages({
  table,
  settings: { features, blanks },
}: Bench): ml.PipelineStage[] {
  if (features.length === 0)
    throw new PercikError(
      'INVALID_ARGUMENT',
      'No column of numbers is chosen. Tick at least one, or choose a table that has some.',
    );
  const numbers = features.filter(
    (name) => table.select(table.col(name)).schema[0].type !== 'vector',
  );
  const isImputed = blanks === 'mean' && numbers.length > 0;
  const copies = features.map((name) => {
    if (!numbers.includes(name)) return [copyOf(name), quoted(name)];
    return [
      isImputed ? `_raw ${name}` : copyOf(name),
      blanks === 'zero' ? `coalesce(${finiteSql(name)}, 0)` : finiteSql(name),
    ];
  });
  return [
    adding(Object.fromEntries(copies)),
    ...(isImputed
      ? [
          new ml.Imputer({
            inputCols: numbers.map((name) => `_raw ${name}`),
            outputCols: numbers.map(copyOf),
          }),
        ]
      : []),
    new ml.VectorAssembler({
      inputCols: features.map(copyOf),
      outputCol: FEATURES,
      handleInvalid: 'skip',
    }),
  ];
}

export function stageOf<Stage>(model: ml.PipelineModel, kind: string): Stage {
  return model.stages.find((stage) => (stage as ml.Model).kind === kind) as Stage;
}

/** A name for each position of `FEATURES`. */
export async function featureNames(
  model: ml.PipelineModel,
  scored: DataFrame,
  options: JobOptions,
): Promise<string[]> {
  const copies = stageOf<ml.VectorAssembler>(model, 'VectorAssembler').getInputCols() ?? [];
  const [row] = await scored
    .select(copies.map((copy, i) => scored.col(copy).alias(`c${i}`)))
    .take(1, options);
  return copies.flatMap((copy, i) => {
    const [name, { size }] = [originalOf(copy), row[`c${i}`] as Partial<ml.Vector>];
    return size === undefined ? name : Array.from({ length: size }, (_, j) => `${name}[${j}]`);
  });
}

/** The table through a model, cached. Its notes tell of the rows that this lost, and of the fit. */
export async function applied(
  { table, rows, keep, quietly }: Bench,
  model: ml.PipelineModel,
): Promise<{ scored: DataFrame; count: number; notes: string[] }> {
  const scored = keep(model.transform(table));
  const count = await scored.count(quietly);
  if (count === 0)
    throw new PercikError(
      'EMPTY_DATA',
      'No row has a number in every column that is used. Leave out a column, or fill the blanks instead of dropping their rows.',
    );
  const lost =
    count < rows
      ? [
          `Dropped ${counted(rows - count, 'row')} with a blank, or with no number, in a column that is used.`,
        ]
      : [];
  return { scored, count, notes: [...lost, ...model.warnings] };
}

/** The new columns, first so that a wide table does not hide them, and then the user's of other names. */
export function withResults(
  table: DataFrame,
  scored: DataFrame,
  added: Readonly<Record<string, string>>,
): DataFrame {
  const names = Object.keys(added).map((name) => name.toLowerCase());
  return scored.select(
    Object.entries(added).map(([name, value]) => F.expr(value).alias(name)),
    table.columns
      .filter((name) => !names.includes(name.toLowerCase()))
      .map((name) => scored.col(name)),
  );
}

const MOST_POINTS = 1500;

/** Evenly drawn rows of `x`, `y` and `group`, few enough to plot. */
export async function somePoints(
  scored: DataFrame,
  count: number,
  [x, y, group]: readonly Column[],
  options: JobOptions,
): Promise<[number, number, unknown][]> {
  const points = scored.select(x.alias('x'), y.alias('y'), group.alias('group'));
  const rows = await (count > MOST_POINTS ? points.sample(MOST_POINTS / count, 1) : points).collect(
    options,
  );
  return rows.map((row) => [Number(row.x), Number(row.y), row.group]);
}

export const entry = (vector: string, position: number): Column => F.col(vector).getItem(position);
