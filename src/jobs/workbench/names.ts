// A result never takes the name of a user's column.
import { functions as F } from '../../index.ts';
import type { DataFrame } from '../../index.ts';
import type { Answers } from './tool.ts';

/** As in Spark, names that differ only in case are the same. */
export function hasName(names: readonly string[], wanted: string): boolean {
  return names.some((name) => name.toLowerCase() === wanted.toLowerCase());
}

/** `cluster`, or `cluster_2` if that name is taken. */
export function freeName(taken: readonly string[], wanted: string): string {
  let name = wanted;
  for (let copy = 2; hasName(taken, name); copy++) name = `${wanted}_${copy}`;
  return name;
}

/** The new columns, first so that a wide table does not hide them, and then all the table's own. */
export function withAnswers(table: DataFrame, scored: DataFrame, answers: Answers): DataFrame {
  return scored.select(
    Object.entries(answers).map(([name, sql]) => F.expr(sql).alias(freeName(table.columns, name))),
    table.columns.map((name) => scored.col(name)),
  );
}
