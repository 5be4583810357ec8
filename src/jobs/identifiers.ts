import { functions as F } from '../index.ts';
import type { DataFrame, JobOptions } from '../index.ts';
import { factsOf, sampleOf, wordsOf } from './columns.ts';
import type { ColumnFacts, TableFacts } from './columns.ts';

const NEARLY_ALL = 0.95;
/** Fewer different values than this are more likely a category. */
const FEW = 20;
/** A shorter run of whole numbers may be ages or years. */
const LONG_RUN = 100;
/** A table with more copies of each row than this holds cases that look alike, and not repeats. */
const MOST_COPIES = 3;

const ID_NAME =
  /(^| )(id|uuid|guid|key|index|c0|nr|no|nomor|nomer|nim|nik|nip|nis|nisn|npm)$|^(id|row ?number|unnamed)\b|(cust|customer|user|client|member|student|employee|patient|order|account|invoice|ticket|serial) ?(id|number|num)$/;
/** These name an ID only if its values are all different: "country code" is a category. */
const CODE_NAME =
  /\b(code|kode|sku)\b|^(no|nomor|nomer) (?!of\b)|^(customer|user|member|pelanggan|nasabah)$/;
const PERSONAL_NAME = /\b(name|nama|username|e ?mail|phone|telepon)\b/;
/** One word with a digit or an @ in it, such as "7590-VHVEG". */
const CODE = '^[\\p{L}\\d_.@/#-]*[\\d@][\\p{L}\\d_.@/#-]*$';
/** An amount, a date or a measure that was read as text, such as "Rp12.500" or "70kg". */
const QUANTITY =
  '(?i)^((rp|idr|usd)?\\.?-?\\d*\\.[\\d.]+\\p{L}{0,3}|(rp|idr|usd)\\d+|\\d+\\p{L}{1,3}|\\d{1,4}[/-]\\w{1,3}[/-]\\d{1,4})$';

function hasIdName({ name }: ColumnFacts): boolean {
  return ID_NAME.test(wordsOf(name));
}

function hasCodeName({ name, kind }: ColumnFacts): boolean {
  const words = wordsOf(name);
  return CODE_NAME.test(words) || (kind === 'text' && PERSONAL_NAME.test(words));
}

export function seldomRepeats({ present, distinct }: ColumnFacts): boolean {
  return present >= FEW && distinct >= NEARLY_ALL * present;
}

async function holdsCodes(
  sample: DataFrame,
  { name, present, distinct }: ColumnFacts,
  options?: JobOptions,
): Promise<boolean> {
  if (distinct < FEW) return false;
  const text = F.trim(sample.col(name));
  const codes = await sample
    .filter(text.rlike(CODE).and(text.rlike(QUANTITY).not()))
    .count(options);
  return codes >= NEARLY_ALL * present;
}

/** Whole numbers with hardly a gap: a row number by another name. */
async function isSerial(
  sample: DataFrame,
  { name, distinct }: ColumnFacts,
  rows: number,
  options?: JobOptions,
): Promise<boolean> {
  const [{ least, most }] = await sample
    .agg(F.min(sample.col(name)).alias('least'), F.max(sample.col(name)).alias('most'))
    .collect(options);
  const countsFromStart = Number(least) === 0 || Number(least) === 1;
  return (
    distinct >= (countsFromStart ? FEW : LONG_RUN) && Number(most) - Number(least) <= 1.1 * rows
  );
}

/**
 * The column that identifies a row, if there is one. Its values are nearly all different, apart
 * from rows that are repeated whole, and it is named like an ID or holds codes or serial numbers.
 * A price or a review is no ID, however different its values are.
 *
 * `facts` are those of `factsOf(table)`, for a caller that has them.
 */
export async function identifierOf(
  table: DataFrame,
  facts?: TableFacts,
  options?: JobOptions,
): Promise<string | undefined> {
  const { rows, columns } = facts ?? (await factsOf(table, options));
  const sample = sampleOf(table, rows);
  const possible = columns.filter(
    ({ kind, isWhole, present, distinct }) =>
      (kind === 'text' || isWhole) && distinct > 2 && distinct * MOST_COPIES >= present,
  );
  if (possible.length === 0) return undefined;
  const comparable = columns.filter(({ kind }) => kind !== 'other');
  const differentRows = await sample
    .select(comparable.map(({ name }) => sample.col(name)))
    .distinct()
    .count(options);
  const unique = possible.filter(({ distinct }) => distinct >= NEARLY_ALL * differentRows);
  const named = unique.find(hasIdName) ?? unique.find(hasCodeName);
  if (named) return named.name;
  for (const column of unique) {
    const isId = column.isWhole
      ? await isSerial(sample, column, rows, options)
      : await holdsCodes(sample, column, options);
    if (isId) return column.name;
  }
  return undefined;
}

/**
 * Whether a column names things and does not describe them, so that a model should not use it.
 * It need not identify a row. `rows` is the count of the whole table.
 */
export async function looksLikeId(
  sample: DataFrame,
  column: ColumnFacts,
  rows: number,
  options?: JobOptions,
): Promise<boolean> {
  const { kind, isWhole, present, distinct } = column;
  if (kind === 'text') return seldomRepeats(column) || (hasIdName(column) && distinct > FEW);
  if (!isWhole) return false;
  if (hasIdName(column) && distinct > present / 2) return true;
  return present >= LONG_RUN && seldomRepeats(column) && isSerial(sample, column, rows, options);
}
