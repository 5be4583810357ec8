import { functions as F, ops } from '../../index.ts';
import type { DataFrame, JobOptions, Percik, PercikError } from '../../index.ts';
import { smallTable } from '../../jobs/job.ts';
import type { SmallTable } from '../../jobs/job.ts';
import { listed } from '../../jobs/words.ts';
import { nameOf, openTable, stampOf } from '../data/workspace.ts';

export type Answer = readonly { readonly name: string; readonly value: unknown }[];

export interface ScoredTable {
  readonly path: string;
  readonly all: DataFrame;
  readonly first: SmallTable;
  readonly rows: number;
  /** Rows that the model gave no answer for. */
  readonly skipped: number;
  /** The columns that the model added. */
  readonly answers: readonly string[];
  /** Whether the file is as it was, since `all` reads it again. */
  isCurrent(): Promise<boolean>;
}

export const SHOWN_ROWS = 100;

export function titleOf({ name, version }: ops.ModelVersion): string {
  return `${name} version ${version}`;
}

/** By number and never by alias, which may move while the work is under way. */
export function uriOf({ name, version }: ops.ModelVersion): string {
  return `models:/${name}/${version}`;
}

async function predict(
  spark: Percik,
  version: ops.ModelVersion,
  rows: DataFrame,
  options: JobOptions,
): Promise<DataFrame> {
  const model = await spark.registry.loadModel(uriOf(version), options);
  return ops.predict(model, rows, { byClass: true });
}

/** `texts` has what was typed for each of the version's inputs. */
export async function scoreRow(
  spark: Percik,
  version: ops.ModelVersion,
  texts: readonly string[],
  options: JobOptions,
): Promise<Answer> {
  const inputs = version.signature?.inputs ?? [];
  const row = spark
    .createDataFrame(
      [texts.map((text) => text || null)],
      inputs.map((_, i) => ({ name: `c${i}`, type: 'string' as const })),
    )
    .select(inputs.map(({ name, type }, i) => F.col(`c${i}`).try_cast(type).alias(name)));
  const [values] = (await smallTable(row, 1, options)).rows;
  const unread = texts.findIndex((text, i) => text !== '' && values[i] === null);
  if (unread >= 0) {
    const { name, type, example } = inputs[unread];
    throw new Error(
      `"${texts[unread]}" does not fit the field "${name}", whose type is ${type}.${example ? ` Write it like ${example}.` : ''}`,
    );
  }
  const dropped = 'This model gives no answer for a row with a blank or an unknown value.';
  const scored = await predict(spark, version, row, options);
  const { columns, rows } = await smallTable(scored, 1, options).catch((error: PercikError) => {
    const isBlank = error.code === 'NULL_FEATURE' && texts.includes('');
    throw isBlank ? new Error(`${dropped} Fill in every field.`) : error;
  });
  if (rows.length === 0) throw new Error(`${dropped} Check every field.`);
  return columns
    .map((name, i) => ({ name, value: rows[0][i] }))
    .filter(({ name }) => !row.columns.includes(name));
}

function checkInputs(version: ops.ModelVersion, table: DataFrame, path: string): void {
  const present = new Set(table.columns.map((name) => name.toLowerCase()));
  const missing = (version.signature?.inputs ?? [])
    .filter(({ name }) => !present.has(name.toLowerCase()))
    .map(({ name }) => `"${name}"`);
  if (missing.length === 0) return;
  throw new Error(
    `${nameOf(path)} lacks the ${missing.length > 1 ? 'columns' : 'column'} ${listed(missing)}, which ${titleOf(version)} needs. Choose another table.`,
  );
}

export async function scoreTable(
  spark: Percik,
  version: ops.ModelVersion,
  path: string,
  options: JobOptions,
): Promise<ScoredTable> {
  const { table } = await openTable(spark, path, options);
  const stamp = await stampOf(spark, path);
  checkInputs(version, table, path);
  const all = await predict(spark, version, table, options);
  const rows = await all.count(options);
  return {
    path,
    all,
    first: await smallTable(all, SHOWN_ROWS, options),
    rows,
    skipped: (await table.count(options)) - rows,
    answers: all.columns.filter((name) => !table.columns.includes(name)),
    isCurrent: async () => (await stampOf(spark, path).catch(() => undefined)) === stamp,
  };
}
