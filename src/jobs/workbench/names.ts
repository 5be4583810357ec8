// A result never takes the name of a user's column.
import { functions as F } from '../../index.ts';
import type { DataFrame } from '../../index.ts';
import { freeName } from '../columns.ts';
import type { Answers } from './tool.ts';

/** The new columns, first so that a wide table does not hide them, and then all the table's own. */
export function withAnswers(table: DataFrame, scored: DataFrame, answers: Answers): DataFrame {
  return scored.select(
    Object.entries(answers).map(([name, sql]) => F.expr(sql).alias(freeName(table.columns, name))),
    table.columns.map((name) => scored.col(name)),
  );
}
