import { functions as F } from '../../index.ts';
import type { Column, DataFrame } from '../../index.ts';
import { freeName, taggedNames } from '../columns.ts';
import type { Fitted } from './models.ts';

/** The user's columns under names of our own, so that one named "prediction" is not overwritten. */
export function setAside(rows: DataFrame): Column[] {
  const ownNames = taggedNames('original', rows.columns);
  return rows.columns.map((name, i) => rows.col(name).alias(ownNames[i]));
}

/** The true class, each model's answer, and the columns that were set aside, under their names. */
export function answersOf(
  testing: DataFrame,
  fitted: readonly Fitted[],
  classes: readonly string[],
  originals: readonly string[],
): DataFrame {
  const className = (column: string): Column => F.lit([...classes]).getItem(F.col(column));
  let rows = testing;
  for (const [i, { model }] of fitted.entries()) {
    rows = model
      .transform(rows)
      .withColumn(`answer_${i}`, className('prediction'))
      .drop('scaled', 'rawPrediction', 'probability', 'prediction');
  }
  return rows.select(
    className('label').alias(freeName(originals, 'Actual')),
    fitted.map(({ name }, i) => F.col(`answer_${i}`).alias(freeName(originals, name))),
    taggedNames('original', originals).map((own, i) => F.col(own).alias(originals[i])),
  );
}
