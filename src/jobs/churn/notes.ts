// What the page says of the columns that were left out, and of the rows that cleaning removed.
import { functions as F } from '../../index.ts';
import type { Column, DataFrame, JobOptions } from '../../index.ts';
import { lookAlikes } from '../columns.ts';
import { isLargeLoss } from '../job.ts';
import type { RowLoss } from '../job.ts';
import type { RetentionSurvey } from '../retention/survey.ts';
import { counted, listed } from '../words.ts';
import { cleaned, usedRows } from './model.ts';
import type { ChurnSettings } from './survey.ts';

/** The drift report judges no column with fewer values. */
const LEAST_DRIFT_ROWS = 200;

const NAMED_COLUMNS = 3;

interface Notes {
  readonly notes: string[];
  readonly losses: RowLoss<ChurnSettings>[];
  /** Whether the table has too few rows for drift to be judged. */
  readonly isSmall: boolean;
}

/** The features that have blanks, those with the most first. */
async function blankFeatures(
  rows: DataFrame,
  features: readonly string[],
  options: JobOptions,
): Promise<string> {
  const isBlank = (name: string): Column =>
    rows.col(name).isNull().or(rows.col(name).cast('string').eq('NaN'));
  const [row] = await rows
    .agg(features.map((name, i) => F.count(F.when(isBlank(name), 1)).alias(`c${i}`)))
    .collect(options);
  const names = features
    .map((name, i) => ({ name, blanks: Number(row[`c${i}`]) }))
    .filter(({ blanks }) => blanks > 0)
    .sort((a, b) => b.blanks - a.blanks)
    .map(({ name }) => `"${name}"`);
  const more = names.length - NAMED_COLUMNS;
  return listed(more > 0 ? [...names.slice(0, NAMED_COLUMNS), `${more} more`] : names);
}

export async function notesOn(
  table: DataFrame,
  { candidates, classes }: RetentionSurvey,
  settings: ChurnSettings,
  options: JobOptions,
): Promise<Notes> {
  const { label, features, dropLookAlikes } = settings;
  const used = usedRows(table, settings);
  const labelled = cleaned(used, { ...settings, dropBlanks: false });
  const allRows = await table.count(options);
  const differentRows = await (dropLookAlikes ? used.dropDuplicates() : used).count(options);
  const labelledRows = await labelled.count(options);
  const cleanRows = await cleaned(used, settings).count(options);

  const notes = candidates
    .filter(({ name, objection }) => objection && !features.includes(name))
    .map(({ name, objection }) => `Left out ${name}: it ${objection}.`);
  const losses: Notes['losses'] = [];
  const tell = (removed: number, reason: string, undo?: RowLoss<ChurnSettings>['undo']): void => {
    const sentence = `Dropped ${removed.toLocaleString('en')} of ${counted(allRows, 'row')} ${reason}.`;
    if (isLargeLoss(removed, allRows)) losses.push({ sentence, ...(undo && { undo }) });
    else if (removed > 0) notes.push(sentence);
  };
  tell(
    allRows - differentRows,
    `for being the same as another in ${dropLookAlikes ? 'the label and every feature' : 'every column'}`,
    { label: 'Keep them', settings: { dropRepeats: false, dropLookAlikes: false } },
  );
  tell(differentRows - labelledRows, `for a blank in the label, "${label}"`);
  if (cleanRows < labelledRows)
    tell(
      labelledRows - cleanRows,
      `for blanks in ${await blankFeatures(labelled, features, options)}`,
      { label: 'Keep them, and fill the blanks', settings: { dropBlanks: false } },
    );
  for (const group of lookAlikes(classes))
    notes.push(`${listed(group.map((value) => `"${value}"`))} count as different classes.`);
  const isSmall = (await used.count(options)) < LEAST_DRIFT_ROWS;
  if (isSmall)
    notes.push(
      `With under ${LEAST_DRIFT_ROWS} rows, drift cannot be told from chance. The monitor goes by the champion's score alone.`,
    );
  return { notes, losses, isSmall };
}
