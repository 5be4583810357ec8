// What the workbench knows of a table's columns when it guesses.
import { functions as F, ml } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { factsOf, sampleOf, wordsOf } from '../columns.ts';
import type { ColumnFacts } from '../columns.ts';
import { identifierOf } from '../identifiers.ts';
import { looksLikeId } from '../identifiers.ts';
import { finiteSql } from '../sql-stages.ts';

export interface ColumnProfile extends ColumnFacts {
  readonly isId: boolean;
  /** The least number in the whole column, if it has one. */
  readonly least?: number;
  /** How many features it gives: one, or the size of its vectors. */
  readonly width: number;
  /** Of text: the mean number of characters. */
  readonly length?: number;
}

/** Numbers that name something, though they may repeat: a shop's code, or who gave a rating. */
const KEY_NAME =
  /(^| )(id|kode|code|sku|zip|zipcode|postcode|phone|telepon|nim|nik|nip|nis|nisn|npm)$|^(id|kode|nomor) |^(user|item|movie|product|customer|store|order)id$|^no (hp|telp|urut)$/;

function measureOf(table: DataFrame, { name, kind }: ColumnFacts): Column {
  if (kind === 'vector') return ml.Summarizer.min(table.col(name));
  if (kind === 'text') return F.avg(F.length(table.col(name)));
  if (kind === 'number' || kind === 'boolean') return F.min(F.expr(finiteSql(name)));
  return F.count(table.col(name));
}

function measured({ kind }: ColumnFacts, value: unknown): Partial<ColumnProfile> {
  if (value === null || kind === 'date' || kind === 'other') return {};
  if (kind === 'text') return { length: Number(value) };
  if (kind !== 'vector') return { least: Number(value) };
  const { size, values } = value as ml.Vector;
  return { width: size, least: values.reduce((least, each) => Math.min(least, each), 0) };
}

export async function profileOf(
  table: DataFrame,
  options?: JobOptions,
): Promise<{ rows: number; columns: ColumnProfile[] }> {
  const facts = await factsOf(table, options);
  const sample = sampleOf(table, facts.rows);
  const identifier = await identifierOf(table, facts, options);
  const [measures] = await table
    .agg(facts.columns.map((column, i) => measureOf(table, column).alias(`c${i}`)))
    .collect(options);
  const columns = [];
  for (const [i, column] of facts.columns.entries()) {
    const isId =
      column.name === identifier ||
      (column.isWhole && KEY_NAME.test(wordsOf(column.name))) ||
      (column.isWhole && (await looksLikeId(sample, column, facts.rows, options)));
    columns.push({ ...column, isId, width: 1, ...measured(column, measures[`c${i}`]) });
  }
  return { rows: facts.rows, columns };
}

export function widthOf(features: readonly ColumnProfile[]): number {
  return features.reduce((sum, { width }) => sum + width, 0);
}
