import type { DataFrame } from '../engine/dataframe/dataframe.ts';
import { sameName } from '../engine/expressions/scope.ts';
import type { Transformer } from '../ml/stage.ts';
import { checkNoMore } from './arguments.ts';

/**
 * A model's answers and then the rows as given, without the columns made on the way. The answers are
 * `prediction` and `probability` if it has the first, and else all that it adds whose names do not start with `_`.
 */
export function predict(model: Transformer, rows: DataFrame, ...extra: never[]): DataFrame {
  checkNoMore('ops.predict', extra, 'Give only the model and the rows.');
  const scored = model.transform(rows);
  const given = new Set(rows.plan.output.map(({ id }) => id));
  const fields = scored.plan.output.map(({ id, name }, i) => ({
    name,
    place: `c${i}`,
    isAdded: !given.has(id),
  }));
  const added = fields.filter(({ name, isAdded }) => isAdded && !name.startsWith('_'));
  const answers = added.some(({ name }) => name === 'prediction')
    ? ['prediction', 'probability'].flatMap(
        (wanted) => added.findLast(({ name }) => name === wanted) ?? [],
      )
    : added;
  const shown = [
    ...answers,
    ...fields.filter(
      ({ name, isAdded }) => !isAdded && !answers.some((answer) => sameName(answer.name, name)),
    ),
  ];
  return scored
    .toDF(fields.map(({ place }) => place))
    .select(shown.map(({ place }) => place))
    .toDF(shown.map(({ name }) => name));
}
