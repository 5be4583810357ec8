// Tells what blank cells cost a run.
import { functions as F } from '../../index.ts';
import { isLargeLoss } from '../job.ts';
import type { RowLoss } from '../job.ts';
import { counted, listed } from '../words.ts';
import { isPresent, isVector } from './features.ts';
import type { Bench, ToolSettings } from './tool.ts';

export interface Caveats {
  readonly notes: readonly string[];
  readonly losses: readonly RowLoss<ToolSettings>[];
}

interface BlankCount {
  readonly name: string;
  readonly blanks: number;
}

const MOST_NAMED = 5;

/** A large loss of rows stands beside the finding, and a small one among the notes. */
export function lossOf(removed: number, rows: number, loss: RowLoss<ToolSettings>): Caveats {
  if (isLargeLoss(removed, rows)) return { notes: [], losses: [loss] };
  return { notes: removed > 0 ? [loss.sentence] : [], losses: [] };
}

export function joined(...all: readonly Partial<Caveats>[]): Caveats {
  return {
    notes: all.flatMap(({ notes = [] }) => notes),
    losses: all.flatMap(({ losses = [] }) => losses),
  };
}

export function shareOfRows(some: number, rows: number): string {
  return `${some.toLocaleString('en')} of ${counted(rows, 'row')}`;
}

/** Such as `"age" (12) and "income" (3)`: the columns that have blanks, the worst first. */
export function blanksInWords(counts: readonly BlankCount[]): string {
  const worst = counts.filter(({ blanks }) => blanks > 0).sort((a, b) => b.blanks - a.blanks);
  const named = worst
    .slice(0, MOST_NAMED)
    .map(({ name, blanks }) => `"${name}" (${blanks.toLocaleString('en')})`);
  const others = worst.length - named.length;
  return listed(others > 0 ? [...named, counted(others, 'other column')] : named);
}

const FILL = {
  label: 'Fill the blanks with the mean instead',
  settings: { blanks: 'mean' },
} as const;

/** What was done about the blanks in `columns`, which left `kept` of the table's `rows`. */
export async function blankCaveats(
  { table, rows, settings, quietly }: Bench<unknown>,
  columns: readonly string[],
  kept: number,
  undo: RowLoss<ToolSettings>['undo'] = FILL,
): Promise<Caveats> {
  const [found] = await table
    .agg(columns.map((name, i) => F.count_if(isPresent(table, name).not()).alias(`c${i}`)))
    .collect(quietly);
  const counts = columns.map((name, i) => ({ name, blanks: Number(found[`c${i}`]) }));
  const withBlanks = counts.filter(({ blanks }) => blanks > 0);
  if (withBlanks.length === 0) return joined();
  const where = blanksInWords(counts);
  if (kept < rows) {
    const sentence = `Dropped ${shareOfRows(rows - kept, rows)} for blanks in ${where}.`;
    if (settings.model)
      return lossOf(rows - kept, rows, {
        sentence: `${sentence} To keep them, fit a model that fills blank cells.`,
      });
    const canUndo =
      settings.blanks === 'drop' && withBlanks.some(({ name }) => !isVector(table, name));
    return lossOf(rows - kept, rows, { sentence, ...(canUndo && { undo }) });
  }
  if (settings.model) return joined({ notes: [`The model filled the blanks in ${where}.`] });
  const filler = settings.blanks === 'zero' ? '0' : "the column's mean";
  return joined({ notes: [`Filled the blanks in ${where} with ${filler}.`] });
}
