import { functions as F } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { kindOf } from '../columns.ts';
import { isLargeLoss } from '../job.ts';
import type { RowLoss } from '../job.ts';
import { counted, listed, percent } from '../words.ts';
import { usedColumns } from './rfm.ts';
import type { SegmentationSettings } from './survey.ts';

type Loss = RowLoss<SegmentationSettings>;

export interface RowCounts {
  readonly all: number;
  readonly complete: number;
  readonly returns: number;
}

interface Blanks {
  readonly name: string;
  readonly count: number;
}

const MOST_NAMED = 3;

/** The columns whose blanks drop rows, the worst first. */
async function blanksOf(
  table: DataFrame,
  settings: SegmentationSettings,
  options: JobOptions,
): Promise<Blanks[]> {
  const used = usedColumns(settings);
  const fields = table.schema.filter(({ name }) => settings.wholeRows || used.includes(name));
  const counts = fields.map(({ name, type }, i) => {
    const column = table.col(name);
    const isBlank =
      kindOf(type) === 'number'
        ? column.isNull().or(F.abs(column.cast('double')).geq(Infinity))
        : column.isNull();
    return F.count_if(isBlank).alias(`c${i}`);
  });
  const [row] = await table.agg(counts).collect(options);
  return fields
    .map(({ name }, i) => ({ name, count: Number(row[`c${i}`]) }))
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count);
}

/** A purchase needs its customer, date and amount, so there is no undoing a blank in those. */
function undoOf(
  blanks: readonly Blanks[],
  dropped: number,
  settings: SegmentationSettings,
): Loss['undo'] {
  const inUsed = blanks
    .filter(({ name }) => usedColumns(settings).includes(name))
    .reduce((sum, { count }) => sum + count, 0);
  if (settings.wholeRows && dropped > inUsed)
    return { label: 'Ignore blanks in unused columns', settings: { wholeRows: false } };
  if (blanks[0]?.name === settings.invoice)
    return { label: 'Count each row as a purchase', settings: { invoice: '' } };
  return undefined;
}

/** What cleaning removed: a note for each step, and a loss for each that took over a tenth. */
export async function cleaningReport(
  table: DataFrame,
  settings: SegmentationSettings,
  { all, complete, returns }: RowCounts,
  options: JobOptions,
): Promise<{ notes: string[]; losses: Loss[] }> {
  const dropped = all - complete;
  const blanks = dropped > 0 ? await blanksOf(table, settings, options) : [];
  const places = blanks
    .slice(0, MOST_NAMED)
    .map(({ name, count }) => `"${name}" is blank in ${count.toLocaleString('en')}`);
  if (blanks.length > MOST_NAMED) places.push('other columns have blanks too');
  const where = places.length > 0 ? `: ${listed(places)}` : '';
  const share = (count: number, rows: number): string =>
    `${count.toLocaleString('en')} of ${counted(rows, 'row')} (${percent(count / rows)})`;

  const losses: Loss[] = [];
  if (isLargeLoss(dropped, all)) {
    const undo = undoOf(blanks, dropped, settings);
    const advice = undo
      ? ''
      : ' A purchase cannot be counted without its customer, date and amount.';
    losses.push({
      sentence: `${share(dropped, all)} are incomplete${where}.${advice}`,
      ...(undo && { undo }),
    });
  }
  if (!settings.keepReturns && isLargeLoss(returns, complete)) {
    const factors = [settings.quantity, settings.price].filter(Boolean).map((name) => `"${name}"`);
    losses.push({
      sentence: `${share(returns, complete)} are returns: ${factors.join(' or ')} is negative.`,
      undo: { label: 'Keep the returns', settings: { keepReturns: true } },
    });
  }
  const notes = [
    `Dropped ${counted(dropped, 'incomplete row')}${where}.`,
    `${settings.keepReturns ? 'Kept' : 'Dropped'} ${counted(returns, 'return')}, meaning rows with a negative quantity or amount.`,
  ];
  return { notes, losses };
}
