import type { JobOptions } from '../../common/job-options.ts';
import type { Plan } from '../../engine/logical/plan.ts';
import { fromColumns } from '../../engine/logical/verbs/create.ts';
import type { Connection } from '../connection.ts';
import type { SparkSession } from '../spark-session.ts';
import type { TableReader } from './table-reader.ts';

/** What one statement runs with. */
export interface Context {
  readonly spark: SparkSession;
  readonly session: Connection;
  readonly options: JobOptions;
  readonly reader: TableReader;
}

export type Cell = string | boolean | null;

/** The small table that a statement answers with. Every column but `isTemporary` is text. */
export function answer(names: readonly string[], rows: readonly (readonly Cell[])[]): Plan {
  const schema = names.map(
    (name) => ({ name, type: name === 'isTemporary' ? 'boolean' : 'string' }) as const,
  );
  const columns = names.map((_, i) => rows.map((row) => row[i]));
  return fromColumns(schema, columns, rows.length);
}
