import { functions as F } from '../index.ts';
import type { DataFrame, JobOptions } from '../index.ts';
import { wordsOf } from './columns.ts';
import type { ColumnFacts } from './columns.ts';

/** Fewer different values than this are more likely a category. */
const FEW = 20;

function isNamedOrUnique({ name, kind, isWhole, present, distinct }: ColumnFacts): boolean {
  const isNamedSo =
    /(^| )(id|uuid|guid|key|index|c0|nr|no|nomor)$|^(id|row ?number|unnamed)\b|(customer|user|client)id$/.test(
      wordsOf(name),
    );
  const isUnique = distinct >= 0.95 * present && present >= FEW;
  return kind === 'text'
    ? isUnique || (isNamedSo && distinct > FEW)
    : isWhole && isNamedSo && distinct > present / 2;
}

/** Whole numbers that each occur once, with hardly a gap: a row number by another name. */
async function isSerial(
  sample: DataFrame,
  { name, isWhole, present, distinct }: ColumnFacts,
  rows: number,
  options?: JobOptions,
): Promise<boolean> {
  if (!isWhole || present < 100 || distinct < 0.95 * present) return false;
  const [{ span }] = await sample
    .agg(
      F.max(sample.col(name))
        .minus(F.min(sample.col(name)))
        .alias('span'),
    )
    .collect(options);
  return Number(span) <= 1.1 * rows;
}

/** `rows` is the count of the whole table. */
export async function looksLikeId(
  sample: DataFrame,
  column: ColumnFacts,
  rows: number,
  options?: JobOptions,
): Promise<boolean> {
  return isNamedOrUnique(column) || isSerial(sample, column, rows, options);
}
