// Stages that let a saved model take rows as the user has them.
import { ml } from '../index.ts';

/** A stage's own copy of a column carries the column's name, so that a loaded model can tell it. */
const COPY = '_from ';

export const copyOf = (name: string): string => COPY + name;
export const originalOf = (copy: string): string =>
  copy.startsWith(COPY) ? copy.slice(COPY.length) : copy;

export function quoted(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}

/** A number, or null for a blank, NaN, an infinity or other text. */
export function finiteSql(name: string): string {
  const number = `try_cast(${quoted(name)} AS double)`;
  return `CASE WHEN abs(${number}) < CAST('Infinity' AS double) THEN ${number} END`;
}

/** Adds columns, given as SQL by their names. */
export function adding(columns: Readonly<Record<string, string>>): ml.SQLTransformer {
  const items = Object.entries(columns).map(([name, sql]) => `${sql} AS ${quoted(name)}`);
  return new ml.SQLTransformer({ statement: `SELECT *, ${items.join(', ')} FROM __THIS__` });
}
