import { sideBySide } from '../../common/side-by-side.ts';
import { functions as F, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { factsOf, sampleOf } from '../columns.ts';
import type { ColumnFacts } from '../columns.ts';
import { identifierOf, looksLikeId, seldomRepeats } from '../identifiers.ts';
import type { Surveyed } from '../job.ts';
import { positiveOf } from '../labels.ts';
import { labelValues, withLabel } from './classes.ts';
import { guessLabel, nonLabelsOf } from './label.ts';
import type { NonLabel } from './label.ts';
import { NO_FEATURE } from './prepare.ts';

export type Derived =
  | { readonly kind: 'ratio'; readonly of: string; readonly to: string }
  | { readonly kind: 'flag'; readonly of: string; readonly above: number };

export const REMEDIES = {
  none: 'None',
  over: 'Over-sampling',
  under: 'Under-sampling',
  smote: 'SMOTE',
};
export type Remedy = keyof typeof REMEDIES;

/** 0 is no cross-validation. */
export const FOLDS = [0, 3, 5, 10];

export interface RetentionSettings {
  readonly label: string;
  /** Of two classes, the one that is looked for. It is empty with more, or until the user has said. */
  readonly positive: string;
  readonly dropRepeats: boolean;
  readonly features: readonly string[];
  readonly derived: readonly Derived[];
  readonly scale: boolean;
  readonly remedy: Remedy;
  readonly folds: number;
}

export interface Candidate extends ColumnFacts {
  /** Why it is left out unless the user insists, to follow "it". */
  readonly objection?: string;
  readonly isUsable: boolean;
}

export interface RetentionSurvey {
  /** The columns that could be the label. */
  readonly labels: readonly string[];
  readonly nonLabels: readonly NonLabel[];
  /** The values of the label. */
  readonly classes: readonly string[];
  /** The column that identifies a row. */
  readonly identifier?: string;
  /** Every column but the label. */
  readonly candidates: readonly Candidate[];
}

const MOST_CATEGORIES = 200;
/** Nearly all, which leaves room for a few slips in a copy of the label. */
const NEARLY_ALL = 0.98;
/** So few values may all fall among the test rows. */
const FEW_VALUES = 10;
/** Among fewer rows, an honest feature often tells every label. */
const FEW_ROWS = 30;

export const GIVES_LABEL_AWAY = 'gives the label away';

/** Whether one column tells the label: by its value, by a threshold, or by being blank. */
async function givesLabelAway(
  sample: DataFrame,
  column: ColumnFacts,
  label: string,
  options?: JobOptions,
): Promise<boolean> {
  const value = sample.col(column.name);
  const byLabel = await sample
    .groupBy(sample.col(label).alias('label'))
    .agg(
      F.count('*').alias('rows'),
      F.count(value).alias('present'),
      F.min(value).alias('least'),
      F.max(value).alias('most'),
    )
    .orderBy('least')
    .collect(options);
  const total = byLabel.reduce((sum, { rows }) => sum + Number(rows), 0);
  const majority = Math.max(...byLabel.map(({ rows }) => Number(rows)));
  if (byLabel.length < 2 || total < FEW_ROWS) return false;
  const isOrdered = byLabel.every(
    ({ least }, i) => least !== null && (i === 0 || Number(least) > Number(byLabel[i - 1].most)),
  );
  if (column.kind === 'number' && isOrdered && column.present > total / 2) return true;
  const key = column.distinct <= Math.max(byLabel.length, total / 10) ? value : value.isNull();
  const cells = sample.groupBy(key.alias('key'), sample.col(label).alias('label')).count();
  const [{ right }] = await cells
    .groupBy('key')
    .agg(F.max('count').alias('most'))
    .agg(F.sum('most').alias('right'))
    .collect(options);
  // Measured against guessing the commonest label, or a rare class would make every column look guilty.
  return Number(right) - majority >= NEARLY_ALL * (total - majority);
}

async function judge(
  sample: DataFrame,
  column: ColumnFacts,
  label: string,
  { rows, identifier }: { rows: number; identifier?: string },
  options?: JobOptions,
): Promise<Candidate> {
  const { name, kind, present, distinct } = column;
  const unusable = (objection: string): Candidate => ({ ...column, objection, isUsable: false });
  if (present === 0) return unusable('is empty');
  if (kind === 'date' || kind === 'vector' || kind === 'other')
    return unusable(kind === 'date' ? 'holds dates' : 'holds nested or binary values');
  const isUsable = kind !== 'text' || distinct <= MOST_CATEGORIES;
  if (name === identifier) return { ...column, isUsable, objection: 'looks like an ID' };
  if (await looksLikeId(sample, column, rows, options)) {
    const isFreeText = kind === 'text' && seldomRepeats(column);
    const objection = isFreeText ? 'has texts that seldom repeat' : 'looks like an ID';
    return { ...column, isUsable, objection };
  }
  if (!isUsable) return unusable(`has over ${MOST_CATEGORIES} different texts`);
  if (await givesLabelAway(sample, column, label, options))
    return { ...column, isUsable, objection: GIVES_LABEL_AWAY };
  if (present < FEW_VALUES && present < rows / 2)
    return { ...column, isUsable, objection: 'is almost empty' };
  return { ...column, isUsable, objection: distinct === 1 ? 'has only one value' : undefined };
}

function isDerived(item: Derived | null, numbers: readonly string[]): boolean {
  if (!item || !numbers.includes(item.of)) return false;
  return item.kind === 'ratio'
    ? numbers.includes(item.to)
    : item.kind === 'flag' && Number.isFinite(item.above);
}

export async function surveyRetention(
  table: DataFrame,
  wanted: Partial<RetentionSettings>,
  options?: JobOptions,
): Promise<Surveyed<RetentionSurvey, RetentionSettings>> {
  const facts = await factsOf(table, options);
  const { rows, columns } = facts;
  if (rows === 0)
    throw new PercikError('EMPTY_DATA', 'The table has a header but no rows. Choose another file.');
  const identifier = await identifierOf(table, facts, options);
  const nonLabels = nonLabelsOf(columns, identifier);
  const labels = table.columns.filter((name) => !nonLabels.some((each) => each.name === name));
  const { guess, doubts } = await guessLabel(sampleOf(table, rows), columns, nonLabels, options);
  const label = labels.find((name) => name === wanted.label) ?? guess;
  // Of the whole table, since a sample may miss a rare class.
  const classes = await labelValues(withLabel(table, label), label, options);

  const sample = withLabel(sampleOf(table, rows), label).cache();
  const candidates = await sideBySide(
    columns.filter(({ name }) => name !== label),
    rows,
    (column, own) => judge(sample, column, label, { rows, identifier }, own),
    options,
  ).finally(() => sample.unpersist());
  const usable = candidates.filter(({ isUsable }) => isUsable);
  // What was chosen for another label says nothing of this one.
  const forLabel = (wanted.label ?? label) === label ? wanted : {};
  const chosen = Array.isArray(forLabel.features) ? forLabel.features : undefined;
  const positive =
    classes.find((name) => name === String(forLabel.positive)) ?? positiveOf(classes, label);
  const numbers = usable.filter(({ kind }) => kind === 'number').map(({ name }) => name);
  const settings = {
    label,
    positive: classes.length === 2 ? (positive ?? '') : '',
    dropRepeats:
      typeof wanted.dropRepeats === 'boolean' ? wanted.dropRepeats : identifier !== undefined,
    features: usable
      .filter(({ name, objection }) => chosen?.includes(name) ?? !objection)
      .map(({ name }) => name),
    derived: Array.isArray(wanted.derived)
      ? wanted.derived.filter((item) => isDerived(item, numbers))
      : [],
    scale: wanted.scale !== false,
    remedy: (Object.keys(REMEDIES) as Remedy[]).find((name) => name === wanted.remedy) ?? 'none',
    folds: FOLDS.find((count) => count === wanted.folds) ?? 0,
  };
  return { survey: { labels, nonLabels, classes, identifier, candidates }, settings, doubts };
}

export function questionOf(
  { classes }: RetentionSurvey,
  { label, positive, features, derived }: RetentionSettings,
): string | undefined {
  if (classes.length === 2 && !classes.includes(positive))
    return `Which value of "${label}" do you want to find: "${classes[0]}" or "${classes[1]}"? Choose it under "Positive class".`;
  return features.length + derived.length === 0 ? NO_FEATURE : undefined;
}
