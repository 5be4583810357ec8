import { checkFlag, checkOptions } from '../common/arguments.ts';
import { PercikError } from '../common/errors.ts';
import type { Column } from '../engine/expressions/column.ts';
import type { DataFrame } from '../engine/api/dataframe.ts';
import {
  lookUp,
  sameName,
  unknownColumn,
  UnknownColumnError,
} from '../engine/expressions/scope.ts';
import * as F from '../engine/api/functions.ts';
import type { Transformer } from '../ml/stage.ts';
import { checkNoMore } from './arguments.ts';
import { classesOf } from './classes.ts';
import type { Classes } from './classes.ts';

export interface PredictOptions {
  /**
   * For a classifier: `prediction` is the class's label where the model has it, `probability` is
   * that class's, and each class has a column such as `probability_Yes`.
   */
  readonly byClass?: boolean;
}

interface Named {
  readonly name: string;
  readonly column: Column;
}

/** `given` has the columns of the rows in their order, perhaps under other names. */
interface Transformed {
  readonly given: DataFrame;
  readonly scored: DataFrame;
}

/** Shows the model only the columns that it asks for, and passes the others through under spare names. */
function transformApart(model: Transformer, rows: DataFrame): Transformed {
  const fields = rows.plan.output;
  const asked = new Set<number>();
  for (;;) {
    const given = rows.toDF(fields.map(({ name }, i) => (asked.has(i) ? name : `_given ${i}`)));
    try {
      return { given, scored: model.transform(given) };
    } catch (error) {
      if (!(error instanceof UnknownColumnError)) throw error;
      const wanted = lookUp(error.column, fields)?.field;
      const place = fields.findIndex(({ id }) => id === wanted?.id);
      if (place < 0 || asked.has(place)) throw unknownColumn(error.column, fields);
      asked.add(place);
    }
  }
}

/** The rows may have a column with the name of one that the model makes, such as `prediction`. */
function transform(model: Transformer, rows: DataFrame): Transformed {
  try {
    return { given: rows, scored: model.transform(rows) };
  } catch (error) {
    const isClash =
      error instanceof PercikError && ['COLUMN_EXISTS', 'AMBIGUOUS_COLUMN'].includes(error.code);
    if (isClash) return transformApart(model, rows);
    throw error;
  }
}

function answersAmong(added: readonly Named[]): Named[] {
  const visible = added.filter(({ name }) => !name.startsWith('_'));
  if (!visible.some(({ name }) => name === 'prediction')) return visible;
  return ['prediction', 'probability'].flatMap(
    (wanted) => visible.findLast(({ name }) => name === wanted) ?? [],
  );
}

function answersByClass(added: readonly Named[], classes: Classes): Named[] {
  const columnOf = (wanted?: string): Column | undefined =>
    added.findLast(({ name }) => name === wanted)?.column;
  const index = columnOf(classes.predictionCol);
  if (!index) return answersAmong(added);
  const { labels, count, predictionCol } = classes;
  const ofPredicted = (each: readonly Column[]): Column =>
    F.array([...each]).getItem(index.cast('integer'));
  // A later stage may have had the last word.
  const later = predictionCol === 'prediction' ? undefined : columnOf('prediction');
  const label = labels ? ofPredicted(labels.map((text) => F.lit(text))) : index;
  const prediction = { name: 'prediction', column: later ?? label };
  const vector = columnOf(classes.probabilityCol);
  if (!vector) return [prediction];
  const shares = Array.from({ length: count }, (_, i) => ({
    name: `probability_${labels?.[i] ?? i}`,
    column: vector.getItem(i),
  }));
  const probability = ofPredicted(shares.map(({ column }) => column));
  return [prediction, { name: 'probability', column: probability }, ...shares];
}

/** An answer whose name is taken gets a number, as in `prediction_2`. */
function withFreeNames(answers: readonly Named[], own: readonly Named[]): Named[] {
  const taken = own.map(({ name }) => name);
  const isTaken = (name: string): boolean => taken.some((other) => sameName(name, other));
  return answers.map(({ name: wanted, column }) => {
    let name = wanted;
    for (let copy = 2; isTaken(name); copy++) name = `${wanted}_${copy}`;
    taken.push(name);
    return { name, column };
  });
}

/**
 * A model's answers and then the rows as given, without the columns made on the way. The answers are
 * `prediction` and `probability` if it has the first, and else all that it adds whose names do not start with `_`.
 * A given column keeps its name and values; an answer of the same name becomes `prediction_2` or the like.
 */
export function predict(
  model: Transformer,
  rows: DataFrame,
  options: PredictOptions = {},
  ...extra: never[]
): DataFrame {
  checkNoMore('ops.predict', extra, 'Give only the model, the rows and the options.');
  checkOptions('ops.predict', options, ['byClass']);
  const { byClass = false } = options;
  checkFlag('byClass', byClass);
  const { given, scored } = transform(model, rows);
  const givenNames = new Map(given.plan.output.map(({ id }, i) => [id, rows.plan.output[i].name]));
  // Names may repeat, so columns are taken by their place.
  const fields = scored.plan.output.map(({ id, name }, i) => ({
    name: givenNames.get(id) ?? name,
    column: F.col(`c${i}`),
    isGiven: givenNames.has(id),
  }));
  const own = fields.filter(({ isGiven }) => isGiven);
  const added = fields.filter(({ isGiven }) => !isGiven);
  const classes = byClass ? classesOf(model) : undefined;
  const answers = classes ? answersByClass(added, classes) : answersAmong(added);
  const shown = [...withFreeNames(answers, own), ...own];
  return scored
    .toDF(fields.map((_, i) => `c${i}`))
    .select(shown.map(({ column }) => column))
    .toDF(shown.map(({ name }) => name));
}
