import { functions as F, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions } from '../../index.ts';
import { factsOf, guessColumn, sampleOf } from '../columns.ts';
import type { ColumnFacts } from '../columns.ts';
import { looksLikeId } from '../ids.ts';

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
  /** Every column but the label. */
  readonly candidates: readonly Candidate[];
}

const MOST_CLASSES = 20;
const MOST_CATEGORIES = 200;
/** Nearly all, which leaves room for a few slips in a copy of the label. */
const NEARLY_ALL = 0.98;

const LABEL_NAMES = [
  /retention|retain|churn|attrition|exited|stay|bertahan/,
  /label|target|class|outcome|^y$/,
  /status|surviv|default|species/,
];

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
  if (byLabel.length < 2 || total < 10) return false;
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
  rows: number,
  options?: JobOptions,
): Promise<Candidate> {
  const { kind, present, distinct } = column;
  const unusable = (objection: string): Candidate => ({ ...column, objection, isUsable: false });
  if (present === 0) return unusable('is empty');
  if (kind === 'date' || kind === 'vector' || kind === 'other')
    return unusable(kind === 'date' ? 'holds dates' : 'holds nested or binary values');
  const isUsable = kind !== 'text' || distinct <= MOST_CATEGORIES;
  if (await looksLikeId(sample, column, rows, options))
    return { ...column, isUsable, objection: 'looks like an ID' };
  if (!isUsable) return unusable(`has over ${MOST_CATEGORIES} different texts`);
  if (await givesLabelAway(sample, column, label, options))
    return { ...column, isUsable, objection: 'gives the label away' };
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
): Promise<{ survey: RetentionSurvey; settings: RetentionSettings }> {
  const { rows, columns } = await factsOf(table, options);
  const possible = columns.filter(
    ({ kind, distinct }) =>
      ['number', 'text', 'boolean'].includes(kind) && distinct >= 1 && distinct <= MOST_CLASSES,
  );
  if (possible.length === 0) {
    throw new PercikError(
      rows === 0 ? 'EMPTY_DATA' : 'INVALID_LABEL',
      rows === 0
        ? 'The table has a header but no rows. Choose another file.'
        : `No column can be the label, since each has more than ${MOST_CLASSES} different values. Choose a table with a column such as "Churn".`,
    );
  }
  const labels = possible.map(({ name }) => name);
  const varied = possible.filter(({ distinct }) => distinct > 1);
  const binary = varied.filter(({ distinct }) => distinct === 2);
  const guess =
    guessColumn(binary, LABEL_NAMES) ??
    guessColumn(possible, LABEL_NAMES) ??
    (binary.at(-1) ?? varied.at(-1) ?? possible[0]).name;
  const label = labels.find((name) => name === wanted.label) ?? guess;

  const sample = sampleOf(table, rows)
    .dropna({ subset: [label] })
    .cache();
  const candidates: Candidate[] = [];
  try {
    for (const column of columns)
      if (column.name !== label) candidates.push(await judge(sample, column, label, rows, options));
  } finally {
    sample.unpersist();
  }
  const usable = candidates.filter(({ isUsable }) => isUsable);
  const chosen =
    wanted.label === label && Array.isArray(wanted.features) ? wanted.features : undefined;
  const numbers = usable.filter(({ kind }) => kind === 'number').map(({ name }) => name);
  const settings = {
    label,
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
  return { survey: { labels, candidates }, settings };
}
